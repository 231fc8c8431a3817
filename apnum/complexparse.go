package apnum

import (
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/numtext"
)

// ReadComplex reads "1.5 - 2*i", "(1.5-2i)", "(1.5, -2)" or "(1.5 -2)", or either part alone.
// Each part is what [Engine.ReadFloat] reads, rounded once to precision p. With
// [AsWritten], that is the precision of the longer part that has a point or an
// exponent, or else [Exact].
func (e *Engine) ReadComplex(r io.Reader, base int, p Precision) Complex {
	z, err := ask(e, func(c call) Complex {
		re, im, _ := c.scanComplex(r, base)
		return c.complexOfLiterals(re, im, p)
	})
	if err != nil {
		return e.failedComplex(err)
	}
	return z
}

// ParseComplex is [Engine.ReadComplex] for a string.
func (e *Engine) ParseComplex(text string, base int, p Precision) Complex {
	return e.ReadComplex(strings.NewReader(text), base, p)
}

// ReadRatParts reads what [Engine.ReadComplex] does, and returns the two parts
// exactly, as [Engine.ReadRat] would. Both carry any error.
func (e *Engine) ReadRatParts(r io.Reader, base int) (re, im Rat) {
	err := e.run(func(c call) {
		x, y, _ := c.scanComplex(r, base)
		re, im = c.outRat(c.fractionOf(x)), c.outRat(c.fractionOf(y))
	})
	if err != nil {
		return Rat{num: failed(e, err)}, Rat{num: failed(e, err)}
	}
	return re, im
}

func (c call) scanComplex(r io.Reader, base int) (re, im numtext.Literal, isComplex bool) {
	if base != 0 {
		requireBase(base)
	}
	return numtext.ReadComplex(c.Scope, c.reader(r), base)
}

func (c call) complexOfLiterals(re, im numtext.Literal, p Precision) Complex {
	if p == AsWritten {
		for _, l := range []numtext.Literal{re, im} {
			if l.Form == numtext.Real && l.Significant > 0 {
				p = max(p, DigitsIn(l.Significant, l.Base))
			}
		}
	}
	return Complex{c.floatOfLiteral(re, p), c.floatOfLiteral(im, p)}
}
