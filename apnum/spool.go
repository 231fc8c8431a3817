package apnum

import (
	"io"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// spool keeps the bytes of a stream in storage until the call ends, since a
// number file is read in more than one pass.
func (c call) spool(r io.Reader) *io.SectionReader {
	r = c.reader(r)
	spool := c.Store().NewSpool(c.Context())
	c.Own(spool)
	nat.Must(io.Copy(spool, r))
	return spool.Contents()
}
