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
	r := newResidue(d)
	s.scan(x, r.append)
	return r.value
}

// A residue is that of a number whose limbs come in blocks, from the lowest up.
type residue struct{ modulus, value, weight uint64 }

func newResidue(modulus uint64) *residue { return &residue{modulus: modulus, weight: 1 % modulus} }

func (r *residue) append(block []uint64) {
	hi, lo := bits.Mul64(limb.Mod1(block, r.modulus, 0), r.weight)
	lo, carry := bits.Add64(lo, r.value, 0)
	r.value = bits.Rem64(hi+carry, lo, r.modulus)
	r.weight = modword.Mul(r.weight, modword.Pow(bits.Rem64(1, 0, r.modulus), uint64(len(block)), r.modulus), r.modulus)
}
