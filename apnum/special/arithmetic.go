package special

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/analytic"
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// exactly returns the arithmetic of numerators, in which nothing is rounded.
func (c calc) exactly() ball.Arith { return c.At(ball.ModestExponent) }

// staysExact reports whether an operation on x and y gives a fraction.
func (c calc) staysExact(x, y *num) bool {
	return x.isExact() && y.isExact() && x.height()+y.height() <= c.room
}

// reduced returns top/den in lowest terms.
func (c calc) reduced(top ball.Point, den nat.Nat) *num {
	x, y := &top.X.Mid, &top.Y.Mid
	if x.Exp, y.Exp = 0, 0; den.IsOne() {
		return numOf(top, den)
	}
	common := c.S.GCD(den, x.Abs)
	if !common.IsOne() && !y.IsZero() {
		common = c.S.GCD(common, y.Abs)
	}
	if !common.IsOne() {
		x.Abs, y.Abs, den = c.S.QuoExact(x.Abs, common), c.S.QuoExact(y.Abs, common), c.S.QuoExact(den, common)
	}
	return numOf(top, den)
}

// reducedWords is reduced for words.
func reducedWords(n, d int64) *num {
	if d == 1 {
		return whole(n)
	}
	if d < 0 {
		n, d = -n, -d
	}
	common := gcd(max(n, -n), d)
	return fraction(n/common, d/common)
}

func gcd(a, b int64) int64 {
	for b > 1 {
		a, b = b, a%b
	}
	return max(a*(1-b), b)
}

// bothSmall returns the terms of x = a/b and y = c/d, if products of two of them fit a word.
func bothSmall(x, y *num) (a, b, c, d int64, ok bool) {
	if a, b, ok = x.small(); ok {
		c, d, ok = y.small()
	}
	return a, b, c, d, ok
}

func (c calc) scaledTop(x *num, factor nat.Nat) ball.Point {
	if factor.IsOne() {
		return x.top
	}
	return c.exactly().Times(x.top, ball.Natural(factor).Ball())
}

func (c calc) add(x, y *num) *num {
	if n, d, m, e, ok := bothSmall(x, y); ok {
		return reducedWords(n*e+m*d, d*e)
	}
	switch {
	case y.isZero():
		return x
	case x.isZero():
		return y
	case c.staysExact(x, y) || x.isExact() && y.isExact() && min(x.height(), y.height()) <= 64:
		return c.reduced(c.exactly().AddPoints(c.scaledTop(x, y.den), c.scaledTop(y, x.den)), c.S.Mul(x.den, y.den))
	}
	if z := c.direct(adding, x, y); z != nil {
		return z
	}
	return inexact(c.AddPoints(c.point(x), c.point(y)))
}

func (c calc) sub(x, y *num) *num {
	if (!x.isExact() || !y.isExact()) && !x.isZero() && !y.isZero() {
		if z := c.direct(subtracting, x, y); z != nil {
			return z
		}
	}
	return c.add(x, neg(y))
}

// plus returns x + n.
func (c calc) plus(x *num, n int64) *num { return c.add(x, whole(n)) }

// from returns n − x.
func (c calc) from(n int64, x *num) *num { return c.sub(whole(n), x) }

// mul returns the product of all its operands.
func (c calc) mul(x *num, others ...*num) *num {
	for _, y := range others {
		x = c.times(x, y)
	}
	return x
}

func (c calc) times(x, y *num) *num {
	if n, d, m, e, ok := bothSmall(x, y); ok {
		return reducedWords(n*m, d*e)
	}
	switch {
	case x.isZero() || y.isZero():
		return whole(0)
	case y.d == 1 && y.n == 1:
		return x
	case x.d == 1 && x.n == 1:
		return y
	case c.staysExact(x, y):
		return c.reduced(c.exactly().MulPoints(x.top, y.top), c.S.Mul(x.den, y.den))
	case x.isExact() && !y.isExact():
		x, y = y, x
	}
	if z := c.direct(multiplying, x, y); z != nil {
		return z
	}
	if y.isExact() && !y.den.IsOne() && c.Prec > 1024+4*y.height() { // two passes beat a long product
		return inexact(c.Over(c.MulPoints(c.point(x), y.top), ball.Natural(y.den).Ball()))
	}
	return inexact(c.MulPoints(c.point(x), c.point(y)))
}

