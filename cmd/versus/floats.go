package main

import (
	"bytes"
	"runtime"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
	"github.com/bigspill/bigspill/cmd/versus/internal/rounding"
)

// piSpareDigits are asked of Arb, which rounds, so that the others are π's own.
const piSpareDigits = 20

var piContest = contest{
	name: "pi", about: "Compute N decimals of π, as text",
	sizes: []string{"1e5", "1e6", "1e7"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		return textTrial(func(buffer []byte) ([]byte, error) {
			text := bytes.NewBuffer(buffer)
			err := eng.WritePi(text, apnum.PiDigits{Count: int64(r.n)})
			return text.Bytes(), err
		})
	},
	peers: []entrant{{"arb", 0, func(r *ring) trial {
		return textTrial(func(buffer []byte) ([]byte, error) {
			return append(buffer, arb.Pi(r.n+piSpareDigits, r.threads)[:r.n+2]...), nil
		})
	}}, {"pari", 1e6, pariPi}},
}

// functionContest is for the method of Float with that name. MPFR keeps its
// constants from one turn to the next, by thread.
func functionContest(name string, f func(apnum.Float) apnum.Float) contest {
	argument := func(r *ring) (mpfr.Number, apnum.Precision) {
		p := apnum.Digits(int64(r.n))
		x, _ := mpfr.Apply("Sqrt", int64(p), mpfr.Int(3), mpfr.Int(0))
		return x, p
	}
	return contest{
		name: strings.ToLower(name), about: "Compute " + strings.ToLower(name) + "(√3) to N digits",
		sizes: []string{"1e2", "1e4", "1e6"},
		ours: func(r *ring, eng *apnum.Engine) trial {
			value, p := argument(r)
			x, z := rounding.Float(eng, value, p), apnum.Float{}
			r.later(func() { x.Release(); z.Release() })
			return trial{
				run: func() { z.Release(); z = f(x) },
				answer: func() (digest, error) {
					value, _ := rounding.Number(z)
					return digestText([]byte(value.String())), z.Err()
				},
			}
		},
		peers: []entrant{{"mpfr", 0, func(r *ring) trial {
			runtime.LockOSThread()
			r.later(runtime.UnlockOSThread)
			x, p := argument(r)
			var z mpfr.Number
			return trial{
				run:    func() { z, _ = mpfr.Apply(name, int64(p), x, mpfr.Int(0)) },
				answer: func() (digest, error) { return digestText([]byte(z.String())), nil },
			}
		}}},
	}
}
