package num

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// A Real is a fraction or a ball. The zero Real is exactly 0.
type Real struct {
	form     form
	sign     int // 0 also for a ball whose sign is in doubt
	fraction apnum.Rat
	ball     apnum.Ball
}

type form uint8

const (
	exact form = iota
	// An inexact function has happened on a fraction, as log2(8) does. It counts as
	// inexact and is shown in digits, but it decides floors and comparisons.
	inDigits
	inBall
)

// longestInDigits is the most bits with which an inexact result stays a fraction.
const longestInDigits = 1 << 16

// IsExact reports whether x is a fraction that came by exact steps.
func (x Real) IsExact() bool { return x.form == exact }

// IsFraction reports whether x is known as a fraction, even if by an inexact function.
func (x Real) IsFraction() bool { return x.form != inBall }

// IsZero reports whether x is an exact 0.
func (x Real) IsZero() bool { return x.IsExact() && x.sign == 0 }

// straddles reports whether x's sign is in doubt.
func (x Real) straddles() bool { return x.form == inBall && x.sign == 0 }

func (x Real) clone() Real {
	switch {
	case x.form == inBall:
		x.ball = x.ball.Clone()
	case x.sign != 0:
		x.fraction = x.fraction.Clone()
	}
	return x
}

func (x Real) in(eng *apnum.Engine) Real {
	switch {
	case x.form == inBall:
		x.ball = x.ball.In(eng)
	case x.sign != 0:
		x.fraction = x.fraction.In(eng)
	}
	return x
}

func (x Real) release() {
	x.fraction.Release()
	x.ball.Release()
}

// FromRat takes over the fraction x.
func (s *Scope) FromRat(x apnum.Rat) Real {
	if sign := try.Must(Own(s, x).Sign()); sign != 0 {
		return Real{sign: sign, fraction: x}
	}
	return Real{}
}

// FromInt takes over the integer x.
func (s *Scope) FromInt(x apnum.Int) Real { return s.FromRat(Own(s, x).Rat()) }

// FromFloat takes over x, the correctly rounded result of one operation.
func (s *Scope) FromFloat(x apnum.Float) Real { return s.inexact(Own(s, x).Enclosure()) }

// Point takes over x as a ball of radius 0.
func (s *Scope) Point(x apnum.Float) Real { return s.inexact(Own(s, x).Ball()) }

func (s *Scope) integer(n int64) Real { return s.FromInt(s.Engine.Int(n)) }

// Rat returns the fraction x, which stays its owner's.
func (s *Scope) Rat(x Real) apnum.Rat {
	Require(x.IsFraction(), "the argument must be exact; floor and round give exact integers")
	if x.sign == 0 {
		return s.Engine.Int(0).Rat()
	}
	return x.fraction
}

// inexact takes over the real ball x.
func (s *Scope) inexact(x apnum.Ball) Real {
	sign, uncertain := Own(s, x).Sign()
	if sign == 0 && uncertain == nil {
		return Real{}
	}
	size := try.Must(x.Size())
	if size.Lower >= apnum.MaxExponent {
		try.Check(apnum.ErrOverflow)
	}
	if size.Lower > size.Radius+32 { // not the noise of a cancellation
		s.NoteScale(max(size.Upper, -size.Upper))
	}
	return Real{form: inBall, sign: sign, ball: x}
}

// inForm returns the fraction x as one of the given form.
func (s *Scope) inForm(f form, x Real) Real {
	if f == inDigits && s.height(x) > longestInDigits {
		return s.blur(x)
	}
	x.form = f
	return x
}

// enclose returns x as a ball, which stays its owner's.
func (s *Scope) enclose(x Real) apnum.Ball {
	switch {
	case x.form == inBall:
		return x.ball
	case x.IsZero():
		return s.Engine.Ball(0)
	case x.sign == 0: // what follows from it must not count as exact
		return s.Engine.Ball(0).Widen(s.Engine.Ball(1).Ldexp(-int64(s.Precision)))
	}
	s.NoteScale(s.height(x))
	return Own(s, x.fraction.Ball(s.Precision))
}

// blur returns x as a ball, unless it is exactly zero.
func (s *Scope) blur(x Real) Real { return s.inexact(s.enclose(x).Clone()) }

// height returns the bits in the longer of a fraction's two terms.
func (s *Scope) height(x Real) int64 {
	return max(try.Must(s.numerator(x).BitLen()), try.Must(s.denominator(x).BitLen()))
}

func (s *Scope) neg(x Real) Real {
	switch {
	case x.form == inBall:
		x.ball = Own(s, x.ball.Neg())
	case x.sign != 0:
		x.fraction = Own(s, x.fraction.Neg())
	}
	x.sign = -x.sign
	return x
}

func (s *Scope) abs(x Real) Real {
	switch {
	case x.straddles():
		return s.inexact(x.ball.Abs(s.Precision))
	case x.sign < 0:
		return s.neg(x)
	}
	return x
}

// combine applies an operation in the form that suits its operands.
func (s *Scope) combine(x, y Real, onFractions func(x, y apnum.Rat) apnum.Rat, onBalls func(x, y apnum.Ball, p apnum.Precision) apnum.Ball) Real {
	if f := max(x.form, y.form); f != inBall {
		return s.inForm(f, s.FromRat(onFractions(s.Rat(x), s.Rat(y))))
	}
	z := onBalls(s.enclose(x), s.enclose(y), s.Precision)
	if isUncertain(z.Err()) {
		try.Check(&Doubt{Known: "the bound on the error overflows"})
	}
	return s.inexact(z)
}

func (s *Scope) add(x, y Real) Real {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	}
	return s.combine(x, y, apnum.Rat.Add, apnum.Ball.Add)
}

func (s *Scope) sub(x, y Real) Real { return s.add(x, s.neg(y)) }

func (s *Scope) mul(x, y Real) Real {
	if x.IsZero() || y.IsZero() {
		return Real{}
	}
	return s.combine(x, y, apnum.Rat.Mul, apnum.Ball.Mul)
}

func (s *Scope) quo(x, y Real) Real {
	switch {
	case y.straddles():
		s.doubt("a divisor", y)
	case y.sign == 0:
		try.Check(apnum.ErrDivisionByZero)
	case x.IsZero():
		return x
	}
	return s.combine(x, y, apnum.Rat.Quo, apnum.Ball.Quo)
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
	if x.IsFraction() && y.IsFraction() {
		if x.sign != y.sign || x.sign == 0 {
			return cmp.Compare(x.sign, y.sign)
		}
		return try.Must(x.fraction.Cmp(y.fraction))
	}
	difference := s.sub(x, y)
	if difference.straddles() {
		s.doubt("the difference of two numbers being compared", difference)
	}
	return difference.sign
}

// Extreme returns the greater of x and y if side is 1, and the lesser if it is −1.
// Where inexact numbers may be equal, it is (x + y ± |x − y|)/2.
func (s *Scope) Extreme(x, y Real, side int) Real {
	difference := s.sub(x, y)
	switch {
	case difference.sign == 0 && !difference.IsExact():
		return s.mul(s.half(), s.add(s.add(x, y), s.mul(s.integer(int64(side)), s.abs(difference))))
	case difference.sign == side:
		return x
	}
	return y
}
