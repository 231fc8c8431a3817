package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// A Float is a binary number m·2^k with a [Precision], or the error that took its
// place. Like an [Int], it is immutable. The zero Float is an exact 0.
//
// Every operation takes its operands as they stand, and rounds the true result
// to the least of their precisions: to nearest, with ties to even. If all are
// [Exact], so is the result, or else it fails with [ErrPrecision]. There is no
// NaN, infinity or negative zero.
type Float struct {
	mant    Int // odd or 0
	exp     int64
	prec    Precision // 0 stands for Exact
	rounded bool
}

func (x Float) precision() Precision {
	if x.prec == 0 {
		return Exact
	}
	return x.prec
}

func (c call) inFloat(x Float) ball.Dyadic { return ball.Dyadic{Signed: c.in(x.mant), Exp: x.exp} }

func (c call) outFloat(z ball.Result, p Precision) Float {
	x := z.InRange()
	return Float{c.out(x.Signed), x.Exp, p, z.Rounded}
}

// computeFloat runs an operation whose result has precision p.
func (e *Engine) computeFloat(p Precision, operation func(c call, a ball.Arith) ball.Result) (z Float) {
	if err := e.run(func(c call) { z = c.outFloat(operation(c, c.arith(p)), p) }); err != nil {
		return e.FailedFloat(err)
	}
	return z
}

func (x Float) unary(op func(a ball.Arith, x ball.Dyadic) ball.Result) Float {
	return x.engine().computeFloat(x.precision(), func(c call, a ball.Arith) ball.Result { return op(a, c.inFloat(x)) })
}

func (x Float) binary(y Float, op func(a ball.Arith, x, y ball.Dyadic) ball.Result) Float {
	return engineOf(x.mant, y.mant).computeFloat(min(x.precision(), y.precision()), func(c call, a ball.Arith) ball.Result {
		return op(a, c.inFloat(x), c.inFloat(y))
	})
}

// twoResults is unary for an operation with two results.
func (x Float) twoResults(op func(a ball.Arith, x ball.Dyadic) (ball.Result, ball.Result)) (first, second Float) {
	e, p := x.engine(), x.precision()
	err := e.run(func(c call) {
		y, z := op(c.arith(p), c.inFloat(x))
		first, second = c.outFloat(y, p), c.outFloat(z, p)
	})
	if err != nil {
		return e.FailedFloat(err), e.FailedFloat(err)
	}
	return first, second
}

// FailedFloat returns a Float that carries err, as [Engine.FailedInt] does.
func (e *Engine) FailedFloat(err error) Float { return Float{mant: failed(e, err)} }

// Err returns the first error of the operations that led to x, or why x can no
// longer be used.
func (x Float) Err() error { return x.mant.Err() }

// Release frees x, as [Int.Release] does.
func (x Float) Release() { x.mant.Release() }

// Clone returns x with a lifetime of its own.
func (x Float) Clone() Float {
	x.mant = x.mant.Clone()
	return x
}

// Location returns where the mantissa is.
func (x Float) Location() (Location, error) { return x.mant.Location() }

// Relocate returns x in the given place, as [Int.Relocate] does.
func (x Float) Relocate(to Location) Float {
	x.mant = x.mant.Relocate(to)
	return x
}

// Precision returns the precision of x.
func (x Float) Precision() (Precision, error) { return x.precision(), x.Err() }

// WithPrecision returns x rounded to precision p. A higher one takes no more
// room, and [Exact] declares that x is exact as it stands.
func (x Float) WithPrecision(p Precision) Float {
	if z, ok := x.roundShort(p); ok {
		return z
	}
	return x.engine().computeFloat(p, func(c call, a ball.Arith) ball.Result { return a.Round(c.inFloat(x)) })
}

// Rounded reports whether the one operation that made x had to round its result.
// If so, the error is at most 2^(Exponent−Precision−1).
func (x Float) Rounded() (bool, error) { return x.rounded, x.Err() }

// Exponent returns the e with 2^(e−1) ≤ |x| < 2^e, and 0 for 0.
func (x Float) Exponent() (int64, error) {
	m, err := x.mant.known()
	if err != nil {
		return 0, err
	}
	return x.exp + m.Abs.BitLen(), nil
}

// MantExp returns m and k with x = m·2^k, where m is odd or both are 0. If x
// has an error, m carries it.
func (x Float) MantExp() (m Int, k int64) { return x.mant.Clone(), x.exp }

// Ldexp returns x·2^n.
func (x Float) Ldexp(n int64) Float {
	return x.unary(func(_ ball.Arith, x ball.Dyadic) ball.Result { return ball.Result{Dyadic: x.Scaled(n)} })
}

// Sign returns −1, 0 or 1.
func (x Float) Sign() (int, error) { return x.mant.Sign() }

// IsInt reports whether x is an integer.
func (x Float) IsInt() (bool, error) {
	err := x.Err()
	return err == nil && x.exp >= 0, err
}

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y. Their
// precisions play no part.
func (x Float) Cmp(y Float) (int, error) {
	return ask(engineOf(x.mant, y.mant), func(c call) int { return c.arith(Exact).Cmp(c.inFloat(x), c.inFloat(y)) })
}

// CmpAbs compares |x| with |y|.
func (x Float) CmpAbs(y Float) (int, error) {
	return ask(engineOf(x.mant, y.mant), func(c call) int {
		return c.arith(Exact).Cmp(c.inFloat(x).WithSign(false), c.inFloat(y).WithSign(false))
	})
}
