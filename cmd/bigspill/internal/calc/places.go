package calc

import (
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// cutOff returns the part that has the first places of x, or doubts.
func (c *Calculator) cutOff(s *scope, x num.Real) part {
	if x.IsFraction() && s.Sign(x) == 0 {
		return part{form: cutForm, cut: c.eng.Int(0), isZero: true}
	}
	unit := s.Small(int64(c.Base))
	cut := resume(s, "places", []num.Number{num.Of(x), unit, s.Small(c.Digits)}, func() (v value) {
		// The power goes before the digits need its room.
		s.Replace(&v.number, func(s *scope) num.Number {
			return num.Of(s.Trunc(s.Mul(num.Of(x), s.PowInt(unit, c.eng.Int(c.Digits))).Re))
		})
		defer v.number.Release()
		return value{number: num.Of(s.FromInt(s.Int(v.number).Clone()))}
	})
	return part{form: cutForm, cut: s.Int(cut.number)}
}

// writePlaces writes n/base^places with that many places.
func writePlaces(w io.Writer, n apnum.Int, places int64, base int) {
	if try.Must(n.Sign()) < 0 {
		try.Must(io.WriteString(w, "-"))
	}
	size := n.Abs()
	defer size.Release()
	digits := max(try.Must(size.DigitCount(base)), 1)
	if places > 0 {
		w = &pointWriter{w, max(digits-places, 1)}
	}
	const block = 1 << 12
	for zeros := places + 1 - digits; zeros > 0; zeros -= block {
		try.Must(io.WriteString(w, strings.Repeat("0", int(min(zeros, block)))))
	}
	try.Check(size.WriteText(w, base))
}

// A pointWriter puts a point after so many bytes.
type pointWriter struct {
	w      io.Writer
	before int64 // negative once that is done
}

func (p *pointWriter) Write(text []byte) (int, error) {
	at := p.before
	if p.before -= int64(len(text)); at < 0 || p.before >= 0 {
		return p.w.Write(text)
	}
	if _, err := p.w.Write(append(text[:at:at], '.')); err != nil {
		return 0, err
	}
	n, err := p.w.Write(text[at:])
	return int(at) + n, err
}

// asFraction returns a part that has been cut off as the exact number that its digits are.
func (p part) asFraction(s *scope, l apnum.Layout) part {
	if p.form != cutForm {
		return p
	}
	unit := num.Own(s, s.Engine.Int(int64(l.Base)).Pow(uint64(l.Digits)))
	return part{form: exactForm, exact: num.Own(s, s.Engine.Rat(p.cut, unit))}
}
