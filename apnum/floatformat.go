package apnum

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Format implements [fmt.Formatter] with the verbs e, E, f, F, g, G, x and X, and
// the flags, width and precision that they have for a float64. So g without a
// precision gives the shortest text that reads back as x at the precision of x.
// The verbs s and v give [Float.String], or act as g if they have a precision.
// Package fmt collects the text in memory: use [Float.WriteLayout] for long numbers.
func (x Float) Format(f fmt.State, verb rune) {
	if !strings.ContainsRune("eEfFgGxXsv", verb) {
		_, _ = io.WriteString(f, badVerb(verb, "not a verb for floating-point numbers"))
		return
	}
	err := x.engine().run(func(c call) {
		value := c.inFloat(x)
		body := c.formatted(value.WithSign(false), x.precision(), f, unicode.ToLower(verb))
		if f.Flag('#') {
			body = withPoint(body)
		}
		if unicode.IsUpper(verb) {
			body = strings.ToUpper(body)
		}
		nat.Must(io.WriteString(f, pad(f, signText(f, value.Neg), body, f.Flag('0'))))
	})
	if err != nil {
		_, _ = io.WriteString(f, badVerb(verb, err.Error()))
	}
}

func (c call) formatted(x ball.Dyadic, p Precision, f fmt.State, verb rune) string {
	const usual = 6
	given, hasPrecision := f.Precision()
	places := int64(usual)
	if hasPrecision {
		places = int64(given)
	}
	switch {
	case verb == 'e':
		z, exponent := c.scientific(x, places+1, 10)
		return c.numeralText(z) + goExponent("e", exponent)
	case verb == 'f':
		return c.numeralText(c.fixedPoint(x, places))
	case verb == 'x' && hasPrecision:
		return c.hexadecimal(c.arith(Precision(4*places+1)).Round(x).Dyadic, places)
	case verb == 'x':
		return c.hexadecimal(x, (x.Abs.BitLen()+2)/4)
	case hasPrecision:
		n := max(places, 1)
		c.requireHeap(n)
		z, exponent := c.scientific(x, n, 10)
		return c.generalText(z.trimmed(), exponent, n, f.Flag('#'))
	case verb == 'g':
		z, exponent := c.shortest(x, p)
		return c.generalText(z, exponent, usual, f.Flag('#'))
	}
	return c.floatText(x, p, 10)
}

// withPoint gives a point to text that has no fraction.
func withPoint(text string) string {
	if strings.Contains(text, ".") {
		return text
	}
	end := strings.IndexAny(text+"e", "ep")
	return text[:end] + "." + text[end:]
}

func goExponent(mark string, exponent int64) string { return fmt.Sprintf("%s%+03d", mark, exponent) }

// generalText is %g for digits without trailing zeros. An exponent shows from n
// up, and padded brings the digits to n.
func (c call) generalText(z numeral, exponent, n int64, padded bool) string {
	suffix, shown := "", z.first-z.last
	if exponent < -4 || exponent >= n {
		suffix = goExponent("e", exponent)
	} else {
		z, shown = z.placed(exponent, n, Layout{Notation: Plain}), max(shown, exponent+1)
	}
	text := c.numeralText(z)
	if padded {
		text = withPoint(text) + strings.Repeat("0", int(max(n-shown, 0)))
	}
	return text + suffix
}

// fixedPoint returns x with the given number of decimals.
func (c call) fixedPoint(x ball.Dyadic, decimals int64) numeral {
	c.requireHeap(max(x.Top(), 0)/4 + decimals)
	length := max(x.Top(), 1) + int64(float64(decimals)*math.Log2(10))
	digits := c.Digits(scaledToInteger(c.arith(Precision(length)), x, 10, decimals).Abs, 10)
	return numeral{digits: digits, first: digits.Len(), point: decimals}
}

// hexadecimal is %x for a number that fits the given places after the point.
func (c call) hexadecimal(x ball.Dyadic, places int64) string {
	exponent := max(x.Exp+x.Abs.BitLen()-1, x.Exp)
	digits := c.Digits(c.arith(Exact).Fixed(x, exponent-4*places).Abs, 16)
	return "0x" + c.numeralText(numeral{digits: digits, first: places + 1, point: places}) + goExponent("p", exponent)
}
