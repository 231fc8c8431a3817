package nat

// MulModMersenne returns x·y mod 2^n − 1, for n > 0.
func (s *Scope) MulModMersenne(x, y Nat, n int64) Nat {
	s = s.Open()
	defer s.Close()
	return s.Keep(s.Mod(s.Mul(x, y), s.Dec(s.PowerOfTwo(n))))
}

// MulModFermat returns x·y mod 2^n + 1, for n > 0.
func (s *Scope) MulModFermat(x, y Nat, n int64) Nat {
	s = s.Open()
	defer s.Close()
	return s.Keep(s.Mod(s.Mul(x, y), s.Inc(s.PowerOfTwo(n))))
}
