package numtext

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// This file tells the words of a heading from what could be part of a number.

var (
	// A piece is a number with a prefix, a date or a version, a time, or letters with an index.
	piecePattern = regexp.MustCompile(`\b(0[xX][[:xdigit:]_.]*)|\b(\d+[-/.]\d\d?[-/.]\d+|\d\d?:\d\d(?::[\d.]+)?\b)|(\pL+)(?:_?\d{1,9}(?:\s|$))?`)
	countPattern = regexp.MustCompile(`^\d+(?:[,^_ -]\d+)*$`)
	manyDecimals = regexp.MustCompile(`\.\d{5}`)
)

// aroundWords returns what comes before the first word of text, and after the
// last. Both are the whole text if it has none.
func aroundWords(text string, base int) (lead, tail string, found bool) {
	lead, tail = text, text
	for _, at := range piecePattern.FindAllStringSubmatchIndex(text[:min(len(text), maxTitleBytes)], -1) {
		prefixed, letters := at[2] >= 0, at[6] >= 0
		if prefixed || letters && occursInNumbers(text[at[6]:at[7]], base) {
			continue
		}
		if !found {
			lead, found = text[:at[0]], true
		}
		tail = text[at[1]:]
	}
	return lead, tail, found
}

func occursInNumbers(letters string, base int) bool {
	marks := len(letters) == 1 && strings.Contains("bBeEiIjoOpP", letters) || letters == "im"
	return marks || !strings.ContainsFunc(letters, func(r rune) bool { return digitValue(r) >= base })
}

// couldStartNumber reports whether the next line could continue the tail of a line.
func couldStartNumber(tail, line string, base int) bool {
	last, size := utf8.DecodeLastRuneInString(tail)
	if !strings.ContainsFunc(tail, func(r rune) bool { return digitValue(r) < base }) {
		alone := size == len(tail) && size > 0 && (last != '.' || strings.HasSuffix(line, " ."))
		return alone && strings.ContainsRune("."+minus, last)
	}
	return digitValue(last) < base || strings.ContainsRune("+.,'_/*^@`(eEpPxXoObB"+minus, last)
}

func isDecimal(r rune) bool { return '0' <= r && r <= '9' }

func countDigits(text string) (n int) {
	for _, r := range text {
		if isDecimal(r) {
			n++
		}
	}
	return n
}

// isCount reports whether text is an index or a count, such as 100 or 1,000,000.
func isCount(text string) bool {
	return countPattern.MatchString(text) && countDigits(text) <= shortDigits
}

// looksComputed reports whether text has more digits than titles mention.
func looksComputed(text string) bool {
	return countDigits(text) > shortDigits || manyDecimals.MatchString(text)
}
