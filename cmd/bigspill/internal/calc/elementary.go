package calc

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// This file has the functions of the table that take inexact operands too.

var raise = action{operands: 2, onTerms: raisedTerm, apply: func(s *scope, z []num.Number) value {
	if base, n, ok := s.AsIntPower(z[0], z[1]); ok {
		return timesPower(s, s.Small(1), base, n)
	}
	return value{number: s.Pow(z[0], z[1])}
}}

var approximate = action{operands: 1, apply: func(_ *scope, z []num.Number) value {
	return value{number: z[0], rounded: true}
}}

func realConstant(f func(*apnum.Engine, apnum.Precision) apnum.Float) action {
	return constant(func(s *scope) num.Number { return num.Of(s.FromFloat(f(s.Engine, s.Precision))) })
}

func imaginaryUnit(s *scope) num.Number { return num.Number{Im: s.Small(1).Re} }

func realPart(_ *scope, z num.Number) num.Number      { return num.Of(z.Re) }
func imaginaryPart(_ *scope, z num.Number) num.Number { return num.Of(z.Im) }

func polar(s *scope, r, theta num.Number) num.Number {
	return s.Mul(num.Of(s.Real(r)), s.Exp(num.Number{Im: s.Real(theta)}))
}

func atan2(s *scope, y, x num.Real) num.Real { return s.Arg(num.Number{Re: x, Im: y}).Re }

func sign(s *scope, x num.Real) num.Real { return s.Small(int64(s.Sign(x))).Re }

func compare(s *scope, x, y num.Real) num.Real { return s.Small(int64(s.Cmp(x, y))).Re }

// extreme returns max for the side 1, and min for −1.
func extreme(side int) func(s *scope, x, y num.Real) num.Real {
	return func(s *scope, x, y num.Real) num.Real { return s.Extreme(x, y, side) }
}

func cubeRoot(s *scope, z num.Number) num.Number { return s.Root(z, 3) }

// rooting returns root for the sign 1, and invroot for −1.
func rooting(sign int64) action {
	return binary(func(s *scope, z, n num.Number) num.Number { return s.Root(z, sign*small(s.Int(n))) })
}

func entire(f num.Function) action {
	return unary(func(s *scope, z num.Number) num.Number { return s.Entire(f, z) })
}

func branched(f num.Function) action {
	return unary(func(s *scope, z num.Number) num.Number { return s.Branched(f, z) })
}
