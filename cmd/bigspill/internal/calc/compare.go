package calc

import "github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"

// A comparison is 1 if it holds, and 0 if not.
var conditions = section{"Conditions", []function{
	{"z == w", "1 if they are equal, else 0", exactly, equality(true)},
	{"z != w", "1 if they differ, else 0", exactly, equality(false)},
	{"x < y", "1 if x is less, else 0", exactly, ordering(-1, true)},
	{"x <= y", "1 if x is less or equal, else 0", exactly, ordering(1, false)},
	{"x > y", "1 if x is greater, else 0", exactly, ordering(1, true)},
	{"x >= y", "1 if x is greater or equal, else 0", exactly, ordering(-1, false)},
	{"if(c, z, w)", "z if the number c is not 0, else w; the other is not evaluated", exactly, inForm(3, choiceForm)},
}}

func truth(s *scope, holds bool) num.Number {
	if holds {
		return s.Small(1)
	}
	return num.Number{}
}

func equality(equal bool) action {
	return binary(func(s *scope, z, w num.Number) num.Number { return truth(s, isZero(s, s.Sub(z, w)) == equal) })
}

// ordering returns whether x − y has the given sign, or whether it has another.
func ordering(sign int, has bool) action {
	return binary(func(s *scope, x, y num.Number) num.Number {
		return truth(s, (s.Cmp(s.Real(x), s.Real(y)) == sign) == has)
	})
}

// isZero doubts only if neither part of z is certain to differ from 0.
func isZero(s *scope, z num.Number) bool {
	if z.IsFraction() || z.Im.IsZero() {
		return s.Sign(z.Re) == 0 && s.Sign(z.Im) == 0
	}
	return s.Sign(s.Extreme(s.Abs(num.Of(z.Re)).Re, s.Abs(num.Of(z.Im)).Re, 1)) == 0
}
