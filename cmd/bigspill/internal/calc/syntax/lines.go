package syntax

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Lines reads text in UTF-8, or in UTF-16 with a byte-order mark. A line that
// ends in a backslash goes on in the next, as the long numbers of bc do.
type Lines struct {
	source      *bufio.Reader
	text        strings.Builder
	first, read int // line numbers
	err         error
}

// NewLines returns the lines of r.
func NewLines(r io.Reader) *Lines { return &Lines{source: bufio.NewReader(r)} }

// Scan moves to the next line, and reports whether there is one. It cuts a line
// short once that is too long for [Parse].
func (l *Lines) Scan() bool {
	if l.read == 0 {
		l.detectEncoding()
	}
	l.text.Reset()
	l.first = l.read + 1
	for more := true; more && l.err == nil && l.text.Len() <= MaxLine; {
		var piece []byte
		if piece, more, l.err = l.source.ReadLine(); l.err != nil {
			return errors.Is(l.err, io.EOF) && l.text.Len() > 0
		}
		if !more {
			l.read++
			if more = len(piece) > 0 && piece[len(piece)-1] == '\\'; more {
				piece = piece[:len(piece)-1]
			}
		}
		l.text.Write(piece)
	}
	return l.err == nil
}

// detectEncoding waits for one byte only, so that a short first line from a
// pipe gets its answer at once.
func (l *Lines) detectEncoding() {
	if first, err := l.source.Peek(1); err != nil {
		l.err = err
	} else if first[0] >= 0xef {
		l.source = bufio.NewReader(transform.NewReader(l.source, unicode.BOMOverride(encoding.Nop.NewDecoder())))
	}
}

// Text returns the line, without its end.
func (l *Lines) Text() string { return l.text.String() }

// Number returns where the line began, counting from 1.
func (l *Lines) Number() int { return l.first }

// Err returns the error that ended the lines early, if any.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}
