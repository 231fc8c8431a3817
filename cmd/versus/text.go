package main

import (
	"bytes"
	"math/big"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/gmp"
)

var printContest = contest{
	name: "print", about: "Print N limbs in decimal",
	sizes: []string{"1e2", "1e3", "1e4", "1e5", "1e6"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		x := eng.IntFromWords(operand(1, r.n))
		r.later(x.Release)
		return textTrial(func(buffer []byte) ([]byte, error) {
			text := bytes.NewBuffer(buffer)
			err := x.WriteText(text, 10)
			return text.Bytes(), err
		})
	},
	peers: []entrant{
		{"gmp", 0, func(r *ring) trial {
			x := r.gmpInt(operand(1, r.n))
			return textTrial(func(buffer []byte) ([]byte, error) { return x.Decimal(buffer), nil })
		}},
		{"math/big", 1e5, func(r *ring) trial {
			x := bigInt(operand(1, r.n))
			return textTrial(func(buffer []byte) ([]byte, error) { return x.Append(buffer, 10), nil })
		}},
	},
}

var parseContest = contest{
	name: "parse", about: "Read a decimal number of N limbs",
	sizes: []string{"1e2", "1e3", "1e4", "1e5", "1e6"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		digits := r.decimal()
		return intTrial(r, func() (apnum.Int, error) { return eng.ReadInt(bytes.NewReader(digits), 10), nil })
	},
	peers: []entrant{
		{"gmp", 0, func(r *ring) trial {
			digits := append(r.decimal(), 0)
			return gmpTrial(r, func(z gmp.Int) { z.Parse(digits) })
		}},
		{"math/big", 1e4, func(r *ring) trial {
			digits := string(r.decimal())
			var z big.Int
			return trial{
				run:    func() { z.SetString(digits, 10) },
				answer: func() (digest, error) { return digestWords(z.Bits()), nil },
			}
		}},
	},
}

func (r *ring) decimal() []byte { return r.gmpInt(operand(1, r.n)).Decimal(nil) }

// textTrial times a task that writes its answer into a buffer, which is reused.
func textTrial(write func(buffer []byte) ([]byte, error)) trial {
	var text []byte
	var err error
	return trial{
		run:    func() { text, err = write(text[:0]) },
		answer: func() (digest, error) { return digestText(text), err },
	}
}

// intTrial times a task of bigspill's whose answer is one integer.
func intTrial(r *ring, compute func() (apnum.Int, error)) trial {
	var z apnum.Int
	var err error
	r.later(func() { z.Release() })
	return trial{
		run: func() {
			z.Release()
			z, err = compute()
		},
		answer: func() (digest, error) {
			if err != nil {
				return digest{}, err
			}
			return digestInts(z)
		},
	}
}

// gmpTrial times a task of GMP's whose answer is one integer.
func gmpTrial(r *ring, compute func(z gmp.Int)) trial {
	z := r.gmpInt(nil)
	return trial{
		run:    func() { compute(z) },
		answer: func() (digest, error) { return digestWords(z.Words()), nil },
	}
}
