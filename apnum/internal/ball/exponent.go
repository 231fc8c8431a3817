package ball

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// Results have exponents up to MaxExponent in size, and intermediate values up
// to innerLimit. Sums of exponents stop at saturation, which is out of range
// whatever length is added, as lengths are under 2^60.
const (
	MaxExponent = 1<<62 - 1
	innerLimit  = 5 << 60
	saturation  = 7 << 60
)

// The failures of a result that is out of range.
var (
	ErrOverflow  = fmt.Errorf("overflow: %w, as the binary exponent would reach 2^62", storage.ErrTooLarge)
	ErrUnderflow = errors.New("underflow: too near zero, as the binary exponent would reach -2^62")
)

// addExponents returns a + b, saturated.
func addExponents(a, b int64) int64 {
	switch {
	case b > 0 && a > saturation-b:
		return saturation
	case b < 0 && a < -saturation-b:
		return -saturation
	}
	return min(max(a+b, -saturation), saturation)
}

// RequireRange fails if log2 estimates the binary logarithm of a result that is
// certainly out of range. What passes is within the range of intermediate values.
func RequireRange(log2 float64) {
	const margin = 1.1
	switch {
	case log2 > margin*MaxExponent:
		nat.Check(ErrOverflow)
	case log2 < -margin*MaxExponent:
		nat.Check(ErrUnderflow)
	}
}

// InRange returns x, or fails if its exponent is too large for a result.
func (x Dyadic) InRange() Dyadic {
	switch {
	case x.IsZero():
		return Dyadic{}
	case x.Top() > MaxExponent:
		nat.Check(ErrOverflow)
	case x.Top() < -MaxExponent:
		nat.Check(ErrUnderflow)
	}
	return x
}
