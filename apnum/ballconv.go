package apnum

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Ball returns n, with a radius of 0.
func (e *Engine) Ball(n int64) Ball {
	return Ball{re: interval{mant: e.Int(n)}}
}

// Ball returns x, with a radius of 0. The two share their limbs.
func (x Int) Ball() Ball { return Ball{re: interval{mant: x.Clone()}} }

// Ball returns x as it stands, with a radius of 0.
func (x Float) Ball() Ball {
	return x.engine().realBall(1, func(c call, _ ball.Arith) ball.Ball { return c.inFloat(x).Ball() })
}

// Enclosure returns a ball that holds the true result of the one operation that
// made x. Its radius is half a unit in the last place if x is [Float.Rounded].
func (x Float) Enclosure() Ball {
	return x.engine().realBall(1, func(c call, _ ball.Arith) ball.Ball {
		z := c.inFloat(x).Ball()
		if x.rounded {
			z.Rad = ball.Pow2(z.Mid.Top() - int64(x.prec) - 1)
		}
		return z
	})
}

// Ball returns z as it stands, with a radius of 0.
func (z Complex) Ball() Ball {
	return z.engine().computeBall(1, func(c call, _ ball.Arith) ball.Point { return c.inComplex(z) })
}

func (c call) inComplex(z Complex) ball.Point {
	return ball.Point{X: c.inFloat(z.re).Ball(), Y: c.inFloat(z.im).Ball()}
}

// Ball returns x to precision p. Its radius is 0 if x ends in binary within that.
func (x Rat) Ball(p Precision) Ball {
	return x.engine().realBall(p, func(c call, a ball.Arith) ball.Ball {
		x := c.inRat(x)
		den := ball.Natural(x.den)
		if c.TrailingZeros(x.den) == x.den.BitLen()-1 {
			den = ball.Int(1).Scaled(x.den.BitLen() - 1)
		}
		return a.Quo(ball.Dyadic{Signed: x.num}.Ball(), den.Ball())
	})
}

// Float returns the number that every point of a real ball rounds to at precision p,
// or else [ErrUncertain]. At precision [Exact], the radius must be 0.
func (x Ball) Float(p Precision) Float {
	return x.engine().computeFloat(p, func(c call, a ball.Arith) ball.Result { return roundBall(a, c.inReal(x)) })
}

func roundBall(a ball.Arith, x ball.Ball) ball.Result {
	z, ok := a.TryRound(x)
	requireCertain(ok)
	return z
}

// Complex is [Ball.Float] for both parts.
func (x Ball) Complex(p Precision) Complex {
	re, im := x.Real(), x.Imag()
	defer re.Release()
	defer im.Release()
	return x.engine().pairOf(re.Float(p), im.Float(p))
}

// Floor returns the integer that is the floor of every point of a real ball, or
// else [ErrUncertain].
func (x Ball) Floor() Int { return x.integer(ball.Arith.Floor) }

// Round is [Ball.Floor] for the nearest integer, with ties away from zero.
func (x Ball) Round() Int { return x.integer(ball.Arith.Nearest) }

// UniqueInt returns the one integer in a real ball: its value, if that is known to be
// an integer. It fails with [ErrUncertain] if there may be more, and with
// [ErrDomain] if there is none.
func (x Ball) UniqueInt() Int {
	return x.integer(func(a ball.Arith, x ball.Ball) (nat.Signed, bool) {
		n, count := a.Integers(x)
		require(count > 0, "the ball holds no integer")
		return n, count == 1
	})
}

func (x Ball) integer(choose func(ball.Arith, ball.Ball) (nat.Signed, bool)) Int {
	return x.engine().compute(func(c call) nat.Signed {
		n, ok := choose(c.arith(Exact), c.inReal(x))
		requireCertain(ok)
		return n
	})
}

// spareBits is how far Settle goes beyond four times the precision.
const spareBits = 1 << 16

// Settle returns the value of a real formula, correctly rounded to precision p. It
// calls the formula at rising working precisions until the ball decides the
// rounding, and releases each ball. A failure other than [ErrUncertain] ends it.
//
// No precision decides a value that is exactly 0, or exactly halfway between two
// Floats, by way of inexact steps. So Settle gives up with [ErrUncertain] past
// 4p + 2^16 bits.
func (e *Engine) Settle(p Precision, formula func(work Precision) Ball) Float {
	return settle(e, p, formula, Ball.Float)
}

// SettleComplex is [Engine.Settle] for a complex formula. Each part is correctly rounded.
func (e *Engine) SettleComplex(p Precision, formula func(work Precision) Ball) Complex {
	return settle(e, p, formula, Ball.Complex)
}

func settle[T Number](e *Engine, p Precision, formula func(Precision) Ball, round func(Ball, Precision) T) (z T) {
	if err := e.run(func(c call) { requirePrecision(c.arith(p), false) }); err != nil {
		return round(e.FailedBall(err), 1)
	}
	for work := range ball.Attempts(int64(p)) {
		x := formula(Precision(work))
		z = round(x, p)
		x.Release()
		if !errors.Is(z.Err(), ErrUncertain) || work > 4*int64(p)+spareBits {
			break
		}
	}
	return z
}

// Ints returns x as eight integers, for a file or a checkpoint. Those of the real
// part come first: m, e, r and k, for the midpoint m·2^e and the radius r·2^k. The
// midpoint shares its limbs with x. If x has an error, they all carry it.
func (x Ball) Ints() []Int {
	e, ints := x.engine(), make([]Int, 0, 8)
	err := e.run(func(c call) {
		z := c.inBall(x)
		for _, d := range []ball.Dyadic{z.X.Mid, z.X.Rad.Dyadic(), z.Y.Mid, z.Y.Rad.Dyadic()} {
			ints = append(ints, c.out(d.Signed), c.out(nat.Int64(d.Exp)))
		}
	})
	if err != nil {
		return slices.Repeat([]Int{failed(e, err)}, 8)
	}
	return ints
}

// BallFromInts undoes [Ball.Ints]. Four integers make a real ball.
func (e *Engine) BallFromInts(ints []Int) Ball {
	return e.computeBall(1, func(c call, _ ball.Arith) ball.Point {
		require(len(ints) == 4 || len(ints) == 8, fmt.Sprintf("a ball is 4 or 8 integers, not %d", len(ints)))
		var d [4]ball.Dyadic
		for i := range len(ints) / 2 {
			d[i] = ball.Dyadic{Signed: c.in(ints[2*i])}.Scaled(nat.Must(ints[2*i+1].Int64()))
		}
		return ball.Point{X: ball.Ball{Mid: d[0], Rad: d[1].AsBound()}, Y: ball.Ball{Mid: d[2], Rad: d[3].AsBound()}}
	})
}
