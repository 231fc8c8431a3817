package nat

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// Shl returns x·2^n, rounded down if n is negative.
func (s *Scope) Shl(x Nat, n int64) Nat {
	switch {
	case x.IsZero() || n == 0:
		return s.Share(x)
	case n < 0:
		return s.Shr(x, -max(n, -x.BitLen()))
	}
	s.Require(float64(x.BitLen()) + float64(n))
	z := s.Alloc(LimbsFor(x.BitLen() + n))
	s.zero(z.Slice(0, n/64))
	s.shiftInto(from(z, n/64), x.span, uint(n%64), 0)
	return s.Finish(z)
}

// Shr returns ⌊x / 2^n⌋ for n ≥ 0, and x·2^−n for n < 0.
func (s *Scope) Shr(x Nat, n int64) Nat {
	if n < 0 {
		return s.Shl(x, -max(n, -1<<62))
	}
	return s.Bits(x, n, max(x.BitLen()-n, 0))
}

// Bits returns count bits of x from bit lo up.
func (s *Scope) Bits(x Nat, lo, count int64) Nat {
	if count = min(count, x.BitLen()-lo); count <= 0 {
		return Nat{}
	}
	if lo%64 == 0 && (count%64 == 0 || lo+count == x.BitLen()) {
		return s.Share(x.Limbs(lo/64, LimbsFor(lo+count)))
	}
	// A right shift is a left shift of the limbs above the first.
	n, first, shift := LimbsFor(count), lo/64, uint(lo%64)
	z := s.Alloc(n)
	if shift == 0 {
		s.copy(z, x.span.Slice(first, first+n))
	} else {
		s.shiftInto(z, clip(x.span, first+1, first+1+n), 64-shift, x.Limb(first)>>shift)
	}
	if count%64 != 0 {
		setLimb(z, n-1, load(from(z, n-1), nil)[0]&(1<<(count%64)-1))
	}
	return s.Finish(z)
}

// shiftInto sets z = x<<shift | carry. The last carry is stored if z is longer than x.
func (s *Scope) shiftInto(z, x storage.Span, shift uint, carry uint64) {
	s.each(pass{z: z.Slice(0, x.Len()), x: x}, func(z, x, _ []uint64) {
		out := limb.Shl(z, x, shift)
		z[0] |= carry
		carry = out
	})
	if z.Len() > x.Len() {
		setLimb(z, x.Len(), carry)
	}
}

// PowerOfTwo returns 2^n.
func (s *Scope) PowerOfTwo(n int64) Nat { return s.Shl(Word(1), n) }
