package apnum

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Float returns n, which is exact.
func (e *Engine) Float(n int64) Float {
	twos := bits.TrailingZeros64(uint64(n)) % 64
	return Float{mant: e.Int(n >> twos), exp: int64(twos), prec: Exact}
}

// FloatFromFloat64 returns the value of f, which is exact: 0.1 is not a tenth.
func (e *Engine) FloatFromFloat64(f float64) Float {
	return e.computeFloat(Exact, func(_ call, a ball.Arith) ball.Result {
		mantissa, exponent := splitFloat64(f)
		return a.Round(ball.Dyadic{Signed: mantissa, Exp: exponent})
	})
}

// FloatFromBig returns the value of f, with its precision. A zero of precision 0 is exact.
func (e *Engine) FloatFromBig(f *big.Float) Float {
	p := Exact
	if f != nil && f.Prec() > 0 {
		p = Precision(f.Prec())
	}
	return e.computeFloat(p, func(c call, a ball.Arith) ball.Result {
		require(f != nil && !f.IsInf(), "a nil or infinite *big.Float")
		var fraction big.Float
		length := int(f.MinPrec())
		exponent := f.MantExp(&fraction) - length
		mantissa, _ := fraction.SetMantExp(&fraction, length).Int(nil)
		return a.Round(ball.Dyadic{Signed: c.fromBig(mantissa), Exp: int64(exponent)})
	})
}

// Float returns x, which is exact.
func (x Int) Float() Float {
	if z, ok := (Float{mant: x}).roundShort(Exact); ok {
		return z
	}
	return engineOf(x).computeFloat(Exact, func(c call, a ball.Arith) ball.Result {
		return a.Round(ball.Dyadic{Signed: c.in(x)})
	})
}

// Float returns x rounded to precision p.
func (x Rat) Float(p Precision) Float {
	return engineOf(x.num).computeFloat(p, func(c call, a ball.Arith) ball.Result {
		x := c.inRat(x)
		return a.Settle(elementary.Quotient(a.Reduce(ball.Dyadic{Signed: x.num}), a.Reduce(ball.Natural(x.den))))
	})
}

// Int returns x rounded towards zero.
func (x Float) Int() Int {
	return x.engine().compute(func(c call) nat.Signed { return c.arith(Exact).Fixed(c.inFloat(x), 0) })
}

// Scaled returns ⌊x·2^n⌋, which is x in fixed point with n bits after the point.
func (x Float) Scaled(n int64) Int {
	return x.engine().compute(func(c call) nat.Signed {
		x := c.inFloat(x).Scaled(n)
		return c.shift(x.Signed, x.Exp)
	})
}

// Rat returns the value of x.
func (x Float) Rat() Rat {
	return x.engine().computeRat(func(c call) fraction {
		x := c.inFloat(x)
		return fraction{num: c.shift(x.Signed, max(x.Exp, 0)), den: c.PowerOfTwo(max(-x.Exp, 0))}
	})
}

// Float64 returns the float64 nearest to x, as [Int.Float64] does.
func (x Float) Float64() (float64, error) {
	return finite(ask(x.engine(), func(c call) float64 { return c.nearestFloat64(c.in(x.mant), x.exp) }))
}

// Big returns x as a big.Float with its precision, or with the bits that it has,
// and at least 64, if it is exact. It fails with [ErrTooLarge] as [Int.Big] does,
// and if the exponent or the precision is beyond package big.
func (x Float) Big() (*big.Float, error) {
	p := x.precision()
	return ask(x.engine(), func(c call) *big.Float {
		x := c.inFloat(x)
		if p == Exact {
			p = Precision(max(x.Abs.BitLen(), 64))
		}
		if p > big.MaxExp || !x.IsZero() && (x.Top() > big.MaxExp || x.Top() < big.MinExp) {
			nat.Check(fmt.Errorf("%w for a big.Float", ErrTooLarge))
		}
		z := new(big.Float).SetPrec(uint(p)).SetInt(c.toBig(x.Signed))
		return z.SetMantExp(z, int(x.Exp))
	})
}
