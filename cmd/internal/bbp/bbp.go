// Package bbp finds bits of π far from the point without those before them, by
// Bellard's formula of the Bailey–Borwein–Plouffe type:
//
//	π = 2^−6 · Σ (−1)ⁿ/2^(10n) · Σ weight/(step·n + offset)
//
// Only the fractional part of each term of 2^skip·π matters, and that is a
// power of two modulo one word. Fractions have 128 bits, and n loses under 2^9
// units, so 64 bits are left for any skip that can be waited for.
package bbp

import (
	"math/bits"
	"sync"
)

const partCount = 7

var parts = [partCount]struct{ weight, step, offset int64 }{
	{-32, 4, 1}, {-1, 4, 3}, {256, 10, 1}, {-64, 10, 3}, {-4, 10, 5}, {-4, 10, 7}, {1, 10, 9},
}

// A fraction is a number modulo 1.
type fraction struct{ hi, lo uint64 }

// plus returns f + weight·g.
func (f fraction) plus(weight int64, g fraction) fraction {
	hi, lo := bits.Mul64(g.lo, uint64(weight))
	hi += g.hi*uint64(weight) + g.lo*uint64(weight>>63)
	lo, carry := bits.Add64(f.lo, lo, 0)
	return fraction{f.hi + hi + carry, lo}
}

// Bits returns the 64 bits of π that follow the first skip after the point,
// which must be at least 6. The last may be off by one.
func Bits(skip int64, threads int) uint64 {
	sums := make([]fraction, threads)
	var group sync.WaitGroup
	for i := range sums {
		group.Go(func() { sums[i] = sumOver(skip-6, int64(i), int64(threads)) })
	}
	group.Wait()
	var total fraction
	for _, sum := range sums {
		total = total.plus(1, sum)
	}
	return total.hi
}

// sumOver adds the terms of 2^(power+6)·π from first on, in strides.
func sumOver(power, first, stride int64) (sum fraction) {
	for n := first; power-10*n > -128; n += stride {
		var moduli [partCount]uint64
		for i, p := range parts {
			moduli[i] = uint64(p.step*n + p.offset)
		}
		for i, f := range fractions(power-10*n, &moduli) {
			sum = sum.plus(parts[i].weight*(1-n%2*2), f)
		}
	}
	return sum
}

// fractions returns 2^e/m modulo 1 for odd moduli m, where e > −128.
func fractions(e int64, moduli *[partCount]uint64) (f [partCount]fraction) {
	var residues [partCount]uint64
	if e >= 0 {
		residues = powersOfTwo(uint64(e), moduli)
	}
	for i, m := range moduli {
		var numerator fraction
		if e < 0 {
			numerator = fraction{1 << uint64(e+64), 1 << uint64(e+128)} // a shift out of range gives 0
		}
		hi, rest := bits.Div64(residues[i], numerator.hi, m)
		lo, _ := bits.Div64(rest, numerator.lo, m)
		f[i] = fraction{hi, lo}
	}
	return f
}

// powersOfTwo returns 2^e modulo each modulus, by Montgomery's method. The
// moduli take turns, which hides the latency of the products.
func powersOfTwo(e uint64, moduli *[partCount]uint64) (x [partCount]uint64) {
	var inverses [partCount]uint64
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
			x[i] = hi - correction + m // under 2m, which is far below 2^64
		}
	}
	for i, m := range moduli {
		correction, _ := bits.Mul64(x[i]*inverses[i], m)
		x[i] = (m - correction) % m
	}
	return x
}
