package ball

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
)

// A bound is the number frac·2^exp, with frac in [1/2, 1), or zero. Every
// operation rounds up by far more than a float64 can round down, so sums and
// products of upper bounds are upper bounds.
type bound struct {
	frac float64
	exp  int64
}

const (
	slack = 0x1p-48

	// Midpoints keep to maxExponent and bounds to maxBound, so that no sum of two
	// exponents overflows.
	maxExponent = 1 << 61
	maxBound    = 3 << 60
)

// above returns a bound that is at least f·2^exp.
func above(f float64, exp int64) bound {
	if f == 0 {
		return bound{}
	}
	frac, shift := math.Frexp(f * (1 + slack))
	if exp += int64(shift); exp > maxBound {
		Check(&Doubt{"the bound on the error overflows"})
	}
	return bound{frac, max(exp, -maxBound)}
}

func powerOfTwo(n int64) bound { return bound{0.5, n + 1} }

// sizeOf returns a bound above |x| by a factor of at most 1 + 2·slack.
func sizeOf(x apnum.Float) bound {
	exp := Must(x.Exponent())
	switch {
	case exp > maxExponent:
		Check(apnum.ErrOverflow)
	case exp < -maxExponent:
		Check(apnum.ErrUnderflow)
	}
	scaled := x.Ldexp(-exp)
	defer scaled.Release()
	return above(math.Abs(Must(scaled.Float64())), exp)
}

func (a bound) isZero() bool { return a.frac == 0 }

func (a bound) less(b bound) bool {
	if a.isZero() || b.isZero() || a.exp == b.exp {
		return a.frac < b.frac
	}
	return a.exp < b.exp
}

func (a bound) max(b bound) bound {
	if a.less(b) {
		return b
	}
	return a
}

func (a bound) plus(b bound) bound {
	if a.less(b) {
		a, b = b, a
	}
	if b.isZero() {
		return a
	}
	return above(a.frac+math.Ldexp(b.frac, int(max(b.exp-a.exp, -64))), a.exp)
}

func (a bound) times(b bound) bound { return above(a.frac*b.frac, a.exp+b.exp) }

// over returns an upper bound on a quotient, given a lower one on its divisor.
func (a bound) over(least bound) bound { return above(a.frac/least.frac, a.exp-least.exp) }

func (a bound) ldexp(n int64) bound { return above(a.frac, a.exp+n) }

// root returns an upper bound on the n-th root, within a factor of 4.
func (a bound) root(n int64) bound {
	if a.isZero() {
		return a
	}
	return powerOfTwo(a.exp/n + 1)
}
