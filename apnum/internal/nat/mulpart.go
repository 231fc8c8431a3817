package nat

// A transform of N limbs gives a product modulo B^N − 1: the limbs from N up are
// added in at the bottom. That is enough where they are known already, or where
// they land only on limbs that are not wanted.

import (
	"slices"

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
// only the limbs wanted. A long window starts on a page, which suits the disk.
func (s *Scope) transformWindow(x, y Nat, lo, hi int64) (Nat, bool) {
	const pageLimbs = 512
	start := lo - 1
	if hi-lo > 16*pageLimbs {
		start -= start % pageLimbs
	}
	z, plan := s.Alloc(hi-start), s.planFor(x, y, max(hi, x.Len()+y.Len()-lo+1, x.Len()))
	if plan != nil && s.convolve(plan, productInto(z, start, x, y)) {
		return s.Finish(from(z, lo-start)), true
	}
	s.free(z)
	return Nat{}, false
}

// wrap returns N+2 limbs, in two's complement, that are congruent to a term modulo B^N − 1.
func (s *Scope) wrap(plan *ntt.Plan, t Term) (storage.Span, bool) {
	z := s.Alloc(plan.Words() + 2)
	if !s.convolve(plan, ntt.Sum{Into: z, Terms: []ntt.Term{{X: t.X.span, Y: t.Y.span, Negative: t.Neg}}}) {
		s.free(z)
		return storage.Span{}, false
	}
	return z, true
}

// Residual returns a·B^shift − x·y, which the caller knows to be under B^n in
// size. Only about n limbs of the product are then needed, modulo anything.
func (s *Scope) Residual(a Nat, shift int64, x, y Nat, n int64) Signed {
	return s.residual([]addend{plus(a, shift)}, x, y, n)
}

// residual is Residual for an a that comes in parts.
func (s *Scope) residual(a []addend, x, y Nat, n int64) Signed {
	s = s.Open()
	defer s.Close()
	r, ok := s.wrappedResidual(a, x, y, n)
	if !ok {
		z := s.Alloc(n + 1)
		s.combine(z, append(slices.Clone(a), minus(s.Mul(x, y), 0))...)
		r = s.fromTwosComplement(z)
	}
	assert(r.Abs.Len() <= n, "a residual is too large")
	return s.KeepSigned(r)
}

// wrappedResidual works modulo B^N − 1, with N > n so that the top limb tells the sign.
func (s *Scope) wrappedResidual(a []addend, x, y Nat, n int64) (Signed, bool) {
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
	z, ok := s.wrap(plan, Term{X: x, Y: y, Neg: true})
	if !ok {
		return Signed{}, false
	}
	ring := z.Slice(0, plan.Words())
	above := s.fromTwosComplement(storage.SpanOf(slices.Clone(load(from(z, ring.Len()), nil))))
	s.addAround(ring, append(slices.Clone(a), addend{limbs: above.Abs.span, neg: above.Neg})...)
	// The ring holds the residual as a one's complement number. It is seldom negative.
	negative := View(from(ring, ring.Len()-1)).top != 0
	if negative {
		s.complement(ring)
	}
	return s.Finish(ring).WithSign(negative), true
}
