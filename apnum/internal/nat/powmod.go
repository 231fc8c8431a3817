package nat

import "math/bits"

// PowMod returns x^n mod m.
func (s *Scope) PowMod(x, n, m Nat) Nat {
	s = s.Open()
	defer s.Close()
	return s.Keep(s.PowModBy(x, n, s.Modulus(m)))
}

// PowModBy is [Scope.PowMod] for a prepared modulus.
func (s *Scope) PowModBy(x, n Nat, m Divisor) Nat {
	s = s.Open()
	defer s.Close()
	r := s.newRing(m)
	return s.Keep(r.leave(power(r, x, n)))
}

// power returns x^n, by sliding windows over the bits of n.
func power(r ring, x, n Nat) *element {
	width := min(max(int64(bits.Len64(uint64(n.BitLen())))/2, 1), 6)
	oddPowers := []*element{r.enter(x)}
	if width > 1 {
		square := r.enter(Nat{})
		for r.mul(square, oddPowers[0], oddPowers[0]); len(oddPowers) < 1<<(width-1); {
			next := r.enter(Nat{})
			r.mul(next, oddPowers[len(oddPowers)-1], square)
			oddPowers = append(oddPowers, next)
		}
	}

	z := r.enter(Word(1))
	for left := n.BitLen(); left > 0; {
		// The next window is one zero, or an odd run of at most width bits.
		window, length := uint64(0), int64(1)
		if n.Bit(left - 1) {
			length = min(width, left)
			window = n.WordAt(left-length) & (1<<length - 1)
			zeros := bits.TrailingZeros64(window)
			window, length = window>>zeros, length-int64(zeros)
		}
		for range length {
			r.mul(z, z, z)
		}
		if window != 0 {
			r.mul(z, z, oddPowers[window/2])
		}
		left -= length
	}
	return z
}

// lucasPair returns V(k) and V(k+1), where V(0) = 2, V(1) = p and
// V(k+1) = p·V(k) − V(k−1). Each bit of k takes one of the steps
//
//	V(2k) = V(k)² − 2,   V(2k+1) = V(k)·V(k+1) − p.
func lucasPair(r ring, p, k Nat) (v, next *element) {
	two, parameter := r.enter(Word(2)), r.enter(p)
	v, next = r.enter(Word(2)), r.enter(p)
	for i := k.BitLen() - 1; i >= 0; i-- {
		even, odd := v, next
		if k.Bit(i) {
			even, odd = next, v
		}
		r.mul(odd, v, next)
		r.sub(odd, odd, parameter)
		r.mul(even, even, even)
		r.sub(even, even, two)
	}
	return v, next
}
