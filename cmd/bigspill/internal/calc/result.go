package calc

import (
	"cmp"
	"io"
	"iter"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A Result is a value whose digits are certain.
type Result struct {
	Full bool // the user asked to see all of it

	eng    *apnum.Engine
	re, im part
	terms  iter.Seq[apnum.Int] // if set, the result is this list
	layout apnum.Layout
}

// A part is the real or the imaginary one of a result.
type part struct {
	form   partForm
	near   apnum.Float
	exact  apnum.Rat
	cut    apnum.Int
	isZero bool // before it was cut off
}

type partForm uint8

const (
	nearForm  partForm = iota // a number that rounds to the right digits
	exactForm                 // a fraction
	cutForm                   // the digits up to the last place, as an integer
)

// sign counts a part that has lost all its digits as positive.
func (p part) sign() int {
	switch {
	case p.form == exactForm:
		return try.Must(p.exact.Sign())
	case p.form == nearForm:
		return try.Must(p.near.Sign())
	case p.isZero:
		return 0
	}
	return cmp.Or(try.Must(p.cut.Sign()), 1)
}

func (p part) abs(s *num.Scope) part {
	switch p.form {
	case exactForm:
		p.exact = num.Own(s, p.exact.Abs())
	case nearForm:
		p.near = num.Own(s, p.near.Abs())
	case cutForm:
		p.cut = num.Own(s, p.cut.Abs())
	}
	return p
}

func (p part) write(w io.Writer, l apnum.Layout) {
	switch p.form {
	case exactForm:
		try.Check(p.exact.WriteText(w, l.Base))
	case nearForm:
		try.Check(p.near.WriteLayout(w, l))
	case cutForm:
		writePlaces(w, p.cut, l.Digits, l.Base)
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
	if r.terms != nil {
		return r.writeTerms(w, writePart)
	}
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
	if size.form != exactForm || r.layout.Base > digitI || try.Must(size.exact.Cmp(r.eng.Int(1).Rat())) != 0 {
		writePart(s, size)
		try.Must(io.WriteString(w, "*"))
	}
	try.Must(io.WriteString(w, "i"))
}

// Number returns the result for a number file. An inexact one has the precision
// of its digits, and prints as those.
func (r Result) Number() (n apnum.Number, err error) {
	err = r.run(func(s *num.Scope) {
		num.Require(r.terms == nil, "a number file cannot hold a list; write it as text")
		r.re, r.im = r.re.asFraction(s, r.layout), r.im.asFraction(s, r.layout)
		switch {
		case r.im.sign() != 0:
			n = r.eng.Complex(r.float(s, r.re), r.float(s, r.im))
		case r.re.form == nearForm:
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
	precision := apnum.DigitsIn(max(r.layout.Digits, 1), r.layout.Base)
	if p.form == exactForm {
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
