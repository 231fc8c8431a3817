package num

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Pow returns the principal value of z^w, where 0^0 is 1.
func (s *Scope) Pow(z, w Number) Number {
	if base, n, ok := s.AsIntPower(z, w); ok {
		return s.PowInt(base, n)
	}
	if z.IsZero() {
		if s.Sign(w.Re) < 0 {
			try.Check(apnum.ErrDivisionByZero)
		}
		Require(w.Re.sign > 0, "0 to an imaginary power")
		return z
	}
	if w.IsFraction() && !w.IsExact() && !s.Sub(z, s.Small(1)).IsZero() {
		if base, n, ok := s.AsIntPower(z, w.asExact()); ok {
			return s.inexactPower(base, n)
		}
	}
	if w.Re.IsExact() && w.Re.sign != 0 && !w.Im.IsZero() && z.Re.sign <= 0 {
		// A whole number of quarter turns must not drown a part that is tiny or zero.
		if base, n, ok := s.AsIntPower(z, Of(w.Re)); ok {
			return s.Mul(s.inexactPower(base, n), s.Pow(z, Number{Im: w.Im}))
		}
	}
	return s.Exp(s.Mul(w, s.Log(z)))
}

// inexactPower returns z^n as an inexact result, which is known as a fraction if it is a short one.
func (s *Scope) inexactPower(z Number, n apnum.Int) Number {
	if z.IsFraction() && s.PowerBits(z.asExact(), n) <= longestInDigits {
		return s.asInexact(s.PowInt(z.asExact(), n))
	}
	return s.asInexact(s.PowInt(s.Blur(z), n))
}

// AsIntPower writes z^w as base^n, if w is a fraction whose denominator is short.
// Taking the root first finds the powers that are exact, real or imaginary.
func (s *Scope) AsIntPower(z, w Number) (base Number, n apnum.Int, ok bool) {
	if !w.IsExact() || !w.Im.IsZero() {
		return Number{}, n, false
	}
	q := s.denominator(w.Re)
	if try.Must(q.BitLen()) > 32 {
		return Number{}, n, false
	}
	return s.principalRoot(z, try.Must(q.Int64())), s.numerator(w.Re), true
}

// PowInt returns z^n, which is exact if z is.
func (s *Scope) PowInt(z Number, n apnum.Int) Number {
	if z.IsExact() {
		return s.exactPower(z, n)
	}
	if short, err := n.Int64(); err == nil {
		return s.shortPower(z, short)
	}
	// Turning z onto the positive axis keeps the power's zero part exact.
	unit := s.Small(1)
	switch {
	case z.Im.IsZero() && z.Re.sign < 0:
		unit = s.Small(-1)
	case z.Re.IsZero() && z.Im.sign != 0:
		unit = Number{Im: s.integer(int64(z.Im.sign))}
	}
	return s.Mul(s.exactPower(unit, n), s.Exp(s.Mul(Of(s.FromInt(n.Clone())), s.Log(s.Quo(z, unit)))))
}

func (s *Scope) shortPower(z Number, n int64) Number {
	switch {
	case n == 0:
		return s.Small(1)
	case n == 1:
		return z
	case z.IsFraction():
		return s.inexactPower(z, s.Engine.Int(n))
	}
	w := s.Ball(z).PowInt(n, s.Precision)
	if n < 0 && isUncertain(w.Err()) {
		s.Doubt("a divisor", z, doubtDigits)
	}
	return s.Image(w, z)
}

// Blur returns z as balls, so that what follows from it is not worked out exactly.
func (s *Scope) Blur(z Number) Number { return Number{s.blur(z.Re), s.blur(z.Im)} }

// PowerBits estimates the bits in the longest term of z^n, for an exact z. It
// is 0 for 0 and the units.
func (s *Scope) PowerBits(z Number, n apnum.Int) float64 {
	if (z.Re.IsZero() || z.Im.IsZero()) && s.height(s.add(z.Re, z.Im)) == 1 {
		return 0
	}
	log2 := func(x apnum.Int) float64 {
		length := try.Must(x.BitLen())
		leading := try.Must(Own(s, x.Rsh(length-60)).Float64())
		return float64(length-60) + math.Log2(math.Abs(leading)) // −∞ for 0
	}
	denominator := max(log2(s.denominator(z.Re)), log2(s.denominator(z.Im)))
	return math.Exp2(log2(n)) * max(log2(s.numerator(z.Re)), log2(s.numerator(z.Im)), denominator, 0.5)
}

func (s *Scope) exactPower(z Number, n apnum.Int) Number {
	size := s.PowerBits(z, n)
	if size == 0 && try.Must(n.BitLen()) > 2 { // the powers repeat
		n = s.Engine.Int(int64(try.Must(n.Sign())) * 4).Add(s.Engine.Uint(try.Must(n.ModWord(4))))
	}
	if size > 1<<60 {
		try.Check(fmt.Errorf("%w: the power would have more than 2^60 bits; approx(…) gives its leading digits", apnum.ErrTooLarge))
	}
	if z.Im.IsZero() {
		return Of(s.FromRat(s.Rat(z.Re).Pow(try.Must(n.Int64()))))
	}
	s.requireRoom(2 * size)
	return s.squareAndMultiply(z, try.Must(n.Int64()))
}

// requireRoom refuses a result of so many bits if neither memory nor disk could hold it.
func (s *Scope) requireRoom(bits float64) {
	bytes := bits / 8
	if bytes < float64(s.Engine.Config().Ramsize) {
		return
	}
	if free, err := s.Engine.Store().FreeScratch(); err == nil && bytes > float64(free) {
		try.Check(fmt.Errorf("%w: the power would take %.3g bytes; approx(…) gives its leading digits", apnum.ErrNoSpace, bytes))
	}
}

// squareAndMultiply returns z^n for an exact z.
func (s *Scope) squareAndMultiply(z Number, n int64) Number {
	if n < 0 {
		z, n = s.Quo(s.Small(1), z), -n
	}
	// Clearing the denominators spares the GCDs of every step.
	if common := Own(s, s.denominator(z.Re).LCM(s.denominator(z.Im))); try.Must(common.BitLen()) > 1 {
		whole := s.Mul(z, Of(s.FromInt(common)))
		return s.Quo(s.squareAndMultiply(whole, n), Of(s.FromInt(common.Pow(uint64(n)))))
	}
	power := s.Small(1).Clone()
	defer func() { Own(s, power) }()
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		s.Replace(&power, func(s *Scope) Number {
			square := s.Mul(power, power)
			if n>>bit&1 == 0 {
				return square
			}
			return s.Mul(square, z)
		})
	}
	return power
}
