// Package numtext reads the text of one number from a stream, as people and
// other programs write it, and refuses text that could mean something else.
//
//	text     = { title } [label] number
//	number   = [sign] [prefix] digits [("/" | "//") [prefix] digits]
//	         | [sign] [prefix] [digits] ["." [digits]] [mark] [exponent]
//	mark     = "`" [precision] | "``" accuracy
//	exponent = ("e" | "*^" | "@" | "p") [sign] decimal digits
//
// Failures unwind as in package nat.
package numtext

import (
	"fmt"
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
	Significant int64 // digits of the mantissa, from the first that is not zero, or more if a mark says so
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

	labelled  position // where the number starts, if that is after a label
	dropped   position // of the last title that ended in a number
	bracketed bool     // the number is in brackets, where a space ends it
	joined    bool     // digits have gone on across a line break
}

// NewScanner returns a scanner that stands at the first number of r, after any
// titles, comments and label. Base 0 means 10, or what a prefix 0x, 0o or 0b says.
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
	case widest >= Fraction && mantissa.count > 0 && s.acceptSlash():
		l.Form, l.Denominator = Fraction, s.denominator()
	case widest >= Real:
		s.realPart(&l, &mantissa)
	}
	if mantissa.count == 0 {
		s.unexpected("a digit")
	}
	if !s.wrapping.ended(s.shape) {
		s.list(s.position, unevenLines)
	}
	if r := s.peek(); widest < Real && r == '.' || widest < Fraction && r == '/' && !s.atRemark() {
		s.fail(ErrSyntax, describe(r)+" has no place in an integer")
	}
	l.Mantissa, l.Significant = mantissa.reader.Number(), max(l.Significant, mantissa.significant)
	return l
}

// acceptSlash consumes the bar of a fraction, which Julia doubles.
func (s *Scanner) acceptSlash() bool {
	switch {
	case string(s.ahead(2)) != "//":
		return s.Accept("/")
	case s.atRemark():
		return false
	case s.afterSpace || s.column == 1:
		s.fail(ErrSyntax, "this // may start a comment or a denominator; write # or /")
	}
	s.skip(1, 1)
	return s.Accept("/")
}

// atRemark reports whether a comment starts with "//", and with no digit.
func (s *Scanner) atRemark() bool {
	text, found := strings.CutPrefix(string(s.ahead(countBytes)), "//")
	text = strings.TrimLeft(text, " \t")
	return found && text != "" && digitValue(rune(text[0])) >= s.base && !strings.ContainsRune("\r\n\\+-", rune(text[0]))
}

// list refuses what looks like several numbers.
func (s *Scanner) list(at position, problem string) {
	if s.labelled.line > 0 && s.line > s.labelled.line {
		problem += fmt.Sprintf("; if line %d is a title, start it with #", s.labelled.line)
	}
	at.fail(ErrSyntax, problem)
}

const listGoesOn = "a list of several numbers seems to go on here; give one number"

// End checks that only blanks and comments are left, or the ";" of an assignment.
func (s *Scanner) End() {
	// "16#ff", "1.#INF" and "1.5//2" do not end in comments.
	if next := string(s.ahead(3)); !s.afterSpace && s.column > 1 && len(next) > 1 &&
		(next[0] == '#' && digitValue(rune(next[1])) != notDigit || strings.HasPrefix(next, "//") && !s.atRemark()) {
		s.fail(ErrSyntax, "this may start a comment or be part of the number; put a space before a comment")
	}
	if s.acceptAll(spaces); s.labelled.line > 0 {
		s.accept(";")
	}
	if s.skipBlank(); s.peek() == end {
		return
	}
	switch r := s.peek(); {
	case r == ',':
		s.fail(ErrSyntax, "a comma is ambiguous, as it may group digits, mark decimals or separate several numbers; "+
			"group with _ and use a point for decimals")
	case s.atDigit() || strings.ContainsRune(";+"+minus, r):
		s.list(s.position, listGoesOn)
	case s.labelled.line > 0 && s.line > s.labelled.line:
		s.list(s.position, "found "+describe(r)+" after the number")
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
		mantissa.whole = mantissa.count
		// "3." may stand on a line of its own, but "1. 5" is a list.
		if s.acceptAll(spaces); s.acceptNewline() || s.peek() == '\\' {
			s.skipGap()
			s.afterSpace, s.joined = false, true
		}
		if !s.afterSpace {
			s.digits(mantissa, true)
		}
		l.Form, l.Scale = Real, mantissa.whole-mantissa.count
	}
	if mantissa.count > 0 && s.accept("`") {
		l.Form = Real
		if digits := s.precisionMark(); s.base == 10 && mantissa.significant > 0 {
			l.Significant = digits
		}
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

// precisionMark reads what follows Mathematica's "`", and returns the number of
// significant digits that it states, or 0.
func (s *Scanner) precisionMark() (digits int64) {
	s.skipContinuation()
	isAccuracy := s.accept("`")
	if isAccuracy {
		s.accept(minus)
	}
	digits = s.natural("precision")
	if s.accept(".") {
		for s.skipContinuation() || s.accept("0123456789") {
			s.scope.Poll()
		}
	}
	if isAccuracy {
		return 0
	}
	return digits
}

func (s *Scanner) exponent() int64 {
	s.skipContinuation()
	neg := s.sign()
	if !isDecimal(s.peek()) {
		s.unexpected("the digits of an exponent")
	}
	if neg {
		return -s.natural("exponent")
	}
	return s.natural("exponent")
}

// natural reads any decimal digits that come next.
func (s *Scanner) natural(what string) (n int64) {
	const limit = 1 << 61
	at := s.position
	for s.skipContinuation(); isDecimal(s.peek()); s.skipContinuation() {
		if n > limit/10 {
			at.fail(storage.ErrTooLarge, "the "+what+" is over 2^61 in size")
		}
		n = 10*n + int64(digitValue(s.peek()))
		s.skip(1, 1)
	}
	return n
}
