package nat

// A Signed is an integer. Zero is never negative.
type Signed struct {
	Neg bool
	Abs Nat
}

// WithSign returns ±x.
func (x Nat) WithSign(neg bool) Signed { return Signed{neg && !x.IsZero(), x} }

// Signed returns +x.
func (x Nat) Signed() Signed { return Signed{Abs: x} }

// Int64 returns n as a Signed.
func Int64(n int64) Signed {
	if n < 0 {
		return Signed{true, Word(-uint64(n))}
	}
	return Word(uint64(n)).Signed()
}

// Negated returns the view −x.
func (x Signed) Negated() Signed { return x.Abs.WithSign(!x.Neg) }

// Sign returns −1, 0 or 1.
func (x Signed) Sign() int {
	switch {
	case x.Neg:
		return -1
	case x.Abs.IsZero():
		return 0
	}
	return 1
}

// KeepSigned is [Scope.Keep] for integers.
func (s *Scope) KeepSigned(x Signed) Signed { return Signed{x.Neg, s.Keep(x.Abs)} }

// SetSigned is [Scope.Set] for integers.
func (s *Scope) SetSigned(x *Signed, result Signed) {
	s.Drop(x.Abs)
	*x = result
}

// CmpSigned returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (s *Scope) CmpSigned(x, y Signed) int {
	switch {
	case x.Neg && y.Neg:
		return s.Cmp(y.Abs, x.Abs)
	case x.Neg:
		return -1
	case y.Neg:
		return 1
	}
	return s.Cmp(x.Abs, y.Abs)
}

// Diff returns x − y.
func (s *Scope) Diff(x, y Nat) Signed {
	if s.Cmp(x, y) < 0 {
		return Signed{true, s.Sub(y, x)}
	}
	return s.Sub(x, y).Signed()
}

// AddSigned returns x + y.
func (s *Scope) AddSigned(x, y Signed) Signed {
	switch {
	case x.Neg == y.Neg:
		return s.Add(x.Abs, y.Abs).WithSign(x.Neg)
	case x.Neg:
		return s.Diff(y.Abs, x.Abs)
	}
	return s.Diff(x.Abs, y.Abs)
}

// SubSigned returns x − y.
func (s *Scope) SubSigned(x, y Signed) Signed { return s.AddSigned(x, y.Negated()) }

// MulSigned returns x·y.
func (s *Scope) MulSigned(x, y Signed) Signed { return s.Mul(x.Abs, y.Abs).WithSign(x.Neg != y.Neg) }

// correct returns x·B^n + delta, which must not be negative: the end of a Newton step.
func (s *Scope) correct(x Nat, n int64, delta Signed) Nat {
	if !delta.Neg {
		return s.AddAt(delta.Abs, x, n)
	}
	z := s.Alloc(n + x.Len())
	assert(delta.Abs.Len() <= z.Len() && s.combine(z, plus(x, n), minus(delta.Abs, 0)) == 0, "a correction is too large")
	return s.Finish(z)
}
