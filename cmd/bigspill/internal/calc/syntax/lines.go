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

// Lines reads text in UTF-8, or in UTF-16 with a byte-order mark. Lines end in
// LF, CRLF or CR. One that ends in a backslash goes on in the next, as the long numbers of bc do.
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
	var text io.Reader = l.source
	if first, err := l.source.Peek(1); err != nil {
		l.err = err
	} else if first[0] >= 0xef {
		text = transform.NewReader(text, unicode.BOMOverride(encoding.Nop.NewDecoder()))
	}
	l.source = bufio.NewReader(&lineFeeds{r: text})
}

// lineFeeds turns each CR or CRLF into LF, without waiting to see which it is.
type lineFeeds struct {
	r       io.Reader
	afterCR bool
}

func (f *lineFeeds) Read(p []byte) (int, error) {
	n, err := f.r.Read(p)
	kept := p[:0]
	for _, b := range p[:n] {
		switch {
		case b == '\r':
			kept = append(kept, '\n')
		case b != '\n' || !f.afterCR:
			kept = append(kept, b)
		}
		f.afterCR = b == '\r'
	}
	return len(kept), err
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
