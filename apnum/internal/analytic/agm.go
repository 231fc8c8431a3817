package analytic

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
)

// With r = √(w/z), the first step leads to (z + w)/2 and z·r, so
//
//	agm(z, w) = (z + w)/2 · M(2zr/(z + w)),   where M(t) = agm(1, t).
//
// That t is in the right half plane, where every principal root is the right choice.

// AGM returns the arithmetic-geometric mean, with the root at each step that is
// nearer to the arithmetic mean. Where w/z is negative, the first is √z·√w.
func AGM(a ball.Arith, z, w ball.Point) ball.Point {
	a = a.More(64) // each step may lose a bit, and a ratio near 2^(2^62) takes 62 more of them
	mean := a.AddPoints(z, w).Scaled(-1)
	if z.IsZero() || w.IsZero() || mean.IsZero() {
		return ball.Point{}
	}
	if cmp.Or(z.Y.Mid.Sign(), -z.X.Mid.Sign()) > 0 { // so that, on the cut, w is half a turn ahead
		z, w = w, z
	}
	ratio := a.QuoPoints(w, z)
	if ratio.Below().IsZero() {
		return ball.UnknownPoint()
	}
	if ratio.X.IsPositive() {
		return a.MulPoints(z, meanWithOne(a, ratio))
	}
	return a.MulPoints(mean, meanWithOne(a, a.QuoPoints(a.MulPoints(z, Sqrt(a, ratio)), mean)))
}

// meanWithOne returns M(t).
func meanWithOne(a ball.Arith, t ball.Point) ball.Point {
	switch {
	case t.Below().IsZero():
		return ball.UnknownPoint()
	case t.IsReal() && t.X.IsPositive():
		// M rises with t, and by no greater a factor than t does.
		m := elementary.AGM(a, one(), t.X.Mid.Ball())
		return m.Widened(m.Above().Mul(relativeRadius(t.X))).Point()
	case t.X.IsPositive() && t.Y.Above().Top() < t.X.Mid.Top()-a.Prec:
		return meanNearAxis(a, t)
	}
	return iterateMeans(a, t)
}

// meanNearAxis gives the tiny imaginary part of M(x + iy) its own digits, which the
// iteration's last error would drown.
//
// On the disc of radius x/2 about x, |M| is at most F = 1 + 2x. M is real on the
// axis, so by Cauchy's estimate, for |y| ≤ x/4,
//
//	Re M(x + iy) is within 8F·(y/x)² of M(x), and Im M(x + iy) / y within 16F·y²/x³ of M′(x).
//
// Two values of Im M / y thus differ by at most 32F·s²/x³, where s is the greater y.
// Take s near x·2^−Prec/2, where twice the precision gives the digits.
func meanNearAxis(a ball.Arith, t ball.Point) ball.Point {
	level := t.X.Mid.Top() - a.Prec/2 - 2
	m := iterateMeans(a.More(a.Prec), ball.Point{X: t.X, Y: one().Scaled(level)})
	least := t.X.Below()
	if least.Top() < level+3 {
		return ball.UnknownPoint()
	}
	bend := unit().Add(t.X.Above().Scaled(1)).Mul(ball.Pow2(level).Quo(least).Pow(2)).Scaled(5)
	return ball.Point{X: m.X.Widened(bend), Y: a.Mul(m.Y.Scaled(-level).Widened(bend.Quo(least)), t.Y)}
}

// iterateMeans stops when x and y share half their bits, or all that they have. If
// they are within an eighth of each other, (x + y)/2 is within |x − y|²/|x| of the limit.
func iterateMeans(a ball.Arith, t ball.Point) ball.Point {
	a = a.Open()
	defer a.Close()
	x, y := one().Point(), a.SharePoint(t)
	for {
		gap, mean := a.SubPoints(x, y), a.AddPoints(x, y).Scaled(-1)
		apart := gap.Above().Quo(x.Below())
		if gap.Below().IsZero() || apart.Top() < -a.Prec/2 {
			if apart.Top() > -3 {
				return ball.UnknownPoint()
			}
			return a.KeepPoint(mean.Widened(apart.Mul(gap.Above())))
		}
		a.Drop(gap.X, gap.Y)
		a.SetPoint(&y, geometricMean(a, x, y))
		a.SetPoint(&x, mean)
	}
}

func geometricMean(a ball.Arith, x, y ball.Point) ball.Point {
	a = a.Open()
	defer a.Close()
	scale := max(x.Top(), y.Top())
	return a.KeepPoint(Sqrt(a, a.MulPoints(x.Scaled(-scale), y.Scaled(-scale))).Scaled(scale))
}
