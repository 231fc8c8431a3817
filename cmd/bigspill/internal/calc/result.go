package calc

import (
	"io"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A Result is a value whose digits are certain.
type Result struct {
	Full bool // the user asked to see all of it

	eng    *apnum.Engine
	re, im part
	layout apnum.Layout
}

// A part is a fraction, or a number that rounds to the right digits.
type part struct {
	exact   apnum.Rat
	near    apnum.Float
	isExact bool
}

func (p part) sign() int {
	if p.isExact {
		return try.Must(p.exact.Sign())
	}
	return try.Must(p.near.Sign())
}

func (p part) abs(s *num.Scope) part {
	if p.isExact {
		return part{exact: num.Own(s, p.exact.Abs()), isExact: true}
	}
	return part{near: num.Own(s, p.near.Abs())}
}

func (p part) write(w io.Writer, l apnum.Layout) {
	if p.isExact {
		try.Check(p.exact.WriteText(w, l.Base))
	} else {
		try.Check(p.near.WriteLayout(w, l))
	}
}

func (r Result) run(work func(*num.Scope)) error {
	return num.Run(&num.Context{Engine: r.eng}, work)
}

// Write streams the result, as in "-691/2730", "1.4142" or "1/2 - 3*i".
func (r Result) Write(w io.Writer) error {
	return r.write(w, func(_ *num.Scope, p part) { p.write(w, r.layout) })
}

func (r Result) write(w io.Writer, writePart func(*num.Scope, part)) error {
	return r.run(func(s *num.Scope) {
		if r.re.sign() != 0 || r.im.sign() == 0 {
			writePart(s, r.re)
		}
		if r.im.sign() != 0 {
			r.writeImaginary(s, w, writePart)
		}
	})
}

func (r Result) writeImaginary(s *num.Scope, w io.Writer, writePart func(*num.Scope, part)) {
	signs := map[int]string{1: " + ", -1: " - "}
	if r.re.sign() == 0 {
		signs = map[int]string{-1: "-"}
	}
	try.Must(io.WriteString(w, signs[r.im.sign()]))
	const digitI = 18 // in higher bases, an i alone would be a number
	size := r.im.abs(s)
	if !size.isExact || r.layout.Base > digitI || try.Must(size.exact.Cmp(r.eng.Int(1).Rat())) != 0 {
		writePart(s, size)
		try.Must(io.WriteString(w, "*"))
	}
	try.Must(io.WriteString(w, "i"))
}

// Number returns the result for a number file. An inexact one has the precision
// of its digits, and prints as those.
func (r Result) Number() (n apnum.Number, err error) {
	err = r.run(func(s *num.Scope) {
		switch {
		case r.im.sign() != 0:
			n = r.eng.Complex(r.float(s, r.re), r.float(s, r.im))
		case !r.re.isExact:
			n = r.float(s, r.re).Clone()
		case try.Must(r.re.exact.IsInt()):
			n = r.re.exact.Num()
		default:
			n = r.re.exact.Clone()
		}
		try.Check(n.Err())
	})
	return n, err
}

// float returns a part as a Float, which is exact if it can be.
func (r Result) float(s *num.Scope, p part) apnum.Float {
	precision := apnum.DigitsIn(r.layout.Digits, r.layout.Base)
	if p.isExact {
		if try.Must(num.Own(s, p.exact.Denom()).OnesCount()) == 1 {
			precision = apnum.Exact
		}
		return num.Own(s, p.exact.Float(precision))
	}
	// Rounding p.near itself to binary could carry it into the next last digit.
	digits, exponent := p.near.Significand(r.layout.Digits, r.layout.Base)
	unit := num.Own(s, r.eng.Float(int64(r.layout.Base)).WithPrecision(precision+firstGuard).PowInt(exponent-r.layout.Digits+1))
	decimal := num.Own(s, unit.Mul(num.Own(s, num.Own(s, digits).Float())))
	return num.Own(s, decimal.WithPrecision(precision))
}
