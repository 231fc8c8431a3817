package nat

// The half-GCD, in Möller's form. Subtracting multiples of one number of a pair
// from the other gives a smaller pair (α, β) and a matrix M of determinant 1,
// with no negative entry, such that (a, b) = M·(α, β).
//
// Lemma: let a and b have at most n limbs, and stop while α and β are still at
// least B^s, where s > n/2. Then M's entries are under B^(n−s) ≤ B^(s−1). So if
// a and b are only the upper limbs of a pair, above p others, M⁻¹ takes that
// whole pair to numbers over B^p·(B^s − B^(s−1)). They are positive, and so no
// quotient ever has to be taken back.
//
// Nothing requires going all the way down to B^s. Stopping a few limbs early
// saves the single steps that would each cost a pass over the whole matrix.

// A pair is the two numbers of Euclid's algorithm.
type pair struct {
	a, b     Nat
	follower follower // if not nil, it is told every step
}

func (p pair) len() int64 { return max(p.a.Len(), p.b.Len()) }

func (s *Scope) keepPair(p pair) pair { return pair{s.Keep(p.a), s.Keep(p.b), p.follower} }

func (s *Scope) setPair(p *pair, result pair) {
	s.Drop(p.a, p.b)
	*p = result
}

// A matrix is 2×2, with determinant 1.
type matrix struct{ m00, m01, m10, m11 Nat }

func identity() matrix { return wordMatrix{m00: 1, m11: 1}.matrix() }

func (m *matrix) isIdentity() bool { return m.m01.IsZero() && m.m10.IsZero() }

func (s *Scope) keepMatrix(m matrix) matrix {
	return matrix{s.Keep(m.m00), s.Keep(m.m01), s.Keep(m.m10), s.Keep(m.m11)}
}

func (s *Scope) dropMatrix(m matrix) { s.Drop(m.m00, m.m01, m.m10, m.m11) }

// absorb sets m = m·n, and drops n.
func (s *Scope) absorb(m *matrix, n matrix) {
	switch {
	case n.isIdentity():
	case m.isIdentity():
		*m = n
	default:
		product := s.SumProducts(
			[]Term{{X: m.m00, Y: n.m00}, {X: m.m01, Y: n.m10}}, []Term{{X: m.m00, Y: n.m01}, {X: m.m01, Y: n.m11}},
			[]Term{{X: m.m10, Y: n.m00}, {X: m.m11, Y: n.m10}}, []Term{{X: m.m10, Y: n.m01}, {X: m.m11, Y: n.m11}},
		)
		s.dropMatrix(*m)
		s.dropMatrix(n)
		*m = matrix{product[0].Abs, product[1].Abs, product[2].Abs, product[3].Abs}
	}
}

// halfGCD reduces a pair of n limbs to little more than n/2, or as near as its
// quotients allow. Both numbers stay at least B^(n/2+1), unless they start below.
func (s *Scope) halfGCD(start pair) (matrix, pair) {
	s = s.Open()
	defer s.Close()
	m, p := identity(), pair{s.Share(start.a), s.Share(start.b), start.follower}
	size := p.len()
	floor := size/2 + 1
	for longest := size - size/2; min(p.a.Len(), p.b.Len()) > floor && p.len()-floor > size/16+1; {
		n := p.len()
		var step matrix
		if size < s.m.halfGCD {
			var reduced pair
			step, reduced = lehmer(p, floor, true)
			s.setPair(&p, reduced)
		} else {
			step = s.reduceByTop(&p, max(2*floor-n+1, n-longest))
			longest = size * 5 / 8 // lets the second call make up for the first
		}
		s.absorb(&m, step)
		if 4*(n-p.len()) < n-floor { // a large quotient is in the way
			if step = s.reduceByDivision(&p, s.PowerOfTwo(64*floor)); step.isIdentity() {
				break
			}
			s.absorb(&m, step)
		}
	}
	return s.keepMatrix(m), s.keepPair(p)
}

// reduceByTop reduces p by the half-GCD of what lies above its lowest limbs.
func (s *Scope) reduceByTop(p *pair, low int64) matrix {
	m, top := s.halfGCD(pair{p.a.High(low), p.b.High(low), p.follower})
	defer s.Drop(top.a, top.b)
	if m.isIdentity() {
		return m
	}
	a, b := p.a.Low(low), p.b.Low(low)
	rest := s.SumProducts(
		[]Term{{X: m.m11, Y: a}, {X: m.m01, Y: b, Neg: true}},
		[]Term{{X: m.m00, Y: b}, {X: m.m10, Y: a, Neg: true}},
	)
	s.Drop(p.a, p.b)
	*p = pair{s.correct(top.a, low, rest[0]), s.correct(top.b, low, rest[1]), p.follower}
	s.Drop(rest[0].Abs, rest[1].Abs)
	return m
}

// reduceByDivision takes the smaller number from the larger, or b from an equal
// a, as often as leaves at least floor. It drops floor.
func (s *Scope) reduceByDivision(p *pair, floor Nat) matrix {
	m := identity()
	larger, smaller, quotient, index := &p.a, p.b, &m.m01, 0
	if s.Cmp(p.a, p.b) < 0 {
		larger, smaller, quotient, index = &p.b, p.a, &m.m10, 1
	}
	excess := s.Sub(*larger, floor)
	q, r := s.DivMod(excess, smaller)
	if *quotient = q; p.follower != nil {
		p.follower.subtractLong(index, q)
	}
	s.Set(larger, s.Add(r, floor))
	s.Drop(excess, r, floor)
	return m
}
