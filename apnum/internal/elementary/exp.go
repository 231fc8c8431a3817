package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/fixed"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Exp returns eˣ, as the exponential of x/2^h, squared h times.
func Exp(a ball.Arith, x ball.Ball) ball.Ball {
	ball.RequireRange(x.Mid.Float64() * math.Log2E)
	switch {
	case x.Rad.Top() > 0:
		return ball.Unknown()
	case x.Above().IsZero():
		return one()
	}
	h, ofSmall := halvings(x.Mid, burstZeros), expByBursts
	if fixed.Suits(a) {
		h, ofSmall = halvings(x.Mid, 1), fixed.Exp
	}
	a = a.More(h).Open()
	defer a.Close()
	z := ofSmall(a, x.Mid.Scaled(-h))
	for range h {
		a.Set(&z, a.Sqr(z))
	}
	return a.Keep(timesExpOfError(z, x.Rad))
}

// timesExpOfError returns z·e^ξ for |ξ| ≤ err ≤ 1, where |e^ξ − 1| ≤ 2|ξ|.
func timesExpOfError(z ball.Ball, err ball.Bound) ball.Ball {
	return z.Widened(z.Above().Mul(err).Scaled(1))
}

// expByBursts multiplies up the series' denominators too, which leaves one division.
func expByBursts(a ball.Arith, x ball.Dyadic) ball.Ball {
	a = a.Open()
	defer a.Close()
	parts, rest := bursts(a, x)
	num, den := one(), one()
	for _, part := range parts {
		t, q := expSeries(part).Sum(a)
		a.Set(&num, a.Mul(num, t))
		a.Set(&den, a.Mul(den, q))
		a.Drop(t, q, part.Ball())
	}
	return a.Keep(timesExpOfError(a.Quo(num, den), rest))
}

// expSeries returns the series of eˣ, for 0 < |x| ≤ 1.
func expSeries(x ball.Dyadic) series.Series { return series.Series{Q: index(), X: x, Undivided: true} }

// index returns the polynomial k.
func index() series.Polynomial { return series.Poly(0, 1) }
