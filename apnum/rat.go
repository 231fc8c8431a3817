package apnum

import (
	"cmp"
	"math/big"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Rat is a fraction with a positive denominator, or the error that took its
// place. It is in lowest terms unless automatic reduction has been switched off.
// Like an [Int], it is immutable. The zero Rat is 0.
type Rat struct {
	num, den Int // the zero Int as den stands for 1
	manual   bool
}

// A fraction is a Rat during a call.
type fraction struct {
	num    nat.Signed
	den    nat.Nat
	manual bool // it may have a common factor, and results keep theirs
}

func (c call) inRat(x Rat) fraction {
	f := fraction{c.in(x.num), c.in(x.den).Abs, x.manual}
	if x.den.v == nil {
		f.den = nat.Word(1)
	}
	return f
}

func (c call) outRat(f fraction) Rat { return Rat{c.out(f.num), c.out(f.den.Signed()), f.manual} }

func (e *Engine) computeRat(operation func(c call) fraction) (z Rat) {
	if err := e.run(func(c call) { z = c.outRat(operation(c)) }); err != nil {
		return Rat{num: failed(e, err)}
	}
	return z
}

func (x Rat) unary(op func(c call, x fraction) fraction) Rat {
	return engineOf(x.num).computeRat(func(c call) fraction { return op(c, c.inRat(x)) })
}

func (x Rat) binary(y Rat, op func(c call, x, y fraction) fraction) Rat {
	return engineOf(x.num, y.num).computeRat(func(c call) fraction { return op(c, c.inRat(x), c.inRat(y)) })
}

// newFraction moves the sign to the numerator.
func newFraction(num, den nat.Signed, manual bool) fraction {
	if den.Abs.IsZero() {
		nat.Check(ErrDivisionByZero)
	}
	return fraction{num.Abs.WithSign(num.Neg != den.Neg), den.Abs, manual}
}

// Rat returns num/den in lowest terms.
func (e *Engine) Rat(num, den Int) Rat {
	return e.computeRat(func(c call) fraction { return c.reduce(newFraction(c.in(num), c.in(den), false)) })
}

// CoprimeRat is [Engine.Rat] without the GCD, for a caller who knows that num
// and den have no common factor.
func (e *Engine) CoprimeRat(num, den Int) Rat {
	return e.computeRat(func(c call) fraction { return newFraction(c.in(num), c.in(den), false) })
}

// UnreducedRat returns num/den as it stands, with automatic reduction off.
func (e *Engine) UnreducedRat(num, den Int) Rat {
	return e.computeRat(func(c call) fraction { return newFraction(c.in(num), c.in(den), true) })
}

// Rat returns x/1.
func (x Int) Rat() Rat { return Rat{num: x}.Clone() }

// RatFromBig returns the value of r.
func (e *Engine) RatFromBig(r *big.Rat) Rat {
	return e.computeRat(func(c call) fraction {
		require(r != nil, "a nil *big.Rat")
		return newFraction(c.fromBig(r.Num()), c.fromBig(r.Denom()), false)
	})
}

// RatFromFloat64 returns the exact value of f.
func (e *Engine) RatFromFloat64(f float64) Rat {
	return e.computeRat(func(c call) fraction {
		mantissa, exponent := splitFloat64(f)
		return c.reduce(fraction{num: c.shift(mantissa, max(exponent, 0)), den: c.PowerOfTwo(max(-exponent, 0))})
	})
}

// Err returns the first error of the operations that led to x, or why x can no
// longer be used.
func (x Rat) Err() error { return cmp.Or(x.num.Err(), x.den.Err()) }

// Release frees x, as [Int.Release] does.
func (x Rat) Release() {
	x.num.Release()
	x.den.Release()
}

// Clone returns x with a lifetime of its own.
func (x Rat) Clone() Rat { return x.unary(func(_ call, x fraction) fraction { return x }) }

// AutoReduce returns x with automatic reduction on, which reduces it, or off.
// A result has it off if any operand has. Skipping the GCDs of a long chain and
// calling [Rat.Reduce] once can be far faster.
func (x Rat) AutoReduce(on bool) Rat {
	return x.unary(func(c call, x fraction) fraction {
		if on && x.manual {
			x = c.reduce(x)
		}
		x.manual = !on
		return x
	})
}

// Reduce returns x in lowest terms. It leaves automatic reduction as it is.
func (x Rat) Reduce() Rat {
	return x.unary(func(c call, x fraction) fraction {
		if x.manual {
			return c.reduce(x)
		}
		return x
	})
}

func (x Rat) toInt(op func(c call, x fraction) nat.Signed) Int {
	return engineOf(x.num).compute(func(c call) nat.Signed { return op(c, c.inRat(x)) })
}

// Num returns the numerator, which has the sign of x.
func (x Rat) Num() Int { return x.toInt(func(_ call, x fraction) nat.Signed { return x.num }) }

// Denom returns the denominator, which is positive.
func (x Rat) Denom() Int {
	return x.toInt(func(_ call, x fraction) nat.Signed { return x.den.Signed() })
}

// Floor returns the greatest integer that is not above x.
func (x Rat) Floor() Int {
	return x.toInt(func(c call, x fraction) nat.Signed { return c.div(x.num, x.den.Signed()) })
}

// Ceil returns the least integer that is not below x.
func (x Rat) Ceil() Int {
	return x.toInt(func(c call, x fraction) nat.Signed { return c.div(x.num.Negated(), x.den.Signed()).Negated() })
}

// Trunc returns x rounded towards zero.
func (x Rat) Trunc() Int {
	return x.toInt(func(c call, x fraction) nat.Signed { return c.Quo(x.num.Abs, x.den).WithSign(x.num.Neg) })
}

// Sign returns −1, 0 or 1.
func (x Rat) Sign() (int, error) { return x.num.Sign() }

// IsInt reports whether x is an integer.
func (x Rat) IsInt() (bool, error) {
	return ask(engineOf(x.num), func(c call) bool {
		x := c.inRat(x)
		return x.den.IsOne() || x.manual && c.Mod(x.num.Abs, x.den).IsZero()
	})
}

// Location returns [OnDisk] if the numerator or the denominator is there.
func (x Rat) Location() (Location, error) {
	num, numErr := x.num.Location()
	den, denErr := x.den.Location()
	return max(num, den), cmp.Or(numErr, denErr)
}

// Relocate returns x in the given place, as [Int.Relocate] does.
func (x Rat) Relocate(to Location) Rat {
	z := Rat{num: x.num.Relocate(to), manual: x.manual}
	if z.Err() != nil {
		return z
	}
	z.den = x.den.Relocate(to)
	if err := z.Err(); err != nil {
		z.Release()
		return Rat{num: failed(engineOf(x.num), err)}
	}
	return z
}

// Big returns x as a big.Rat, with the limit of [Int.Big].
func (x Rat) Big() (*big.Rat, error) {
	return ask(engineOf(x.num), func(c call) *big.Rat {
		x := c.inRat(x)
		if x.manual {
			x = c.reduce(x)
		}
		// Setting the parts in place spares math/big's quadratic GCD.
		z := big.NewRat(1, 2)
		z.Num().Set(c.toBig(x.num))
		z.Denom().Set(c.toBig(x.den.Signed()))
		return z
	})
}

// Float64 returns the float64 nearest to x, as [Int.Float64] does.
func (x Rat) Float64() (float64, error) {
	return finite(ask(engineOf(x.num), func(c call) float64 {
		x := c.inRat(x)
		shift := 64 + x.den.BitLen() - x.num.Abs.BitLen()
		q, r := c.DivMod(c.Shl(x.num.Abs, max(shift, 0)), c.Shl(x.den, max(-shift, 0)))
		inexact := uint64(min(r.Len(), 1))
		return c.nearestFloat64(c.MulAddWord(q, 2, inexact).WithSign(x.num.Neg), -shift-1)
	}))
}
