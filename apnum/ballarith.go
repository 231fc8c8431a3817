package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/analytic"
	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Neg returns −x.
func (x Ball) Neg() Ball { return x.view(ball.Point.Negated) }

// Conj returns the conjugate of x.
func (x Ball) Conj() Ball { return x.view(ball.Point.Conj) }

// Ldexp returns x·2^n, which takes no pass over the limbs.
func (x Ball) Ldexp(n int64) Ball {
	scale := func(z ball.Point) ball.Point { return z.Scaled(n) }
	if magnitude(n) < modestExponent {
		return x.view(scale)
	}
	return x.unary(1, func(_ ball.Arith, z ball.Point) ball.Point { return scale(z) })
}

// orLongest lets the operations that can be exact take the precision Exact.
func orLongest(p Precision) Precision {
	if p == Exact {
		return maxPrecision
	}
	return p
}

// Add returns x + y. Like Sub, Mul and Sqr, it adds no error if the result fits
// precision p, which may be [Exact].
func (x Ball) Add(y Ball, p Precision) Ball {
	if z, ok := directBall(ballSum, &x, &y, p); ok {
		return z
	}
	return x.binary(y, orLongest(p), ball.Arith.AddPoints)
}

// Sub returns x − y.
func (x Ball) Sub(y Ball, p Precision) Ball {
	if z, ok := directBall(ballDifference, &x, &y, p); ok {
		return z
	}
	return x.binary(y, orLongest(p), ball.Arith.SubPoints)
}

// Mul returns x·y.
func (x Ball) Mul(y Ball, p Precision) Ball {
	if z, ok := directBall(ballProduct, &x, &y, p); ok {
		return z
	}
	return x.binary(y, orLongest(p), ball.Arith.MulPoints)
}

// Sqr returns x².
func (x Ball) Sqr(p Precision) Ball {
	if z, ok := directBall(ballProduct, &x, &x, p); ok {
		return z
	}
	return x.unary(orLongest(p), ball.Arith.SqrPoint)
}

// Quo returns x/y. It fails with [ErrDivisionByZero] if y is exactly 0, and with
// [ErrUncertain] if it may be.
func (x Ball) Quo(y Ball, p Precision) Ball {
	if z, ok := directBall(ballQuotient, &x, &y, p); ok {
		return z
	}
	return x.binary(y, p, analytic.Quo)
}

// Inv returns 1/x.
func (x Ball) Inv(p Precision) Ball {
	return x.unary(p, func(a ball.Arith, z ball.Point) ball.Point { return analytic.Quo(a, ball.Of(1).Point(), z) })
}

// Abs returns |x|, as a real ball.
func (x Ball) Abs(p Precision) Ball {
	return x.unary(p, func(a ball.Arith, z ball.Point) ball.Point { return a.Modulus(z).Point() })
}

// Arg returns the angle of x in (−π, π], as a real ball.
func (x Ball) Arg(p Precision) Ball { return x.unary(p, analytic.Arg) }

// Sqrt returns the principal square root.
func (x Ball) Sqrt(p Precision) Ball { return x.unary(p, analytic.Sqrt) }

// Root returns the principal n-th root, exp(log(x)/n), for n ≥ 1.
func (x Ball) Root(n int64, p Precision) Ball {
	return x.unary(p, func(a ball.Arith, z ball.Point) ball.Point {
		require(n >= 1, "a root of an order below 1")
		return analytic.Root(a, z, n)
	})
}

// PowInt returns x^n, where 0^0 is 1.
func (x Ball) PowInt(n int64, p Precision) Ball {
	return x.unary(p, func(a ball.Arith, z ball.Point) ball.Point { return analytic.PowInt(a, z, n) })
}

// Pow returns exp(y·log x), with the rules of [Complex.Pow] for x = 0.
func (x Ball) Pow(y Ball, p Precision) Ball { return x.binary(y, p, analytic.Pow) }

// Exp returns eˣ. A result that is too small for a [Float] is a ball around 0.
func (x Ball) Exp(p Precision) Ball { return x.unary(p, analytic.Exp) }

// Log returns the principal logarithm.
func (x Ball) Log(p Precision) Ball { return x.unary(p, analytic.Log) }

// Sin returns the sine of x.
func (x Ball) Sin(p Precision) Ball { return x.unary(p, analytic.Sin) }

// Cos returns the cosine of x.
func (x Ball) Cos(p Precision) Ball { return x.unary(p, analytic.Cos) }

// Tan returns the tangent of x.
func (x Ball) Tan(p Precision) Ball { return x.unary(p, analytic.Tan) }

// Asin returns the inverse sine of x.
func (x Ball) Asin(p Precision) Ball { return x.unary(p, analytic.Asin) }

// Acos returns the inverse cosine of x.
func (x Ball) Acos(p Precision) Ball { return x.unary(p, analytic.Acos) }

// Atan returns the inverse tangent of x.
func (x Ball) Atan(p Precision) Ball { return x.unary(p, analytic.Atan) }

// Sinh returns the hyperbolic sine of x.
func (x Ball) Sinh(p Precision) Ball { return x.unary(p, analytic.Sinh) }

// Cosh returns the hyperbolic cosine of x.
func (x Ball) Cosh(p Precision) Ball { return x.unary(p, analytic.Cosh) }

// Tanh returns the hyperbolic tangent of x.
func (x Ball) Tanh(p Precision) Ball { return x.unary(p, analytic.Tanh) }

// Asinh returns the inverse hyperbolic sine of x.
func (x Ball) Asinh(p Precision) Ball { return x.unary(p, analytic.Asinh) }

// Acosh returns the inverse hyperbolic cosine of x.
func (x Ball) Acosh(p Precision) Ball { return x.unary(p, analytic.Acosh) }

// Atanh returns the inverse hyperbolic tangent of x.
func (x Ball) Atanh(p Precision) Ball { return x.unary(p, analytic.Atanh) }

// AGM returns the arithmetic-geometric mean, as [Complex.AGM] defines it.
func (x Ball) AGM(y Ball, p Precision) Ball { return x.binary(y, p, analytic.AGM) }

// PiBall returns π. The engine remembers it as it does for [Engine.Pi].
func (e *Engine) PiBall(p Precision) Ball {
	return e.realBall(p, func(_ call, a ball.Arith) ball.Ball { return e.pi.approx(a) })
}
