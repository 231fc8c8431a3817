package nat

import (
	"math"
	"math/bits"
)

// Log2 returns about the binary logarithm of x, which must not be 0.
func (x Nat) Log2() float64 {
	shift := x.BitLen() - 64
	return math.Log2(float64(x.WordAt(shift))/(1<<63)) + float64(shift+63)
}

// Pow returns x^n, where 0^0 is 1.
func (s *Scope) Pow(x Nat, n uint64) Nat {
	switch {
	case n == 0:
		return Word(1)
	case n == 1 || x.IsZero() || x.IsOne():
		return s.Share(x)
	}
	s.Require(x.Log2() * float64(n))
	s = s.Open()
	defer s.Close()
	twos := s.TrailingZeros(x)
	odd := s.Shr(x, twos)
	power := s.Share(odd)
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		s.Set(&power, s.Sqr(power))
		if n>>i&1 == 1 {
			s.Set(&power, s.Mul(power, odd))
		}
	}
	return s.Keep(s.Shl(power, twos*int64(n)))
}
