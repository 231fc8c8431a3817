package apnum

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/numtext"
)

// ReadFloat reads what [Engine.ReadRat] does, and rounds it once to precision p.
// A huge exponent takes no time. With [AsWritten], a number with a point or an
// exponent gets the precision of its significant digits, and any other is exact.
func (e *Engine) ReadFloat(r io.Reader, base int, p Precision) Float {
	z, err := ask(e, func(c call) Float { return c.floatOfLiteral(c.scan(r, base, numtext.Real), p) })
	if err != nil {
		return e.FailedFloat(err)
	}
	return z
}

// ParseFloat is [Engine.ReadFloat] for a string.
func (e *Engine) ParseFloat(text string, base int, p Precision) Float {
	return e.ReadFloat(strings.NewReader(text), base, p)
}

func (c call) floatOfLiteral(l numtext.Literal, p Precision) Float {
	switch {
	case p != AsWritten:
	case l.Form == numtext.Real && l.Significant > 0:
		p = DigitsIn(l.Significant, l.Base)
	default:
		p = Exact
	}
	a := c.arith(p)
	mantissa := a.Reduce(ball.Dyadic{Signed: l.Mantissa.WithSign(l.Neg), Exp: l.Twos})
	if l.Form == numtext.Fraction {
		return c.outFloat(a.Settle(elementary.Quotient(mantissa, a.Reduce(ball.Natural(l.Denominator)))), p)
	}
	return c.outFloat(a.Settle(elementary.Scaled(mantissa, radixOf(a, l.Base), l.Scale)), p)
}

// MarshalText returns text that keeps both the value and the precision, such as
// "3.14159265358979312 (53 bits)" or "0.5 (exact)". An exact number with a long
// exponent is in hexadecimal.
func (x Float) MarshalText() ([]byte, error) {
	const longExponent, spareDigits = 4096, 3
	p := x.precision()
	return textBytes(ask(x.engine(), func(c call) string {
		x := c.inFloat(x)
		switch {
		case p != Exact:
			z, exponent := c.scientific(x, c.heldDigits(x, p.Digits(10)+spareDigits, 10), 10)
			return fmt.Sprintf("%s (%d bits)", c.numeralText(z.trimmed().placed(exponent, p.Digits(10), Layout{})), p)
		case max(x.Exp, -x.Exp) <= longExponent:
			return c.floatText(x, p, 10) + " (exact)"
		}
		sign := strings.Repeat("-", max(-x.Sign(), 0))
		return sign + "0x" + c.floatText(x.WithSign(false), p, 16) + " (exact)"
	}))
}

// UnmarshalText sets *x from what [Float.MarshalText] returns, on the engine of *x
// if it has one. Text that names no precision is read [AsWritten], in base 0,
// and as strictly as by [Int.UnmarshalText].
func (x *Float) UnmarshalText(text []byte) error {
	number, note, noted := bytes.Cut(text, []byte(" ("))
	count, isBits := bytes.CutSuffix(note, []byte(" bits)"))
	p := AsWritten
	if n, err := strconv.ParseInt(string(count), 10, 64); isBits && err == nil && n > 0 {
		p = Precision(n)
	} else if string(note) == "exact)" {
		p = Exact
	} else if noted {
		number = text // which is refused
	}
	if err := numtext.CheckBare(number, false); err != nil {
		return err
	}
	return assign(x, x.engine().ReadFloat(bytes.NewReader(number), 0, p))
}
