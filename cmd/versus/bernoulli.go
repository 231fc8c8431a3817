package main

import (
	"strconv"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
)

var bernContest = contest{
	name: "bern", about: "Compute the Bernoulli number B_N by each program's default method",
	sizes: []string{"1e3", "1e4", "1e5"},
	ours:  ourBernoulli(bern.MethodAuto),
	peers: []entrant{{"arb", 0, arbBernoulli(false)}, {"pari", 3e5, pariBernoulli}},
}

var multimodularContest = contest{
	name: "multimodular", about: "Compute the Bernoulli number B_N from residues alone",
	sizes: []string{"1e3", "1e4", "1e5"},
	ours:  ourBernoulli(bern.MethodMultimodular),
	peers: []entrant{{"arb", 0, arbBernoulli(true)}},
}

// modIndex is the k of bernmodContest. The cost does not depend on it.
const modIndex = 100_000_000

var bernmodContest = contest{
	name: "bernmod", about: "Compute B_100000000 modulo the first prime above N",
	sizes: []string{"1e5", "1.6e7", "4e8"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		return residueTrial(r, func(p uint64) (uint64, error) { return bern.Mod(eng, modIndex, p) })
	},
	peers: []entrant{{"arb", 0, func(r *ring) trial {
		return residueTrial(r, func(p uint64) (uint64, error) { return arb.BernoulliMod(modIndex, p), nil })
	}}},
}

func residueTrial(r *ring, residue func(p uint64) (uint64, error)) trial {
	p := r.n + 1
	for !primes.IsPrime(p) || modIndex%(p-1) == 0 { // those divide the denominator
		p++
	}
	return textTrial(func(buffer []byte) ([]byte, error) {
		value, err := residue(p)
		return strconv.AppendUint(buffer, value, 10), err
	})
}

func ourBernoulli(method bern.Method) func(*ring, *apnum.Engine) trial {
	return func(r *ring, eng *apnum.Engine) trial {
		var b apnum.Rat
		var err error
		r.later(func() { b.Release() })
		return trial{
			run: func() {
				b.Release()
				b, err = bern.Number(eng, int64(r.n), bern.WithMethod(method))
			},
			answer: func() (digest, error) {
				if err != nil {
					return digest{}, err
				}
				text, err := b.Text(16)
				return digestText([]byte(text)), err
			},
		}
	}
}

func arbBernoulli(multimodular bool) func(*ring) trial {
	return func(r *ring) trial {
		b := arb.NewRat()
		r.later(b.Free)
		return trial{
			run:    func() { b.Bernoulli(r.n, multimodular, r.threads) },
			answer: func() (digest, error) { return digestText([]byte(b.Hex())), nil },
		}
	}
}
