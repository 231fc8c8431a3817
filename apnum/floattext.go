package apnum

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Notation says where the point goes.
type Notation int

// The notations. An exponent is a power of the base, and is written in decimal
// after "e", or after "@" in bases above 10.
const (
	Automatic  Notation = iota // Plain if the exponent is from −5 to below the number of digits, else Scientific
	Scientific                 // 1.25e-7
	Plain                      // 0.000000125
)

// A Layout says how to write a [Float]. The zero Layout is that of [Float.String].
type Layout struct {
	Base int // from 2 to 36; 0 means 10
	// Digits is the number of significant digits. If it is 0, they are as many as
	// the precision holds, or all of an exact number, less any trailing zeros.
	Digits   int64
	Notation Notation
}

const (
	leastPlainExponent = -5
	longestPadding     = 256 // bits of zeros that an exact integer shows in a power-of-two base
)

var errEndlessDigits = fmt.Errorf("%w; a binary fraction has no end in an odd base either, so ask for a number of digits", ErrPrecision)

// WriteLayout writes x, rounded to nearest with ties to even, in lower case and
// with no newline. The text is never held in memory.
func (x Float) WriteLayout(w io.Writer, l Layout) error {
	return x.engine().run(func(c call) {
		z := c.layOut(c.inFloat(x), x.precision(), l)
		c.Require(8 * float64(z.length())) // a huge exponent makes endless zeros in plain notation
		z.write(c.writer(w))
	})
}

// WriteText writes x in a base from 2 to 36, with the digits that its precision holds.
func (x Float) WriteText(w io.Writer, base int) error {
	return x.engine().run(func(c call) {
		requireBase(base)
		c.layOut(c.inFloat(x), x.precision(), Layout{Base: base}).write(c.writer(w))
	})
}

// Text returns what [Float.WriteText] writes, or [ErrTooLarge] if that exceeds Ramsize.
func (x Float) Text(base int) (string, error) {
	return ask(x.engine(), func(c call) string {
		requireBase(base)
		return c.floatText(c.inFloat(x), x.precision(), base)
	})
}

func (c call) floatText(x ball.Dyadic, p Precision, base int) string {
	c.requireHeap(c.heldDigits(x, p.Digits(base), base))
	return c.numeralText(c.layOut(x, p, Layout{Base: base}))
}

// String returns x in decimal, or its error in the form "%!v(…)".
func (x Float) String() string { return textOrError(x.Text(10)) }

// A numeral is a number that is ready to write. Its places count from the last of digits.
type numeral struct {
	neg    bool
	digits nat.Digits
	first  int64 // one above the highest place to write
	point  int64 // the place of the units, which is negative if zeros follow the digits
	last   int64 // the lowest place of a fraction to write
	suffix string
}

func (c call) layOut(x ball.Dyadic, p Precision, l Layout) numeral {
	base := cmp.Or(l.Base, 10)
	requireBase(base)
	require(l.Digits >= 0, "a negative number of digits")
	require(l.Notation >= Automatic && l.Notation <= Plain, "no such notation")
	if l.Digits > 0 {
		z, exponent := c.scientific(x, l.Digits, base)
		return z.placed(exponent, l.Digits, l)
	}
	n, shown := c.heldDigits(x, p.Digits(base), base), p.Digits(base)
	if p == Exact {
		shown = n
	}
	z, exponent := c.scientific(x, n, base)
	return z.trimmed().placed(exponent, shown, l)
}

// heldDigits returns the limit, or fewer digits if only zeros follow them.
func (c call) heldDigits(x ball.Dyadic, limit int64, base int) int64 {
	switch {
	case x.IsZero():
		return 1
	case base%2 == 0 || x.Exp >= 0:
		return min(limit, c.allDigits(x, base))
	case limit == Exact.Digits(base):
		nat.Check(errEndlessDigits)
	}
	return limit
}

// scientific returns n digits of x with the point after the first, and their exponent.
func (c call) scientific(x ball.Dyadic, n int64, base int) (z numeral, exponent int64) {
	significand, exponent := c.significand(x, n, base)
	defer c.Drop(significand.Abs)
	return numeral{neg: x.Neg, digits: c.Digits(significand.Abs, base), first: n, point: n - 1}, exponent
}

// placed gives z its exponent, as a suffix or by moving the point.
func (z numeral) placed(exponent, shown int64, l Layout) numeral {
	switch {
	case l.Notation == Plain, l.Notation == Automatic && exponent >= leastPlainExponent && exponent < shown:
		z.point -= exponent
	case l.Base > 10:
		z.suffix = "@" + strconv.FormatInt(exponent, 10)
	default:
		z.suffix = "e" + strconv.FormatInt(exponent, 10)
	}
	return z
}

// trimmed returns z without the zeros that end its digits.
func (z numeral) trimmed() numeral {
	const block = 4096
	var text bytes.Buffer
	for kept := 0; kept == 0 && z.last < z.first; z.last += int64(text.Len() - kept) {
		text.Reset()
		z.digits.Write(&text, min(z.last+block, z.first), z.last)
		kept = len(bytes.TrimRight(text.Bytes(), "0"))
	}
	return z
}

// length returns at least the length of the text.
func (z numeral) length() int64 {
	return max(z.first, z.point+1) - min(z.point, z.last) + int64(len("-.")+len(z.suffix))
}

func (z numeral) write(w io.Writer) {
	if z.neg {
		nat.Must(io.WriteString(w, "-"))
	}
	z.digits.Write(w, max(z.first, z.point+1), max(z.point, 0))
	z.digits.Write(w, z.first-min(z.point, 0), z.first) // the places above the first are zeros
	if z.last < z.point {
		nat.Must(io.WriteString(w, "."))
		z.digits.Write(w, z.point, z.last)
	}
	if z.suffix != "" {
		nat.Must(io.WriteString(w, z.suffix))
	}
}

func (c call) numeralText(z numeral) string {
	c.requireHeap(z.length())
	var text strings.Builder
	text.Grow(int(z.length()))
	z.write(&text)
	return text.String()
}
