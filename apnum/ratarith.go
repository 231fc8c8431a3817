package apnum

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Sums and products of reduced fractions cancel before they multiply, as in
// Knuth's section 4.5.1, which keeps the GCDs as short as the operands.

// Neg returns −x.
func (x Rat) Neg() Rat { return x.unary(func(_ call, x fraction) fraction { return x.negated() }) }

// Abs returns |x|.
func (x Rat) Abs() Rat {
	return x.unary(func(_ call, x fraction) fraction { return fraction{x.num.Abs.Signed(), x.den, x.manual} })
}

// Inv returns 1/x.
func (x Rat) Inv() Rat { return x.unary(func(_ call, x fraction) fraction { return x.inverted() }) }

// Add returns x + y.
func (x Rat) Add(y Rat) Rat { return x.binary(y, call.addFractions) }

// Sub returns x − y.
func (x Rat) Sub(y Rat) Rat {
	return x.binary(y, func(c call, x, y fraction) fraction { return c.addFractions(x, y.negated()) })
}

// Mul returns x·y.
func (x Rat) Mul(y Rat) Rat { return x.binary(y, call.mulFractions) }

// Quo returns x/y.
func (x Rat) Quo(y Rat) Rat {
	return x.binary(y, func(c call, x, y fraction) fraction { return c.mulFractions(x, y.inverted()) })
}

// Pow returns x^n, where 0^0 is 1.
func (x Rat) Pow(n int64) Rat {
	return x.unary(func(c call, x fraction) fraction {
		if n < 0 {
			x = x.inverted()
		}
		count := nat.Int64(n).Abs.Limb(0)
		c.Require(x.den.Log2() * float64(count))
		return fraction{c.Pow(x.num.Abs, count).WithSign(x.num.Neg && count%2 == 1), c.Pow(x.den, count), x.manual}
	})
}

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (x Rat) Cmp(y Rat) (int, error) {
	return ask(engineOf(x.num, y.num), func(c call) int {
		x, y := c.inRat(x), c.inRat(y)
		sign := x.num.Sign()
		if order := cmp.Compare(sign, y.num.Sign()); order != 0 || sign == 0 {
			return order
		}
		if gap := x.magnitude() - y.magnitude(); gap < -1 || gap > 1 {
			return sign * cmp.Compare(gap, 0)
		}
		if c.Cmp(x.den, y.den) == 0 {
			return c.CmpSigned(x.num, y.num)
		}
		return sign * c.Cmp(c.Mul(x.num.Abs, y.den), c.Mul(y.num.Abs, x.den))
	})
}

// magnitude returns a value within 1 of log₂|f|.
func (f fraction) magnitude() int64 { return f.num.Abs.BitLen() - f.den.BitLen() }

func (f fraction) negated() fraction { return fraction{f.num.Negated(), f.den, f.manual} }

func (f fraction) inverted() fraction { return newFraction(f.den.Signed(), f.num, f.manual) }

// cancel divides a and b by their GCD, and returns that too.
func (c call) cancel(a, b nat.Nat) (_, _, gcd nat.Nat) {
	if a.IsOne() || b.IsOne() {
		return a, b, nat.Word(1)
	}
	if gcd = c.GCD(a, b); gcd.IsOne() {
		return a, b, gcd
	}
	return c.QuoExact(a, gcd), c.QuoExact(b, gcd), gcd
}

func (c call) reduce(f fraction) fraction {
	f.num.Abs, f.den, _ = c.cancel(f.num.Abs, f.den)
	return f
}

func (c call) addFractions(x, y fraction) fraction {
	manual := x.manual || y.manual
	xRest, yRest, shared := x.den, y.den, nat.Word(1)
	if !manual {
		xRest, yRest, shared = c.cancel(x.den, y.den)
	}
	sum := c.SumProducts([]nat.Term{{X: x.num.Abs, Y: yRest, Neg: x.num.Neg}, {X: y.num.Abs, Y: xRest, Neg: y.num.Neg}})[0]
	sum.Abs, shared, _ = c.cancel(sum.Abs, shared)
	return fraction{sum, c.Mul(c.Mul(xRest, yRest), shared), manual}
}

func (c call) mulFractions(x, y fraction) fraction {
	manual := x.manual || y.manual
	if !manual {
		x.num.Abs, y.den, _ = c.cancel(x.num.Abs, y.den)
		y.num.Abs, x.den, _ = c.cancel(y.num.Abs, x.den)
	}
	return fraction{c.MulSigned(x.num, y.num), c.Mul(x.den, y.den), manual}
}
