package syntax

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	stringToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string // as typed
	symbol string // the usual spelling of a symbol
	column int
}

// symbols lists each spelling before those that it starts with.
var symbols = [][2]string{
	{"**", "^"}, {"<<", "<<"}, {">>", ">>"}, {"!!", "!!"},
	{"==", "=="}, {"!=", "!="}, {"<=", "<="}, {">=", ">="}, {"<", "<"}, {">", ">"},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"%", "%"}, {"^", "^"}, {"!", "!"},
	{"(", "("}, {")", ")"}, {",", ","}, {";", ";"}, {"=", "="}, {"\n", ";"}, {"\r", ";"},
	{"−", "-"}, {"×", "*"}, {"·", "*"}, {"÷", "/"}, {"≠", "!="}, {"≤", "<="}, {"≥", ">="},
}

// UsualSpelling returns "^" for "**", and so on. Other text stays as it is.
func UsualSpelling(text string) string {
	for _, spelling := range symbols {
		if text == spelling[0] {
			return spelling[1]
		}
	}
	return text
}

var namePattern = regexp.MustCompile(`^[\pL_][\pL_0-9]*`)

// A scanner cuts a line into tokens.
type scanner struct {
	rest   string
	column int // of the first character of rest
}

func (s *scanner) next() (token, error) {
	s.skipBlanks()
	if s.rest == "" {
		return s.take(endToken, 0), nil
	}
	for _, spelling := range symbols {
		// "5!==120" compares a factorial.
		if strings.HasPrefix(s.rest, spelling[0]) && (spelling[0] != "!=" || !strings.HasPrefix(s.rest, "!==")) {
			t := s.take(symbolToken, len(spelling[0]))
			t.symbol = spelling[1]
			return t, nil
		}
	}
	if n := numberLength(s.rest); n > 0 {
		return s.take(numberToken, n), nil
	}
	if name := namePattern.FindString(s.rest); len(name) > MaxName {
		return token{}, errorf(s.column, "this name is longer than %d bytes", MaxName)
	} else if name != "" {
		return s.take(nameToken, len(name)), nil
	}
	first, size := utf8.DecodeRuneInString(s.rest)
	if first != '"' && first != '\'' {
		return token{}, errorf(s.column, "%q has no meaning here", s.rest[:size])
	}
	// There are no escapes, so that Windows paths can be typed as they are.
	n := strings.IndexRune(s.rest[1:], first)
	if n < 0 {
		return token{}, errorf(s.column, "this quotation mark is never closed")
	}
	return s.take(stringToken, n+2), nil
}

func (s *scanner) skipBlanks() {
	s.advance(len(s.rest) - len(strings.TrimLeftFunc(s.rest, isBlank)))
	if strings.HasPrefix(s.rest, "#") {
		s.skipTo("\r\n")
	}
}

// skipTo returns the text before the first of the given characters, or else all of it.
func (s *scanner) skipTo(oneOf string) string {
	text := s.rest
	if n := strings.IndexAny(text, oneOf); n >= 0 {
		text = text[:n]
	}
	s.advance(len(text))
	return text
}

func isBlank(r rune) bool {
	return r != '\n' && r != '\r' && unicode.IsSpace(r) || r == '\uFEFF' || r == endOfFile
}

const endOfFile = '\x1a' // as DOS marks it

func (s *scanner) take(kind tokenKind, size int) token {
	t := token{kind: kind, text: s.rest[:size], column: s.column}
	s.advance(size)
	return t
}

func (s *scanner) advance(size int) {
	s.column += utf8.RuneCountInString(s.rest[:size])
	s.rest = s.rest[size:]
}
