package numtext

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A title is a line above the number, and is dropped. So it must not be the
// damaged first line of a wrapped number: it needs real words, and few digits.
// Nor may it end in the start of the number, as "Pi is about 3." does. What
// follows its last word is its tail, and a tail with digits is dropped only if
// the text below shows that it does not go on there.

const (
	maxTitleBytes  = 1024
	maxTitleDigits = 32
	shortDigits    = 12 // the most in an index or a count that a title mentions
	lookahead      = 4 * maxTitleBytes
)

const titleOrStart = `this line may be a title or hold the start of the number; start a title with #, or write "name = number"`

// skipTitles passes over blank lines, comments, titles and a label. It returns
// the complaint to make if no number follows.
func (s *Scanner) skipTitles() (noNumber func()) {
	for {
		s.skipBlank()
		window := s.ahead(lookahead)
		text, rest, ended := cutLine(window)
		if isPlainNumber(text) {
			return noNumber
		}
		at, first, h := s.position, s.peek(), s.heading(string(text), ended)
		var next following
		if h.tail != "" {
			next = s.following(rest, len(window) < lookahead)
		}
		switch {
		case h.label != "" && h.value != "" && !h.isSetting(next):
			s.skip(len(h.label), utf8.RuneCountInString(h.label))
			s.acceptAll(spaces + "\t")
			s.labelled = s.position
			return nil
		case !h.isTitle:
			return noNumber
		case h.tail != "" && h.mayGoOn(next, at.column):
			at.fail(ErrSyntax, titleOrStart)
		case h.tail != "":
			s.dropped = at
		}
		if noNumber == nil {
			noNumber = func() { at.fail(ErrSyntax, describe(first)+" starts no number, and none follows") }
		}
		s.skipLine()
	}
}

// isPlainNumber spares the usual line the search for words. So many digits start
// neither a title nor a label.
func isPlainNumber(line []byte) bool {
	start := line[:min(len(line), 2*maxTitleDigits)]
	if len(bytes.TrimLeft(start, "0123456789-./ ")) > 0 {
		return false
	}
	return countDigits(string(start)) > maxTitleDigits || len(start) == len(line) && !isRule(string(line))
}

// cutLine returns the first line of text, and what follows its line ending.
func cutLine(text []byte) (line, rest []byte, ended bool) {
	line, _, _ = bytes.Cut(text, []byte("\n"))
	line, _, _ = bytes.Cut(line, []byte("\r"))
	n := len(line)
	if n == len(text) {
		return text, nil, false
	}
	rest, _ = bytes.CutPrefix(text[n:], []byte("\r"))
	rest, _ = bytes.CutPrefix(rest, []byte("\n"))
	return line, rest, true
}

// A heading is a line that may be a title, or start with a label.
type heading struct {
	text    string
	isTitle bool   // as far as the line itself can tell
	label   string // with its "=" or the like
	value   string // what follows the label, unless that is more of a title
	tail    string // empty unless a number could start so
}

// Without a word after it, "//" may be the bar of a fraction.
var commentLine, trailingComment = regexp.MustCompile(`^(#|//.*\pL\pL)`), regexp.MustCompile(`\s(#|//)\s*\pL.*`)

func (s *Scanner) heading(text string, ended bool) heading {
	h := heading{text: text, label: labelOf(text, s.base)}
	bare := strings.TrimSpace(trailingComment.ReplaceAllString(text, ""))
	lead, tail, _ := aroundWords(bare, s.base)
	h.isTitle = ended && len(text) < maxTitleBytes && isTitle(text, s.base) && !looksComputed(lead)
	if tail = strings.TrimLeft(tail, spaces+"\t=:,;"); couldStartNumber(tail, bare, s.base) {
		h.tail = tail
	}
	if h.label == "" {
		return h
	}
	h.value = strings.TrimSpace(bare[min(len(h.label), len(bare)):])
	if lead, _, hasWords := aroundWords(h.value, s.base); h.isTitle && hasWords && !looksComputed(lead) {
		h.value = ""
	}
	h.isTitle = h.isTitle || ended && h.value == ""
	return h
}

