package numtext

import (
	"encoding/binary"
	"fmt"
	"unicode/utf8"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

const (
	minus  = "-\u2212\u2013"             // also the minus sign, and the dash that word processors put
	spaces = " \u00a0\u2007\u2009\u202f" // also the no-break, figure and thin ones
)

const notDigit = 255

func digitValue(r rune) int {
	switch lower := r | 0x20; {
	case '0' <= r && r <= '9':
		return int(r - '0')
	case 'a' <= lower && lower <= 'z':
		return int(lower-'a') + 10
	}
	return notDigit
}

func describe(r rune) string {
	switch r {
	case end:
		return "the end of the text"
	case utf8.RuneError:
		return "a byte that is not UTF-8"
	}
	return fmt.Sprintf("%q", r)
}

func (s *Scanner) atDigit() bool { return digitValue(s.peek()) < s.base }

// A digitRun is what has been read of a mantissa or a denominator.
type digitRun struct {
	reader      *nat.DigitReader
	count       int64
	significant int64 // digits from the first that is not zero
	whole       int64 // digits before the point, once that is read
	counted     bool  // a line has ended in a running count
}

// digits reads digits into run, across whatever may separate those of one
// number. It stops after any spaces and line breaks that follow them.
func (s *Scanner) digits(run *digitRun, afterPoint bool) {
	var groups grouping
	start := s.position
	s.shape.digits = 0
	for s.atDigit() {
		n := s.adjacentDigits(run)
		groups.current += n
		s.shape.digits += n
		if s.accept("_") {
			if s.skipContinuation(); !s.atDigit() {
				s.unexpected("a digit after _")
			}
			continue
		}
		kind := s.gap(run, &groups)
		if kind == spaceGap && s.bracketed {
			break
		}
		if s.atDigit() {
			groups.cross(kind)
			s.joined = s.joined || kind == lineGap
		}
	}
	if !groups.regular(s.base, afterPoint) {
		s.list(start, "the spaces make this a list of several numbers, not one in regular groups; give one number")
	}
}

// adjacentDigits reads the digits that are buffered and have nothing between them.
func (s *Scanner) adjacentDigits(run *digitRun) int64 {
	s.scope.Poll()
	text := s.buffered()
	values := s.digitValues(text)
	n := len(values)
	s.skip(n, n)
	run.count += int64(n)
	for run.significant == 0 && len(values) > 0 && values[0] == 0 {
		values = values[1:]
	}
	run.significant += int64(len(values))
	run.reader.Add(values)
	return int64(n)
}

// digitValues returns the values of the digits that text starts with.
func (s *Scanner) digitValues(text []byte) []byte {
	const eachByte = 0x01010101_01010101
	if len(s.values) < len(text) {
		s.values = make([]byte, len(text))
	}
	values, n := s.values[:len(text)], 0
	for ; s.base >= 10 && n+8 <= len(text); n += 8 {
		eight := binary.LittleEndian.Uint64(text[n:]) ^ '0'*eachByte
		if (eight|(eight+6*eachByte))&(0xf0*eachByte) != 0 { // a byte is over 9
			break
		}
		binary.LittleEndian.PutUint64(values[n:], eight)
	}
	for ; n < len(text) && int(s.table[text[n]]) < s.base; n++ {
		values[n] = s.table[text[n]]
	}
	return values[:n]
}

type gapKind int

const (
	noGap gapKind = iota
	spaceGap
	lineGap
)

// gap reads what lies between two parts of a number, or after the last. If a
// digit follows a bare line break, the line before must fit the wrapping, or
// have ended in a running count.
func (s *Scanner) gap(run *digitRun, groups *grouping) gapKind {
	at := s.position
	s.shape.characters = at.column - 1
	spaced := s.acceptAll(spaces)
	s.shape.padded = s.column - 1
	width := s.column - at.column
	s.shape.counted = !s.bracketed && s.acceptCount(run, width > max(groups.spacing, 1))
	if s.skipContinuation() {
		if spaced && s.bracketed {
			s.afterSpace = true
			return spaceGap
		}
		return lineGap
	}
	if !s.acceptNewline() {
		if spaced {
			groups.spacing = width
			return spaceGap
		}
		return noGap
	}
	s.skipWhitespace()
	if s.atDigit() {
		// A few digits after a label may as well end a title.
		stub := at.line == s.labelled.line && at.column-s.labelled.column <= shortDigits
		if fits := s.wrapping.broken(s.shape, s.line > at.line+1); (!fits || stub) && !s.shape.counted {
			s.list(s.position, unevenLines)
		}
		s.shape.digits = 0
	}
	return lineGap
}

const unevenLines = `the lines look like a list of several numbers; to wrap one, make them equally wide (20 or more) or end them with \`

// skipContinuation reads a backslash that ends a line, as bc and Mathematica
// write it, and the latter's mark at the start of the next.
func (s *Scanner) skipContinuation() bool {
	if !s.accept(`\`) {
		return false
	}
	if s.acceptAll(spaces); !s.acceptNewline() {
		s.unexpected(`the end of the line after \`)
	}
	s.skipWhitespace()
	s.accept(">")
	s.acceptAll(spaces)
	if s.peek() == end {
		s.unexpected(`the rest of the number after \`)
	}
	s.shape.digits = 0
	return true
}

func (s *Scanner) skipWhitespace() {
	for s.acceptAll(spaces+"\t\f\x1a") || s.acceptNewline() {
		s.scope.Poll()
	}
}

// skipBlank passes over whitespace and comments.
func (s *Scanner) skipBlank() {
	for s.skipWhitespace(); s.accept("#") || s.acceptText("//"); s.skipWhitespace() {
		s.skipLine()
	}
}
