package nat

import "slices"

// Valuation returns the greatest k for which p^k divides x, for x > 0 and p > 1.
//
// It divides by p, p², p⁴ and so on while that is exact. The first remainder
// has the valuation that is left, and is below the power that gave it. Going back
// down the powers then gives one bit of that each, on ever shorter numbers.
func (s *Scope) Valuation(x, p Nat) (k int64) {
	if twos := s.TrailingZeros(p); twos == p.BitLen()-1 {
		return s.TrailingZeros(x) / twos
	}
	s = s.Open()
	defer s.Close()
	x = s.Share(x)
	divides := func(power Nat) bool {
		q, r := s.DivMod(x, power)
		if r.IsZero() {
			s.Set(&x, q)
		} else {
			s.Set(&x, r)
			s.Drop(q)
		}
		return r.IsZero()
	}
	var powers []Nat
	for power := p; divides(power); power = s.Sqr(power) {
		k += 1 << len(powers)
		if powers = append(powers, power); 2*power.BitLen()-1 > x.BitLen() { // the square exceeds x
			break
		}
	}
	for i, power := range slices.Backward(powers) {
		if divides(power) {
			k += 1 << i
		}
	}
	return k
}
