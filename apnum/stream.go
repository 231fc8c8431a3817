package apnum

import (
	"io"

	"github.com/bigspill/bigspill/storage"
)

// Every reader and writer of the caller's passes through here, so that none can
// hold up Close or a cancellation.

func (c call) reader(r io.Reader) io.Reader { return storage.InterruptibleReader(c.Context(), r) }
func (c call) writer(w io.Writer) io.Writer { return storage.InterruptibleWriter(c.Context(), w) }
