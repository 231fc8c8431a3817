package num

import (
	"errors"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Sqrt returns the principal square root.
func (s *Scope) Sqrt(z Number) Number { return s.principalRoot(z, 2) }

// Root returns the n-th root: the real one if z is real and n is odd, and
// otherwise the principal one.
func (s *Scope) Root(z Number, n int64) Number {
	Require(n != 0, "a zeroth root")
	switch {
	case n < 0:
		return s.Quo(s.Small(1), s.Root(z, -n))
	case n%2 == 0 || !z.Im.IsZero():
		return s.principalRoot(z, n)
	case z.Re.sign < 0:
		return s.Neg(s.Root(s.Neg(z), n))
	}
	return Of(s.principalRoot(z, n).Re)
}

func (s *Scope) principalRoot(z Number, n int64) Number {
	if z.IsZero() || n == 1 {
		return z
	}
	if z.IsFraction() {
		if w, ok := s.exactRoot(z.asExact(), n); ok && z.IsExact() {
			return w
		} else if ok {
			return s.asInexact(w)
		}
	}
	return s.Branched(func(z apnum.Ball, p apnum.Precision) apnum.Ball { return z.Root(n, p) }, z)
}

// exactRoot finds the root if its parts are fractions. The odd part of z's
// denominator is then the n-th power of the root's, and without it z is a
// binary number, whose exact roots apnum finds.
func (s *Scope) exactRoot(z Number, n int64) (_ Number, ok bool) {
	common := Own(s, s.denominator(z.Re).LCM(s.denominator(z.Im)))
	odd := Own(s, common.Rsh(try.Must(common.TrailingZeros())))
	oddRoot, rest := odd.RootRem(uint64(n))
	divisor := Of(s.FromInt(oddRoot))
	if !s.FromInt(rest).IsZero() {
		return Number{}, false
	}
	z = s.Mul(z, Of(s.FromInt(odd)))
	re, im := Own(s, s.Rat(z.Re).Float(apnum.Exact)), Own(s, s.Rat(z.Im).Float(apnum.Exact))
	w := Own(s, s.Engine.Complex(re, im)).Root(n)
	if errors.Is(w.Err(), apnum.ErrPrecision) {
		return Number{}, false
	}
	Own(s, w)
	return s.Quo(Number{s.FromRat(Own(s, w.Real()).Rat()), s.FromRat(Own(s, w.Imag()).Rat())}, divisor), true
}
