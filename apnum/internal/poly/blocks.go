package poly

import (
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/storage"
)

// A block is the coefficients from lo up to hi of a linear pass. Words that cannot move
// are used where they are, and others go through its buffer.
type block struct {
	s      *nat.Scope
	lo, hi int64
	size   int64 // words that the buffer may need
	lease  *storage.Lease
	buffer []uint64 // what is left of it
}

// eachBlock runs a pass over n coefficients on all threads. The pass touches at most
// so many words for each, and two more, in the given spans. Blocks start at multiples
// of 64, so that their slots start at whole words.
func eachBlock(s *nat.Scope, n, words int64, spans []storage.Span, step func(b *block)) {
	const inCache = 1 << 12
	length := int64(inCache)
	if slices.ContainsFunc(spans, storage.Span.OnDisk) {
		length = max(s.Store().BlockWords()/words&^63, 64)
	}
	s.Fork(int((n+length-1)/length), min(length, n/16), func(s *nat.Scope, i int) {
		s.Poll()
		b := block{s: s, lo: int64(i) * length, hi: min(int64(i+1)*length, n)}
		b.size = (b.hi-b.lo)*words + 2
		step(&b)
	})
}

func (b *block) take(n int64) []uint64 {
	if b.size <= b.s.HeapLimbs() {
		return make([]uint64, n)
	}
	if b.lease == nil {
		b.lease = try.Must(b.s.Store().Lease(b.s.Context(), b.size))
		b.s.Own(b.lease)
		b.buffer = b.lease.Words()
	}
	words := b.buffer[:n:n]
	b.buffer = b.buffer[n:]
	return words
}

// read returns the limbs of x from lo up to hi, with zeros past its end.
func (b *block) read(x nat.Nat, lo, hi int64) []uint64 {
	part := x.Span().Slice(min(lo, x.Len()), min(hi, x.Len()))
	if words := part.Words(); int64(len(words)) == hi-lo {
		return words
	}
	words := b.take(hi - lo)
	try.Check(part.Read(words[:part.Len()], 0))
	clear(words[part.Len():])
	return words
}

// write has fill set the words of z from lo up to hi.
func (b *block) write(z storage.Span, lo, hi int64, fill func([]uint64)) {
	if words := z.Slice(lo, hi).Words(); words != nil {
		fill(words)
		return
	}
	words := b.take(hi - lo)
	fill(words)
	try.Check(z.Write(words, lo))
}
