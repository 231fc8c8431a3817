// Package bbp finds bits of π far from the point without those before them, by
// Bellard's formula of the Bailey–Borwein–Plouffe type:
//
//	π = 2^−6 · Σ (−1)ⁿ/2^(10n) · Σ weight/(step·n + offset)
//
// Only the fractional part of each term of 2^skip·π matters, and that is a power
// of two modulo one word. The same holds for π/q with q odd: the moduli are q
// times as large. Fractions have 128 bits, and each n loses under 2^9 units.
package bbp

import (
	"math/bits"
	"sync"
)

const partCount = 7

var parts = [partCount]struct{ weight, step, offset int64 }{
	{-32, 4, 1}, {-1, 4, 3}, {256, 10, 1}, {-64, 10, 3}, {-4, 10, 5}, {-4, 10, 7}, {1, 10, 9},
}

// A Fraction is a number modulo 1.
type Fraction struct{ Hi, Lo uint64 }

// plus returns f + weight·g.
func (f Fraction) plus(weight int64, g Fraction) Fraction {
	hi, lo := bits.Mul64(g.Lo, uint64(weight))
	hi += g.Hi*uint64(weight) + g.Lo*uint64(weight>>63)
	lo, carry := bits.Add64(f.Lo, lo, 0)
	return Fraction{f.Hi + hi + carry, lo}
}

// Minus returns the number between −1/2 and 1/2 that is f − g modulo 1.
func (f Fraction) Minus(g Fraction) float64 {
	d, sign := f.plus(-1, g), 1.0
	if int64(d.Hi) < 0 {
		d, sign = g.plus(-1, f), -1
	}
	return sign * (float64(d.Hi)*0x1p-64 + float64(d.Lo)*0x1p-128)
}

// DivisorBits returns the greatest length of a divisor for that skip.
func DivisorBits(skip int64) int { return 61 - bits.Len64(uint64(skip+256)) }

// ErrorBits bounds the error of [Sum] for that skip by 2^−ErrorBits.
func ErrorBits(skip int64) int { return 128 - 9 - bits.Len64(uint64(skip/10+16)) }

// A Parallel calls task for each i below n, as [apnum.Engine.Parallel] does.
type Parallel func(n int, task func(i int) error) error

// Sum returns 2^skip·π/divisor modulo 1, for an odd divisor and skip ≥ 0.
func Sum(skip int64, divisor uint64, parallel Parallel) (total Fraction, err error) {
	const taskTerms = 1 << 16
	power := skip - 6
	terms := (power+127)/10 + 1 // those with power − 10n > −128
	var mu sync.Mutex
	err = parallel(int((terms-1)/taskTerms+1), func(i int) error {
		first := int64(i) * taskTerms
		sum := sumOver(power, divisor, first, min(first+taskTerms, terms))
		mu.Lock()
		defer mu.Unlock()
		total = total.plus(1, sum)
		return nil
	})
	return total, err
}

// sumOver adds the terms of 2^(power+6)·π/divisor from first up to end.
func sumOver(power int64, divisor uint64, first, end int64) (sum Fraction) {
	for n := first; n < end; n++ {
		var moduli [partCount]uint64
		for i, p := range parts {
			moduli[i] = uint64(p.step*n+p.offset) * divisor
		}
		var term Fraction
		for i, f := range fractions(power-10*n, &moduli) {
			term = term.plus(parts[i].weight, f)
		}
		sum = sum.plus(1-n%2*2, term)
	}
	return sum
}

// fractions returns 2^e/m modulo 1 for odd moduli m below 2^61, where e > −128.
//
// For e ≥ 0 it needs no long division. Let t be 2^(e+128) mod m. The 128 bits that
// are wanted are the exact quotient (2^(e+128) − t)/m modulo 2^128, which is −t/m
// modulo 2^128: two steps of Montgomery's reduction give its two words.
func fractions(e int64, moduli *[partCount]uint64) (f [partCount]Fraction) {
	if e < 0 {
		for i, m := range moduli {
			hi, rest := bits.Div64(0, 1<<uint64(e+64), m) // a shift out of range gives 0
			lo, _ := bits.Div64(rest, 1<<uint64(e+128), m)
			f[i] = Fraction{hi, lo}
		}
		return f
	}
	residues, inverses := powersOfTwo(uint64(e+64), moduli)
	for i, m := range moduli {
		t := min(residues[i], residues[i]-m)
		lo := -t * inverses[i]
		carried, _ := bits.Mul64(lo, m)
		f[i] = Fraction{-(carried + min(t, 1)) * inverses[i], lo}
	}
	return f
}

// powersOfTwo returns 2^(e+64) modulo each modulus m, below 2m, by Montgomery's
// method, and 1/m modulo 2^64. The moduli take turns, which hides the latency of
// the products.
func powersOfTwo(e uint64, moduli *[partCount]uint64) (x, inverses [partCount]uint64) {
	left := max(bits.Len64(e)-6, 0)
	for i, m := range moduli {
		inverses[i] = 3*m ^ 2 // right to 5 bits
		for range 4 {
			inverses[i] *= 2 - m*inverses[i]
		}
		x[i] = bits.Rem64(1<<(e>>left), 0, m)
	}
	for left--; left >= 0; left-- {
		double := e >> left & 1
		for i, m := range moduli {
			hi, lo := bits.Mul64(x[i], x[i]<<double)
			correction, _ := bits.Mul64(lo*inverses[i], m)
			x[i] = hi - correction + m // under 2m, as 8m² < m·2^64
		}
	}
	return x, inverses
}
