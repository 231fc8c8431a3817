package bern

import (
	"fmt"
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum"
)

// A Decimal is a number in scientific notation, whose exponent may be too large
// for an [apnum.Float].
type Decimal struct {
	Digits   apnum.Int // with the sign; the point comes after the first
	Exponent apnum.Int // of ten
}

// WriteText writes d in the form -5.3187e+1769, or 0.
func (d Decimal) WriteText(w io.Writer) error {
	sign, err := d.Digits.Sign()
	if err != nil {
		return err
	}
	if err := d.Digits.WriteText(&pointWriter{w: w, before: 1 + max(-sign, 0)}, 10); err != nil || sign == 0 {
		return err
	}
	exponent, err := d.Exponent.Big()
	if err == nil {
		_, err = fmt.Fprintf(w, "e%+d", exponent)
	}
	return err
}

// String returns the text of d, or of its error.
func (d Decimal) String() string {
	var text strings.Builder
	if err := d.WriteText(&text); err != nil {
		return "<" + err.Error() + ">"
	}
	return text.String()
}

// A pointWriter puts a point after some bytes, if more follow.
type pointWriter struct {
	w      io.Writer
	before int // negative once the point is written
}

func (p *pointWriter) Write(text []byte) (int, error) {
	head := 0
	if p.before >= 0 && len(text) > p.before {
		head, p.before = p.before, -1
		if _, err := fmt.Fprintf(p.w, "%s.", text[:head]); err != nil {
			return 0, err
		}
	} else if p.before >= 0 {
		p.before -= len(text)
	}
	n, err := p.w.Write(text[head:])
	return head + n, err
}
