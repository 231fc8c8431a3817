package ball

import (
	"cmp"
	"math"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Dyadic is the exact number ±Abs·2^Exp.
type Dyadic struct {
	nat.Signed
	Exp int64
}

// Int returns n.
func Int(n int64) Dyadic { return Dyadic{Signed: nat.Int64(n)} }

// Natural returns n.
func Natural(n nat.Nat) Dyadic { return Dyadic{Signed: n.Signed()} }

// FromFloat64 returns f, which must be finite.
func FromFloat64(f float64) Dyadic {
	fraction, exponent := math.Frexp(f)
	return Dyadic{nat.Int64(int64(fraction * (1 << 53))), int64(exponent - 53)}
}

// IsZero reports whether x is 0.
func (x Dyadic) IsZero() bool { return x.Abs.IsZero() }

// IsOne reports whether x, which must be reduced, is 1.
func (x Dyadic) IsOne() bool { return x.Abs.IsOne() && x.Exp == 0 && !x.Neg }

// Top returns the least e with |x| < 2^e, which is far out of range for 0.
func (x Dyadic) Top() int64 {
	if x.IsZero() {
		return -saturation
	}
	return x.Exp + x.Abs.BitLen()
}

// WithSign returns the view ±|x|.
func (x Dyadic) WithSign(neg bool) Dyadic { return Dyadic{x.Abs.WithSign(neg), x.Exp} }

// Negated returns the view −x.
func (x Dyadic) Negated() Dyadic { return x.WithSign(!x.Neg) }

// Scaled returns the view x·2^n.
func (x Dyadic) Scaled(n int64) Dyadic {
	if x.IsZero() {
		return Dyadic{}
	}
	return Dyadic{x.Signed, addExponents(x.Exp, n)}
}

// fraction returns about |x|/2^Top.
func (x Dyadic) fraction() float64 { return float64(x.Abs.Leading()) * 0x1p-64 }

// Above returns a bound of at least |x|.
func (x Dyadic) Above() Bound { return newBound(x.fraction()*upwards, x.Top()) }

// AsBound is [Dyadic.Above], but exact if x is as short as a bound.
func (x Dyadic) AsBound() Bound {
	if x.Abs.BitLen() > 53 {
		return x.Above()
	}
	return newBound(x.fraction(), x.Top())
}

// below returns a bound of at most |x|.
func (x Dyadic) below() Bound { return newBound(x.fraction()*downwards, min(x.Top(), innerLimit)) }

// Float64 returns about x, which may be 0 or infinite as a float64.
func (x Dyadic) Float64() float64 {
	return float64(x.Sign()) * math.Ldexp(x.fraction(), int(min(max(x.Top(), -beyondFloat64), beyondFloat64)))
}

// Log2 returns about the binary logarithm of |x|.
func (x Dyadic) Log2() float64 { return float64(x.Top()) + math.Log2(x.fraction()) }

// Reduce returns x with an odd mantissa, which is the form of all results.
func (a Arith) Reduce(x Dyadic) Dyadic {
	twos := a.S.TrailingZeros(x.Abs)
	return Dyadic{a.S.Shr(x.Abs, twos).WithSign(x.Neg), x.Exp}.Scaled(twos)
}

// Sum returns x + y exactly, however far apart they are.
func (a Arith) Sum(x, y Dyadic) Dyadic {
	if x.IsZero() || !y.IsZero() && x.Exp < y.Exp {
		x, y = y, x
	}
	if y.IsZero() {
		return Dyadic{a.S.Share(x.Abs).WithSign(x.Neg), x.Exp}
	}
	gap := addExponents(x.Exp, -y.Exp)
	a.S.Require(float64(gap))
	// Only a gap that is not whole limbs takes a shift, and the shorter one gets it.
	switch odd := gap % 64; {
	case odd == 0:
	case x.Abs.Len() <= y.Abs.Len():
		x.Abs = a.S.Shl(x.Abs, odd)
		defer a.S.Drop(x.Abs)
	default:
		y.Abs, y.Exp, gap = a.S.Shl(y.Abs, 64-odd), y.Exp-(64-odd), gap+64
		defer a.S.Drop(y.Abs)
	}
	if x.Neg == y.Neg {
		return Dyadic{a.S.AddAt(y.Abs, x.Abs, gap/64).WithSign(y.Neg), y.Exp}
	}
	difference := a.S.DiffAt(y.Abs, x.Abs, gap/64)
	return Dyadic{difference.Abs.WithSign(difference.Neg != y.Neg), y.Exp}
}

// Product returns x·y exactly.
func (a Arith) Product(x, y Dyadic) Dyadic {
	return Dyadic{a.S.MulSigned(x.Signed, y.Signed), x.Exp}.Scaled(y.Exp)
}

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (a Arith) Cmp(x, y Dyadic) int {
	if order := cmp.Or(cmp.Compare(x.Sign(), y.Sign()), x.Sign()*cmp.Compare(x.Top(), y.Top())); order != 0 {
		return order
	}
	a = a.Open()
	defer a.Close()
	return a.S.CmpSigned(a.Fixed(x, min(x.Exp, y.Exp)), a.Fixed(y, min(x.Exp, y.Exp)))
}

// Fixed returns x/2^unit, rounded towards zero.
func (a Arith) Fixed(x Dyadic, unit int64) nat.Signed {
	return a.S.Shl(x.Abs, addExponents(x.Exp, -unit)).WithSign(x.Neg)
}

// Chop returns x rounded towards zero to a multiple of 2^unit.
func (a Arith) Chop(x Dyadic, unit int64) Dyadic {
	unit = max(unit, x.Exp)
	return Dyadic{Signed: a.Fixed(x, unit)}.Scaled(unit)
}

// Tail returns what [Arith.Chop] drops.
func (a Arith) Tail(x Dyadic, unit int64) Dyadic {
	return Dyadic{Signed: a.S.Bits(x.Abs, 0, addExponents(unit, -x.Exp)).WithSign(x.Neg)}.Scaled(x.Exp)
}
