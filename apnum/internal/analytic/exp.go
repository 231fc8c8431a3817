package analytic

import "github.com/bigspill/bigspill/apnum/internal/ball"

// Exp returns e^z. A part that would underflow is a ball around 0.
func Exp(a ball.Arith, z ball.Point) ball.Point {
	size := exp(a, z.X)
	if z.IsReal() {
		return size.Point()
	}
	return a.Times(circle(a, z.Y), size)
}

// Sinh returns sinh x·cos y + i·cosh x·sin y.
func Sinh(a ball.Arith, z ball.Point) ball.Point {
	h, c := hyperbola(a, z.X), circle(a, z.Y)
	return ball.Point{X: a.Mul(h.Y, c.X), Y: a.Mul(h.X, c.Y)}
}

// Cosh returns cosh x·cos y + i·sinh x·sin y.
func Cosh(a ball.Arith, z ball.Point) ball.Point {
	h, c := hyperbola(a, z.X), circle(a, z.Y)
	return ball.Point{X: a.Mul(h.X, c.X), Y: a.Mul(h.Y, c.Y)}
}

// Tanh returns (sinh x·cosh x + i·sin y·cos y) / (sinh² x + cos² y). For |x| ≥ 1 it
// multiplies above and below by 4t, where t = e^(−2|x|), so that nothing overflows.
func Tanh(a ball.Arith, z ball.Point) ball.Point {
	c := circle(a, z.Y)
	switch {
	case z.X.IsZero():
		return ball.Point{Y: a.Quo(c.Y, c.X)}
	case z.X.Below().Top() <= 0:
		h := hyperbola(a, z.X)
		return a.Over(ball.Point{X: a.Mul(h.X, h.Y), Y: a.Mul(c.X, c.Y)}, a.Norm(ball.Point{X: h.Y, Y: c.X}))
	}
	t := exp(a, z.X.Abs().Negated().Scaled(1))
	gap, weighted := a.Sub(one(), t), a.Mul(t, c.X).Scaled(2)
	above := ball.Point{X: a.Sub(one(), a.Sqr(t)).NegatedIf(z.X.Mid.Neg), Y: a.Mul(weighted, c.Y)}
	return a.Over(above, a.Dot(gap, gap, weighted, c.X))
}

// Swapping the parts before and after turns an odd hyperbolic function into its
// circular one, and back.

// Sin returns the sine of z.
func Sin(a ball.Arith, z ball.Point) ball.Point { return Sinh(a, z.Swapped()).Swapped() }

// Cos returns the cosine of z.
func Cos(a ball.Arith, z ball.Point) ball.Point { return Cosh(a, z.Swapped()).Conj() }

// Tan returns the tangent of z.
func Tan(a ball.Arith, z ball.Point) ball.Point { return Tanh(a, z.Swapped()).Swapped() }

// Arg returns the angle of z, in (−π, π].
func Arg(a ball.Arith, z ball.Point) ball.Point {
	require(!z.IsZero(), "the angle of 0")
	return angle(a, z).Point()
}

// Log returns the principal logarithm. Near the unit circle, its real part is
// ½·log1p(|z|² − 1).
func Log(a ball.Arith, z ball.Point) ball.Point {
	require(!z.IsZero(), "the logarithm of 0")
	if top := z.Top(); (top == 0 || top == 1) && !z.X.IsZero() && !z.Y.IsZero() {
		return ball.Point{X: log1p(a, normLessOne(a, z)).Scaled(-1), Y: angle(a, z)}
	}
	return ball.Point{X: log(a, a.Modulus(z)), Y: angle(a, z)}
}

// normLessOne returns |z|² − 1, with the 1 taken from the larger part.
func normLessOne(a ball.Arith, z ball.Point) ball.Ball {
	if z.X.Above().Less(z.Y.Above()) {
		z = z.Swapped()
	}
	return a.Dot(a.Sub(z.X, one()), a.Add(z.X, one()), z.Y, z.Y)
}
