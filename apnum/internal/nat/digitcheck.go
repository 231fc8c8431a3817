package nat

// Digits are checked against the binary value before they are written, by the hash
// that y-cruncher uses: the value modulo the prime 2^61 − 1. One side comes from the
// limbs and the other from the groups, so the conversion has no part in it.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/modword"
	"github.com/bigspill/bigspill/storage"
)

const (
	hashPrime = 1<<61 - 1
	// Shorter numbers are converted by a few divisions, which a check would slow down.
	leastCheckedLimbs = 32
)

// hashOfGroups returns the hash of the number that has those groups.
func (s *Scope) hashOfGroups(groups storage.Span, r Radix) (hash uint64) {
	radix, weight := r.group%hashPrime, uint64(1)
	s.scan(View(groups), func(window []uint64) {
		var part, highest uint64
		for i := len(window) - 1; i >= 0; i-- {
			part, highest = mulAddHash(part, radix, window[i]), max(highest, window[i])
		}
		assert(highest < r.group, "a group of digits is out of range")
		hash = mulAddHash(part, weight, hash)
		weight = modword.Mul(weight, modword.Pow(radix, uint64(len(window)), hashPrime), hashPrime)
	})
	return hash % hashPrime
}

// mulAddHash returns a number below 2^62 that is congruent to a·b + c, for a below
// 2^62 and b below 2^61. It folds twice, as 2^61 ≡ 1.
func mulAddHash(a, b, c uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	sum := (hi<<3 | lo>>61) + lo&hashPrime + c>>61 + c&hashPrime
	return sum>>61 + sum&hashPrime
}

// check fails unless d has the digits of x.
func (d Digits) check(x Nat) {
	if x.Len() >= leastCheckedLimbs {
		assert(d.s.hashOfGroups(d.groups.span, d.radix) == d.s.ModWord(x, hashPrime), "the digits do not have the hash of the number")
	}
}

// CheckExpansion fails unless d, with its units at that place, is what
// [Scope.Expand] should return for x, point and count. It costs a power and a product.
//
// Let G^g be the power of the radix that covers count digits. The leading groups
// must be within 1 of ⌊x·G^g/2^point⌋. Write G^g/2^point as P/B^n for an integer P.
// That floor is then (x·P − low)/B^n, where low is x·P mod B^n, and the hash of
// this exact quotient follows from the hashes of its parts.
func (d Digits) CheckExpansion(x Nat, point, units, count int64) {
	r := d.radix
	if r.odd == 1 {
		return // Expand has only shifted x, and Digits has checked the rest
	}
	s := d.s.Open()
	defer s.Close()
	g := ceilDiv(count, r.digits)
	fractionBits := point - g*r.twos
	n := LimbsFor(max(fractionBits, 0))
	shift := 64*n - fractionBits
	p := s.Pow(Word(r.odd), uint64(g))
	s.Set(&p, s.Shl(p, shift))
	low := s.ModWord(s.MulMiddle(x, p, 0, n), hashPrime)

	power := func(base uint64, n int64) uint64 { return modword.Pow(base, uint64(n), hashPrime) }
	product := modword.Mul(s.ModWord(x, hashPrime), modword.Mul(power(r.odd, g), power(2, shift), hashPrime), hashPrime)
	want := modword.Mul(product+hashPrime-low, modword.Inverse(power(2, 64*n), hashPrime), hashPrime)
	got := s.hashOfGroups(d.groups.High(units/r.digits-g).span, r)
	assert((got+hashPrime-want+1)%hashPrime <= 2, "the digits do not have the hash of the number")
}
