package analytic

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// In the bounds of this file, m is the midpoint of a ball, r its radius, and h any
// step of at most that length.

func one() ball.Ball { return ball.Of(1) }

func unit() ball.Bound { return ball.Pow2(0) }

func require(ok bool, problem string) {
	if !ok {
		nat.Check(fmt.Errorf("%w: %s", nat.ErrDomain, problem))
	}
}

// growth bounds |e^h − 1| by r + r², for r ≤ 1.
func growth(r ball.Bound) ball.Bound { return r.Add(r.Mul(r)) }

// outOfRange is an x from which eˣ and e^−x are beyond the range of results.
const outOfRange = 3.3e18

// exp gives a ball around 0 where the result would underflow.
func exp(a ball.Arith, x ball.Ball) ball.Ball {
	least, wide := x.Below().Float64(), x.Rad.Top() > 0
	switch {
	case x.IsNegative() && (wide || least > outOfRange):
		const underLog2E = 1.44
		return ball.Ball{Rad: ball.Pow2(-int64(min(least, 1.2*outOfRange) * underLog2E))}
	case least > outOfRange:
		nat.Check(ball.ErrOverflow)
	case wide:
		return ball.Unknown()
	}
	e := elementary.Exp(a, x.Mid.Ball())
	return e.Widened(e.Above().Mul(growth(x.Rad)))
}

// circle returns cos x + i·sin x. The slope of each is the size of the other,
// which changes by at most r.
func circle(a ball.Arith, x ball.Ball) ball.Point {
	if x.Rad.Top() > 0 {
		return ball.Point{}.Widened(unit())
	}
	p := elementary.Circle(a, x.Mid.Ball())
	moved := func(other ball.Ball) ball.Bound { return x.Rad.Mul(other.Above().Add(x.Rad).Min(unit())) }
	return ball.Point{X: p.X.Widened(moved(p.Y)), Y: p.Y.Widened(moved(p.X))}
}

// hyperbola returns cosh x + i·sinh x. By the addition theorem, sinh moves by at most
// cosh m·(e^r − 1), and cosh by at most |sinh m|·sinh r + cosh m·(cosh r − 1).
func hyperbola(a ball.Arith, x ball.Ball) ball.Point {
	if x.Rad.Top() > 0 || x.Mid.Top() > 0 { // nothing cancels, or all is lost already
		e := exp(a, x.Abs())
		inverse := a.Quo(one(), e)
		return ball.Point{X: a.Add(e, inverse), Y: a.Sub(e, inverse).NegatedIf(x.Mid.Neg)}.Scaled(-1)
	}
	if x.IsZero() {
		return one().Point()
	}
	sinh := elementary.Sinh(a, x.Mid.Ball())
	cosh := a.Sqrt(a.Add(a.Sqr(sinh), one()))
	return ball.Point{
		X: cosh.Widened(sinh.Above().Mul(growth(x.Rad)).Add(cosh.Above().Mul(x.Rad.Pow(2)))),
		Y: sinh.Widened(cosh.Above().Mul(growth(x.Rad))),
	}
}

// log is unknown unless x is positive. Its slope is 1/x.
func log(a ball.Arith, x ball.Ball) ball.Ball {
	if !x.IsPositive() {
		return ball.Unknown()
	}
	return elementary.Log(a, x.Mid.Ball()).Widened(x.Rad.Quo(x.Below()))
}

// log1p returns log(1 + x), which is within x² of x for |x| ≤ 1/2.
func log1p(a ball.Arith, x ball.Ball) ball.Ball {
	zeros := max(-x.Above().Top(), 0)
	if zeros > a.Prec {
		return x.Widened(x.Above().Pow(2))
	}
	return log(a, a.More(zeros).Add(x, one()))
}

// asinh has a slope of at most 1, and of at most 1/|x|.
func asinh(a ball.Arith, x ball.Ball) ball.Ball {
	if x.IsUnknown() {
		return x
	}
	return elementary.Asinh(a, x.Mid.Ball()).Widened(x.Rad.Quo(x.Below().Max(unit())))
}

// angle returns the argument of z. Its slopes along x and y are y/|z|² and x/|z|².
func angle(a ball.Arith, z ball.Point) ball.Ball {
	least := z.Below()
	switch {
	case least.IsZero() || z.IsUnknown() || z.Y.Straddles() && !z.X.IsPositive():
		return ball.Unknown()
	case z.IsReal() && z.X.IsPositive():
		return ball.Ball{}
	}
	moved := func(r ball.Bound, other ball.Ball) ball.Bound { return r.Quo(least).Mul(other.Above().Quo(least)) }
	return elementary.Atan2(a, z.Y.Mid.Ball(), z.X.Mid.Ball()).Widened(moved(z.X.Rad, z.Y).Add(moved(z.Y.Rad, z.X)))
}

// relativeRadius bounds |h/x| throughout x.
func relativeRadius(x ball.Ball) ball.Bound { return x.Rad.Quo(x.Below()) }

// root returns the n-th root of a positive x. Its slope is greatest at the least
// point t, where it is t^(1/n)/(n·t), and t ≤ m.
func root(a ball.Arith, x ball.Ball, n int64) ball.Ball {
	z := elementary.Root(x.Mid, uint64(n), false).Approx(a)
	return z.Widened(z.Above().Mul(relativeRadius(x)).Quo(ball.Of(n).Below()))
}
