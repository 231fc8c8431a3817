package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// By the theorem of Lindemann and Weierstrass, these functions are irrational at
// every dyadic argument but 0 or 1. There their formulas come out exact.

// A domain fails unless its function is defined at x.
type domain func(a ball.Arith, x ball.Dyadic)

func everywhere(ball.Arith, ball.Dyadic) {}

func unitInterval(a ball.Arith, x ball.Dyadic) {
	require(a.Cmp(x.WithSign(false), ball.Int(1)) <= 0, "asin or acos of a number beyond ±1")
}

func (x Float) transcendental(f func(ball.Arith, ball.Ball) ball.Ball, check domain) Float {
	return x.unary(func(a ball.Arith, x ball.Dyadic) ball.Result {
		check(a, x)
		requirePrecision(a, x.IsZero() || x.IsOne())
		return a.Settle(ball.Formula{Approx: func(a ball.Arith) ball.Ball { return f(a, x.Ball()) }})
	})
}

// requirePrecision spares the work of finding that a result is not exact.
func requirePrecision(a ball.Arith, mayBeExact bool) {
	if a.Prec == ball.Exact && !mayBeExact {
		nat.Check(ErrPrecision)
	}
}

// Exp returns eˣ.
func (x Float) Exp() Float { return x.transcendental(elementary.Exp, everywhere) }

// Log returns the natural logarithm of x, which must be positive.
func (x Float) Log() Float {
	return x.transcendental(elementary.Log, func(_ ball.Arith, x ball.Dyadic) {
		require(x.Sign() > 0, "the logarithm of a number that is not positive")
	})
}

// Sin returns the sine of x. Like the other circular functions, it fails with
// [ErrTooLarge] if the exponent of x is above 2^32.
func (x Float) Sin() Float { return x.transcendental(elementary.Sin, everywhere) }

// Cos returns the cosine of x.
func (x Float) Cos() Float { return x.transcendental(elementary.Cos, everywhere) }

// Tan returns the tangent of x.
func (x Float) Tan() Float { return x.transcendental(elementary.Tan, everywhere) }

// SinCos returns the sine and the cosine of x, in the time of one of them.
func (x Float) SinCos() (sin, cos Float) {
	return x.twoResults(func(a ball.Arith, x ball.Dyadic) (_, _ ball.Result) {
		requirePrecision(a, x.IsZero())
		points := map[int64]ball.Point{} // both try the same precisions
		at := func(prec int64) ball.Point {
			if _, ok := points[prec]; !ok {
				points[prec] = elementary.Circle(a.At(prec), x.Ball())
			}
			return points[prec]
		}
		return a.Settle(ball.Formula{Approx: func(a ball.Arith) ball.Ball { return at(a.Prec).Y }}),
			a.Settle(ball.Formula{Approx: func(a ball.Arith) ball.Ball { return at(a.Prec).X }})
	})
}

// Asin returns the arcsine of x, for |x| ≤ 1.
func (x Float) Asin() Float { return x.transcendental(elementary.Asin, unitInterval) }

// Acos returns the arccosine of x, for |x| ≤ 1.
func (x Float) Acos() Float { return x.transcendental(elementary.Acos, unitInterval) }

// Atan returns the arctangent of x.
func (x Float) Atan() Float { return x.transcendental(elementary.Atan, everywhere) }

// Atan2 returns the angle of the point (abscissa, x), in (−π, π]. The origin has none.
func (x Float) Atan2(abscissa Float) Float {
	return x.binary(abscissa, func(a ball.Arith, y, x ball.Dyadic) ball.Result {
		require(!x.IsZero() || !y.IsZero(), "the angle of the point (0, 0)")
		requirePrecision(a, y.IsZero())
		return a.Settle(elementary.Angle(a, y, x))
	})
}

// Sinh returns the hyperbolic sine of x.
func (x Float) Sinh() Float { return x.transcendental(elementary.Sinh, everywhere) }

// Cosh returns the hyperbolic cosine of x.
func (x Float) Cosh() Float { return x.transcendental(elementary.Cosh, everywhere) }

// Tanh returns the hyperbolic tangent of x.
func (x Float) Tanh() Float { return x.transcendental(elementary.Tanh, everywhere) }

// Asinh returns the inverse hyperbolic sine of x.
func (x Float) Asinh() Float { return x.transcendental(elementary.Asinh, everywhere) }

// Acosh returns the inverse hyperbolic cosine of x, for x ≥ 1.
func (x Float) Acosh() Float {
	return x.transcendental(elementary.Acosh, func(_ ball.Arith, x ball.Dyadic) {
		require(!x.Neg && x.Top() > 0, "acosh of a number below 1")
	})
}

// Atanh returns the inverse hyperbolic tangent of x, for |x| < 1.
func (x Float) Atanh() Float {
	return x.transcendental(elementary.Atanh, func(_ ball.Arith, x ball.Dyadic) {
		require(x.Top() <= 0, "atanh of a number that is not between -1 and 1")
	})
}

// AGM returns the arithmetic-geometric mean of x and y, which must not have opposite signs.
func (x Float) AGM(y Float) Float {
	return x.binary(y, func(a ball.Arith, x, y ball.Dyadic) ball.Result {
		require(x.Sign()*y.Sign() >= 0, "the AGM of numbers with opposite signs")
		switch {
		case x.IsZero() || y.IsZero():
			return ball.Result{}
		case a.Cmp(x, y) == 0:
			return a.Round(x)
		}
		return withSign(a.Settle(ball.Formula{Approx: func(a ball.Arith) ball.Ball {
			return elementary.AGM(a, x.Ball().Abs(), y.Ball().Abs())
		}}), x.Neg)
	})
}
