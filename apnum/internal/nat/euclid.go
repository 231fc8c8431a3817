package nat

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// The base case of the GCD works in place, with no scope: Lehmer's steps while
// they make progress, and a division whenever a quotient is too large for them.

// BareGCDLimbs is the longest operand of [Machine.BareGCD].
const BareGCDLimbs = 64

// BareGCD returns the GCD of x and y. If asked, it also returns the u in [0, x)
// with u·y ≡ g modulo x, for x > y.
func (m *Machine) BareGCD(x, y []uint64, wantCofactor bool) (g, u []uint64) {
	n := max(len(x), len(y))
	buffer := make([]uint64, 6*(n+2)+m.basecase.DivScratch(2*n, n))
	part := func(i int) []uint64 { return buffer[i*(n+2):][:n+2] }
	// The pair (a, b) is congruent to (−t·y, s·y). Limb i is at i+1, above a zero.
	a, b, t, s, quotient, product, scratch := part(0), part(1), part(2), part(3), part(4), part(5), buffer[6*(n+2):]
	copy(a[1:], x)
	copy(b[1:], y)
	s[0] = 1
	for {
		for n > 0 && a[n]|b[n] == 0 {
			n--
		}
		first, second := limb.Trim(a[1:n+1]), limb.Trim(b[1:n+1])
		switch {
		case len(first) == 0:
			return second, s
		case len(second) == 0:
			if wantCofactor && len(limb.Trim(t)) > 0 {
				limb.Sub(t, x, t)
			}
			return first, t
		case min(len(first), len(second)) == 1 && !wantCofactor:
			if len(first) > 1 {
				first, second = second, first
			}
			first[0] = wordGCD(first[0], limb.Mod1(second, first[0], 0))
			return first, nil
		}
		var w wordMatrix
		if n > 1 {
			w = leadingStep(a, b, n)
		} else if (a[1]|b[1])>>63 == 0 {
			w, _, _ = reduceWords(a[1], b[1], 0)
		}
		if !w.isIdentity() {
			limb.Combine(a[1:n+1], b[1:n+1], a[1:n+1], b[1:n+1], w.m11, w.m01, w.m10, w.m00)
			if wantCofactor {
				used := max(len(limb.Trim(s)), len(limb.Trim(t)))
				s[used], t[used] = limb.CombineAdd(s, t, s[:used], t, w.m00, w.m10, w.m01, w.m11)
			}
			continue
		}
		grows, other := t, s
		if limb.Cmp(a[1:n+1], b[1:n+1]) < 0 {
			first, second, grows, other = second, first, s, t
		}
		q := quotient[:len(first)-len(second)+1]
		m.basecase.DivRem(q, first, second, scratch)
		clear(first[len(second):])
		if q, other = limb.Trim(q), limb.Trim(other); wantCofactor {
			m.basecase.Mul(product, q, other, scratch)
			limb.AddTo(grows, product[:len(q)+len(other)])
		}
	}
}

// wordGCD is Stein's binary method, for a > 0.
func wordGCD(a, b uint64) uint64 {
	twos := bits.TrailingZeros64(a | b)
	for a >>= bits.TrailingZeros64(a); b != 0; a, b = min(a, b), max(a, b)-min(a, b) {
		b >>= bits.TrailingZeros64(b) & 63
	}
	return a << twos
}

// ModularCofactor returns g = GCD(x, m) and a u in [0, m) with u·x ≡ g modulo m, for x < m.
func (s *Scope) ModularCofactor(x, m Nat) (g, u Nat) {
	if m.Len() <= min(BareGCDLimbs, s.m.heap) {
		g, u := s.m.BareGCD(m.Words(), x.Words(), true)
		return FromWords(g), FromWords(u)
	}
	g, cofactor, other := s.ExtendedGCD(x, m)
	s.Drop(other.Abs)
	if u = cofactor.Abs; cofactor.Neg {
		s.Set(&u, s.Sub(m, u))
	}
	return g, u
}
