package ball

import "github.com/bigspill/bigspill/apnum"

// Floor returns the greatest integer that is not above x.
func (s *Scope) Floor(x Real) Real {
	if x.IsExact() {
		return s.FromInt(s.Rat(x).Floor())
	}
	// Testing the radius first spares an integer far longer than the precision.
	if b := s.enclose(x); b.radius.less(powerOfTwo(0)) {
		n := s.FromInt(b.mid.Scaled(0))
		if !s.sub(x, n).straddles() && s.sub(s.add(n, s.integer(1)), x).isPositive() {
			return n
		}
	}
	s.doubt("a number whose integer part is needed", x)
	return Real{}
}

// Ceil returns the least integer that is not below x.
func (s *Scope) Ceil(x Real) Real { return s.neg(s.Floor(s.neg(x))) }

// Trunc returns x rounded towards zero.
func (s *Scope) Trunc(x Real) Real {
	if x.straddles() && x.ball.most().less(powerOfTwo(0)) {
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
		return s.neg(s.Round(s.neg(x)))
	}
	return s.Floor(s.add(x, s.half()))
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
		return x
	}
	x = s.abs(x)
	// Rounding may have carried the midpoint across a power of two.
	n := Must(s.enclose(x).mid.Exponent()) + 1
	for s.Cmp(x, s.powerOfTwoLike(x, n-1)) < 0 {
		n--
	}
	return s.integer(n)
}

// powerOfTwoLike returns 2^n, as a fraction only if x is one.
func (s *Scope) powerOfTwoLike(x Real, n int64) Real {
	power := s.Engine.Float(1).Ldexp(n)
	if x.IsExact() {
		return s.FromRat(power.Rat())
	}
	return s.Point(power)
}

func (s *Scope) isInt(x Real) bool { return x.IsZero() || x.IsExact() && Must(x.exact.IsInt()) }

func (s *Scope) numerator(x Real) apnum.Int { return Keep(s, s.Rat(x).Num()) }

func (s *Scope) denominator(x Real) apnum.Int { return Keep(s, s.Rat(x).Denom()) }

// IsInt reports whether z is known to be an integer.
func (s *Scope) IsInt(z Number) bool { return z.Im.IsZero() && s.isInt(z.Re) }

// Int returns z, which must be an exact integer.
func (s *Scope) Int(z Number) apnum.Int {
	x := s.Real(z)
	Require(Must(s.Rat(x).IsInt()), "the argument must be an integer")
	return s.numerator(x)
}
