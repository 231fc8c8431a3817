// Package numtext reads the text of one number from a stream, as people and
// other programs write it, and refuses text that could mean something else.
//
//	number   = [sign] [prefix] digits ["/" [prefix] digits]
//	         | [sign] [prefix] [digits] ["." [digits]] [exponent]
//	exponent = ("e" | "*^" | "@" | "p") [sign] decimal digits
//
// Failures unwind as in package nat.
package numtext

import (
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// A Form is a way of writing numbers. Each includes those before it.
type Form int

// The forms of number.
const (
	Integer  Form = iota
	Fraction      // with a denominator
	Real          // with a point or an exponent
)

// A Literal is the number ±Mantissa/Denominator·Base^Scale·2^Twos.
type Literal struct {
	Form        Form
	Neg         bool
	Mantissa    nat.Nat
	Denominator nat.Nat // 1 unless Form is Fraction
	Base        int
	Scale, Twos int64 // under 2^62 in size
	Significant int64 // digits of the mantissa, from the first that is not zero
}

// A Scanner reads numbers, which are results of its scope.
type Scanner struct {
	source
	scope    *nat.Scope
	given    int // the caller's base, or 0
	base     int
	table    [256]byte // the values of digits
	values   []byte
	shape    lineShape // of the current line, up to the end of the last part read
	wrapping wrapping
}

// NewScanner returns a scanner that stands at the first number of r, after any
// titles and comments. Base 0 means 10, or what a prefix 0x, 0o or 0b says.
func NewScanner(scope *nat.Scope, r io.Reader, base int) *Scanner {
	s := &Scanner{source: newSource(r), scope: scope, given: base}
	for c := range s.table {
		s.table[c] = byte(digitValue(rune(c)))
	}
	s.resetBase()
	noNumber := s.skipTitles()
	switch {
	case s.peek() != end:
	case noNumber != nil:
		noNumber()
	default:
		s.fail(ErrSyntax, "the text is empty")
	}
	return s
}

// Read returns the one number that r holds, in the given form or a narrower one.
func Read(scope *nat.Scope, r io.Reader, base int, widest Form) Literal {
	s := NewScanner(scope, r, base)
	literal := s.Number(widest)
	s.End()
	return literal
}

func (s *Scanner) resetBase() {
	if s.base = s.given; s.base == 0 {
		s.base = 10
	}
}

// Accept consumes the next character, and any spaces after it, if it is one of those given.
func (s *Scanner) Accept(oneOf string) bool {
	if !s.accept(oneOf) {
		return false
	}
	s.skipGap()
	return true
}

// skipGap passes over a gap where the number cannot have ended.
func (s *Scanner) skipGap() {
	s.skipWhitespace()
	s.skipContinuation()
}

// Number reads a number in the given form or a narrower one.
func (s *Scanner) Number(widest Form) Literal {
	l := Literal{Neg: s.sign(), Denominator: nat.Word(1)}
	l.Base = s.prefix()
	mantissa := digitRun{reader: s.scope.NewDigitReader(s.base)}
	s.digits(&mantissa, false)
	switch {
	case widest >= Fraction && mantissa.count > 0 && s.Accept("/"):
		l.Form, l.Denominator = Fraction, s.denominator()
	case widest >= Real:
		s.realPart(&l, &mantissa)
	}
	if mantissa.count == 0 {
		s.unexpected("a digit")
	}
	if !s.wrapping.ended(s.shape) {
		s.fail(ErrSyntax, unevenLines)
	}
	if r := s.peek(); widest < Real && r == '.' || widest < Fraction && r == '/' {
		s.fail(ErrSyntax, describe(r)+" has no place in an integer")
	}
	l.Mantissa, l.Significant = mantissa.reader.Number(), mantissa.significant
	return l
}

const listGoesOn = "a list of several numbers seems to go on here; give one number"

// End checks that only blanks and comments are left.
func (s *Scanner) End() {
	if s.skipBlank(); s.peek() == end {
		return
	}
	switch r := s.peek(); {
	case r == ',':
		s.fail(ErrSyntax, "a comma is ambiguous, as it may group digits, mark decimals or separate several numbers; "+
			"group with _ and use a point for decimals")
	case s.atDigit() || strings.ContainsRune(";+"+minus, r):
		s.fail(ErrSyntax, listGoesOn)
	}
	s.unexpected("the end of the number")
}

func (s *Scanner) unexpected(wanted string) {
	s.fail(ErrSyntax, "found "+describe(s.peek())+" but expected "+wanted)
}

func (s *Scanner) sign() (neg bool) { return !s.Accept("+") && s.Accept(minus) }

// prefix reads a prefix that agrees with the caller's base, and returns the base.
func (s *Scanner) prefix() int {
	s.resetBase()
	for text, base := range map[string]int{"0x": 16, "0o": 8, "0b": 2} {
		if (s.given == 0 || s.given == base) && s.acceptText(text) {
			s.base = base
			s.accept("_")
			break
		}
	}
	return s.base
}

func (s *Scanner) denominator() nat.Nat {
	at, base := s.position, s.base
	if s.prefix() != base {
		at.fail(ErrSyntax, "the base of the denominator is ambiguous; give it the same prefix as the numerator")
	}
	run := digitRun{reader: s.scope.NewDigitReader(s.base)}
	if s.digits(&run, false); run.count == 0 {
		s.unexpected("a digit")
	}
	if run.significant == 0 {
		at.fail(nat.ErrDivisionByZero, "the denominator is 0")
	}
	return run.reader.Number()
}

// realPart reads the digits after a point, and an exponent, if they are there.
func (s *Scanner) realPart(l *Literal, mantissa *digitRun) {
	if s.accept(".") {
		whole := mantissa.count
		// "3." may stand on a line of its own, but "1. 5" is a list.
		if s.acceptNewline() || s.peek() == '\\' {
			s.skipGap()
		}
		s.digits(mantissa, true)
		s.acceptAll(spaces)
		l.Form, l.Scale = Real, whole-mantissa.count
	}
	switch {
	case mantissa.count == 0:
	case s.base <= 14 && s.accept("eE"), s.accept("@"), s.acceptText("*^"):
		l.Form = Real
		l.Scale += s.exponent()
	case s.base&(s.base-1) == 0 && s.accept("pP"):
		l.Form, l.Twos = Real, s.exponent()
	}
}

func (s *Scanner) exponent() (n int64) {
	const limit = 1 << 61
	s.skipContinuation()
	at, neg := s.position, s.sign()
	if digitValue(s.peek()) > 9 {
		s.unexpected("the digits of an exponent")
	}
	for digitValue(s.peek()) <= 9 {
		if n > limit/10 {
			at.fail(storage.ErrTooLarge, "the exponent is over 2^61 in size")
		}
		n = 10*n + int64(digitValue(s.peek()))
		s.skip(1, 1)
		s.skipContinuation()
	}
	if neg {
		return -n
	}
	return n
}
