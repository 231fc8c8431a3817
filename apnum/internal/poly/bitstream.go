package poly

// Slots of integer polynomials may be shorter than a word or longer than memory, so
// they are read and written as streams of bits.

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/storage"
)

// streamWords is the length of a stream's buffer, which is on the Go heap.
const streamWords = 1 << 13

// A bitReader reads a number from the lowest bits up, and then zeros.
type bitReader struct {
	s      *nat.Scope
	x      nat.Nat
	first  int64 // the limb of x that starts the buffer
	buffer []uint64
}

func newBitReader(s *nat.Scope, x nat.Nat) *bitReader {
	r := &bitReader{s: s, x: x, buffer: make([]uint64, min(x.Len()+2, streamWords))}
	r.load(0)
	return r
}

func (r *bitReader) load(first int64) {
	r.s.Poll()
	rest := r.x.High(first).Span()
	n := min(rest.Len(), int64(len(r.buffer)))
	try.Check(rest.Read(r.buffer[:n], 0))
	clear(r.buffer[n:])
	r.first = first
}

// bits returns from 1 to 64 bits, from bit at up.
func (r *bitReader) bits(at, count int64) uint64 {
	if i := at/64 - r.first; i < 0 || i+1 >= int64(len(r.buffer)) {
		r.load(at / 64)
	}
	return limb.WordAt(r.buffer, uint(at-64*r.first)) & (^uint64(0) >> (64 - count))
}

// A bitWriter makes a number from the lowest bits up.
type bitWriter struct {
	s       *nat.Scope
	z       storage.Span
	written int64 // words
	buffer  []uint64
	pending uint64
	used    int64 // bits of pending
}

func newBitWriter(s *nat.Scope, slots, width int64) *bitWriter {
	s.Require(float64(slots) * float64(width))
	z := s.Alloc(nat.LimbsFor(slots * width))
	return &bitWriter{s: s, z: z, buffer: make([]uint64, 0, min(z.Len(), streamWords))}
}

// put appends the low bits of word, from 1 to 64 of them.
func (w *bitWriter) put(word uint64, count int64) {
	word &= ^uint64(0) >> (64 - count)
	w.pending |= word << w.used
	if w.used += count; w.used < 64 {
		return
	}
	w.used -= 64
	w.buffer, w.pending = append(w.buffer, w.pending), word>>(count-w.used)
	if len(w.buffer) == cap(w.buffer) {
		w.flush()
	}
}

// copy appends count bits of r from bit at up, each word exclusive-ored with flip.
func (w *bitWriter) copy(r *bitReader, at, count int64, flip uint64) {
	for ; count > 0; at, count = at+64, count-64 {
		w.put(r.bits(at, min(count, 64))^flip, min(count, 64))
	}
}

// repeat appends count bits of a word that is 0 or all ones.
func (w *bitWriter) repeat(word uint64, count int64) {
	for ; count > 0; count -= 64 {
		w.put(word, min(count, 64))
	}
}

func (w *bitWriter) flush() {
	w.s.Poll()
	try.Check(w.z.Write(w.buffer, w.written))
	w.written, w.buffer = w.written+int64(len(w.buffer)), w.buffer[:0]
}

// finish returns the number, all of whose slots must have been written.
func (w *bitWriter) finish() nat.Nat {
	w.repeat(0, -w.used&63)
	w.flush()
	return w.s.Finish(w.z)
}
