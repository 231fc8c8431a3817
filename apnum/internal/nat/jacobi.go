package nat

// The Jacobi symbol rides along with the GCD, and so is as fast. It needs only
// the pair and each quotient modulo 4, as Schönhage observed.
//
// One number of the pair, which is odd, is the denominator of the symbol. Taking
// it from the other changes nothing. Before the other is taken from it:
//
//   - If the other is odd, they swap roles by quadratic reciprocity, which
//     changes the sign if both are 3 modulo 4.
//   - If the other is a multiple of 4, the symbol has that period in its
//     denominator, and nothing changes.
//   - If the other is 2 modulo 4, the sign changes whenever the denominator goes
//     from 3 to 1 modulo 4. That follows from reciprocity and the rule for (2|n).
//
// The pair ends as 0 and the GCD, and (0|1) = 1.

// A symbol follows a pair through Euclid's algorithm.
type symbol struct {
	low         [2]uint64 // a and b, of which two bits count
	denominator int       // 0 for a, 1 for b
	negative    bool
}

// Jacobi returns the symbol (a|b), for an odd b.
func (s *Scope) Jacobi(a, b Nat) int {
	j := &symbol{low: [2]uint64{a.Limb(0), b.Limb(0)}, denominator: 1}
	g := s.gcd(a, b, j)
	defer s.Drop(g)
	switch {
	case !g.IsOne():
		return 0
	case j.negative:
		return -1
	}
	return 1
}

// subtract notes that number i of the pair has lost q times the other.
func (j *symbol) subtract(i int, q uint64) {
	x, other := &j.low[i], j.low[1-i]
	switch {
	case other%2 == 1 && j.denominator == i:
		j.negative = j.negative != (*x&other&2 != 0)
		j.denominator = 1 - i
	case other%4 == 2:
		// The denominator alternates between 1 and 3, and q steps start from a 3 this often.
		j.negative = j.negative != ((q+*x>>1&1)&2 != 0)
	}
	*x -= q * other
}

func (j *symbol) subtractLong(i int, q Nat) { j.subtract(i, q.Limb(0)) }

// follow tells j, unless it is nil, the steps whose product is m. They are found again from the
// left, where a step on a has added a multiple of the lower row to the upper.
func follow(j follower, m wordMatrix) {
	for j != nil && !m.isIdentity() {
		if m.m00 >= m.m10 && m.m01 >= m.m11 {
			q := m.m01 / m.m11
			m.m00, m.m01 = m.m00-q*m.m10, m.m01-q*m.m11
			j.subtract(0, q)
		} else {
			q := m.m10 / m.m00
			m.m10, m.m11 = m.m10-q*m.m00, m.m11-q*m.m01
			j.subtract(1, q)
		}
	}
}
