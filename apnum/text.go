package apnum

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

func requireBase(base int) {
	if base < 2 || base > 36 {
		nat.Check(fmt.Errorf("%w: base %d is not between 2 and 36", ErrDomain, base))
	}
}

// WriteText writes x in a base from 2 to 36, in lower case, with no prefix and
// no newline. The text is never held in memory.
func (x Int) WriteText(w io.Writer, base int) error {
	return engineOf(x).run(func(c call) { c.writeInt(c.writer(w), c.in(x), base) })
}

// WriteText writes x as "numerator/denominator", or as the numerator alone if
// the denominator is 1. See [Int.WriteText].
func (x Rat) WriteText(w io.Writer, base int) error {
	return engineOf(x.num).run(func(c call) { c.writeFraction(c.writer(w), c.inRat(x), base) })
}

func (c call) writeInt(w io.Writer, x nat.Signed, base int) {
	requireBase(base)
	c.requireTextRoom(x.Abs.BitLen(), x.Abs.Len(), base)
	s := c.Open()
	defer s.Close()
	digits := s.Digits(x.Abs, base)
	if x.Neg {
		nat.Must(io.WriteString(w, "-"))
	}
	digits.WriteAll(w)
}

// requireTextRoom refuses to convert a number of that many bits, of which so many
// limbs are stored already, if the scratch space cannot hold the work.
func (c call) requireTextRoom(bits, stored int64, base int) {
	const leastBits = 1 << 26
	if bits >= leastBits && c.eng != nil {
		digits := int64(float64(bits) / math.Log2(float64(base)))
		scratch := c.TextCost(digits, base, true).Scratch - 8*float64(stored)
		nat.Check(c.eng.RequireRoom(fmt.Sprintf("writing %.3g digits", float64(digits)), Estimate{Scratch: saturated(scratch)}))
	}
}

func (c call) writeFraction(w io.Writer, x fraction, base int) {
	c.writeInt(w, x.num, base)
	if !x.den.IsOne() {
		nat.Must(io.WriteString(w, "/"))
		c.writeInt(w, x.den.Signed(), base)
	}
}

// Text returns what [Int.WriteText] writes, or [ErrTooLarge] if that exceeds Ramsize.
func (x Int) Text(base int) (string, error) {
	if text, ok := x.textShort(base); ok {
		return text, nil
	}
	return Rat{num: x}.Text(base)
}

// Text returns what [Rat.WriteText] writes, or [ErrTooLarge] if that exceeds Ramsize.
func (x Rat) Text(base int) (string, error) {
	return ask(engineOf(x.num), func(c call) string {
		x := c.inRat(x)
		requireBase(base)
		size := int64(float64(x.num.Abs.BitLen()+x.den.BitLen())/math.Log2(float64(base))) + 4
		c.requireHeap(size)
		var text strings.Builder
		text.Grow(int(size))
		c.writeFraction(&text, x, base)
		return text.String()
	})
}

// String returns x in decimal, or its error in the form "%!v(…)".
func (x Int) String() string { return textOrError(x.Text(10)) }

// String returns x in decimal, or its error in the form "%!v(…)".
func (x Rat) String() string { return textOrError(x.Text(10)) }

func textOrError(text string, err error) string {
	if err != nil {
		return badVerb('v', err.Error())
	}
	return text
}

// badVerb follows package fmt's way of showing a failure.
func badVerb(verb rune, problem string) string { return fmt.Sprintf("%%!%c(%s)", verb, problem) }

// DigitCount returns the length of |x| in a base from 2 to 36, which is 1 for 0.
func (x Int) DigitCount(base int) (int64, error) {
	return ask(engineOf(x), func(c call) int64 {
		x := c.in(x)
		requireBase(base)
		return c.DigitCount(x.Abs, base)
	})
}
