// Package rounding compares every bit of bigspill's real functions with MPFR's,
// on seeded arguments: ordinary, huge and tiny ones, and ones near 1, near zeros
// and poles, and near or at exact results and ties. It holds the complex
// functions to their error bounds against Arb in the same way.
package rounding

import (
	"errors"
	"fmt"
	"hash/crc64"
	"math/rand/v2"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
)

// A Case is a function's arguments, and what MPFR makes of them.
type Case struct {
	Function
	Precision  int64
	X, Y, Want mpfr.Number
	Outcome    mpfr.Outcome
}

// Case returns the function's case with the given index, at a precision from 2 bits to most.
func (f Function) Case(index uint64, most int64) Case {
	d := newDrawer(f.Name, index, most)
	c := Case{Function: f, Precision: d.precision}
	c.X, c.Y = f.draw(d)
	c.Want, c.Outcome = mpfr.Apply(f.Name, c.Precision, c.X, c.Y)
	return c
}

func newDrawer(name string, index uint64, most int64) drawer {
	d := drawer{Rand: rand.New(rand.NewPCG(crc64.Checksum([]byte(name), crc64.MakeTable(crc64.ISO)), index))}
	d.precision = d.spread(2, most)
	return d
}

// String returns the case as a line of tab-separated values.
func (c Case) String() string {
	return fmt.Sprintf("%s\t%d\t%v\t%v\t%v\t%s", c.Name, c.Precision, c.X, c.Y, c.Want, c.Outcome)
}

// Check returns an error unless bigspill has the same number and outcome.
func (c Case) Check(eng *apnum.Engine) error {
	p := apnum.Precision(c.Precision)
	x, y := Float(eng, c.X, p), Float(eng, c.Y, p)
	z := c.ours(eng, p, x, y)
	defer func() { x.Release(); y.Release(); z.Release() }()
	got, outcome := Number(z)
	if outcome != c.Outcome || got.String() != c.Want.String() {
		return fmt.Errorf("MPFR has\n%v\nand bigspill has\n%v\t%s", c, got, outcome)
	}
	return nil
}

// Float returns x at precision p, or as an exact number if it is longer.
func Float(eng *apnum.Engine, x mpfr.Number, p apnum.Precision) apnum.Float {
	if x.Mantissa.BitLen() > int(p) {
		p = apnum.Exact
	}
	return eng.IntFromBig(x.Mantissa).Float().Ldexp(x.Exponent).WithPrecision(p)
}

// Number returns z as MPFR would. An error that MPFR has no match for is its own outcome.
func Number(z apnum.Float) (mpfr.Number, mpfr.Outcome) {
	m, exponent := z.MantExp()
	defer m.Release()
	mantissa, err := m.Big()
	switch {
	case errors.Is(err, apnum.ErrDomain), errors.Is(err, apnum.ErrDivisionByZero):
		return mpfr.Int(0), mpfr.Undefined
	case errors.Is(err, apnum.ErrOverflow):
		return mpfr.Int(0), mpfr.Overflow
	case errors.Is(err, apnum.ErrUnderflow):
		return mpfr.Int(0), mpfr.Underflow
	case err != nil:
		return mpfr.Int(0), mpfr.Outcome(err.Error())
	}
	x := mpfr.Number{Mantissa: mantissa, Exponent: exponent}
	if rounded, _ := z.Rounded(); rounded {
		return x, mpfr.Rounded
	}
	return x, mpfr.Exact
}
