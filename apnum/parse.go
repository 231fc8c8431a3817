package apnum

import (
	"bytes"
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/numtext"
	"github.com/bigspill/bigspill/storage"
)

// ReadInt reads all of r as the text of one integer, which is never held in
// memory. The base is from 2 to 36, or 0 for decimal with the prefixes 0x, 0o and 0b.
//
// The text may be UTF-8 or UTF-16, have titles, comments and a label such as
// "x =", group its digits with underscores or evenly with spaces, and be wrapped
// evenly, with backslashes or with running counts. Anything malformed or ambiguous,
// such as "1,234" or a list, fails with [ErrSyntax] and its line and column.
func (e *Engine) ReadInt(r io.Reader, base int) Int {
	return e.compute(func(c call) nat.Signed { return c.fractionOf(c.scan(r, base, numtext.Integer)).num })
}

// ParseInt is [Engine.ReadInt] for a string.
func (e *Engine) ParseInt(text string, base int) Int {
	if z, ok := e.parseShort(text, base); ok {
		return z
	}
	return e.ReadInt(strings.NewReader(text), base)
}

// ReadRat is like [Engine.ReadInt], and also takes "-691/2730" and, exactly, "1.5e-20".
func (e *Engine) ReadRat(r io.Reader, base int) Rat {
	return e.computeRat(func(c call) fraction { return c.fractionOf(c.scan(r, base, numtext.Real)) })
}

// ParseRat is [Engine.ReadRat] for a string.
func (e *Engine) ParseRat(text string, base int) Rat { return e.ReadRat(strings.NewReader(text), base) }

// ReadNumber reads all of r as a number file, or else as text like
// [Engine.ReadInt]. The form of the text decides the type of the result:
// with a point or an exponent, it is a [Float] of precision [AsWritten], and
// with an imaginary part a [Complex].
func (e *Engine) ReadNumber(r io.Reader, base int) (Number, error) {
	return ask(e, func(c call) Number {
		start := nat.Must(io.ReadAll(io.LimitReader(c.reader(r), int64(len(storage.RecordMagic)))))
		r = io.MultiReader(bytes.NewReader(start), r)
		if string(start) == storage.RecordMagic {
			return c.number(nat.Must(e.store.ReadRecord(e.ctx, c.spool(r))))
		}
		literal, im, isComplex := c.scanComplex(r, base)
		if isComplex {
			return c.complexOfLiterals(literal, im, AsWritten)
		}
		switch literal.Form {
		case numtext.Integer:
			return c.out(literal.Mantissa.WithSign(literal.Neg))
		case numtext.Real:
			return c.floatOfLiteral(literal, AsWritten)
		}
		return c.outRat(c.fractionOf(literal))
	})
}

func (c call) scan(r io.Reader, base int, widest numtext.Form) numtext.Literal {
	if base != 0 {
		requireBase(base)
	}
	return numtext.Read(c.Scope, c.reader(r), base, widest)
}

// fractionOf returns the exact value of a literal.
func (c call) fractionOf(l numtext.Literal) fraction {
	f := fraction{num: l.Mantissa.WithSign(l.Neg), den: l.Denominator}
	if l.Form == numtext.Real && !l.Mantissa.IsZero() {
		scale := func(x nat.Nat, power, twos int64) nat.Nat {
			return c.Shl(c.Mul(x, c.Pow(nat.Word(uint64(l.Base)), uint64(max(power, 0)))), max(twos, 0))
		}
		f.num.Abs, f.den = scale(f.num.Abs, l.Scale, l.Twos), scale(f.den, -l.Scale, -l.Twos)
	}
	return c.reduce(f)
}
