package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Neg returns −x.
func (x Float) Neg() Float { return Float{x.mant.Neg(), x.exp, x.prec, false} }

// Abs returns |x|.
func (x Float) Abs() Float { return Float{x.mant.Abs(), x.exp, x.prec, false} }

// Add returns x + y.
func (x Float) Add(y Float) Float {
	if z, ok := x.addShort(y, false); ok {
		return z
	}
	return x.binary(y, ball.Arith.RoundSum)
}

// Sub returns x − y.
func (x Float) Sub(y Float) Float {
	if z, ok := x.addShort(y, true); ok {
		return z
	}
	return x.binary(y, func(a ball.Arith, x, y ball.Dyadic) ball.Result { return a.RoundSum(x, y.Negated()) })
}

// Mul returns x·y.
func (x Float) Mul(y Float) Float {
	if z, ok := x.mulShort(y); ok {
		return z
	}
	return x.binary(y, func(a ball.Arith, x, y ball.Dyadic) ball.Result { return a.Settle(elementary.Product(x, y)) })
}

// Sqr returns x².
func (x Float) Sqr() Float { return x.Mul(x) }

// Quo returns x/y.
func (x Float) Quo(y Float) Float {
	if z, ok := x.quoShort(y); ok {
		return z
	}
	return x.binary(y, func(a ball.Arith, x, y ball.Dyadic) ball.Result { return a.Settle(elementary.Quotient(x, y)) })
}

// Inv returns 1/x.
func (x Float) Inv() Float {
	if z, ok := x.engine().Float(1).quoShort(x); ok {
		return z
	}
	return x.PowInt(-1)
}

// Sqrt returns √x.
func (x Float) Sqrt() Float { return x.Root(2) }

// Cbrt returns the real cube root of x.
func (x Float) Cbrt() Float { return x.Root(3) }

// Root returns x^(1/n), for any n but 0. A negative x needs an odd n.
func (x Float) Root(n int64) Float { return x.root(n, n < 0) }

// InvRoot returns x^(−1/n), with the limits of [Float.Root].
func (x Float) InvRoot(n int64) Float { return x.root(n, n > 0) }

func (x Float) root(n int64, inverse bool) Float {
	return x.unary(func(a ball.Arith, x ball.Dyadic) ball.Result {
		require(n != 0, "a root of order 0")
		require(!x.Neg || n%2 != 0, "an even root of a negative number")
		if x.IsZero() {
			return powerOfZero(inverse)
		}
		return withSign(a.Settle(elementary.Root(x.WithSign(false), nat.Int64(n).Abs.Limb(0), inverse)), x.Neg)
	})
}

func powerOfZero(inverse bool) ball.Result {
	if inverse {
		nat.Check(ErrDivisionByZero)
	}
	return ball.Result{}
}

func withSign(z ball.Result, neg bool) ball.Result {
	z.Dyadic = z.WithSign(neg)
	return z
}

// PowInt returns x^n, where 0^0 is 1.
func (x Float) PowInt(n int64) Float {
	return x.unary(func(a ball.Arith, x ball.Dyadic) ball.Result { return floatPower(a, x, a.Reduce(ball.Int(n))) })
}

// Pow returns x^y, where 0^0 is 1. A negative x needs a y that is an integer.
func (x Float) Pow(y Float) Float { return x.binary(y, floatPower) }

func floatPower(a ball.Arith, x, y ball.Dyadic) ball.Result {
	require(!x.Neg || y.Exp >= 0, "a fractional power of a negative number")
	switch {
	case y.IsZero():
		return ball.Result{Dyadic: ball.Int(1)}
	case x.IsZero():
		return powerOfZero(y.Neg)
	}
	return withSign(a.Settle(elementary.Power(a, x.WithSign(false), y)), x.Neg && y.Exp == 0)
}

// Trunc returns x rounded to an integer towards zero.
func (x Float) Trunc() Float { return x.integer(func(ball.Dyadic) bool { return false }) }

// Floor returns the greatest integer that is not above x.
func (x Float) Floor() Float { return x.integer(func(x ball.Dyadic) bool { return x.Neg }) }

// Ceil returns the least integer that is not below x.
func (x Float) Ceil() Float { return x.integer(func(x ball.Dyadic) bool { return !x.Neg }) }

// Round returns the integer nearest to x, with ties away from zero.
func (x Float) Round() Float {
	return x.integer(func(x ball.Dyadic) bool { return x.Abs.Bit(-x.Exp - 1) })
}

// integer rounds a fraction to an integer, which always fits its precision.
func (x Float) integer(awayFromZero func(ball.Dyadic) bool) Float {
	return x.unary(func(a ball.Arith, x ball.Dyadic) ball.Result {
		whole := a.Chop(x, 0)
		if x.Exp < 0 && awayFromZero(x) {
			whole = a.Sum(whole, ball.Int(int64(x.Sign())))
		}
		return a.Round(whole)
	})
}

// Modf returns the integer and fractional parts of x, both with its sign.
func (x Float) Modf() (whole, fraction Float) {
	return x.twoResults(func(a ball.Arith, x ball.Dyadic) (_, _ ball.Result) {
		return a.Round(a.Chop(x, 0)), a.Round(a.Tail(x, 0))
	})
}

// Fmod returns x − n·y, where n is x/y rounded towards zero. Its time does not
// grow with the exponent of x, but with the logarithm of that.
func (x Float) Fmod(y Float) Float {
	return x.binary(y, func(a ball.Arith, x, y ball.Dyadic) ball.Result {
		if y.IsZero() {
			nat.Check(ErrDivisionByZero)
		}
		if x.Top() < y.Top() {
			return a.Round(x)
		}
		unit := min(x.Exp, y.Exp)
		gap, modulus := uint64(x.Exp)-uint64(unit), a.Fixed(y, unit).Abs
		var scaled nat.Nat
		if gap/16 <= uint64(modulus.BitLen()) {
			scaled = a.S.Shl(x.Abs, int64(gap))
		} else {
			scaled = a.S.Mul(x.Abs, a.S.PowMod(nat.Word(2), nat.Word(gap), modulus))
		}
		return a.Round(ball.Natural(a.S.Mod(scaled, modulus)).WithSign(x.Neg).Scaled(unit))
	})
}
