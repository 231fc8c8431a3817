package numtext

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// ErrSyntax is wrapped by every complaint about the text.
var ErrSyntax = errors.New("malformed number")

// end is the character after the last.
const end rune = -1

// A position counts lines and characters from 1.
type position struct{ line, column int64 }

func (p position) error(kind error, problem string) error {
	return fmt.Errorf("%w: line %d, column %d: %s", kind, p.line, p.column, problem)
}

func (p position) fail(kind error, problem string) { nat.Check(p.error(kind, problem)) }

// A source is text in UTF-8 or UTF-16, with any of the three line endings.
type source struct {
	in *bufio.Reader
	position
	afterSpace bool // a space was the last thing consumed
}

func newSource(r io.Reader) source {
	size := 1 << 16
	if short, ok := r.(interface{ Len() int }); ok {
		size = min(size, 2*short.Len()+utf8.UTFMax)
	}
	s := source{in: bufio.NewReaderSize(r, size), position: position{1, 1}}

	// Without a byte-order mark, the zero half of an ASCII character gives UTF-16 away.
	switch start := s.ahead(2); {
	case len(start) < 2:
	case start[0] == 0 || string(start) == "\xfe\xff":
		s.decode(unicode.BigEndian)
	case start[1] == 0 || string(start) == "\xff\xfe":
		s.decode(unicode.LittleEndian)
	}
	for s.accept("\ufeff") {
		s.column = 1
	}
	return s
}

func (s *source) decode(order unicode.Endianness) {
	s.in = bufio.NewReaderSize(transform.NewReader(s.in, unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()), s.in.Size())
}

// ahead returns the next n bytes, or fewer at the end, without consuming them.
func (s *source) ahead(n int) []byte {
	next, err := s.in.Peek(n)
	if err != io.EOF && !errors.Is(err, bufio.ErrBufferFull) {
		nat.Check(err)
	}
	return next
}

// buffered returns as much as can be had with at most one read.
func (s *source) buffered() []byte { return s.ahead(max(s.in.Buffered(), 1)) }

// skip consumes n bytes that make the given number of characters, within a line.
func (s *source) skip(n, characters int) {
	nat.Must(s.in.Discard(n))
	s.column += int64(characters)
	s.afterSpace = false
}

func (s *source) peekSized() (rune, int) {
	next := s.ahead(1)
	switch {
	case len(next) == 0:
		return end, 0
	case next[0] < utf8.RuneSelf:
		return rune(next[0]), 1
	}
	return utf8.DecodeRune(s.ahead(utf8.UTFMax))
}

func (s *source) peek() rune {
	r, _ := s.peekSized()
	return r
}

// accept consumes the next character if it is one of those given.
func (s *source) accept(oneOf string) bool {
	r, size := s.peekSized()
	if r == end || !strings.ContainsRune(oneOf, r) {
		return false
	}
	s.skip(size, 1)
	s.afterSpace = r == ' ' || r >= utf8.RuneSelf && strings.ContainsRune(spaces, r)
	return true
}

// acceptAll consumes a run of the given characters, and reports whether there was any.
func (s *source) acceptAll(oneOf string) (found bool) {
	for s.accept(oneOf) {
		found = true
	}
	return found
}

// acceptText consumes text, which is ASCII, if it comes next in either case.
func (s *source) acceptText(text string) bool {
	if !bytes.EqualFold(s.ahead(len(text)), []byte(text)) {
		return false
	}
	s.skip(len(text), len(text))
	return true
}

func (s *source) acceptNewline() bool {
	if !s.acceptText("\r\n") && !s.accept("\r\n") {
		return false
	}
	s.position = position{s.line + 1, 1}
	return true
}

// skipLine consumes all that comes before the next line ending.
func (s *source) skipLine() {
	for {
		next := s.buffered()
		n := bytes.IndexAny(next, "\r\n")
		if n >= 0 || len(next) == 0 {
			s.skip(max(n, 0), max(n, 0))
			return
		}
		s.skip(len(next), len(next))
	}
}
