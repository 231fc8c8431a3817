package apnum

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// The digits of x are those of the integer nearest to x·base^k. The power is a
// ball with as many bits as the digits need, so a huge exponent costs only a few
// dozen short products.

// Significand returns x rounded to n digits in a base from 2 to 36, with ties to
// even: x is about digits·base^(exponent−n+1). The digits have the sign of x, and
// carry any error. Both results are 0 for 0.
func (x Float) Significand(n int64, base int) (digits Int, exponent int64) {
	digits = x.engine().compute(func(c call) (z nat.Signed) {
		z, exponent = c.significand(c.inFloat(x), n, base)
		return z
	})
	return digits, exponent
}

func (c call) significand(x ball.Dyadic, n int64, base int) (digits nat.Signed, exponent int64) {
	requireBase(base)
	a := c.arith(DigitsIn(n, base))
	if x.IsZero() {
		return nat.Signed{}, 0
	}
	c.Require(float64(a.Prec))
	c.requireTextRoom(a.Prec, 0, base)
	// The exponent rises if it was low, or if rounding carries into a new digit.
	for exponent = lowExponent(a, x, base); ; exponent++ {
		digits = scaledToInteger(a, x, base, n-1-exponent)
		if c.DigitCount(digits.Abs, base) <= n {
			return digits, exponent
		}
		c.Drop(digits.Abs)
	}
}

// scaledToInteger returns the integer nearest to x·base^n, which has about Prec bits.
func scaledToInteger(a ball.Arith, x ball.Dyadic, base int, n int64) nat.Signed {
	return a.SettleInteger(elementary.Scaled(x, radixOf(a, base), n))
}

func radixOf(a ball.Arith, base int) ball.Dyadic { return a.Reduce(ball.Int(int64(base))) }

// lowExponent returns the floor of the logarithm of |x| to the base, or one less
// if |x| is barely above a power.
func lowExponent(a ball.Arith, x ball.Dyadic, base int) int64 {
	const exactEnough, margin = 1 << 20, 1e-8
	log2Base := math.Log2(float64(base))
	var taken int64
	if math.Abs(x.Log2()) > exactEnough {
		taken = int64(x.Log2() / log2Base)
		x = elementary.Scaled(x, radixOf(a, base), -taken).Approx(a.At(64)).Mid
	}
	return taken + int64(math.Floor(x.Log2()/log2Base-margin))
}

// allDigits returns a number of significant digits that holds x exactly. It is
// not 0, and the base is even unless it is an integer.
func (c call) allDigits(x ball.Dyadic, base int) int64 {
	a := c.arith(Exact)
	radix := radixOf(a, base)
	var last int64 // the place of the last digit
	switch {
	case x.Exp < 0:
		last = (x.Exp+1)/radix.Exp - 1
	case radix.Abs.IsOne() && x.Exp > longestPadding:
		last = x.Exp / radix.Exp
	}
	return lowExponent(a, x, base) - last + 2
}
