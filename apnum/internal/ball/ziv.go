package ball

import (
	"errors"
	"iter"
	"math"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Ziv's strategy: compute a few bits more than asked, and start again with more
// if the ball does not decide the rounding. Call the multiples of half a unit in
// the last place the grid. Every point of a ball that misses the grid rounds
// alike. So the loop ends unless the true value is on the grid, and for that
// case a formula must come out exact, or else have a test that recognises it.

// GuardBits is how many extra bits the first attempt has.
const GuardBits = 40

// Exact is the precision at which nothing may be rounded.
const Exact = math.MaxInt64

// ErrPrecision is the failure of a result that would be rounded at precision Exact.
var ErrPrecision = errors.New("precision needed: the result has no end in binary, so give an operand a precision")

// A Formula is a real number, given as a way to approximate it.
type Formula struct {
	// Approx returns a ball whose radius falls towards 0 as Prec rises.
	Approx func(a Arith) Ball
	// Is reports whether the number is exactly x, which is reduced and very near
	// it. It may be nil if the number is not dyadic, or if Approx is exact when it is.
	Is func(a Arith, x Dyadic) bool
	// Length bounds the bits of the number if it is dyadic. It serves at precision Exact.
	Length float64
}

// Retry calls attempt at rising precisions above Prec until it returns true.
// Each call has a scope of its own.
func (a Arith) Retry(attempt func(a Arith) bool) {
	inner := a.Open()
	defer inner.Close()
	for prec := range Attempts(a.Prec) {
		if attempt(inner.At(prec)) {
			return
		}
		inner.Close()
		a.S.Poll()
	}
}

// Attempts yields the precisions to try for a result of prec bits, without end.
func Attempts(prec int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		prec := addExponents(prec, GuardBits)
		for step := int64(128); yield(prec); step = prec / 2 {
			prec = addExponents(prec, step)
		}
	}
}

// TryRound returns x rounded to Prec bits, if all its points round alike.
func (a Arith) TryRound(x Ball) (_ Result, ok bool) { return a.decide(x, a.unitOf(x.Mid), Formula{}) }

// Settle returns the number rounded to Prec bits: to nearest, with ties to even.
func (a Arith) Settle(f Formula) Result {
	if a.Prec != Exact {
		return a.settle(f, a.unitOf)
	}
	a.S.Require(f.Length)
	z := a.At(int64(f.Length*(1+0x1p-40)) + 1).Settle(f)
	if z.Rounded {
		nat.Check(ErrPrecision)
	}
	return z
}

// SettleInteger returns the integer nearest to a number of about Prec bits, with ties to even.
func (a Arith) SettleInteger(f Formula) nat.Signed {
	z := a.settle(f, func(Dyadic) int64 { return 0 })
	defer a.S.Drop(z.Abs)
	return a.Fixed(z.Dyadic, 0)
}

func (a Arith) settle(f Formula, unitOf func(Dyadic) int64) (z Result) {
	a.Retry(func(a Arith) (ok bool) {
		x := f.Approx(a)
		if z, ok = a.decide(x, unitOf(x.Mid), f); ok {
			z.Abs = a.S.Keep(z.Abs)
		}
		return ok
	})
	return z
}

// decide rounds x to a multiple of 2^unit, if its radius allows.
func (a Arith) decide(x Ball, unit int64, f Formula) (Result, bool) {
	switch {
	case x.Rad.IsZero():
		return a.RoundAt(x.Mid, unit), true
	case x.Above().Top() < -MaxExponent-1:
		nat.Check(ErrUnderflow)
	case x.Rad.Top() > unit-2: // just below a power of two, the grid is twice as fine
		return Result{}, false
	}
	if !a.Touches(x, unit-1) {
		return Result{a.RoundAt(x.Mid, unit).Dyadic, true}, true
	}
	point := a.RoundAt(x.Mid, unit-1).Dyadic
	if f.Is != nil && f.Is(a, point) {
		return a.RoundAt(point, unit), true
	}
	isTie := !point.IsZero() && point.Exp < unit
	return Result{point, true}, !isTie
}
