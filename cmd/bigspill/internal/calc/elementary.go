package calc

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/ball"
)

// This file has the functions of the table that take inexact operands too.

var raise = action{operands: 2, rational: rationalPower, apply: func(s *scope, z []ball.Number) value {
	if base, n, ok := s.AsIntPower(z[0], z[1]); ok {
		return timesPower(s, s.Small(1), base, n)
	}
	return value{number: s.Pow(z[0], z[1])}
}}

var approximate = action{operands: 1, apply: func(_ *scope, z []ball.Number) value {
	return value{number: z[0], rounded: true}
}}

func realConstant(f func(*apnum.Engine, apnum.Precision) apnum.Float) action {
	return constant(func(s *scope) ball.Number { return ball.Of(s.FromFloat(f(s.Engine, s.Precision))) })
}

func imaginaryUnit(s *scope) ball.Number { return ball.Number{Im: s.Small(1).Re} }

func realPart(_ *scope, z ball.Number) ball.Number      { return ball.Of(z.Re) }
func imaginaryPart(_ *scope, z ball.Number) ball.Number { return ball.Of(z.Im) }

func polar(s *scope, r, theta ball.Number) ball.Number {
	return s.Mul(ball.Of(s.Real(r)), s.Exp(ball.Number{Im: s.Real(theta)}))
}

func atan2(s *scope, y, x ball.Real) ball.Real { return s.Arg(ball.Number{Re: x, Im: y}).Re }

func sign(s *scope, x ball.Real) ball.Real { return s.Small(int64(s.Sign(x))).Re }

func compare(s *scope, x, y ball.Real) ball.Real { return s.Small(int64(s.Cmp(x, y))).Re }

// extreme returns max for the side 1, and min for −1.
func extreme(side int) func(s *scope, x, y ball.Real) ball.Real {
	return func(s *scope, x, y ball.Real) ball.Real { return s.Extreme(x, y, side) }
}

func cubeRoot(s *scope, z ball.Number) ball.Number { return s.Root(z, 3) }

// rooting returns root for the sign 1, and invroot for −1.
func rooting(sign int64) action {
	return binary(func(s *scope, z, n ball.Number) ball.Number { return s.Root(z, sign*small(s.Int(n))) })
}

func logarithm(s *scope, z, base ball.Number) ball.Number { return s.Quo(s.Log(z), s.Log(base)) }

func logarithmTo(base int64) action {
	return unary(func(s *scope, z ball.Number) ball.Number { return logarithm(s, z, s.Small(base)) })
}

func wave(f ball.Function) action {
	return unary(func(s *scope, z ball.Number) ball.Number { return s.Wave(f, z) })
}

func tangent(f ball.Function) action {
	return unary(func(s *scope, z ball.Number) ball.Number { return s.Tangent(f, z) })
}

func inverse(f ball.Function, shape ball.Branching) action {
	return unary(func(s *scope, z ball.Number) ball.Number { return s.Inverse(f, shape, z) })
}
