package nat

// Products modulo 2^n ± 1 need no division: since 2^n ≡ ∓1, a number is congruent
// to the sum or difference of its two halves, cut at a multiple of n bits. Where n
// suits the transform in use, one of half the length gives the residue directly:
// Schönhage–Strassen for either modulus, and the number-theoretic one for 2^n − 1.

import "github.com/bigspill/bigspill/apnum/internal/ssa"

// MulModMersenne returns x·y mod 2^n − 1, for n > 0.
func (s *Scope) MulModMersenne(x, y Nat, n int64) Nat { return s.mulModular(ssa.Mersenne, x, y, n) }

// MulModFermat returns x·y mod 2^n + 1, for n > 0.
func (s *Scope) MulModFermat(x, y Nat, n int64) Nat { return s.mulModular(ssa.Fermat, x, y, n) }

func (s *Scope) mulModular(modulus ssa.Modulus, x, y Nat, n int64) Nat {
	s = s.Open()
	defer s.Close()
	square := x.span.Same(y.span)
	if x = s.reduceModular(modulus, x, n); square {
		y = x
	} else {
		y = s.reduceModular(modulus, y, n)
	}
	if plan, ok := s.m.planModular(modulus, x, y, n); ok {
		if z := s.mulByPlan(plan, x, y); !anyOnDisk(x.span, y.span, z.span) {
			return s.Keep(z)
		}
	}
	return s.Keep(s.reduceModular(modulus, s.mulCongruent(modulus, x, y, n), n))
}

// mulCongruent returns x·y, or a shorter number with the same residue.
func (s *Scope) mulCongruent(modulus ssa.Modulus, x, y Nat, n int64) Nat {
	limbs := n / 64
	wraps := modulus == ssa.Mersenne && n%64 == 0 && x.Len()+y.Len() > limbs
	if !wraps || !s.m.prefersNTT(x.Len(), y.Len(), sharedProduct) {
		return s.Mul(x, y)
	}
	if plan := s.m.plan(limbs, min(x.Len(), y.Len())); plan != nil && plan.Words() == limbs {
		if z, ok := s.wrap(plan, Term{X: x, Y: y}); ok {
			return View(z)
		}
	}
	return s.Mul(x, y)
}

// planModular plans a direct product if that is the faster way. One that would
// touch the disk is left to Mul, which checks it.
func (m *Machine) planModular(modulus ssa.Modulus, x, y Nat, n int64) (ssa.Plan, bool) {
	// Against a whole product, the direct one pays from about a third of the usual length.
	worthwhile := m.prefersSSA(3*min(x.Len(), y.Len())) && x.Len()+y.Len() > n/64
	if !worthwhile || n%64 != 0 || n/64 >= m.cfg.Memorythreshold || m.Concurrency(n/64) == 0 || anyOnDisk(x.span, y.span) {
		return ssa.Plan{}, false
	}
	plan, ok := m.ssa().PlanModular(modulus, n/64, x.span.Same(y.span))
	return plan, ok && !plan.OnDisk()
}

// reduceModular returns the least residue of x.
func (s *Scope) reduceModular(modulus ssa.Modulus, x Nat, n int64) Nat {
	if x.BitLen() < n {
		return s.Share(x)
	}
	s = s.Open()
	defer s.Close()
	r := s.Share(x).Signed()
	for r.Abs.BitLen() > n {
		turns := ceilDiv(r.Abs.BitLen(), n) / 2
		low, high := s.Bits(r.Abs, 0, turns*n), s.Shr(r.Abs, turns*n)
		flips := modulus == ssa.Fermat && turns%2 == 1
		s.SetSigned(&r, s.AddSigned(low.WithSign(r.Neg), high.WithSign(r.Neg != flips)))
		s.Drop(low, high)
	}
	switch {
	case r.Neg:
		return s.Keep(s.Sub(s.PowerOfTwo(n), s.Dec(r.Abs)))
	case modulus == ssa.Mersenne && r.Abs.WordAt(0)&1 == 1 && s.OnesCount(r.Abs) == n:
		return Nat{}
	}
	return s.Keep(r.Abs)
}
