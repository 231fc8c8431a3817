package digits

// Plain text is a sign, digits with at most one point among them, and white space
// at the end. The byte that holds a place then follows from where the point is.
// To answer at once, only the ends of a long text are examined beforehand, and
// any other digit is checked when it is read.

import (
	"bytes"
	"fmt"
	"io"

	"github.com/bigspill/bigspill/apnum"
)

const (
	// Searched is how far from each end of a text its point is looked for.
	Searched = 16 << 20
	sampled  = 64 << 10 // bytes of places that are examined at each end of a long text
)

// Plain returns the number that text holds, and false if it is not plain.
func Plain(name string, text *io.SectionReader, base int) (n Number, plain bool, err error) {
	t := &plainText{name: name, text: text, base: base}
	start, end := int64(0), text.Size()
	if n.Negative = string(t.bytes(0, 1)) == "-"; n.Negative {
		start++
	}
	tail := t.bytes(max(end-sampled, 0), end)
	end -= int64(len(tail) - len(bytes.TrimRight(tail, " \t\r\n")))

	point := t.firstOther(start, end, Searched)
	places := min(point+1, end)
	if point == start || point < end && string(t.bytes(point, places)) != "." || t.firstOther(places, end, sampled) < end {
		return n, false, t.err
	}
	n.Base, n.Whole, n.Places = base, io.NewSectionReader(t, start, point-start), io.NewSectionReader(t, places, end-places)
	return n, t.err == nil, t.err
}

type plainText struct {
	name string
	text *io.SectionReader
	base int
	err  error // of examining it
}

func (t *plainText) bytes(from, to int64) []byte {
	data := make([]byte, min(to, t.text.Size())-from)
	if n, err := t.text.ReadAt(data, from); n < len(data) && t.err == nil {
		t.err = fmt.Errorf("cannot read %s: %w", t.name, err)
	}
	return data
}

// firstOther returns the offset of the first byte that is no digit, or to if it
// finds none. In a long stretch it looks only so far from each end.
func (t *plainText) firstOther(from, to, reach int64) int64 {
	if to-from <= Searched {
		reach = Searched
	}
	for off := from; off < to; off += sampled {
		if off >= from+reach {
			off = max(off, to-reach)
		}
		block := t.bytes(off, min(off+sampled, to))
		if n := leadingDigits(block, t.base); n < len(block) {
			return off + int64(n)
		}
	}
	return to
}

// ReadAt checks the digits, and puts them in lower case.
func (t *plainText) ReadAt(p []byte, off int64) (int, error) {
	if n, err := t.text.ReadAt(p, off); n < len(p) {
		return 0, fmt.Errorf("cannot read %s: %w", t.name, err)
	}
	if n := leadingDigits(p, t.base); n < len(p) {
		return 0, fmt.Errorf("%s: %w: byte %d is %q, amid plain digits; restore the file, or tidy it with bigspill convert",
			t.name, apnum.ErrSyntax, off+int64(n)+1, p[n:n+1])
	}
	if t.base > 10 {
		for i := range p {
			p[i] |= 'a' - 'A' // which leaves 0 to 9 as they are
		}
	}
	return len(p), nil
}
