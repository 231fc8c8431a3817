package storage

import (
	"context"
	"io"
)

// A Spool keeps a stream of bytes within the budget, so that it can be read in any order.
type Spool struct {
	ctx     context.Context
	words   *Builder
	pending []uint64
	size    int64 // bytes, with those in pending
}

const spoolWords = 1 << 13 // in pending

// NewSpool returns an empty spool, which fails once ctx ends. The caller must release it.
func (s *Store) NewSpool(ctx context.Context) *Spool {
	return &Spool{ctx: ctx, words: s.NewBuilder(), pending: make([]uint64, spoolWords)}
}

// Write appends p.
func (s *Spool) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		room := asBytes(s.pending)[s.size-s.words.len*wordBytes:]
		count := copy(room, p[n:])
		n, s.size = n+count, s.size+int64(count)
		if err = context.Cause(s.ctx); err == nil && count == len(room) {
			err = s.words.Append(s.ctx, s.pending)
		}
	}
	return n, err
}

// Contents returns the bytes so far. It is valid until the next Write or Release.
func (s *Spool) Contents() *io.SectionReader { return io.NewSectionReader(spooled{s}, 0, s.size) }

// Release empties the spool.
func (s *Spool) Release() {
	s.words.Release()
	s.size = 0
}

type spooled struct{ *Spool }

// ReadAt relies on its SectionReader to stay within the bytes.
func (s spooled) ReadAt(p []byte, off int64) (n int, err error) {
	stored := s.words.len * wordBytes
	if off < stored {
		words := make([]uint64, (off%wordBytes+min(int64(len(p)), stored-off)+wordBytes-1)/wordBytes)
		if err := s.words.Span().Read(words, off/wordBytes); err != nil {
			return 0, err
		}
		n = copy(p, asBytes(words)[off%wordBytes:])
	}
	return n + copy(p[n:], asBytes(s.pending)[max(off-stored, 0):]), nil
}
