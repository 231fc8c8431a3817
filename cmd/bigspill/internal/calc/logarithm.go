package calc

import (
	"slices"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A logarithm that is a fraction is known as one: see [num.Scope.LogTo]. This file
// lets that hold for a long power too, and for a quotient of two logarithms.

var logarithm = func() action {
	a := binary((*scope).LogTo)
	a.shortcut = func(s *scope, v []value) (value, bool) { return logOfPowers(s, v[0], v[1]) }
	return a
}()

func logarithmTo(base int64) action {
	a := unary(func(s *scope, z num.Number) num.Number { return s.LogTo(z, s.Small(base)) })
	a.shortcut = func(s *scope, v []value) (value, bool) { return logOfPowers(s, v[0], value{number: s.Small(base)}) }
	return a
}

// logOfPowers returns the logarithm of z to the base w, if one of them is a power that
// is not worked out and all their parts are powers of one number.
func logOfPowers(s *scope, z, w value) (_ value, ok bool) {
	if z.power == nil && w.power == nil || !isPositiveFraction(s, z) || !isPositiveFraction(s, w) {
		return value{}, false
	}
	base := w.number
	if w.power != nil {
		base = w.power.base
	}
	log := func(v value) num.Number {
		if v.power == nil {
			return s.LogTo(v.number, base)
		}
		return s.Add(s.LogTo(v.number, base), s.Mul(v.power.exponent, s.LogTo(v.power.base, base)))
	}
	ratio := s.Quo(log(z), log(w))
	return value{number: ratio}, ratio.IsFraction()
}

func isPositiveFraction(s *scope, v value) bool {
	positive := func(z num.Number) bool { return z.IsFraction() && z.Im.IsZero() && s.Sign(z.Re) > 0 }
	return positive(v.number) && (v.power == nil || positive(v.power.base))
}

// joinLogarithms rewrites code that ends in log(z)/log(w) as log(z, w).
func (c code) joinLogarithms() code {
	last := len(c) - 1
	if c[last].function != lookUp("/", 2) {
		return c
	}
	log := c[last-1].function
	if log != lookUp("log", 1) && log != lookUp("log2", 1) && log != lookUp("log10", 1) {
		return c
	}
	first := last - 1 // goes back over the divisor, to the end of the dividend
	for missing := 1; missing > 0; first-- {
		missing += c[first].operands - 1
	}
	if c[first].function != log {
		return c
	}
	c[last].function = lookUp("log", 2)
	return slices.Delete(slices.Delete(c, last-1, last), first, first+1)
}
