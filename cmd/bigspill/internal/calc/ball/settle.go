package ball

import "github.com/bigspill/bigspill/apnum"

// Settle returns a number that rounds to the same significant digits as x, if
// those are certain. Rounding is monotonic, so they are certain once both ends
// of the ball agree.
func (s *Scope) Settle(x Real, digits int64, base int) (_ apnum.Float, certain bool) {
	b := s.enclose(x)
	if b.radius.isZero() {
		return b.mid, true
	}
	if !b.radius.ldexp(int64(apnum.DigitsIn(digits, base)) - 8).less(b.least()) {
		return apnum.Float{}, false
	}
	// The margin is twice the radius and two ulps at least, so the ends stay
	// outside the ball however they round.
	margin := s.Engine.Float(1).Ldexp(max(b.radius.exp, b.size.exp-int64(s.Precision)) + 1)
	low, high := Keep(s, b.mid.Sub(margin)), Keep(s, b.mid.Add(margin))
	lowDigits, lowExponent := low.Significand(digits, base)
	highDigits, highExponent := high.Significand(digits, base)
	if Must(Keep(s, lowDigits).Cmp(Keep(s, highDigits))) == 0 && lowExponent == highExponent {
		return b.mid, true
	}
	if !x.IsExact() || !s.isHalfway(x, min(lowExponent, highExponent)-digits+1, base) {
		return apnum.Float{}, false
	}
	if Must(lowDigits.Bit(0)) == 0 {
		return low, true
	}
	return high, true
}

// isHalfway reports whether the fraction x is an odd multiple of base^place / 2.
func (s *Scope) isHalfway(x Real, place int64, base int) bool {
	unit := s.PowInt(s.Small(int64(base)), s.Engine.Int(place)).Re
	return s.isInt(s.add(s.quo(x, unit), s.half()))
}
