package numtext

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A title must not be the damaged first line of a wrapped number, nor a label
// with the start of the number after it. So it needs real words, and few digits.
const (
	maxTitleBytes  = 1024
	maxTitleDigits = 32
)

// skipTitles passes over blank lines, comments and titles. It returns the
// complaint to make if no number follows.
func (s *Scanner) skipTitles() (noNumber func()) {
	for {
		s.skipBlank()
		line := s.ahead(maxTitleBytes)
		if n := bytes.IndexAny(line, "\r\n"); n >= 0 && isTitle(string(line[:n]), s.base) {
			if at, first := s.position, s.peek(); noNumber == nil {
				noNumber = func() { at.fail(ErrSyntax, describe(first)+" starts no number, and none follows") }
			}
			s.skipLine()
			continue
		}
		return noNumber
	}
}

func isTitle(line string, base int) bool {
	line = strings.TrimSpace(line)
	if len(line) >= 3 && strings.Trim(line, "-=*_") == "" {
		return true // a rule under a title
	}
	words, digits := 0, 0
	for token := range strings.FieldsSeq(line) {
		letters, foreign := 0, false
		for _, r := range token {
			switch {
			case unicode.IsLetter(r):
				letters++
				foreign = foreign || digitValue(r) >= base
			case unicode.IsDigit(r):
				digits++
			}
		}
		if first, _ := utf8.DecodeRuneInString(token); foreign && letters >= 2 && unicode.IsLetter(first) {
			words++
		}
	}
	first, _ := utf8.DecodeRuneInString(line)
	switch {
	case digits > maxTitleDigits || strings.HasSuffix(line, `\`):
		return false
	case unicode.IsDigit(first) || strings.ContainsRune("+."+minus, first):
		return words >= 2
	}
	return words >= 1 || strings.HasSuffix(line, ":") || strings.HasSuffix(line, "=")
}
