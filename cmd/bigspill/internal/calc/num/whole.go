package num

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Floor returns the greatest integer that is not above x.
func (s *Scope) Floor(x Real) Real { return s.floorOf(x, x) }

// floorOf returns the floor of y, which follows from the operand x. A doubt speaks of x.
func (s *Scope) floorOf(y, x Real) Real {
	if y.IsFraction() {
		return s.FromInt(s.Rat(y).Floor())
	}
	n := y.ball.Floor()
	if isUncertain(n.Err()) {
		d := s.doubtOf("a number whose integer part is needed", Of(x), doubtDigits)
		if !x.straddles() {
			try.Check(s.Engine.Require(float64(d.Reach)))
		} else if d.Reach > maxReach {
			d.Reach = 0
		}
		try.Check(d)
	}
	return s.FromInt(n)
}

// Ceil returns the least integer that is not below x.
func (s *Scope) Ceil(x Real) Real { return s.neg(s.floorOf(s.neg(x), x)) }

// Trunc returns x rounded towards zero.
func (s *Scope) Trunc(x Real) Real {
	if x.straddles() && try.Must(x.ball.Size()).Upper <= 0 {
		return Real{}
	}
	if x.sign < 0 {
		return s.Ceil(x)
	}
	return s.Floor(x)
}

// Round returns the integer nearest to x, with ties away from zero.
func (s *Scope) Round(x Real) Real {
	if x.sign < 0 {
		return s.neg(s.floorOf(s.sub(s.half(), x), x))
	}
	return s.floorOf(s.add(x, s.half()), x)
}

func (s *Scope) half() Real { return s.quo(s.integer(1), s.integer(2)) }

// Frac returns x − Trunc(x).
func (s *Scope) Frac(x Real) Real { return s.sub(x, s.Trunc(x)) }

// Mod returns x modulo y, in [0, |y|).
func (s *Scope) Mod(x, y Real) Real {
	if s.isInt(x) && s.isInt(y) {
		return s.FromInt(s.numerator(x).Mod(s.numerator(y)))
	}
	y = s.abs(y)
	return s.sub(x, s.mul(y, s.Floor(s.quo(x, y))))
}

// Fmod returns x − y·Trunc(x/y), which has the sign of x.
func (s *Scope) Fmod(x, y Real) Real {
	if s.isInt(x) && s.isInt(y) {
		return s.FromInt(s.numerator(x).Rem(s.numerator(y)))
	}
	return s.sub(x, s.mul(y, s.Trunc(s.quo(x, y))))
}

// Exponent returns the n with 2^(n−1) ≤ |x| < 2^n, and 0 for 0.
func (s *Scope) Exponent(x Real) Real {
	if s.Sign(x) == 0 {
		return Real{}
	}
	x = s.abs(x)
	n := try.Must(s.enclose(x).Size()).Upper
	for s.Cmp(x, s.powerOfTwoLike(x, n-1)) < 0 {
		n--
	}
	return s.integer(n)
}

// powerOfTwoLike returns 2^n, as a fraction only if x is one.
func (s *Scope) powerOfTwoLike(x Real, n int64) Real {
	power := s.Engine.Float(1).Ldexp(n)
	if x.IsFraction() {
		return s.FromRat(power.Rat())
	}
	return s.Point(power)
}

func (s *Scope) isInt(x Real) bool { return x.IsZero() || x.IsExact() && try.Must(x.fraction.IsInt()) }

func (s *Scope) numerator(x Real) apnum.Int { return Own(s, s.Rat(x).Num()) }

func (s *Scope) denominator(x Real) apnum.Int { return Own(s, s.Rat(x).Denom()) }

// IsInt reports whether z is known to be an integer.
func (s *Scope) IsInt(z Number) bool { return z.Im.IsZero() && s.isInt(z.Re) }

// Int returns z, which must be an exact integer.
func (s *Scope) Int(z Number) apnum.Int {
	x := s.Real(z)
	Require(try.Must(s.Rat(x).IsInt()), "the argument must be an integer")
	return s.numerator(x)
}
