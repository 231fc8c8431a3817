package nat

// A transform of N limbs gives a product modulo B^N − 1: the limbs from N up are
// added in at the bottom. That is enough where they are known already, or where
// they land only on limbs that are not wanted.

import (
	"github.com/bigspill/bigspill/ntt"
	"github.com/bigspill/bigspill/storage"
)

// MulHigh returns ⌊x·y / B^n⌋ or one less, and exactly that if n is 0.
// It ignores the limbs of each factor that cannot matter.
func (s *Scope) MulHigh(x, y Nat, n int64) Nat {
	if n >= x.Len()+y.Len() {
		return Nat{}
	}
	return s.mulWindow(x, y, n, x.Len()+y.Len())
}

// MulMiddle returns (⌊x·y / B^lo⌋ + e) mod B^(hi−lo) for some e in {−1, 0, 1},
// with e = 0 if lo is 0.
func (s *Scope) MulMiddle(x, y Nat, lo, hi int64) Nat {
	x, y = x.Low(hi), y.Low(hi)
	if hi = min(hi, x.Len()+y.Len()); lo >= hi {
		return Nat{}
	}
	return s.mulWindow(x, y, lo, hi)
}

// mulWindow returns limbs lo to hi−1 of x·y, with an error of a few units in limb
// lo−1. The error is positive only if hi is below the top.
func (s *Scope) mulWindow(x, y Nat, lo, hi int64) Nat {
	s = s.Open()
	defer s.Close()
	// The limbs dropped from one factor are worth under B^(lo−1) in the product.
	dropX, dropY := worthDropping(x, lo-1-y.Len()), worthDropping(y, lo-1-x.Len())
	x, y = longerFirst(x.High(dropX), y.High(dropY))
	lo, hi = lo-dropX-dropY, hi-dropX-dropY
	if lo > 0 && s.m.prefersNTT(x.Len(), y.Len(), percentFor(x, y, hi)) && s.m.pieceFor(x.Len(), y.Len()) == x.Len() {
		if window, ok := s.transformWindow(x, y, lo, hi); ok {
			return s.Keep(window)
		}
	}
	return s.Keep(s.Snug(s.Mul(x, y).Limbs(lo, hi)))
}

// worthDropping returns how many of the n lowest limbs of x to ignore. A few are
// not worth the loss of a reused transform.
func worthDropping(x Nat, n int64) int64 {
	if n <= 0 || x.reuse != nil && n < x.Len()/4 {
		return 0
	}
	return n
}

// percentFor returns the argument of prefersNTT for a transform of so many limbs.
func percentFor(x, y Nat, limbs int64) int64 {
	if x.reuse != nil || y.reuse != nil || 4*limbs <= 3*(x.Len()+y.Len()) {
		return sharedProduct
	}
	return wholeProduct
}

// transformWindow lets what wraps around fall below limb lo−1, and puts together
// only the limbs wanted. That cannot be checked, so it keeps off the disk.
func (s *Scope) transformWindow(x, y Nat, lo, hi int64) (Nat, bool) {
	limbs := max(hi, x.Len()+y.Len()-lo+1, x.Len())
	if s.m.mayTouchDisk(limbs, x, y) {
		return Nat{}, false
	}
	z, plan := s.Alloc(hi-lo+1), s.planFor(x, y, limbs)
	if z.InMemory() && plan != nil && s.convolve(plan, productInto(z, lo-1, x, y)) {
		return s.Finish(from(z, 1)), true
	}
	s.free(z)
	return Nat{}, false
}

// wrap returns N+2 limbs that are congruent to x·y modulo B^N − 1.
func (s *Scope) wrap(plan *ntt.Plan, x, y Nat) (storage.Span, bool) {
	z := s.Alloc(plan.Words() + 2)
	if !s.convolve(plan, productInto(z, 0, x, y)) {
		s.free(z)
		return storage.Span{}, false
	}
	return z, true
}

// Residual returns a·B^shift − x·y, which the caller knows to be under B^n in
// size. Only about n limbs of the product are then needed, modulo anything.
func (s *Scope) Residual(a Nat, shift int64, x, y Nat, n int64) Signed {
	s = s.Open()
	defer s.Close()
	r, ok := s.wrappedResidual(a, shift, x, y, n)
	if !ok {
		shifted, product := s.Shl(a, 64*shift), s.Mul(x, y)
		r = s.Diff(shifted, product)
		if !shifted.span.InMemory() || !product.span.InMemory() {
			s.checkResidual(r, a, shift, x, y)
		}
	}
	assert(r.Abs.Len() <= n, "a residual is too large")
	return s.KeepSigned(r)
}

// wrappedResidual works modulo B^N − 1, with N > n so that the top limb tells the sign.
func (s *Scope) wrappedResidual(a Nat, shift int64, x, y Nat, n int64) (Signed, bool) {
	x, y = longerFirst(x, y)
	limbs := max(n+1, x.Len())
	pays := limbs < x.Len()+y.Len() && s.m.prefersNTT(x.Len(), y.Len(), percentFor(x, y, limbs))
	if !pays || s.m.pieceFor(x.Len(), y.Len()) < x.Len() {
		return Signed{}, false
	}
	plan := s.planFor(x, y, limbs)
	if plan == nil {
		return Signed{}, false
	}
	z, ok := s.wrap(plan, x, y)
	if !ok {
		return Signed{}, false
	}
	ring := z.Slice(0, plan.Words())
	s.foldInto(adding(), ring, from(z, ring.Len()), 0)
	s.foldInto(subtracting(), ring, a.span, shift)
	// The ring holds x·y − a·B^shift, as a one's complement number.
	excessIsNegative := View(from(ring, ring.Len()-1)).top != 0
	if excessIsNegative {
		s.complement(ring)
	}
	r := s.Finish(ring).WithSign(!excessIsNegative)
	if s.m.mayTouchDisk(limbs, a, x, y) || !z.InMemory() {
		s.checkResidual(r, a, shift, x, y)
	}
	return r, true
}

// foldInto adds or subtracts y·B^shift modulo B^N − 1, where ring has N limbs.
func (s *Scope) foldInto(k carryKernel, ring, y storage.Span, shift int64) {
	for at := shift % ring.Len(); y.Len() > 0; at = 0 {
		part, count := from(ring, at), min(y.Len(), ring.Len()-at)
		for carry := s.carryPass(k, part, part, y.Slice(0, count)); carry != 0; {
			carry = s.carryPass(k, ring, ring, Word(carry).span)
		}
		y = from(y, count)
	}
}

// complement flips every bit of span.
func (s *Scope) complement(span storage.Span) {
	s.each(pass{z: span, x: span}, func(z, x, _ []uint64) {
		for i, w := range x {
			z[i] = ^w
		}
	})
}
