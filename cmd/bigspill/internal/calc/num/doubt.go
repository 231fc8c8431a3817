package num

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// A Doubt is the failure of an operation whose operand was too vague.
type Doubt struct {
	Known string // what is certain about that operand

	// Reach is the precision at which the operand's error would come down to 1. It
	// is 0 if the error is less already, or if that would be too much work.
	Reach int64
}

func (d *Doubt) Error() string { return d.Known }

const (
	doubtDigits = 30      // the most that a Doubt shows of an operand
	maxReach    = 1 << 28 // unless as many bits are the result itself
)

func isUncertain(err error) bool { return errors.Is(err, apnum.ErrUncertain) }

func (s *Scope) doubt(subject string, x Real) { s.Doubt(subject, Of(x), doubtDigits) }

// Doubt abandons the work, and says what is certain about z in at most so many digits.
func (s *Scope) Doubt(subject string, z Number, digits int64) {
	d := s.doubtOf(subject, z, digits)
	if d.Reach > maxReach {
		d.Reach = 0
	}
	try.Check(d)
}

func (s *Scope) doubtOf(subject string, z Number, digits int64) *Doubt {
	if underflows(z.Re) || underflows(z.Im) {
		try.Check(apnum.ErrUnderflow) // no precision will help
	}
	d := &Doubt{Known: subject + " is " + s.describe(z.Re, digits)}
	if !z.Im.IsZero() {
		d.Known = fmt.Sprintf("%s has a real part that is %s, and an imaginary part that is %s",
			subject, s.describe(z.Re, digits), s.describe(z.Im, digits))
	}
	if radius := try.Must(s.Ball(z).Size()).Radius; radius > 0 {
		d.Reach = int64(s.Precision) + radius
	}
	return d
}

// underflows reports whether x is too near zero to be shown.
func underflows(x Real) bool {
	return x.form == inBall && try.Must(x.ball.Size()).Upper < -apnum.MaxExponent
}

// describe returns a phrase such as "within 1e-20 of 2.5".
func (s *Scope) describe(x Real, digits int64) string {
	if x.IsFraction() && x.sign == 0 {
		return "0"
	}
	b := s.enclose(x)
	size := try.Must(b.Size())
	if x.straddles() || size.Radius > size.Upper-3 {
		return "within " + powerOfTenAbove(size.Upper) + " of 0"
	}
	if size.Radius > size.Upper-int64(s.Precision)*2 { // show no digits that are noise
		digits = min(digits, apnum.Precision(size.Upper-size.Radius).Digits(10))
	}
	var text strings.Builder
	try.Check(s.midpoint(b, apnum.Exact).WriteLayout(&text, apnum.Layout{Digits: digits}))
	near := trimZeros(text.String())
	gap := s.sub(s.blur(x), s.FromFloat(s.Engine.ParseFloat(near, 10, s.Precision)))
	if gap.IsZero() {
		return near
	}
	return "within " + powerOfTenAbove(try.Must(gap.ball.Size()).Upper) + " of " + near
}

// midpoint returns that of a real ball, rounded.
func (s *Scope) midpoint(x apnum.Ball, p apnum.Precision) apnum.Float {
	return Own(s, Own(s, x.Mid()).Float(p))
}

// powerOfTenAbove returns a power of ten that is at least 2^n. It allows for the
// error of a float64 in an exponent of 62 bits.
func powerOfTenAbove(n int64) string {
	exponent := float64(n) * math.Log10(2)
	return fmt.Sprintf("1e%d", int64(math.Ceil(exponent+math.Abs(exponent)*0x1p-48)))
}

// trimZeros drops the zeros that end a decimal's fraction.
func trimZeros(decimal string) string {
	mantissa, _, _ := strings.Cut(decimal, "e")
	if !strings.Contains(mantissa, ".") {
		return decimal
	}
	return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + decimal[len(mantissa):]
}
