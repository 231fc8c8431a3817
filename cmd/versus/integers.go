package main

import (
	"math/big"

	"github.com/remyoudompheng/bigfft"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
	"github.com/bigspill/bigspill/cmd/versus/internal/gmp"
)

var mulContest = contest{
	name: "mul", about: "Multiply two numbers of N limbs",
	sizes: []string{"1e2", "1e3", "1e4", "1e5", "1e6"},
	ours:  onOurs(1, func(x, y apnum.Int) (z, _ apnum.Int) { return x.Mul(y), apnum.Int{} }),
	peers: []entrant{
		{"gmp", 0, onGMP(1, func(z, _, x, y gmp.Int) { z.Mul(x, y) })},
		{"flint", 0, flintProduct},
		{"math/big", 3e5, onBig(1, func(z, _, x, y *big.Int) { z.Mul(x, y) })},
		{"bigfft", 1e7, onBig(1, func(z, _, x, y *big.Int) { *z = *bigfft.Mul(x, y) })},
		{"apfloat", 1, apfloatProduct(0)},
		{"apfloat-48MiB", 1, apfloatProduct(48 << 20)},
	},
}

var divContest = contest{
	name: "div", about: "Divide 2N limbs by N limbs, with remainder",
	sizes: []string{"1e2", "1e3", "1e4", "1e5", "1e6"},
	ours:  onOurs(2, apnum.Int.QuoRem),
	peers: []entrant{
		{"gmp", 0, onGMP(2, gmp.Int.QuoRem)},
		{"math/big", 1e5, onBig(2, func(q, r, x, y *big.Int) { q.QuoRem(x, y, r) })},
	},
}

var gcdContest = contest{
	name: "gcd", about: "Find the greatest common divisor of two numbers of N limbs",
	sizes: []string{"1e2", "1e3", "1e4", "1e5"},
	ours:  onOurs(1, func(x, y apnum.Int) (z, _ apnum.Int) { return x.GCD(y), apnum.Int{} }),
	peers: []entrant{
		{"gmp", 0, onGMP(1, func(z, _, x, y gmp.Int) { z.GCD(x, y) })},
		{"math/big", 1e4, onBig(1, func(z, _, x, y *big.Int) { z.GCD(nil, nil, x, y) })},
	},
}

var sqrtContest = contest{
	name: "sqrt", about: "Take the square root of 2N limbs",
	sizes: []string{"1e2", "1e3", "1e4", "1e5", "1e6"},
	ours:  onOurs(2, func(x, _ apnum.Int) (z, _ apnum.Int) { return x.Sqrt(), apnum.Int{} }),
	peers: []entrant{
		{"gmp", 0, onGMP(2, func(z, _, x, _ gmp.Int) { z.Sqrt(x) })},
		{"math/big", 1e4, onBig(2, func(z, _, x, _ *big.Int) { z.Sqrt(x) })},
	},
}

// onOurs, onGMP and onBig enter an operation on x, of scale·N limbs, and y, of
// N limbs. It has two results; where it needs one, the second is zero.

func onOurs(scale uint64, op func(x, y apnum.Int) (apnum.Int, apnum.Int)) func(*ring, *apnum.Engine) trial {
	return func(r *ring, eng *apnum.Engine) trial {
		x, y := eng.IntFromWords(operand(1, scale*r.n)), eng.IntFromWords(operand(2, r.n))
		var z, w apnum.Int
		r.later(func() { release(x, y, z, w) })
		return trial{
			run: func() {
				release(z, w)
				z, w = op(x, y)
			},
			answer: func() (digest, error) { return digestInts(z, w) },
		}
	}
}

func onGMP(scale uint64, op func(z, w, x, y gmp.Int)) func(*ring) trial {
	return func(r *ring) trial {
		z, w := r.gmpInt(nil), r.gmpInt(nil)
		x, y := r.gmpInt(operand(1, scale*r.n)), r.gmpInt(operand(2, r.n))
		return trial{
			run:    func() { op(z, w, x, y) },
			answer: func() (digest, error) { return digestWords(z.Words(), w.Words()), nil },
		}
	}
}

func flintProduct(r *ring) trial {
	z, x, y := arb.NewInt(nil), arb.NewInt(operand(1, r.n)), arb.NewInt(operand(2, r.n))
	r.later(func() { z.Free(); x.Free(); y.Free() })
	return trial{
		run:    func() { z.Mul(x, y, r.threads) },
		answer: func() (digest, error) { return digestWords(z.Words(), nil), nil },
	}
}

func onBig(scale uint64, op func(z, w, x, y *big.Int)) func(*ring) trial {
	return func(r *ring) trial {
		var z, w big.Int
		x, y := bigInt(operand(1, scale*r.n)), bigInt(operand(2, r.n))
		return trial{
			run:    func() { op(&z, &w, x, y) },
			answer: func() (digest, error) { return digestWords(z.Bits(), w.Bits()), nil },
		}
	}
}

func release(numbers ...apnum.Int) {
	for _, x := range numbers {
		x.Release()
	}
}

func (r *ring) gmpInt(words []uint64) gmp.Int {
	x := gmp.New(words)
	r.later(x.Free)
	return x
}

func bigInt(words []uint64) *big.Int {
	limbs := make([]big.Word, len(words))
	for i, w := range words {
		limbs[i] = big.Word(w)
	}
	return new(big.Int).SetBits(limbs)
}
