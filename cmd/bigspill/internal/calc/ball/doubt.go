package ball

import (
	"fmt"
	"math"
	"strings"

	"github.com/bigspill/bigspill/apnum"
)

// A Doubt is the failure of an operation whose operand was too vague.
type Doubt struct {
	Known string // what is certain about that operand
}

func (d *Doubt) Error() string { return d.Known }

// doubtDigits is the most digits of an operand that a Doubt shows.
const doubtDigits = 30

func (s *Scope) doubt(subject string, x Real) { s.doubtNumber(subject, Of(x)) }

func (s *Scope) doubtNumber(subject string, z Number) {
	Check(&Doubt{s.Describe(subject, z, doubtDigits)})
}

// avoidCut doubts if the argument may lie on both sides of a branch cut.
func (s *Scope) avoidCut(crosses bool, offset Real) {
	if crosses {
		s.doubt("the argument's offset from a branch cut", offset)
	}
}

// Describe says what is certain about z, in decimals of at most so many digits.
func (s *Scope) Describe(subject string, z Number, digits int64) string {
	if z.Im.IsZero() {
		return subject + " is " + s.describe(z.Re, digits)
	}
	return fmt.Sprintf("%s has a real part that is %s, and an imaginary part that is %s",
		subject, s.describe(z.Re, digits), s.describe(z.Im, digits))
}

// describe returns a phrase such as "within 1e-20 of 2.5".
func (s *Scope) describe(x Real, digits int64) string {
	if x.IsZero() {
		return "0"
	}
	b := s.enclose(x)
	if b.least().isZero() {
		return "within " + powerOfTenAbove(b.most()) + " of 0"
	}
	if !b.radius.isZero() { // show no digits that are noise
		digits = max(min(digits, apnum.Precision(b.size.exp-b.radius.exp).Digits(10)), 1)
	}
	var text strings.Builder
	Check(b.mid.WriteLayout(&text, apnum.Layout{Digits: digits}))
	near := trimZeros(text.String())
	gap := s.enclose(s.sub(s.blur(x), s.FromFloat(s.Engine.ParseFloat(near, 10, s.Precision)))).most()
	if gap.isZero() {
		return near
	}
	return "within " + powerOfTenAbove(gap) + " of " + near
}

// powerOfTenAbove allows for the error of a float64 in an exponent of 62 bits.
func powerOfTenAbove(b bound) string {
	exponent := float64(b.exp) * math.Log10(2)
	return fmt.Sprintf("1e%d", int64(math.Ceil(exponent+math.Abs(exponent)*slack)))
}

// trimZeros drops the zeros that end a decimal's fraction.
func trimZeros(decimal string) string {
	mantissa, _, _ := strings.Cut(decimal, "e")
	if !strings.Contains(mantissa, ".") {
		return decimal
	}
	return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + decimal[len(mantissa):]
}
