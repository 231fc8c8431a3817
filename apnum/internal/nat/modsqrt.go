package nat

// Let a be a nonzero square modulo an odd prime p. If p ≡ 3 (mod 4), a root is
// a^((p+1)/4). Otherwise Müller's method takes one Lucas sequence, however many
// factors 2 divide p − 1.
//
// Find a t for which a·t² − 4 is no square, and let β be a root of
// x² − t·√a·x + 1, in the field of p² elements. Then β^(p+1) = 1, so
// β^((p−1)/2) = ±1/β. Since β² is a root of x² − (a·t² − 2)·x + 1, the Lucas
// sequence with that parameter has V((p−1)/4) = ±(β + 1/β) = ±t·√a.

// ModSqrt returns the lesser square root of a modulo p, for a < p. It reports false
// if there is none. If p is composite it may do so anyway, but a root is a root.
func (s *Scope) ModSqrt(a, p Nat) (Nat, bool) {
	if a.IsZero() || a.IsOne() {
		return s.Share(a), true
	}
	if !p.Bit(0) || s.Jacobi(a, p) != 1 {
		return Nat{}, false
	}
	s = s.Open()
	defer s.Close()
	m := s.Modulus(p)
	var root Nat
	if p.Bit(1) {
		root = s.PowModBy(a, s.Inc(s.Shr(p, 2)), m)
	} else {
		root = s.rootByLucas(a, m)
	}
	if s.Cmp(s.ModBy(s.Sqr(root), m), a) != 0 {
		return Nat{}, false
	}
	if other := s.Sub(p, root); s.Cmp(other, root) < 0 {
		root = other
	}
	return s.Keep(root), true
}

// rootByLucas may return anything if the modulus is composite.
func (s *Scope) rootByLucas(a Nat, m Divisor) Nat {
	p := m.d
	square := func(t, less uint64) Nat { // a·t² − less, and positive
		return s.Add(s.MulAddWord(a, t*t, 0), s.Sub(p, Word(less)))
	}
	t := uint64(1)
	for ; s.Jacobi(square(t, 4), p) != -1; t++ {
		if t == 20 && !s.ProbablyPrime(p) { // for which the search might never end
			return Nat{}
		}
	}
	r := s.newRing(m)
	v, _ := lucasPair(r, square(t, 2), s.Shr(p, 2))
	// Dividing by t is adding the multiple of p that makes the division exact.
	root := r.leave(v)
	for range t {
		if q, rem := s.DivWord(root, t); rem == 0 {
			return q
		}
		s.Set(&root, s.Add(root, p))
	}
	return Nat{}
}
