package rounding

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/acb"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
)

// A ComplexFunction is one of apnum.Complex's, and a way to draw its arguments.
type ComplexFunction struct {
	Name      string
	ByModulus bool // its bound is 2^(1−p) times the modulus, not 0.51 ulp in each part
	ours      func(eng *apnum.Engine, z, w apnum.Complex) apnum.Complex
	draw      func(d drawer) (z, w acb.Number)

	// On a cut, Arb does not always take the side of +0. Where part i of the argument
	// is zero, C99 gives part i of the result the sign sides[i], unless that is 0.
	sides [2]int
}

// A ComplexCase is a function's arguments, and what Arb makes of them.
type ComplexCase struct {
	ComplexFunction
	Precision  int64
	Z, W, Want acb.Number
	Outcome    acb.Outcome
}

const (
	extraBits      = 40   // of Arb's answer
	modestExponent = 4000 // up to here, a part that Arb cannot tell from 0 is 0
)

// Case returns the function's case with the given index, at a precision from 2 bits to most.
func (f ComplexFunction) Case(index uint64, most int64) ComplexCase {
	d := newDrawer(f.Name, index, most)
	c := ComplexCase{ComplexFunction: f, Precision: d.precision}
	c.Z, c.W = f.draw(d)
	var scale int64
	for _, x := range []mpfr.Number{c.Z[0], c.Z[1], c.W[0], c.W[1]} {
		scale = max(scale, x.Exponent, -x.Exponent-c.Precision)
	}
	c.Want, c.Outcome = acb.Apply(f.Name, c.Z, c.W, c.Precision+extraBits, 8*(c.Precision+min(scale, modestExponent))+1000)
	switch {
	case c.Outcome != acb.NearZero:
	case scale <= modestExponent || f.ByModulus:
		c.Outcome = acb.Accurate
	default:
		c.Outcome = acb.Undefined
	}
	for i, side := range f.sides {
		if x := c.Want[i]; c.Outcome == acb.Accurate && c.Z[i].Mantissa.Sign() == 0 && x.Mantissa.Sign()*side < 0 {
			c.Want[i] = mpfr.New(new(big.Int).Neg(x.Mantissa), x.Exponent)
		}
	}
	return c
}

// String returns a case that Arb has answered as a line of tab-separated values.
func (c ComplexCase) String() string {
	return fmt.Sprintf("%s\t%d\t%v\t%v\t%v\t%v\t%v\t%v", c.Name, c.Precision, c.Z[0], c.Z[1], c.W[0], c.W[1], c.Want[0], c.Want[1])
}

// Check returns bigspill's error as a share of its bound, and fails unless that is
// below 1. Where Arb has no answer, it fails only on an unexpected kind of error.
func (c ComplexCase) Check(eng *apnum.Engine) (share float64, err error) {
	p := apnum.Precision(c.Precision)
	number := func(z acb.Number, p apnum.Precision) apnum.Complex {
		return eng.Complex(Float(eng, z[0], p), Float(eng, z[1], p))
	}
	w := number(c.W, apnum.Exact)
	got := c.ours(eng, number(c.Z, p), w)
	defer got.Release()
	if err = got.Err(); c.Outcome != acb.Accurate {
		for _, fair := range []error{nil, apnum.ErrDomain, apnum.ErrDivisionByZero, apnum.ErrTooLarge, apnum.ErrUnderflow} {
			if errors.Is(err, fair) {
				return 0, nil
			}
		}
	} else if err == nil {
		share, err = c.share(got, number(c.Want, p+extraBits))
	}
	if err != nil || share >= 1 {
		return share, fmt.Errorf("the error is %g times the bound: Arb has\n%v\nand bigspill has\n%x", share, c, got)
	}
	return share, nil
}

func (c ComplexCase) share(got, want apnum.Complex) (float64, error) {
	gap := got.WithPrecision(apnum.Precision(c.Precision + 2*extraBits)).Sub(want)
	if c.ByModulus {
		return ratio(gap.Abs(), want.Abs().Ldexp(1-c.Precision))
	}
	var worst float64
	for _, part := range []func(apnum.Complex) apnum.Float{apnum.Complex.Real, apnum.Complex.Imag} {
		x := part(got)
		ulp := x // which is 0 for 0
		if sign, _ := x.Sign(); sign != 0 {
			exponent, _ := x.Exponent()
			ulp = x.Quo(x).Ldexp(exponent - c.Precision)
		}
		ulps, err := ratio(part(gap).Abs(), ulp)
		if err != nil {
			return 0, err
		}
		worst = max(worst, ulps/0.51)
	}
	return worst, nil
}

// ratio returns x/y, where 0/0 is 0.
func ratio(x, y apnum.Float) (float64, error) {
	if sign, err := x.Sign(); sign == 0 {
		return 0, err
	}
	if sign, err := y.Sign(); sign == 0 {
		return math.Inf(1), err
	}
	return x.WithPrecision(53).Quo(y.WithPrecision(53)).Float64()
}
