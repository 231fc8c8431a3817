package apnum

import (
	"cmp"
	"errors"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Ball is a real or complex number with a rigorous bound on its error, or the
// error that took its place. Each of its two parts is a midpoint and a radius.
// Like an [Int], it is immutable and may be on disk. The zero Ball is exactly 0.
//
// Every operation returns a ball that holds the true result for all points of its
// operands. It works to the precision p that it is given: the midpoint keeps at
// least p bits, and up to two limbs more. So a formula on balls needs no analysis
// of rounding, and too low a precision costs digits, never truth.
//
// A ball is real if its imaginary part is exactly 0. A function of a real ball is
// real inside its real domain, and takes its principal value outside, with the cuts
// of [Complex]. Where a ball is too wide for any bound or answer, as when a divisor
// may be 0, the result is [ErrUncertain], and more precision may mend it.
// [Engine.Settle] raises the precision until the digits are certain.
type Ball struct{ re, im interval }

// An interval is a part of a Ball: the numbers within rad of mant·2^exp. The
// mantissa may be even, so that no result has to be shifted.
type interval struct {
	mant Int
	exp  int64
	rad  ball.Bound
}

// ErrUncertain says that a [Ball] is too wide for what was asked of it.
var ErrUncertain = errors.New("uncertain: a ball is too wide at this precision")

// requireCertain abandons the operation with ErrUncertain unless ok.
func requireCertain(ok bool) {
	if !ok {
		nat.Check(ErrUncertain)
	}
}

func (x Ball) engine() *Engine { return engineOf(x.re.mant, x.im.mant) }

func (c call) inInterval(x interval) ball.Ball {
	return ball.Ball{Mid: ball.Dyadic{Signed: c.in(x.mant), Exp: x.exp}, Rad: x.rad}
}

func (c call) inBall(x Ball) ball.Point {
	return ball.Point{X: c.inInterval(x.re), Y: c.inInterval(x.im)}
}

// inReal is inBall for an operand that must be real.
func (c call) inReal(x Ball) ball.Ball { return realPart(c.inBall(x)) }

func realPart(z ball.Point) ball.Ball {
	requireCertain(!z.Y.Straddles())
	require(z.IsReal(), "the ball is not real")
	return z.X
}

func (c call) outInterval(x ball.Ball) interval {
	return interval{c.out(x.Mid.Signed), x.Mid.Exp, x.Rad}
}

func (c call) outBall(z ball.Point) Ball {
	requireCertain(!z.IsUnknown())
	z = ball.Point{X: z.X.InRange(), Y: z.Y.InRange()}
	if z.IsReal() {
		return Ball{re: c.outInterval(z.X)}
	}
	return Ball{c.outInterval(z.X), c.outInterval(z.Y)}
}

// computeBall runs an operation at precision p, which is not Exact.
func (e *Engine) computeBall(p Precision, operation func(c call, a ball.Arith) ball.Point) (z Ball) {
	const leastBits = 64 // that the elementary functions work with
	err := e.run(func(c call) {
		a := c.arith(p)
		requirePrecision(a, false)
		z = c.outBall(operation(c, a.At(max(a.Prec, leastBits))))
	})
	if err != nil {
		return e.FailedBall(err)
	}
	return z
}

// realBall is computeBall for a real result.
func (e *Engine) realBall(p Precision, operation func(c call, a ball.Arith) ball.Ball) Ball {
	return e.computeBall(p, func(c call, a ball.Arith) ball.Point { return operation(c, a).Point() })
}

func (x Ball) unary(p Precision, op func(a ball.Arith, z ball.Point) ball.Point) Ball {
	return x.engine().computeBall(p, func(c call, a ball.Arith) ball.Point { return op(a, c.inBall(x)) })
}

func (x Ball) binary(y Ball, p Precision, op func(a ball.Arith, z, w ball.Point) ball.Point) Ball {
	return engineOf(x.re.mant, y.re.mant).computeBall(p, func(c call, a ball.Arith) ball.Point {
		return op(a, c.inBall(x), c.inBall(y))
	})
}

// view is unary for an operation that leaves the limbs as they are, and cannot fail
// if the exponents are modest.
func (x Ball) view(op func(z ball.Point) ball.Point) Ball {
	if e, z := x.shortPoint(); e != nil {
		if z = op(z); !z.IsUnknown() {
			return e.aliasBall(z)
		}
	}
	return x.unary(1, func(_ ball.Arith, z ball.Point) ball.Point { return op(z) })
}

// askBall ends a chain with a question that needs no arithmetic.
func askBall[T any](x Ball, question func(z ball.Point) T) (T, error) {
	return ask(x.engine(), func(c call) T { return question(c.inBall(x)) })
}

// FailedBall returns a Ball that carries err, as [Engine.FailedInt] does.
func (e *Engine) FailedBall(err error) Ball { return Ball{re: interval{mant: failed(e, err)}} }

// Err returns the first error of the operations that led to x, or why x can no
// longer be used.
func (x Ball) Err() error { return cmp.Or(x.re.mant.Err(), x.im.mant.Err()) }

// Release frees x, as [Int.Release] does.
func (x Ball) Release() {
	x.re.mant.Release()
	x.im.mant.Release()
}

// Clone returns x with a lifetime of its own.
func (x Ball) Clone() Ball { return x.view(func(z ball.Point) ball.Point { return z }) }

// In returns x as a number of e, as [Int.In] does.
func (x Ball) In(e *Engine) Ball {
	return e.computeBall(1, func(c call, _ ball.Arith) ball.Point { return c.inBall(x) })
}

// Real returns the real part.
func (x Ball) Real() Ball { return x.view(func(z ball.Point) ball.Point { return z.X.Point() }) }

// Imag returns the imaginary part, as a real ball.
func (x Ball) Imag() Ball { return x.view(func(z ball.Point) ball.Point { return z.Y.Point() }) }

// WithImag returns the real part of x, plus i times the real part of y.
func (x Ball) WithImag(y Ball) Ball {
	return x.binary(y, 1, func(_ ball.Arith, z, w ball.Point) ball.Point { return ball.Point{X: z.X, Y: w.X} })
}

// Mid returns the midpoint of x, with a radius of 0.
func (x Ball) Mid() Ball {
	return x.view(func(z ball.Point) ball.Point { return ball.Point{X: z.X.Mid.Ball(), Y: z.Y.Mid.Ball()} })
}

// Radius returns the radius of each part of x, as the same part of an exact ball.
func (x Ball) Radius() Ball {
	return x.view(func(z ball.Point) ball.Point {
		return ball.Point{X: z.X.Rad.Dyadic().Ball(), Y: z.Y.Rad.Dyadic().Ball()}
	})
}

// Widen returns x with more error, such as the tail of a series. The radius of each
// part grows by the largest size of the same part of err, so a real ball stays real
// if err is.
func (x Ball) Widen(err Ball) Ball {
	return x.binary(err, 1, func(_ ball.Arith, z, w ball.Point) ball.Point {
		return ball.Point{X: z.X.Widened(w.X.Above()), Y: z.Y.Widened(w.Y.Above())}
	})
}

// Trim returns x without the limbs that precision p does not need.
func (x Ball) Trim(p Precision) Ball {
	return x.unary(orLongest(p), func(a ball.Arith, z ball.Point) ball.Point { return ball.Point{X: a.Trim(z.X), Y: a.Trim(z.Y)} })
}

// Sign returns −1, 0 or 1 for a real ball, or [ErrUncertain]. It is 0 only for an exact 0.
func (x Ball) Sign() (int, error) {
	return askBall(x, func(z ball.Point) int {
		requireCertain(!realPart(z).Straddles())
		return z.X.Mid.Sign()
	})
}

// A Size tells how large a [Ball] is and how well it is known, in powers of two. For
// the number 0, each field is below −[MaxExponent].
type Size struct {
	Upper  int64 // every point is less than 2^Upper in modulus
	Lower  int64 // every point is at least 2^Lower in modulus
	Radius int64 // every point is less than 2^Radius from the midpoint
}

// Size returns the size of x. About Lower − Radius of its leading bits are right.
func (x Ball) Size() (Size, error) {
	size := func(z ball.Point) Size { return Size{z.Above().Top(), z.Below().Top() - 1, z.Radius().Top()} }
	if e, z := x.shortPoint(); e != nil {
		return size(z), nil
	}
	return askBall(x, size)
}

// IsReal reports whether the imaginary part of x is exactly 0.
func (x Ball) IsReal() (bool, error) {
	err := x.Err()
	return err == nil && x.im.mant.v == nil, err
}

// Estimate returns m and e for which m·2^e is about the midpoint of x. The larger part
// of m is between 1/2 and 1 in size, unless both are 0, and each errs by less than 2^−52.
func (x Ball) Estimate() (m complex128, e int64, err error) {
	estimate := func(z ball.Point) {
		if e = z.Top(); z.X.Mid.IsZero() && z.Y.Mid.IsZero() {
			e = 0
		}
		m = complex(z.X.Mid.Scaled(-e).Float64(), z.Y.Mid.Scaled(-e).Float64())
	}
	if eng, z := x.shortPoint(); eng != nil {
		estimate(z)
		return m, e, nil
	}
	err = x.engine().run(func(c call) { estimate(c.inBall(x)) })
	return m, e, err
}
