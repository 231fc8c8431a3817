package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// The inverse functions correct a guess y, which they make at a fraction of the
// precision. Whatever y is,
//
//	log x = y + 2·artanh δ,   δ = (x − e^y)/(x + e^y)
//
// and δ is so small that a few terms of its series do. As y is short, its
// exponential has none of the longest bursts.
const (
	guessShare  = 8  // a guess has this many times fewer bits
	float64Bits = 50 // that a guess from package math has
	directShare = 16 // an argument this near the function's zero needs no guess
)

// Log returns the natural logarithm of a positive x.
func Log(a ball.Arith, x ball.Ball) ball.Ball {
	if x.Below().IsZero() {
		return ball.Unknown()
	}
	if n, ok := smallInteger(a, x); ok {
		return LogOf(n).Approx(a)
	}
	a = a.Open()
	defer a.Close()
	zeros := leadingZeros(a.At(64).Sub(x, one()))
	if zeros > a.Prec/directShare {
		return a.Keep(logRatio(a, x, one()))
	}
	return a.Keep(logAbsolute(a.More(zeros), x))
}

// logAbsolute returns log x to Prec bits after the point.
func logAbsolute(a ball.Arith, x ball.Ball) ball.Ball {
	const wholeBits = 64
	a.S.Require(series.RoomPerBit * float64(a.Prec)) // before any time goes into the guess
	a = a.Open()
	defer a.Close()
	known := max(a.Prec/guessShare, float64Bits)
	var y ball.Ball
	if known == float64Bits {
		y = roughLog(a.At(2*wholeBits), x.Mid)
	} else {
		y = logAbsolute(a.At(known), x.Mid.Ball())
	}
	y = a.Chop(y.Mid, -known).Ball()
	// Both are brought near 1, where their sum is in range.
	shift := -x.Mid.Top()
	correction := logRatio(a.At(max(a.Prec-known+4, known)), x.Scaled(shift), Exp(a, y).Scaled(shift))
	return a.Keep(a.More(wholeBits).Add(y, correction))
}

// roughLog returns log x to about float64Bits after the point, whatever its exponent.
func roughLog(a ball.Arith, x ball.Dyadic) ball.Ball {
	const head = 0x2c5c85fdf473dep-54
	ln2 := a.Add(ball.FromFloat64(head).Ball(), ball.FromFloat64(math.Ln2-head).Ball())
	fraction := math.Log(x.Scaled(-x.Top()).Float64())
	return a.Add(a.Mul(ln2, ball.Of(x.Top())), ball.FromFloat64(fraction).Ball())
}

// logRatio returns log(x/y) for numbers that are close.
func logRatio(a ball.Arith, x, y ball.Ball) ball.Ball {
	return oddSeries(a, a.Quo(a.Sub(x, y), a.Add(x, y)), false).Scaled(1)
}

// oddSeries returns x ± x³/3 + x⁵/5 ± …, which is arctan x if the signs
// alternate and artanh x if not. Later terms are made with fewer bits.
func oddSeries(a ball.Arith, x ball.Ball, alternate bool) ball.Ball {
	zeros := leadingZeros(x)
	if zeros == 0 {
		return ball.Unknown()
	}
	a = a.Open()
	defer a.Close()
	sum, power, degree := a.Share(x), a.Share(x), int64(3)
	if zeros < a.Prec/2 {
		square := a.More(-2 * zeros).Sqr(x).NegatedIf(alternate)
		for short := a.Prec - 2*zeros; short > 0; short, degree = short-2*zeros, degree+2 {
			a.Set(&power, a.At(short).Mul(power, square))
			term := a.At(short).Quo(power, ball.Of(degree))
			a.Set(&sum, a.Add(sum, term))
			a.Drop(term)
		}
	}
	// With |x| < 1/2, the tail is under |x|^degree·(4/3)/3.
	return a.Keep(sum.Widened(x.Above().Pow(degree)))
}
