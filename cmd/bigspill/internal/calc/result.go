package calc

import (
	"io"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/ball"
)

// A Result is a value whose digits are certain.
type Result struct {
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
		return ball.Must(p.exact.Sign())
	}
	return ball.Must(p.near.Sign())
}

func (p part) abs(s *ball.Scope) part {
	if p.isExact {
		return part{exact: ball.Keep(s, p.exact.Abs()), isExact: true}
	}
	return part{near: ball.Keep(s, p.near.Abs())}
}

func (p part) write(w io.Writer, l apnum.Layout) {
	if p.isExact {
		ball.Check(p.exact.WriteText(w, l.Base))
	} else {
		ball.Check(p.near.WriteLayout(w, l))
	}
}

func (r Result) run(work func(*ball.Scope)) error {
	return ball.Run(&ball.Context{Engine: r.eng}, work)
}

// Write streams the result, as in "-691/2730", "1.4142" or "1/2 - 3*i".
func (r Result) Write(w io.Writer) error {
	return r.run(func(s *ball.Scope) {
		if r.re.sign() != 0 || r.im.sign() == 0 {
			r.re.write(w, r.layout)
		}
		if r.im.sign() != 0 {
			r.writeImaginary(s, w)
		}
	})
}

func (r Result) writeImaginary(s *ball.Scope, w io.Writer) {
	signs := map[int]string{1: " + ", -1: " - "}
	if r.re.sign() == 0 {
		signs = map[int]string{-1: "-"}
	}
	ball.Must(io.WriteString(w, signs[r.im.sign()]))
	const digitI = 18 // in higher bases, an i alone would be a number
	size := r.im.abs(s)
	if !size.isExact || r.layout.Base > digitI || ball.Must(size.exact.Cmp(r.eng.Int(1).Rat())) != 0 {
		size.write(w, r.layout)
		ball.Must(io.WriteString(w, "*"))
	}
	ball.Must(io.WriteString(w, "i"))
}

// Number returns the result for a number file. An inexact one has the precision
// of its digits, and prints as those.
func (r Result) Number() (n apnum.Number, err error) {
	err = r.run(func(s *ball.Scope) {
		switch {
		case r.im.sign() != 0:
			n = r.eng.Complex(r.float(s, r.re), r.float(s, r.im))
		case !r.re.isExact:
			n = r.float(s, r.re).Clone()
		case ball.Must(r.re.exact.IsInt()):
			n = r.re.exact.Num()
		default:
			n = r.re.exact.Clone()
		}
		ball.Check(n.Err())
	})
	return n, err
}

// float returns a part as a Float, which is exact if it can be.
func (r Result) float(s *ball.Scope, p part) apnum.Float {
	precision := apnum.DigitsIn(r.layout.Digits, r.layout.Base)
	if p.isExact {
		if ball.Must(ball.Keep(s, p.exact.Denom()).OnesCount()) == 1 {
			precision = apnum.Exact
		}
		return ball.Keep(s, p.exact.Float(precision))
	}
	// Rounding p.near itself to binary could carry it into the next last digit.
	digits, exponent := p.near.Significand(r.layout.Digits, r.layout.Base)
	unit := ball.Keep(s, r.eng.Float(int64(r.layout.Base)).WithPrecision(precision+firstGuard).PowInt(exponent-r.layout.Digits+1))
	decimal := ball.Keep(s, unit.Mul(ball.Keep(s, ball.Keep(s, digits).Float())))
	return ball.Keep(s, decimal.WithPrecision(precision))
}
