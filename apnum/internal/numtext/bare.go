package numtext

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const (
	numberCharacters  = "0123456789abcdefABCDEFxXoOpP_.+/@*^" + minus
	complexCharacters = "iIjm(),"
)

// CheckBare refuses text that holds anything but one number in base 0: a title,
// a label, a comment, a line break or a space. A complex number may have a space
// beside the sign or the comma between its parts. The scanner judges the rest.
func CheckBare(text []byte, isComplex bool) error {
	at, previous := position{1, 1}, end
	for rest := text; len(rest) > 0; at.column++ {
		r, size := utf8.DecodeRune(rest)
		rest = rest[size:]
		allowed := isDecimal(r) || strings.ContainsRune(numberCharacters, r) || isComplex && strings.ContainsRune(complexCharacters, r)
		if r == ' ' && isComplex && previous != end && len(rest) > 0 {
			allowed = strings.ContainsRune(",+"+minus, previous) || bytes.IndexAny(rest[:min(len(rest), utf8.UTFMax)], "+"+minus) == 0
		}
		if !allowed || r == '/' && previous == '/' {
			return at.error(ErrSyntax, "found "+describe(r)+" in a value, which must be one number and nothing else")
		}
		previous = r
	}
	return nil
}
