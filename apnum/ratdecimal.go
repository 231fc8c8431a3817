package apnum

import (
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// FloatString returns x in decimal with so many digits after the point. The last
// is rounded to nearest, with ties away from zero, as in math/big.
func (x Rat) FloatString(places int64) (string, error) {
	return ask(x.engine(), func(c call) string {
		x := c.inRat(x)
		require(places >= 0, "a negative number of digits")
		c.requireHeap(places)
		c.requireHeap(places + max(x.num.Abs.BitLen()-x.den.BitLen(), 0)*3/10)
		twice := c.Quo(c.Shl(c.Mul(x.num.Abs, c.Pow(nat.Word(10), uint64(places))), 1), x.den)
		digits := c.Digits(c.Shr(c.Inc(twice), 1), 10)
		var text strings.Builder
		if x.num.Neg {
			text.WriteByte('-')
		}
		if digits.Write(&text, max(digits.Len(), places+1), places); places > 0 {
			text.WriteByte('.')
			digits.Write(&text, places, 0)
		}
		return text.String()
	})
}
