package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// An angle is found as a logarithm is. Turning the point back by a guess leaves
// it so near the axis that a few terms of the arctangent's series do.

// Atan2 returns the angle of the point (x, y), which is not 0, in (−π, π].
func Atan2(a ball.Arith, y, x ball.Ball) ball.Ball {
	a = a.Open()
	defer a.Close()
	shift := -max(x.Mid.Top(), y.Mid.Top())
	p := ball.Point{X: x.Scaled(shift), Y: y.Abs().Scaled(shift)}
	var zeros int64
	if !x.Mid.Neg {
		zeros = leadingZeros(p.Y)
	}
	if zeros > a.Prec/directShare {
		return a.Keep(oddSeries(a, a.Quo(y, x), true))
	}
	return a.Keep(angleAbsolute(a.More(zeros), p).NegatedIf(y.Mid.Neg))
}

// angleAbsolute returns, to Prec bits after the point, the angle of a point in
// the upper half plane that is about 1 away from 0.
func angleAbsolute(a ball.Arith, p ball.Point) ball.Ball {
	a.S.Require(series.RoomPerBit * float64(a.Prec))
	a = a.Open()
	defer a.Close()
	known := max(a.Prec/guessShare, float64Bits)
	var guess ball.Dyadic
	if known == float64Bits {
		guess = ball.FromFloat64(math.Atan2(p.Y.Mid.Float64(), p.X.Mid.Float64()))
	} else {
		guess = angleAbsolute(a.At(known), p).Mid
	}
	guess = a.Chop(guess, -known)
	p = a.Turn(p, Circle(a, guess.Negated().Ball()))
	if p.X.Mid.Neg {
		return ball.Unknown()
	}
	short := a.At(max(a.Prec-known+4, known))
	return a.Keep(a.Add(guess.Ball(), oddSeries(short, short.Quo(p.Y, p.X), true)))
}

// Atan returns the arctangent of x.
func Atan(a ball.Arith, x ball.Ball) ball.Ball { return Atan2(a, x, one()) }

// Asin returns the arcsine of x, for |x| ≤ 1.
func Asin(a ball.Arith, x ball.Ball) ball.Ball { return Atan2(a, x, complement(a, x)) }

// Acos returns the arccosine of x, for |x| ≤ 1.
func Acos(a ball.Arith, x ball.Ball) ball.Ball { return Atan2(a, complement(a, x), x) }

// complement returns √(1 − x²), with no loss when |x| is near 1.
func complement(a ball.Arith, x ball.Ball) ball.Ball {
	a = a.Open()
	defer a.Close()
	return a.Keep(a.Sqrt(a.Mul(a.Sub(one(), x), a.Add(one(), x))))
}

// Angle returns the formula of [Atan2], for a result of Prec bits.
//
// The angle falls short of a tiny slope y/x by under |y/x|³. If the slope is on
// the grid, only a hopeless precision would show that. But a slope that is not
// on the grid is further from it than 2^−far of itself. So any shortfall that is
// smaller than that rounds alike, and the formula has one that can be seen.
func Angle(a ball.Arith, y, x ball.Dyadic) ball.Formula {
	far := min(a.Prec, 1<<60) + x.Abs.BitLen() + y.Abs.BitLen() + 8
	if x.Sign() <= 0 || y.IsZero() || y.Top() > x.Top()-far {
		return ball.Formula{Approx: func(a ball.Arith) ball.Ball { return Atan2(a, y.Ball(), x.Ball()) }}
	}
	return ball.Formula{Approx: func(a ball.Arith) ball.Ball {
		slope := a.Quo(y.Ball(), x.Ball())
		return a.Sub(slope, slope.Scaled(-far)).Widened(slope.Above().Scaled(-a.Prec))
	}}
}
