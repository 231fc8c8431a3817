package main

import (
	"bytes"
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
)

var tableContest = contest{
	name: "table", about: "Compute B_0 to B_N, without printing",
	sizes: []string{"2e3", "2e4"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		var table []apnum.Rat
		var err error
		free := func() {
			for _, b := range table {
				b.Release()
			}
			table = nil
		}
		r.later(free)
		return trial{
			run: func() {
				free()
				err = bern.Range(eng, 0, int64(r.n), func(_ int64, b apnum.Rat) error {
					table = append(table, b.Clone())
					return nil
				})
			},
			answer: func() (digest, error) {
				return digestRows(len(table), func(k int) string { return table[k].String() }), err
			},
		}
	},
	peers: []entrant{{"arb", 0, arbTable}},
}

var printedTableContest = contest{
	name: "printedtable", about: "Compute B_0 to B_N, which only bigspill also prints",
	sizes: tableContest.sizes,
	ours: func(r *ring, eng *apnum.Engine) trial {
		return textTrial(func(buffer []byte) ([]byte, error) {
			text := bytes.NewBuffer(buffer)
			err := bern.WriteTable(eng, text, 0, int64(r.n), bern.Layout{})
			return text.Bytes(), err
		})
	},
	peers: tableContest.peers,
}

func digestRows(count int, row func(k int) string) digest {
	var text []byte
	for k := range count {
		text = fmt.Appendf(text, "%d\t%s\n", k, row(k))
	}
	return digestText(text)
}

func arbTable(r *ring) trial {
	table := arb.NewTable(0, 1)
	r.later(func() { table.Free() })
	return trial{
		run: func() { table.Free(); table = arb.NewTable(r.n, r.threads) },
		answer: func() (digest, error) {
			return digestRows(len(table), func(k int) string { return table.At(k).Decimal() }), nil
		},
	}
}

var eulerContest = contest{
	name: "euler", about: "Compute the Euler number E_N",
	sizes: []string{"1e4", "1e5"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		var e apnum.Int
		var err error
		r.later(func() { e.Release() })
		return trial{
			run:    func() { e.Release(); e, err = bern.Euler(eng, int64(r.n)) },
			answer: func() (digest, error) { return digestText(fmt.Appendf(nil, "%x", e)), err },
		}
	},
	peers: []entrant{{"arb", 0, func(r *ring) trial {
		e := arb.NewRat()
		r.later(e.Free)
		return trial{
			run:    func() { e.Euler(r.n, r.threads) },
			answer: func() (digest, error) { return digestText([]byte(e.Hex())), nil },
		}
	}}},
}

const polyPrime = 1<<30 - 35

func coefficients(seed, n uint64) []uint64 {
	words := operand(seed, n)
	for i := range words {
		words[i] = words[i]%(polyPrime-1) + 1
	}
	return words
}

var polyContest = contest{
	name: "polymul", about: "Multiply two polynomials of length N modulo a 30-bit prime",
	sizes: []string{"1e4", "1e6"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		f, g := eng.ModPoly(polyPrime, coefficients(1, r.n)), eng.ModPoly(polyPrime, coefficients(2, r.n))
		z := eng.ModPoly(polyPrime, nil)
		r.later(func() { f.Release(); g.Release(); z.Release() })
		return trial{
			run: func() { z.Release(); z = f.Mul(g) },
			answer: func() (digest, error) {
				words := make([]uint64, 2*r.n-1)
				err := z.Read(words, 0)
				return digestWords(words), err
			},
		}
	},
	peers: []entrant{{"flint", 0, func(r *ring) trial {
		f, g, z := coefficients(1, r.n), coefficients(2, r.n), make([]uint64, 2*r.n-1)
		return trial{
			run:    func() { arb.MulMod(z, f, g, polyPrime) },
			answer: func() (digest, error) { return digestWords(z), nil },
		}
	}}},
}

var irregularContest = searchContest("irregular", "Find the irregular pairs in ten even samples, a fiftieth in all, of the primes below N", "1e5",
	func(n uint64) (ranges [][2]uint64) {
		for i := range uint64(10) {
			middle := n * (2*i + 1) / 20
			ranges = append(ranges, [2]uint64{middle - n/1000, middle + n/1000})
		}
		return ranges
	})

var onePrimeContest = searchContest("oneprime", "Find the irregular pairs of the first prime from N on", "1e7",
	func(p uint64) [][2]uint64 {
		for !primes.IsPrime(p) {
			p++
		}
		return [][2]uint64{{p, p}}
	})

// searchContest takes the primes in some ranges, both ends included.
func searchContest(name, about, size string, ranges func(n uint64) [][2]uint64) contest {
	return contest{
		name: name, about: about, sizes: []string{size},
		ours: func(r *ring, eng *apnum.Engine) trial {
			return textTrial(func(text []byte) ([]byte, error) {
				for _, ends := range ranges(r.n) {
					if err := bern.Irregular(eng, ends[0], ends[1], func(pair bern.Pair) error {
						text = fmt.Appendln(text, pair.P, pair.K)
						return nil
					}); err != nil {
						return nil, err
					}
				}
				return text, nil
			})
		},
		peers: []entrant{{"flint", 0, func(r *ring) trial {
			return textTrial(func(text []byte) ([]byte, error) {
				for _, ends := range ranges(r.n) {
					for p := range primes.Range(max(ends[0], 5), ends[1]+1) {
						for _, k := range arb.IrregularIndices(p) {
							text = fmt.Appendln(text, p, k)
						}
					}
				}
				return text, nil
			})
		}}},
	}
}
