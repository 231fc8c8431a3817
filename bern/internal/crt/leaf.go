package crt

// The leaves work on bare words, as their products are too short to repay a call
// to the engine. Moduli are taken in groups whose product w fits a word, and a
// sum of fractions c/w is built up one group at a time.

import (
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/ntt/modword"
)

const leafBits = 32 * 64

// sumOver returns Σ c_p·m/p and m, where m is the product of a leaf's moduli, as
// limbs. numerator returns c_p, below p, for the i-th modulus in a group with product w.
func (s span) sumOver(numerator func(i int, w uint64) uint64) (sum, product []uint64) {
	const capacity = 2 * leafBits / 64 // a group fills over half a word
	sum, product = make([]uint64, 1, capacity), append(make([]uint64, 0, capacity), 1)
	for first := 0; first < len(s.moduli); {
		w, end := s.moduli[first], first+1
		for ; end < len(s.moduli) && bits.Len64(w)+bits.Len64(s.moduli[end]) <= 60; end++ {
			w *= s.moduli[end]
		}
		// Σ c_p/p < 15 for a group, so c + w stays below 2^64.
		c, before := uint64(0), uint64(1)
		for i, p := range s.moduli[first:end] {
			c, before = c*p+numerator(first+i, w)*before, before*p
		}
		sum, product = addFraction(sum, product, c, w)
		first = end
	}
	return sum, product
}

// addFraction replaces sum/product, two numbers of equal length, with sum/product + c/w.
func addFraction(sum, product []uint64, c, w uint64) (_, _ []uint64) {
	var sumCarry, productCarry uint64
	for i, x := range product {
		hi, lo := modp.MulAdd(0, sumCarry, sum[i], w)
		sumCarry, sum[i] = modp.MulAdd(hi, lo, x, c)
		productCarry, product[i] = modp.MulAdd(0, productCarry, x, w)
	}
	if sumCarry|productCarry == 0 {
		return sum, product
	}
	return append(sum, sumCarry), append(product, productCarry)
}

// cofactors returns Σ m/p and m.
func (s span) cofactors() (sum, product []uint64) {
	return s.sumOver(func(int, uint64) uint64 { return 1 })
}

// combine returns Σ (r_p/u mod p)·m/p.
func (s span) combine(u []uint64) []uint64 {
	var group, remainder uint64
	sum, _ := s.sumOver(func(i int, w uint64) uint64 {
		if w != group {
			group, remainder = w, 0
			for _, limb := range slices.Backward(u) {
				_, remainder = bits.Div64(remainder, limb, w)
			}
		}
		p := s.moduli[i]
		return modword.Mul(s.residues[i], modword.Inverse(remainder, p), p)
	})
	return sum
}
