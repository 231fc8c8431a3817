package nat

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/ntt/modword"
)

// MulAddWord returns x·w + carry.
func (s *Scope) MulAddWord(x Nat, w, carry uint64) Nat {
	n := x.Len()
	z := s.Alloc(n + 1)
	s.each(pass{z: z.Slice(0, n), x: x.span}, func(z, x, _ []uint64) { carry = limb.Mul1(z, x, w, carry) })
	setLimb(z, n, carry)
	return s.Finish(z)
}

// DivWord returns ⌊x/d⌋ and x mod d.
func (s *Scope) DivWord(x Nat, d uint64) (q Nat, rem uint64) {
	if d == 0 {
		Check(ErrDivisionByZero)
	}
	z := s.Alloc(x.Len())
	s.each(pass{z: z, x: x.span, downward: true}, func(z, x, _ []uint64) { rem = limb.Div1(z, x, d, rem) })
	return s.Finish(z), rem
}

// ModWord returns x mod d.
func (s *Scope) ModWord(x Nat, d uint64) (rem uint64) {
	if d == 0 {
		Check(ErrDivisionByZero)
	}
	if x.span.InMemory() && x.Len() <= memoryBlock {
		return limb.Mod1(x.Words(), d, 0)
	}
	radix, weight := bits.Rem64(1, 0, d), 1%d // B, and B to the limbs so far
	s.scan(x, func(window []uint64) {
		hi, lo := bits.Mul64(limb.Mod1(window, d, 0), weight)
		lo, carry := bits.Add64(lo, rem, 0)
		rem = bits.Rem64(hi+carry, lo, d)
		weight = modword.Mul(weight, modword.Pow(radix, uint64(len(window)), d), d)
	})
	return rem
}

func mulMod(a, b, m uint64) uint64 { return modword.Mul(a, b, m) }
func powMod(a, n, m uint64) uint64 { return modword.Pow(a, n, m) }
