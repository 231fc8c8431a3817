package apnum

import (
	"io"

	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/storage"
)

// Every reader and writer of the caller's passes through here, so that none can
// hold up Close, a cancellation, or the callers who are waiting for a turn.

// reader takes a turn, as reading needs buffers, unless r is known to be short.
func (c call) reader(r io.Reader) io.Reader {
	limbs := int64(storage.MaxWords)
	if sized, ok := r.(interface{ Len() int }); ok {
		limbs = int64(sized.Len()) / 8
	}
	c.TakeTurn(limbs)
	if r = storage.InterruptibleReader(c.Context(), r); c.Turn() == nil {
		return r
	}
	return turnReader{c.Turn(), r}
}

func (c call) writer(w io.Writer) io.Writer {
	if w = storage.InterruptibleWriter(c.Context(), w); c.Turn() == nil {
		return w
	}
	return turnWriter{c.Turn(), w}
}

type turnReader struct {
	turn *workers.Turn
	r    io.Reader
}

func (s turnReader) Read(p []byte) (n int, err error) {
	s.turn.Outside(func() { n, err = s.r.Read(p) })
	return n, err
}

type turnWriter struct {
	turn *workers.Turn
	w    io.Writer
}

func (s turnWriter) Write(p []byte) (n int, err error) {
	s.turn.Outside(func() { n, err = s.w.Write(p) })
	return n, err
}

// recordOf returns the record of x, once it is the turn of this call to write it.
func (c call) recordOf(x Number) storage.Record {
	r := x.record(c)
	for _, part := range r.Parts {
		c.TakeTurn(part.Limbs.Len())
	}
	return r
}
