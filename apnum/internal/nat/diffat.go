package nat

import "github.com/bigspill/bigspill/apnum/internal/limb"

// DiffAt returns x − y·B^n, in one pass.
func (s *Scope) DiffAt(x, y Nat, n int64) Signed {
	if n == 0 || y.IsZero() {
		return s.Diff(x, y)
	}
	high, low := x.High(n), clip(x.span, 0, n)
	if s.Cmp(high, y) >= 0 {
		z := s.Alloc(x.Len())
		s.copy(z, low)
		s.carryPass(subtracting(), from(z, n), high.span, y.span)
		return s.Finish(z).Signed()
	}
	z := s.Alloc(n + y.Len())
	s.carryPass(subtracting(), from(z, n), y.span, high.span)
	// The low limbs are 0 − low. Above them, a borrow leaves all ones.
	var borrow uint64
	s.each(pass{z: z.Slice(0, low.Len()), y: low}, func(z, _, low []uint64) {
		clear(z)
		borrow = limb.SubC(z, z, low, borrow)
	})
	s.each(pass{z: z.Slice(low.Len(), n)}, func(z, _, _ []uint64) {
		for i := range z {
			z[i] = -borrow
		}
	})
	s.subFrom(from(z, n), Word(borrow).span)
	return s.Finish(z).WithSign(true)
}
