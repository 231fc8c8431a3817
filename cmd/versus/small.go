package main

// Ordinary programs on short numbers, written as a user of each library would.

import (
	"math/big"

	"github.com/bigspill/bigspill/apnum"
)

// The generator x = (x·a + b) mod m has three limbs.
func generator() (a, b, m []uint64) { return operand(1, 2), operand(2, 2), operand(3, 3) }

var stepsContest = contest{
	name: "steps", about: "Take N steps of x = (x·a + b) mod m on three limbs, with new values",
	sizes: []string{"3e6"},
	ours: ourSteps(func(n uint64, x, a, b, m apnum.Int) apnum.Int {
		for range n {
			x = x.Mul(a).Add(b).Mod(m)
		}
		return x
	}),
	peers: []entrant{{"math/big", 0, bigSteps(func(n uint64, x, a, b, m *big.Int) *big.Int {
		for range n {
			x = new(big.Int).Mod(new(big.Int).Add(new(big.Int).Mul(x, a), b), m)
		}
		return x
	})}},
}

var inPlaceContest = contest{
	name: "inplace", about: "Take N steps of x = (x·a + b) mod m on three limbs, in place",
	sizes: []string{"3e6"},
	ours: ourSteps(func(n uint64, start, a, b, m apnum.Int) apnum.Int {
		var x apnum.Accumulator
		x.Set(start)
		for range n {
			x.Mul(a).Add(b).Mod(m)
		}
		return x.Int()
	}),
	peers: []entrant{{"math/big", 0, bigSteps(func(n uint64, x, a, b, m *big.Int) *big.Int {
		var t, q big.Int // with these it allocates nothing
		for range n {
			q.QuoRem(t.Add(t.Mul(x, a), b), m, x)
		}
		return x
	})}},
}

func ourSteps(loop func(n uint64, x, a, b, m apnum.Int) apnum.Int) func(*ring, *apnum.Engine) trial {
	return func(r *ring, eng *apnum.Engine) trial {
		a, b, m := generator()
		return intTrial(r, func() (apnum.Int, error) {
			return loop(r.n, eng.Int(1), eng.IntFromWords(a), eng.IntFromWords(b), eng.IntFromWords(m)), nil
		})
	}
}

func bigSteps(loop func(n uint64, x, a, b, m *big.Int) *big.Int) func(*ring) trial {
	return func(r *ring) trial {
		a, b, m := generator()
		return bigTrial(func() *big.Int { return loop(r.n, big.NewInt(1), bigInt(a), bigInt(b), bigInt(m)) })
	}
}

func bigTrial(compute func() *big.Int) trial {
	var z *big.Int
	return trial{
		run:    func() { z = compute() },
		answer: func() (digest, error) { return digestWords(z.Bits()), nil },
	}
}

var termsContest = contest{
	name: "terms", about: "Add N terms 1/k² at 50 digits",
	sizes: []string{"1e6"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		p := apnum.Digits(50)
		return intTrial(r, func() (apnum.Int, error) {
			one, sum := eng.Float(1).WithPrecision(p), eng.Float(0)
			for k := int64(1); k <= int64(r.n); k++ {
				sum = sum.Add(one.Quo(eng.Float(k * k)))
			}
			return sum.Ldexp(int64(p)).Int(), nil
		})
	},
	peers: []entrant{
		{"math/big", 0, bigTerms(func(one, sum *big.Float, k int64) *big.Float {
			return new(big.Float).Add(sum, new(big.Float).Quo(one, new(big.Float).SetInt64(k*k)))
		})},
		{"math/big-in-place", 0, func(r *ring) trial {
			var square, term big.Float
			return bigTerms(func(one, sum *big.Float, k int64) *big.Float {
				return sum.Add(sum, term.Quo(one, square.SetInt64(k*k)))
			})(r)
		}},
	},
}

func bigTerms(add func(one, sum *big.Float, k int64) *big.Float) func(*ring) trial {
	return func(r *ring) trial {
		p := uint(apnum.Digits(50))
		return bigTrial(func() *big.Int {
			one, sum := big.NewFloat(1).SetPrec(p), new(big.Float).SetPrec(p)
			for k := int64(1); k <= int64(r.n); k++ {
				sum = add(one, sum, k)
			}
			z, _ := sum.SetMantExp(sum, int(p)).Int(nil)
			return z
		})
	}
}

// powerOperands returns a base, an exponent and an odd modulus of about n bits.
func powerOperands(n uint64) (x, k, m []uint64) {
	limbs := (n + 63) / 64
	m = operand(3, limbs)
	m[0] |= 1
	return operand(1, limbs), operand(2, limbs), m
}

var modPowContest = contest{
	name: "modpow", about: "Raise to a power of N bits modulo an odd number of N bits",
	sizes: []string{"256", "2048", "8192"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		x, k, m := powerOperands(r.n)
		base, exponent, modulus := eng.IntFromWords(x), eng.IntFromWords(k), eng.IntFromWords(m)
		return intTrial(r, func() (apnum.Int, error) { return base.ModPow(exponent, modulus), nil })
	},
	peers: []entrant{{"math/big", 0, func(r *ring) trial {
		x, k, m := powerOperands(r.n)
		base, exponent, modulus := bigInt(x), bigInt(k), bigInt(m)
		return bigTrial(func() *big.Int { return new(big.Int).Exp(base, exponent, modulus) })
	}}},
}

// Adding m − 2 keeps s positive, and 2^N is 1 modulo m.
var lucasLehmerContest = contest{
	name: "lucaslehmer", about: "Run the Lucas–Lehmer test of 2^N − 1",
	sizes: []string{"11213"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		p := int64(r.n)
		m := eng.Int(1).Lsh(p).Sub(eng.Int(1))
		return intTrial(r, func() (apnum.Int, error) {
			s, step := eng.Int(4), m.Sub(eng.Int(2))
			for range p - 2 {
				s = s.Sqr().Add(step)
				s = s.And(m).Add(s.Rsh(p))
				if order, err := s.Cmp(m); err != nil {
					return s, err
				} else if order >= 0 {
					s = s.Sub(m)
				}
			}
			return s, nil
		})
	},
	peers: []entrant{{"math/big", 0, func(r *ring) trial {
		m := new(big.Int).Lsh(big.NewInt(1), uint(r.n))
		m.Sub(m, big.NewInt(1))
		return bigTrial(func() *big.Int {
			s, t, step := big.NewInt(4), new(big.Int), new(big.Int).Sub(m, big.NewInt(2))
			for range int64(r.n) - 2 {
				t.Add(t.Mul(s, s), step)
				if s.And(t, m).Add(s, t.Rsh(t, uint(r.n))); s.Cmp(m) >= 0 {
					s.Sub(s, m)
				}
			}
			return s
		})
	}}},
}

var productContest = contest{
	name: "product", about: "Multiply two numbers of N limbs into a new value, a thousand times",
	sizes: []string{"1", "2", "3", "4", "7", "10", "20", "40", "70", "100"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		x, y := eng.IntFromWords(operand(1, r.n)), eng.IntFromWords(operand(2, r.n))
		return intTrial(r, func() (apnum.Int, error) { return thousandTimes(apnum.Int.Mul, x, y), nil })
	},
	peers: []entrant{{"math/big", 0, func(r *ring) trial {
		x, y := bigInt(operand(1, r.n)), bigInt(operand(2, r.n))
		return bigTrial(func() *big.Int {
			return thousandTimes(func(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }, x, y)
		})
	}}},
}

func thousandTimes[T any](op func(x, y T) T, x, y T) (z T) {
	for range 1000 {
		z = op(x, y)
	}
	return z
}