// following describes the text below a heading, up to the first line that is no title.
type following struct {
	text     string // of that line, or empty if there is none
	labelled bool
	blank    bool // a blank line comes before it
	wall     bool // a title or a comment does
	unseen   bool // it is too far down to tell
}

func (s *Scanner) following(rest []byte, complete bool) (f following) {
	for len(rest) > 0 {
		line, more, ended := cutLine(rest)
		text := strings.TrimSpace(string(line))
		switch h := s.heading(text, ended); {
		case text == "":
			f.blank = true
		case commentLine.MatchString(text), h.isTitle && (h.value == "" || h.maySet()):
			f.wall = true
		default:
			f.text, f.labelled = strings.TrimRightFunc(string(line), unicode.IsSpace), h.value != ""
			return f
		}
		rest = more
	}
	f.unseen = !complete
	return f
}

// isSetting reports whether a labelled line only describes a number below it,
// as "Digits: 1000" does.
func (h heading) isSetting(next following) bool {
	return h.maySet() && next.text != "" && !next.labelled && !next.startsWith("./") &&
		(next.startsWith("+"+minus) || next.wall || next.blank && next.isWiderThan(len(h.text)))
}

func (h heading) maySet() bool { return h.isTitle && isCount(h.value) && !isAssignment(h.label) }

// Two decimals cannot join, as the second brings a point of its own.
var wholeDecimal, startsDecimal = regexp.MustCompile(`^\d+\.\d*$`), regexp.MustCompile(`^\s*\d+\.`)

// mayGoOn reports whether the tail of a title that starts at the given column
// could be continued by the text below.
func (h heading) mayGoOn(next following, column int64) bool {
	last, _ := utf8.DecodeLastRuneInString(h.tail)
	switch {
	case next.text == "" && !next.unseen, next.labelled:
		return false
	case !isDecimal(last) && last != '.', next.startsWith("./"):
		return true
	case next.startsWith("+" + minus), wholeDecimal.MatchString(h.tail) && startsDecimal.MatchString(next.text):
		return false
	case last == '.', countDigits(h.tail) > shortDigits, looksComputed(h.tail):
		return true
	case next.wall, next.blank:
		return false
	}
	// Wrapping would have filled this line before it went on to a wider one.
	return !isCount(h.tail) || !next.isWiderThan(len(h.text)+int(column)-1)
}

func (f following) startsWith(oneOf string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(f.text))
	return strings.ContainsRune(oneOf, first)
}

// isWiderThan allows for a line that was broken before a group that did not fit.
func (f following) isWiderThan(width int) bool {
	if groups := strings.Fields(f.text); len(groups) > 1 {
		width += len(groups[0])
	}
	return utf8.RuneCountInString(f.text) > width
}

func isRule(line string) bool {
	line = strings.TrimSpace(line)
	return len(line) >= 3 && strings.Trim(line, "-=*_") == ""
}

func isTitle(line string, base int) bool {
	line = strings.TrimSpace(line)
	words := 0
	for token := range strings.FieldsSeq(line) {
		letters, foreign := 0, false
		for _, r := range token {
			if unicode.IsLetter(r) {
				letters++
				foreign = foreign || digitValue(r) >= base
			}
		}
		if first, _ := utf8.DecodeRuneInString(token); foreign && letters >= 2 && unicode.IsLetter(first) {
			words++
		}
	}
	first, _ := utf8.DecodeRuneInString(line)
	switch {
	case isRule(line):
		return true
	case countDigits(line) > maxTitleDigits || strings.HasSuffix(line, `\`):
		return false
	case unicode.IsDigit(first) || strings.ContainsRune("+."+minus, first):
		return words >= 2
	}
	const pariPrompt = "? "
	return words >= 1 || strings.HasSuffix(line, ":") || strings.HasSuffix(line, "=") || strings.HasPrefix(line, pariPrompt)
}
