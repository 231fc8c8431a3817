package numtext

import (
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// ReadComplex returns the parts of the one number that r holds, and whether that
// is written as a complex one.
//
//	complex   = sum | "(" sum ")" | "(" number "," number ")" | "(" number " " number ")"
//	sum       = number | imaginary | number imaginary, which then needs its sign
//	imaginary = number ["*"] unit | [sign] unit ["/" digits]
//	unit      = "i" | "I" | "j" | "im", of which "j" needs its number
//
// Where i is a digit, only "*i" marks an imaginary part. Between brackets, a
// space parts two numbers, as MPC writes them, and never groups digits.
func ReadComplex(scope *nat.Scope, r io.Reader, base int) (re, im Literal, isComplex bool) {
	s := NewScanner(scope, r, base)
	start := s.position
	s.bracketed = s.Accept("(")
	re, isComplex = s.term()
	im = Literal{Denominator: nat.Word(1), Base: re.Base}
	switch at, spaced := s.position, s.afterSpace; {
	case isComplex && s.dropped != position{}: // its tail may be the real part
		s.dropped.fail(ErrSyntax, titleOrStart)
	case isComplex:
		re, im = im, re
	case s.bracketed && s.Accept(","):
		im, isComplex = s.Number(Real), true
	case s.atSign() || s.bracketed && spaced && (s.atDigit() || s.peek() == '.'):
		signed, paired := s.atSign(), s.bracketed && spaced && !s.atOperator()
		im, isComplex = s.term()
		if !isComplex && !paired || isComplex && !signed {
			s.list(at, listGoesOn)
		}
		isComplex = true
	case s.bracketed && s.joined:
		start.fail(ErrSyntax, "a line break in these brackets may be inside a number or between two; drop the brackets, or add a comma")
	}
	if s.acceptAll(spaces); s.bracketed && !s.accept(")") {
		s.unexpected("a closing bracket")
	}
	s.End()
	return re, im, isComplex
}

func (s *Scanner) atSign() bool { return strings.ContainsRune("+"+minus, s.peek()) }

// atOperator reports whether a sign comes next, with a space after it.
func (s *Scanner) atOperator() bool {
	_, size := s.peekSized()
	return s.atSign() && strings.HasSuffix(string(s.ahead(size+1)), " ")
}

// term reads a number, and reports whether it is imaginary.
func (s *Scanner) term() (l Literal, imaginary bool) {
	neg := s.sign()
	if !s.atDigit() && s.acceptUnit() {
		l = Literal{Neg: neg, Mantissa: nat.Word(1), Denominator: nat.Word(1), Base: s.base, Significant: 1}
		if s.acceptSlash() {
			l.Form, l.Denominator = Fraction, s.denominator()
		}
		return l, true
	}
	if s.atSign() {
		s.unexpected("a digit")
	}
	l = s.Number(Real)
	l.Neg = neg
	s.acceptAll(spaces)
	if !s.Accept("*") {
		return l, s.acceptUnit() || s.accept("j")
	}
	if !s.acceptUnit() {
		s.unexpected("i")
	}
	return l, true
}

func (s *Scanner) acceptUnit() bool { return s.acceptText("im") || s.accept("iI") }
