package analytic

import "github.com/bigspill/bigspill/apnum/internal/ball"

// The inverse functions follow Kahan, "Branch Cuts for Complex Elementary
// Functions" (1987). Their cuts are those of the square roots and angles in them.

// rootsBesideOne returns p = √(1 − x + iy) and q = √(1 + x + iy). Their real parts
// are not negative and their imaginary parts have one sign, so nothing cancels in
// the sums of their products. It also returns the imaginary part of asin z.
func rootsBesideOne(a ball.Arith, z ball.Point) (p, q ball.Point, height ball.Ball) {
	p, q = Sqrt(a, ball.Point{X: a.Sub(one(), z.X), Y: z.Y}), Sqrt(a, ball.Point{X: a.Add(one(), z.X), Y: z.Y})
	if p.IsUnknown() || q.IsUnknown() {
		return p, q, ball.Unknown()
	}
	return p, q, asinh(a, a.Dot(p.X, q.Y, p.Y, q.X))
}

// Asin returns the inverse sine.
func Asin(a ball.Arith, z ball.Point) ball.Point {
	if z.X.IsZero() {
		return ball.Point{Y: asinh(a, z.Y)}
	}
	p, q, height := rootsBesideOne(a, z)
	return ball.Point{X: angle(a, ball.Point{X: a.Dot(p.X, q.X, p.Y, q.Y), Y: z.X}), Y: height}
}

// Acos returns the inverse cosine.
func Acos(a ball.Arith, z ball.Point) ball.Point {
	p, q, height := rootsBesideOne(a, z)
	return ball.Point{X: angle(a, ball.Point{X: q.X, Y: p.X}).Scaled(1), Y: height.Negated()}
}

// Asinh returns the inverse hyperbolic sine.
func Asinh(a ball.Arith, z ball.Point) ball.Point { return Asin(a, z.Swapped()).Swapped() }

// Acosh returns the inverse hyperbolic cosine, from p = √(z − 1) and q = √(z + 1).
func Acosh(a ball.Arith, z ball.Point) ball.Point {
	p, q := Sqrt(a, ball.Point{X: a.Sub(z.X, one()), Y: z.Y}), Sqrt(a, ball.Point{X: a.Add(z.X, one()), Y: z.Y})
	if p.IsUnknown() || q.IsUnknown() {
		return ball.UnknownPoint()
	}
	return ball.Point{X: asinh(a, a.Dot(p.X, q.X, p.Y, q.Y)), Y: angle(a, ball.Point{X: q.X, Y: p.Y}).Scaled(1)}
}

// Atan returns the inverse tangent.
func Atan(a ball.Arith, z ball.Point) ball.Point { return Atanh(a, z.Swapped()).Swapped() }

// Atanh returns ¼·log1p(4x / |1 − z|²) + ½i·arg(1 − |z|² + 2iy) for x ≥ 0, and is odd in x.
func Atanh(a ball.Arith, z ball.Point) ball.Point {
	if z.X.IsZero() {
		return ball.Point{Y: angle(a, ball.Point{X: one(), Y: z.Y})}
	}
	x := z.X.Abs()
	gap := ball.Point{X: a.Sub(x, one()), Y: z.Y}
	require(!gap.IsZero(), "an inverse tangent at its pole")
	return ball.Point{
		X: log1p(a, a.Quo(x.Scaled(2), a.Norm(gap))).Scaled(-2).NegatedIf(z.X.Mid.Neg),
		Y: angle(a, ball.Point{X: normLessOne(a, z).Negated(), Y: z.Y.Scaled(1)}).Scaled(-1),
	}
}
