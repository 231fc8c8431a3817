package nat

// Newton's iteration for 1/d doubles the correct limbs at each step:
//
//	v = w + w·(1 − d·w)
//
// Let d have n limbs. We want v within 3 of B^(n+k)/d, a value in (B^k, B^(k+1)].
// Cutting d to k+3 limbs moves that value by under 1/B. Take w for h limbs,
// where 2h ≥ k+3. Its relative error δ is under 3/B^h, so the step leaves
// B^(k+1)·δ² < 9/B². The short product loses under 2 more.
//
// The upper limbs of d·w are known, so it costs a wrap-around product of k
// limbs. The second product has the same length, and shares the transform of w.

// Inverse returns a value within 3 of B^(n+k)/d, where d has n limbs and k ≥ 0.
func (s *Scope) Inverse(d Nat, k int64) Nat {
	s = s.Open()
	defer s.Close()
	d = d.High(d.Len() - (k + 3))
	n := d.Len()
	if min(n, k+3) < s.m.inverse {
		q, _ := s.divShort(s.PowerOfTwo(64*(n+k)), d)
		return s.Keep(q)
	}
	h := k/2 + 2
	w := s.Reused(s.Inverse(d, h))
	e := s.Residual(Word(1), n+h, d, w, n+1)
	s.SetSigned(&e, s.MulHigh(e.Abs, w, n+2*h-k).WithSign(e.Neg))
	return s.Keep(s.correct(w, k-h, e))
}

// Reciprocal returns a value within 2 of 2^n/d.
func (s *Scope) Reciprocal(d Nat, n int64) Nat {
	if d.IsZero() {
		Check(ErrDivisionByZero)
	}
	s.Require(float64(n - d.BitLen()))
	s = s.Open()
	defer s.Close()
	k := max(LimbsFor(n+2)-d.Len(), 0) // the two bits shifted out take the error below 1
	return s.Keep(s.Shr(s.Inverse(d, k), 64*(d.Len()+k)-n))
}
