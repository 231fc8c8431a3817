package numtext

import (
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// ReadComplex returns the parts of the one number that r holds, and whether that
// is written as a complex one.
//
//	complex   = sum | "(" sum ")" | "(" number "," number ")"
//	sum       = number | imaginary | number imaginary, which then needs its sign
//	imaginary = number ("i" | "j" | "*i" | "*I") | [sign] "i"
//
// Where i is a digit, only "*i" marks an imaginary part.
func ReadComplex(scope *nat.Scope, r io.Reader, base int) (re, im Literal, isComplex bool) {
	s := NewScanner(scope, r, base)
	bracketed := s.Accept("(")
	re, isComplex = s.term()
	im = Literal{Denominator: nat.Word(1), Base: re.Base}
	switch at := s.position; {
	case isComplex:
		re, im = im, re
	case bracketed && s.Accept(","):
		im, isComplex = s.Number(Real), true
	case s.atSign():
		if im, isComplex = s.term(); !isComplex {
			at.fail(ErrSyntax, listGoesOn)
		}
	}
	if s.acceptAll(spaces); bracketed && !s.accept(")") {
		s.unexpected("a closing bracket")
	}
	s.End()
	return re, im, isComplex
}

func (s *Scanner) atSign() bool { return strings.ContainsRune("+"+minus, s.peek()) }

// term reads a number, and reports whether it is imaginary.
func (s *Scanner) term() (l Literal, imaginary bool) {
	neg := s.sign()
	if !s.atDigit() && s.Accept("i") {
		return Literal{Neg: neg, Mantissa: nat.Word(1), Denominator: nat.Word(1), Base: s.base, Significant: 1}, true
	}
	if s.atSign() {
		s.unexpected("a digit")
	}
	l = s.Number(Real)
	l.Neg = neg
	s.acceptAll(spaces)
	return l, s.accept("ij") || s.acceptText("*i")
}
