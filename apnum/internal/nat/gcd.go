package nat

import "slices"

// GCD returns the greatest common divisor of a and b, where that of 0 and 0 is 0.
func (s *Scope) GCD(a, b Nat) Nat {
	if max(a.Len(), b.Len()) <= min(BareGCDLimbs, s.m.heap) {
		g, _ := s.m.BareGCD(a.Words(), b.Words(), false)
		return FromWords(g)
	}
	return s.gcd(a, b, nil)
}

func (s *Scope) gcd(a, b Nat, f follower) Nat {
	s = s.Open()
	defer s.Close()
	s.TakeTurn(min(a.Len(), b.Len()))
	p := pair{s.Share(a), s.Share(b), f}
	for !p.a.IsZero() && !p.b.IsZero() {
		for _, m := range s.shorten(&p, false) {
			s.dropMatrix(m)
		}
	}
	return s.Keep(s.Add(p.a, p.b))
}

// ExtendedGCD returns g = GCD(a, b) and the least u and v with g = u·a + v·b.
func (s *Scope) ExtendedGCD(a, b Nat) (g Nat, u, v Signed) {
	s = s.Open()
	defer s.Close()
	s.TakeTurn(min(a.Len(), b.Len()))
	p := pair{a: s.Share(a), b: s.Share(b)}
	var steps []matrix
	for !p.a.IsZero() && !p.b.IsZero() && s.Cmp(p.a, p.b) != 0 {
		steps = append(steps, s.shorten(&p, true)...)
	}

	// If the pair ends equal, the number reduced last was one subtraction short
	// of 0. The other gives the least cofactors.
	inA := p.b.IsZero()
	if !p.a.IsZero() && !inA && len(steps) > 0 {
		last := steps[len(steps)-1]
		inA = s.Cmp(last.m00, last.m01) > 0 || s.Cmp(last.m10, last.m11) > 0
	}
	g, x, y := p.b, Nat{}, Word(1)
	if inA {
		g, x, y = p.a, Word(min(p.a.top, 1)), Nat{}
	}

	// g = ±(x·a − y·b) holds for each earlier pair in turn. Going backwards keeps
	// the products balanced, as the matrices grow with the cofactors.
	for _, m := range slices.Backward(steps) {
		sums := s.SumProducts(
			[]Term{{X: x, Y: m.m11}, {X: y, Y: m.m10}},
			[]Term{{X: x, Y: m.m01}, {X: y, Y: m.m00}},
		)
		s.dropMatrix(m)
		s.Set(&x, sums[0].Abs)
		s.Set(&y, sums[1].Abs)
	}
	return s.Keep(g), s.Keep(x).WithSign(!inA), s.Keep(y).WithSign(inA)
}

// shorten makes some progress on a pair with no zero, and returns its steps.
func (s *Scope) shorten(p *pair, wantMatrices bool) (steps []matrix) {
	s.Poll()
	n := p.len()
	var m matrix
	switch {
	case n == 1:
		w, a, b := reduceWords(p.a.top, p.b.top, 0)
		follow(p.follower, w)
		s.setPair(p, pair{Word(a), Word(b), p.follower})
		return []matrix{w.matrix()}
	case n < 2*s.m.halfGCD:
		var reduced pair
		m, reduced = lehmer(*p, 0, wantMatrices)
		s.setPair(p, reduced)
	default:
		m = s.reduceByTop(p, n/2)
	}
	if !m.isIdentity() {
		steps = append(steps, m)
	}
	if 8*(n-p.len()) < n && (len(steps) == 0 || s.Cmp(p.a, p.b) != 0) { // a large quotient is in the way
		steps = append(steps, s.reduceByDivision(p, Nat{}))
	}
	return steps
}
