package apnum

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// spool keeps the bytes of a stream in storage until the call ends, since a
// number file is read in more than one pass.
func (c call) spool(r io.Reader) *io.SectionReader {
	const blockWords = 1 << 13
	r = c.reader(r)
	builder := c.Store().NewBuilder()
	c.Own(builder)
	block, words := make([]byte, 8*blockWords), make([]uint64, blockWords)
	for size := int64(0); ; {
		n, err := io.ReadFull(r, block)
		if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
			nat.Check(err)
		}
		nat.Must(binary.Decode(block, binary.LittleEndian, words))
		nat.Check(builder.Append(c.Context(), words[:(n+7)/8]))
		if size += int64(n); n < len(block) {
			return io.NewSectionReader(spooled{builder.Span()}, 0, size)
		}
		c.Poll()
	}
}

type spooled struct{ words storage.Span }

// ReadAt relies on its SectionReader to stay within the words.
func (s spooled) ReadAt(p []byte, off int64) (int, error) {
	words := make([]uint64, (off%8+int64(len(p))+7)/8)
	if err := s.words.Read(words, off/8); err != nil {
		return 0, err
	}
	data, err := binary.Append(nil, binary.LittleEndian, words)
	return copy(p, data[off%8:]), err
}
