package syntax

import (
	"cmp"
	"regexp"
	"strings"
)

// A Literal is the number Digits × 10^Exponent, or i times that.
type Literal struct {
	Digits    string // in Base
	Base      int
	Exponent  string // in decimal, perhaps with a sign
	Decimals  int    // to be subtracted from Exponent
	Imaginary bool
}

var (
	prefixedPattern = regexp.MustCompile(`^0(?:[xX][[:xdigit:]]+(?:_[[:xdigit:]]+)*|[oO][0-7]+(?:_[0-7]+)*|[bB][01]+(?:_[01]+)*)`)
	// PARI writes an exponent as " E-20", and Mathematica as "*^-20".
	exponentPattern = regexp.MustCompile(`^(?:[eE]| E|\*\^)([-+−]?[0-9]+)`)
	imaginaryMark   = regexp.MustCompile(`^i\b`)
)

// ReadLiteral takes apart the text of a [Number] step.
func ReadLiteral(text string) Literal {
	literal, _ := cutLiteral(text)
	return literal
}

// numberLength returns the length of the number that text starts with, or 0.
func numberLength(text string) int {
	_, rest := cutLiteral(text)
	return len(text) - len(rest)
}

func cutLiteral(text string) (_ Literal, rest string) {
	if match := prefixedPattern.FindString(text); match != "" {
		base := map[string]int{"x": 16, "o": 8, "b": 2}[strings.ToLower(match[1:2])]
		return Literal{Digits: ungroup(match[2:]), Base: base, Exponent: "0"}, text[len(match):]
	}
	var fraction, exponent string
	whole, rest := cutDigits(text)
	if after, ok := strings.CutPrefix(rest, "."); ok {
		fraction, rest = cutDigits(after)
	}
	if whole == "" && fraction == "" {
		return Literal{}, text
	}
	if match := exponentPattern.FindStringSubmatch(rest); match != nil {
		exponent, rest = strings.Replace(match[1], "−", "-", 1), rest[len(match[0]):]
	}
	mark := imaginaryMark.FindString(rest)
	return Literal{whole + fraction, 10, cmp.Or(exponent, "0"), len(fraction), mark != ""}, rest[len(mark):]
}

// cutDigits takes decimal digits, with single underscores between them.
func cutDigits(text string) (digits, rest string) {
	isDigit := func(i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }
	n := 0
	for isDigit(n) || n > 0 && isDigit(n+1) && text[n] == '_' {
		n++
	}
	return ungroup(text[:n]), text[n:]
}

func ungroup(digits string) string { return strings.ReplaceAll(digits, "_", "") }
