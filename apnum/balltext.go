package apnum

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// String returns x in decimal, as in "[3.14159 +/- 5.3e-6]" or "2 + [0 +/- 1.1e-20]*i",
// or its error in the form "%!v(…)". It shows the digits that the radius leaves worth
// showing, and the radius in the text covers their rounding too. A part with a radius
// of 0 is written as an exact [Float] is.
func (x Ball) String() string {
	return textOrError(ask(x.engine(), func(c call) string {
		z := c.inBall(x)
		if z.IsReal() {
			return c.intervalText(z.X)
		}
		return c.intervalText(z.X) + " + " + c.intervalText(z.Y) + "*i"
	}))
}

func (c call) intervalText(x ball.Ball) string {
	a := c.arith(Exact)
	text := func(x ball.Dyadic, l Layout) string { return c.numeralText(c.layOut(a.Reduce(x), Exact, l)) }
	if x.Rad.IsZero() {
		return c.floatText(a.Reduce(x.Mid), Exact, 10)
	}
	mid, radius := "0", x.Above()
	if digits := int64((float64(x.Mid.Top()) - float64(x.Rad.Top())) * math.Log10(2)); digits > 0 {
		c.requireHeap(digits)
		// Rounding moves the midpoint by at most 5·10^−digits of itself.
		rough := a.At(64)
		moved := rough.Quo(rough.Mul(x.Mid.Ball(), ball.Of(5)), rough.Pow(ball.Of(10), uint64(digits)))
		mid, radius = text(x.Mid, Layout{Digits: digits}), x.Rad.Add(moved.Above())
	}
	// Rounding to two digits takes off less than the sixteenth that is added.
	return "[" + mid + " +/- " + text(radius.Add(radius.Scaled(-4)).Dyadic(), Layout{Digits: 2, Notation: Scientific}) + "]"
}
