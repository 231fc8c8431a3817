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

// PowMod returns x^n mod m, by sliding windows over the bits of n.
func (s *Scope) PowMod(x, n, m Nat) Nat {
	s = s.Open()
	defer s.Close()
	x = s.Mod(x, m)
	modulus := s.NewDivisor(m, m.Len()+1)
	mul := func(x, y Nat) Nat {
		product := s.Mul(x, y)
		q, r := s.DivModBy(product, modulus)
		s.Drop(product, q)
		return r
	}

	width := min(int64(bits.Len64(uint64(n.BitLen())))/2, 6)
	oddPowers := []Nat{x}
	if width > 1 {
		for square := mul(x, x); len(oddPowers) < 1<<(width-1); {
			oddPowers = append(oddPowers, mul(oddPowers[len(oddPowers)-1], square))
		}
	}

	power := s.Mod(Word(1), m)
	for left := n.BitLen(); left > 0; {
		s.Poll()
		// The next window is one zero, or an odd run of at most width bits.
		window, length := uint64(0), int64(1)
		if n.Bit(left - 1) {
			length = min(max(width, 1), left)
			window = n.WordAt(left-length) & (1<<length - 1)
			zeros := bits.TrailingZeros64(window)
			window, length = window>>zeros, length-int64(zeros)
		}
		for range length {
			s.Set(&power, mul(power, power))
		}
		if window != 0 {
			s.Set(&power, mul(power, oddPowers[window/2]))
		}
		left -= length
	}
	return s.Keep(power)
}
