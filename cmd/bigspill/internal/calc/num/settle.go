package num

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Settle returns a number that rounds to the same significant digits as x, if
// those are certain. Rounding is monotonic, so they are certain once both ends
// of the ball agree.
func (s *Scope) Settle(x Real, digits int64, base int) (_ apnum.Float, certain bool) {
	b := s.enclose(x)
	size := try.Must(b.Size())
	if try.Must(b.Radius().Sign()) == 0 {
		return s.midpoint(b, apnum.Exact), true
	}
	if x.straddles() || size.Radius > size.Lower-int64(apnum.DigitsIn(digits, base))+8 {
		return apnum.Float{}, false
	}
	// The margin is four times the radius and four ulps at least, so the ends stay
	// outside the ball however they and the midpoint round.
	mid, margin := s.midpoint(b, s.Precision), s.Engine.Float(1).Ldexp(max(size.Radius, size.Upper-int64(s.Precision))+2)
	low, high := Own(s, mid.Sub(margin)), Own(s, mid.Add(margin))
	lowDigits, lowExponent := low.Significand(digits, base)
	highDigits, highExponent := high.Significand(digits, base)
	if try.Must(Own(s, lowDigits).Cmp(Own(s, highDigits))) == 0 && lowExponent == highExponent {
		return mid, true
	}
	if !x.IsFraction() || !s.isHalfway(Of(x).asExact().Re, min(lowExponent, highExponent)-digits+1, base) {
		return apnum.Float{}, false
	}
	if try.Must(lowDigits.Bit(0)) == 0 {
		return low, true
	}
	return high, true
}

// isHalfway reports whether the fraction x is an odd multiple of base^place / 2.
func (s *Scope) isHalfway(x Real, place int64, base int) bool {
	unit := s.PowInt(s.Small(int64(base)), s.Engine.Int(place)).Re
	return s.isInt(s.add(s.quo(x, unit), s.half()))
}
