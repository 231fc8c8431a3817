package main

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
)

type constantFunc = func(*apnum.Engine, apnum.Precision) apnum.Float

func constantContests() []contest {
	zeta := func(n int64) constantFunc {
		return func(eng *apnum.Engine, p apnum.Precision) apnum.Float { return eng.Zeta(n, p) }
	}
	log10 := func(eng *apnum.Engine, p apnum.Precision) apnum.Float { return eng.Float(10).WithPrecision(p).Log() }
	return []contest{
		constantContest("e", "e", (*apnum.Engine).E, arb.E, 0),
		constantContest("log2", "log 2", (*apnum.Engine).Ln2, arb.Log, 2),
		constantContest("log10", "log 10", log10, arb.Log, 10),
		constantContest("zeta3", "ζ(3)", zeta(3), arb.Zeta, 3),
		constantContest("zeta5", "ζ(5)", zeta(5), arb.Zeta, 5),
		constantContest("catalan", "Catalan's constant", (*apnum.Engine).Catalan, arb.Catalan, 0),
		constantContest("eulergamma", "Euler's γ", (*apnum.Engine).EulerGamma, arb.EulerGamma, 0),
		constantContest("lemniscate", "the lemniscate constant", (*apnum.Engine).Lemniscate, arb.Lemniscate, 0),
	}
}

// constantContest compares the bits that N digits stand for. Both sides work to 64 more.
func constantContest(name, title string, ours constantFunc, theirs arb.Constant, n uint64) contest {
	return contest{
		name: name, about: "Compute " + title + " to N digits, without printing",
		sizes: []string{"1e5", "1e6"},
		ours: func(r *ring, eng *apnum.Engine) trial {
			p := apnum.Digits(int64(r.n))
			var z apnum.Float
			r.later(func() { z.Release() })
			return trial{
				run: func() { z.Release(); z = ours(eng, p+64) },
				answer: func() (digest, error) {
					text, err := z.Ball().Ldexp(int64(p)).Floor().Text(16)
					return digestText([]byte(text)), err
				},
			}
		},
		peers: []entrant{{"arb", 0, func(r *ring) trial {
			var text string
			return trial{
				run:    func() { text = theirs.Hex(n, int64(apnum.Digits(int64(r.n))), r.threads) },
				answer: func() (digest, error) { return digestText([]byte(text)), nil },
			}
		}}},
	}
}
