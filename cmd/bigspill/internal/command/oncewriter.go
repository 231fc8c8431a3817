package command

import (
	"errors"
	"io"

	"github.com/zeebo/xxh3"
)

// A onceWriter lets a result be produced again after a fault, even into a pipe. It
// drops the bytes that an earlier attempt wrote, and checks that they are the same.
type onceWriter struct {
	w                 io.Writer
	written, produced int64 // in all attempts, and in this one
	all, again        *xxh3.Hasher
}

var errOutputDiffers = errors.New("the start of the output differs from what a second attempt gives; discard it, and test this machine's memory and disk")

func newOnceWriter(w io.Writer) *onceWriter {
	return &onceWriter{w: w, all: xxh3.New(), again: xxh3.New()}
}

// rewound returns o, ready for an attempt.
func (o *onceWriter) rewound() io.Writer {
	o.produced = 0
	o.again.Reset()
	return o
}

func (o *onceWriter) Write(p []byte) (int, error) {
	repeated := int(min(int64(len(p)), o.written-o.produced))
	if repeated > 0 {
		_, _ = o.again.Write(p[:repeated]) // a hash cannot fail
		if o.produced += int64(repeated); o.produced < o.written {
			return repeated, nil
		}
		if o.again.Sum64() != o.all.Sum64() {
			return 0, errOutputDiffers
		}
	}
	n, err := o.w.Write(p[repeated:])
	_, _ = o.all.Write(p[repeated:][:n])
	o.written += int64(n)
	o.produced = o.written
	return repeated + n, err
}
