package apnum

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/numtext"
)

// WriteLayout writes z as "1.5 - 2*i", with each part as [Float.WriteLayout] would.
func (z Complex) WriteLayout(w io.Writer, l Layout) error {
	return z.write(w, func(x Float) error { return x.WriteLayout(w, l) })
}

// WriteText is [Complex.WriteLayout] with each part as [Float.WriteText] would write it.
func (z Complex) WriteText(w io.Writer, base int) error {
	return z.write(w, func(x Float) error { return x.WriteText(w, base) })
}

func (z Complex) write(w io.Writer, part func(Float) error) error {
	return z.engine().run(func(c call) {
		w := c.writer(w)
		operator, size := " + ", z.im.Abs()
		defer size.Release()
		if nat.Must(z.im.Sign()) < 0 {
			operator = " - "
		}
		nat.Check(part(z.re))
		nat.Must(io.WriteString(w, operator))
		nat.Check(part(size))
		nat.Must(io.WriteString(w, "*i"))
	})
}

// Text returns what [Complex.WriteText] writes, or [ErrTooLarge] if a part of that exceeds Ramsize.
func (z Complex) Text(base int) (string, error) {
	var text strings.Builder
	err := z.write(&text, func(x Float) error {
		part, err := x.Text(base)
		text.WriteString(part)
		return err
	})
	if err != nil {
		return "", err
	}
	return text.String(), nil
}

// String returns z in decimal, or its error in the form "%!v(…)".
func (z Complex) String() string { return textOrError(z.Text(10)) }

// Format implements [fmt.Formatter]. The verbs s and v give [Complex.String]
// unless they have a precision. Otherwise the text is that of a complex128, as in
// "(1.50-2.00i)", with each part as [Float.Format] gives it.
func (z Complex) Format(f fmt.State, verb rune) {
	_, hasPrecision := f.Precision()
	switch err := z.Err(); {
	case err != nil:
		_, _ = io.WriteString(f, badVerb(verb, err.Error()))
	case (verb == 's' || verb == 'v') && !hasPrecision:
		_, _ = io.WriteString(f, pad(f, "", z.String(), false))
	case !strings.ContainsRune("eEfFgGxXsv", verb):
		z.re.Format(f, verb) // which complains
	default:
		directive := fmt.FormatString(f, verb)
		_, _ = fmt.Fprintf(f, "("+directive+"%+"+directive[1:]+"i)", z.re, z.im)
	}
}

// MarshalText returns text that keeps both the value and the precision, such as
// "(1.5, -2) (53 bits)". See [Float.MarshalText].
func (z Complex) MarshalText() ([]byte, error) {
	re, reErr := z.re.MarshalText()
	im, imErr := z.im.MarshalText()
	if err := cmp.Or(reErr, imErr); err != nil {
		return nil, err
	}
	re, _, _ = bytes.Cut(re, []byte(" "))
	im, note, _ := bytes.Cut(im, []byte(" "))
	return fmt.Appendf(nil, "(%s, %s) %s", re, im, note), nil
}

// UnmarshalText sets *z from what [Complex.MarshalText] returns, on the engine of
// *z if it has one. Text that names no precision is read [AsWritten], in base 0,
// and as strictly as by [Int.UnmarshalText], but for spaces between the parts.
func (z *Complex) UnmarshalText(text []byte) error {
	e := z.engine()
	parts, note, noted := bytes.Cut(text, []byte(") ("))
	parts, bracketed := bytes.CutPrefix(parts, []byte("("))
	reText, imText, paired := bytes.Cut(parts, []byte(", "))
	if !noted || !bracketed || !paired {
		if err := numtext.CheckBare(text, true); err != nil {
			return err
		}
		return assign(z, e.ReadComplex(bytes.NewReader(text), 0, AsWritten))
	}
	read := func(part []byte) Float {
		x := e.Float(0)
		if err := x.UnmarshalText(fmt.Appendf(nil, "%s (%s", part, note)); err != nil {
			return e.FailedFloat(err)
		}
		return x
	}
	return assign(z, e.pairOf(read(reText), read(imText)))
}
