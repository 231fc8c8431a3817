package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Exp returns eˣ: the product over the bursts of x/2^h, squared h times. The
// series' denominators are multiplied up too, which leaves one division.
func Exp(a ball.Arith, x ball.Ball) ball.Ball {
	ball.RequireRange(x.Mid.Float64() * math.Log2E)
	h := halvings(a, x.Mid)
	a = a.More(h).Open()
	defer a.Close()
	parts, rest := bursts(a, x.Mid.Scaled(-h))
	num, den := one(), one()
	for _, part := range parts {
		t, q := expSeries(part).Sum(a)
		a.Set(&t, a.Add(q, t))
		a.Set(&num, a.Mul(num, t))
		a.Set(&den, a.Mul(den, q))
		a.Drop(t, q, part.Ball())
	}
	a.Set(&num, a.Quo(num, den))
	for range h {
		a.Set(&num, a.Sqr(num))
	}
	// |e^ξ − 1| ≤ 2|ξ| for |ξ| ≤ 1.
	ignored := rest.Scaled(h).Add(x.Rad)
	if ignored.Top() > 0 {
		return ball.Unknown()
	}
	return a.Keep(num.Widened(num.Above().Mul(ignored).Scaled(1)))
}

// expSeries returns the series of eˣ − 1, for 0 < |x| ≤ 1.
func expSeries(x ball.Dyadic) series.Series {
	log2x := x.Log2()
	return series.Series{
		X:     x,
		Term:  func(k uint64) series.Term { return series.Term{A: series.Weight{1}, Q: series.Factors{k}} },
		Decay: func(k float64) float64 { return taylorDecay(log2x, k) },
	}
}
