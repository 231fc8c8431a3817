package ball

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum"
)

// A Real is a fraction or a ball. The zero Real is exactly 0.
type Real struct {
	sign  int       // of the fraction or the midpoint
	exact apnum.Rat // unless there is a ball
	ball  *ball
}

type ball struct {
	mid          apnum.Float
	size, radius bound // above |mid|, and above its distance from the truth
}

// IsExact reports whether x is a fraction.
func (x Real) IsExact() bool { return x.ball == nil }

// IsZero reports whether x is known to be 0.
func (x Real) IsZero() bool { return x.IsExact() && x.sign == 0 }

func (x Real) clone() Real {
	switch {
	case x.IsZero():
	case x.IsExact():
		x.exact = x.exact.Clone()
	default:
		x.ball = &ball{x.ball.mid.Clone(), x.ball.size, x.ball.radius}
	}
	return x
}

func (x Real) release() {
	if x.exact.Release(); !x.IsExact() {
		x.ball.mid.Release()
	}
}

// FromRat takes over the fraction x.
func (s *Scope) FromRat(x apnum.Rat) Real {
	if sign := Must(Keep(s, x).Sign()); sign != 0 {
		return Real{sign: sign, exact: x}
	}
	return Real{}
}

// FromInt takes over the integer x.
func (s *Scope) FromInt(x apnum.Int) Real { return s.FromRat(Keep(s, x).Rat()) }

// FromFloat takes over x, the correctly rounded result of one operation.
func (s *Scope) FromFloat(x apnum.Float) Real { return s.around(x, bound{}) }

// Point takes over x as a ball of radius 0.
func (s *Scope) Point(x apnum.Float) Real {
	return s.around(Keep(s, x).WithPrecision(apnum.Exact), bound{})
}

func (s *Scope) integer(n int64) Real { return s.FromInt(s.Engine.Int(n)) }

// Rat returns the fraction x, which stays its owner's.
func (s *Scope) Rat(x Real) apnum.Rat {
	Require(x.IsExact(), "the argument must be exact; floor and round give exact integers")
	if x.IsZero() {
		return s.Engine.Int(0).Rat()
	}
	return x.exact
}

// around takes over mid, and adds to radius the error of the rounding that made it.
func (s *Scope) around(mid apnum.Float, radius bound) Real {
	size := sizeOf(Keep(s, mid))
	if Must(mid.Rounded()) {
		radius = radius.plus(size.ldexp(-int64(Must(mid.Precision()))))
	}
	if size.isZero() && radius.isZero() {
		return Real{}
	}
	if radius.less(size) && !size.less(radius.ldexp(32)) { // not the noise of a cancellation
		s.NoteScale(max(size.exp, -size.exp))
	}
	return Real{sign: Must(mid.Sign()), ball: &ball{mid, size, radius}}
}

// enclose returns x as a ball whose midpoint has the working precision.
func (s *Scope) enclose(x Real) ball {
	switch {
	case x.IsZero():
		return ball{mid: s.Engine.Float(0).WithPrecision(s.Precision)}
	case x.IsExact():
		s.NoteScale(s.height(x))
		return *s.FromFloat(x.exact.Float(s.Precision)).ball
	case Must(x.ball.mid.Precision()) != s.Precision:
		return *s.around(x.ball.mid.WithPrecision(s.Precision), x.ball.radius).ball
	}
	return *x.ball
}

// blur returns x as a ball, unless it is exactly zero.
func (s *Scope) blur(x Real) Real {
	if x.IsZero() {
		return x
	}
	b := s.enclose(x)
	return Real{sign: x.sign, ball: &b}
}

// height returns the bits in the longer of a fraction's two terms.
func (s *Scope) height(x Real) int64 {
	r := s.Rat(x)
	return max(Must(Keep(s, r.Num()).BitLen()), Must(Keep(s, r.Denom()).BitLen()))
}

// most returns an upper bound on the absolute values in b.
func (b ball) most() bound { return b.size.plus(b.radius) }

// least returns a lower bound on the absolute values in b. It is zero unless
// the radius is less than a quarter of the midpoint.
func (b ball) least() bound {
	if b.radius.ldexp(2).less(b.size) {
		return bound{b.size.frac, b.size.exp - 1}
	}
	return bound{}
}

// straddles reports whether x's sign is in doubt.
func (x Real) straddles() bool { return !x.IsExact() && x.ball.least().isZero() }

// isPositive reports whether x is certainly above 0.
func (x Real) isPositive() bool { return x.sign > 0 && !x.straddles() }

func (s *Scope) neg(x Real) Real {
	switch {
	case x.IsZero():
		return x
	case x.IsExact():
		return s.FromRat(x.exact.Neg())
	}
	return s.around(x.ball.mid.Neg(), x.ball.radius)
}

// abs is right for a ball that holds zero too, as |·| moves no two points apart.
func (s *Scope) abs(x Real) Real {
	if x.sign < 0 {
		return s.neg(x)
	}
	return x
}

func (s *Scope) add(x, y Real) Real {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.IsExact() && y.IsExact():
		return s.FromRat(x.exact.Add(y.exact))
	}
	a, b := s.enclose(x), s.enclose(y)
	return s.around(a.mid.Add(b.mid), a.radius.plus(b.radius))
}

func (s *Scope) sub(x, y Real) Real { return s.add(x, s.neg(y)) }

func (s *Scope) mul(x, y Real) Real {
	switch {
	case x.IsZero() || y.IsZero():
		return Real{}
	case x.IsExact() && y.IsExact():
		return s.FromRat(x.exact.Mul(y.exact))
	}
	a, b := s.enclose(x), s.enclose(y)
	return s.around(a.mid.Mul(b.mid), a.most().times(b.radius).plus(b.size.times(a.radius)))
}

// quo uses (a+α)/(b+β) − a/b = (α − β·a/b) / (b+β).
func (s *Scope) quo(x, y Real) Real {
	switch {
	case y.IsZero():
		Check(apnum.ErrDivisionByZero)
	case y.straddles():
		s.doubt("a divisor", y)
	case x.IsZero():
		return x
	case x.IsExact() && y.IsExact():
		return s.FromRat(x.exact.Quo(y.exact))
	}
	a, b := s.enclose(x), s.enclose(y)
	if b.least().isZero() { // by the rounding in enclose
		s.doubt("a divisor", y)
	}
	q := a.mid.Quo(b.mid)
	return s.around(q, a.radius.plus(b.radius.times(sizeOf(q))).over(b.least()))
}

// Sign returns −1, 0 or 1.
func (s *Scope) Sign(x Real) int {
	if x.straddles() {
		s.doubt("a number whose sign is needed", x)
	}
	return x.sign
}

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (s *Scope) Cmp(x, y Real) int {
	if x.IsExact() && y.IsExact() {
		if x.sign != y.sign || x.sign == 0 {
			return cmp.Compare(x.sign, y.sign)
		}
		return Must(x.exact.Cmp(y.exact))
	}
	difference := s.sub(x, y)
	if difference.straddles() {
		s.doubt("the difference of two numbers being compared", difference)
	}
	return difference.sign
}

// Extreme returns the greater of x and y if side is 1, and the lesser if it is −1.
// Where their order is in doubt, it is (x + y ± |x − y|)/2.
func (s *Scope) Extreme(x, y Real, side int) Real {
	difference := s.sub(x, y)
	switch {
	case difference.straddles():
		return s.mul(s.half(), s.add(s.add(x, y), s.mul(s.integer(int64(side)), s.abs(difference))))
	case difference.sign == side:
		return x
	}
	return y
}
