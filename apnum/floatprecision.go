package apnum

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Precision is a number of significant bits, from 1 to 2^60, or [Exact].
type Precision int64

const (
	// Exact is the precision of integers, of float64s and of what follows from
	// them without rounding.
	Exact Precision = ball.Exact
	// AsWritten asks [Engine.ParseFloat] for as many digits as the text has.
	AsWritten Precision = 0

	maxPrecision Precision = 1 << 60
)

// MaxExponent bounds the size of [Float.Exponent].
const MaxExponent = ball.MaxExponent

// The failures of floating-point results, for [errors.Is].
var (
	ErrPrecision = ball.ErrPrecision // exact operands have a result with no end
	ErrOverflow  = ball.ErrOverflow  // the exponent is above MaxExponent; it also matches ErrTooLarge
	ErrUnderflow = ball.ErrUnderflow // the exponent is below −MaxExponent
)

// Digits returns the precision of n decimal digits.
func Digits(n int64) Precision { return DigitsIn(n, 10) }

// DigitsIn returns the precision of n digits in a base from 2 to 36: one bit more
// than they take, so that any n digits are printed as they were read. For other
// bases, and for n < 1, it returns a precision that operations refuse.
func DigitsIn(n int64, base int) Precision {
	switch {
	case n < 1 || base < 2 || base > 36:
		return -1
	case float64(n)*math.Log2(float64(base)) >= float64(maxPrecision):
		return maxPrecision + 1
	case base&(base-1) == 0:
		return Precision(n*int64(bits.TrailingZeros(uint(base))) + 1)
	}
	return Precision(math.Ceil(float64(n)*math.Log2(float64(base))*(1+0x1p-51))) + 1
}

// Digits returns the most digits in a base from 2 to 36 that p holds, and at least 1.
func (p Precision) Digits(base int) int64 {
	if p > maxPrecision {
		return math.MaxInt64
	}
	if base < 2 || base > 36 {
		return 1
	}
	n := int64(float64(p)/math.Log2(float64(base))) + 1
	for n > 1 && DigitsIn(n, base) > p {
		n--
	}
	return max(n, 1)
}

// arith returns the call's arithmetic at precision p, which it checks.
func (c call) arith(p Precision) ball.Arith {
	require(p >= 1, "a precision of less than one bit or digit")
	if p > maxPrecision && p != Exact {
		nat.Check(fmt.Errorf("%w: a precision of more than 2^60 bits", ErrTooLarge))
	}
	return ball.Arith{S: c.Scope, Prec: int64(p)}
}