func (c calc) sqr(x *num) *num { return c.times(x, x) }

func (c calc) quo(x, y *num) *num {
	if y.isZero() {
		nat.Check(nat.ErrDivisionByZero)
	}
	if n, d, m, e, ok := bothSmall(x, y); ok {
		return reducedWords(n*e, d*m)
	}
	switch {
	case y.d == 1 && y.n == 1:
		return x
	case c.staysExact(x, y) && y.isReal():
		top := c.scaledTop(x, y.den)
		if y.top.X.Mid.Neg {
			top = top.Negated()
		}
		return c.reduced(top, c.S.Mul(x.den, y.top.X.Mid.Abs))
	case c.staysExact(x, y):
		return c.quo(c.times(x, conj(y)), c.re(c.times(y, conj(y))))
	case x.isZero():
		requireCertain(!y.top.Below().IsZero())
		return x
	}
	if z := c.direct(dividing, x, y); z != nil {
		return z
	}
	if y.isExact() && !y.den.IsOne() {
		return inexact(c.QuoPoints(c.Times(c.point(x), ball.Natural(y.den).Ball()), y.top))
	}
	return inexact(c.QuoPoints(c.point(x), c.point(y)))
}

func (c calc) inv(x *num) *num { return c.quo(whole(1), x) }

// over returns x/n.
func (c calc) over(x *num, n int64) *num { return c.quo(x, whole(n)) }

// ldexp returns x·2^n, for a small n if x is exact.
func (c calc) ldexp(x *num, n int64) *num {
	switch exp := x.top.X.Mid.Exp; {
	case !x.isExact() && x.isReal() && max(exp, -exp, n, -n) < ball.ModestExponent:
		z := *x
		z.top.X.Mid.Exp, z.top.X.Rad = exp+n, z.top.X.Rad.Scaled(n)
		return &z
	case !x.isExact():
		return inexact(x.top.Scaled(n))
	case n < 0:
		return c.over(x, 1<<-n)
	}
	return c.times(x, whole(1<<n))
}

func (c calc) half(x *num) *num  { return c.ldexp(x, -1) }
func (c calc) twice(x *num) *num { return c.ldexp(x, 1) }

func neg(x *num) *num {
	if x.d != 0 {
		return fraction(-int64(x.n), int64(x.d))
	}
	z := *x
	re, im := &z.top.X.Mid, &z.top.Y.Mid
	re.Neg, im.Neg = !re.Neg && !re.Abs.IsZero(), !im.Neg && !im.Abs.IsZero()
	return &z
}

func conj(x *num) *num   { return numOf(x.top.Conj(), x.den) }
func timesI(x *num) *num { return numOf(x.top.Conj().Swapped(), x.den) }
func overI(x *num) *num  { return numOf(x.top.Swapped().Conj(), x.den) }

func negIf(negate bool, x *num) *num {
	if negate {
		return neg(x)
	}
	return x
}

func (c calc) re(x *num) *num {
	switch {
	case x.isReal():
		return x
	case x.isExact():
		return c.reduced(x.top.X.Point(), x.den)
	}
	return inexact(x.top.X.Point())
}

func (c calc) im(x *num) *num { return c.re(overI(x)) }

// realIf drops the imaginary part of a result that is known to be real.
func (c calc) realIf(isReal bool, x *num) *num {
	if isReal {
		return c.re(x)
	}
	return x
}

// withImag replaces the imaginary part of x by the real number y.
func (c calc) withImag(x, y *num) *num { return c.add(c.re(x), timesI(y)) }

// powInt returns x^n.
func (c calc) powInt(x *num, n int64) *num {
	switch n {
	case 1:
		return x
	case -1:
		return c.inv(x)
	}
	count := uint64(max(n, -n))
	if !x.isExact() || !c.affords(float64(count)*float64(x.height())) && x.height() > 1 {
		return inexact(analytic.PowInt(c.Arith, c.more(float64(bits.Len64(count))).point(x), n))
	}
	power := whole(1)
	for i := bits.Len64(count) - 1; i >= 0; i-- {
		if power = c.sqr(power); count>>i&1 == 1 {
			power = c.times(power, x)
		}
	}
	if n < 0 {
		return c.inv(power)
	}
	return power
}
