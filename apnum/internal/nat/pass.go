package nat

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// Linear operations are passes: they meet their spans a block at a time, in
// place if those are in memory and through a buffer if they are on disk.

// memoryBlock bounds one call of a kernel, which cannot be preempted.
const memoryBlock = 1 << 16

// A pass computes z from x and y. Each span is either empty or as long as the
// longest, and z may be the same span as x.
type pass struct {
	z, x, y  storage.Span
	downward bool // from the most significant block
}

// run calls step on each block until it returns false. The block of z may be
// the same slice as that of x.
func (s *Scope) run(p pass, step func(z, x, y []uint64) bool) {
	n := max(p.z.Len(), p.x.Len())
	if n == 0 {
		return
	}
	if n <= memoryBlock && p.z.InMemory() && p.x.InMemory() && p.y.InMemory() {
		step(load(p.z, nil), load(p.x, nil), load(p.y, nil))
		return
	}
	s.runBlocks(p, n, step)
}

func (s *Scope) runBlocks(p pass, n int64, step func(z, x, y []uint64) bool) {
	held := s.hold(n, &p.z, &p.x, &p.y)
	defer held.release()
	block, first, second := held.block, held.first, held.second
	for i, count := int64(0), ceilDiv(n, block); i < count; i++ {
		lo := i * block
		if p.downward {
			lo = (count - 1 - i) * block
		}
		hi := min(lo+block, n)
		z := clip(p.z, lo, hi)
		out := z.Words()
		if out == nil && z.Len() > 0 {
			out = first[:hi-lo]
		}
		more := step(out, load(clip(p.x, lo, hi), first), load(clip(p.y, lo, hi), second))
		if !z.InMemory() {
			Check(z.Write(out, 0))
		}
		if !more {
			return
		}
		s.Poll()
	}
}

// A hold keeps the spans of a pass where they are.
type hold struct {
	block         int64
	first, second []uint64 // buffers of a block each, if any span is on disk
	undo          []func()
}

// hold replaces each span with a pinned view, for a pass of n limbs.
func (s *Scope) hold(n int64, spans ...*storage.Span) *hold {
	h := &hold{block: memoryBlock}
	if !h.pin(spans, true) {
		h.block = min(n, s.m.store.StreamWords())
		buffer, release := s.workspace(2 * h.block)
		h.first, h.second, h.undo = buffer[:h.block], buffer[h.block:], append(h.undo, release)
		h.pin(spans, false)
	}
	return h
}

// pin lets go of everything if it fails, or if it finds a span on disk that must not be.
func (h *hold) pin(spans []*storage.Span, inMemory bool) bool {
	views := make([]storage.Span, len(spans))
	for i, span := range spans {
		view, unpin, err := span.Pin()
		if views[i], h.undo = view, append(h.undo, unpin); err != nil || inMemory && !view.InMemory() {
			h.release()
			Check(err)
			return false
		}
	}
	for i, view := range views {
		*spans[i] = view
	}
	return true
}

func (h *hold) release() {
	for _, undo := range h.undo {
		undo()
	}
	h.undo = nil
}

// anyOnDisk reports whether one of the spans is on disk, once they all have their places.
func anyOnDisk(spans ...storage.Span) bool {
	for _, span := range spans {
		view, unpin, err := span.Pin()
		unpin()
		if Check(err); !view.InMemory() {
			return true
		}
	}
	return false
}

// each is run for a pass that goes to its end.
func (s *Scope) each(p pass, step func(z, x, y []uint64)) {
	s.run(p, func(z, x, y []uint64) bool { step(z, x, y); return true })
}

// clip returns the part of span from lo to hi that exists.
func clip(span storage.Span, lo, hi int64) storage.Span {
	return span.Slice(min(lo, span.Len()), min(hi, span.Len()))
}

// from returns span without its first n words.
func from(span storage.Span, n int64) storage.Span { return span.Slice(n, span.Len()) }

// scan shows the limbs of x to visitor from the lowest up, without copying them.
func (s *Scope) scan(x Nat, visitor func(window []uint64)) {
	Check(x.span.Visit(storage.ReadOnly, func(window []uint64) error {
		s.Poll()
		visitor(window)
		return nil
	}))
}

// copy copies src to the start of dst.
func (s *Scope) copy(dst, src storage.Span) {
	if words := src.Words(); words != nil && len(words) <= memoryBlock {
		Check(dst.Write(words, 0))
		return
	}
	s.each(pass{z: dst.Slice(0, src.Len()), x: src}, func(z, x, _ []uint64) { copy(z, x) })
}

// zero clears span.
func (s *Scope) zero(span storage.Span) {
	s.each(pass{z: span}, func(z, _, _ []uint64) { clear(z) })
}

// put writes x to dst, padded with zeros.
func (s *Scope) put(dst storage.Span, x Nat) {
	s.copy(dst, x.span)
	s.zero(from(dst, x.Len()))
}

func setLimb(span storage.Span, i int64, w uint64) {
	if words := span.Words(); words != nil {
		words[i] = w
		return
	}
	Check(span.Write([]uint64{w}, i))
}

// A carryKernel is addition or subtraction, with a number or with a word.
type carryKernel struct {
	both func(z, x, y []uint64, carry uint64) uint64
	word func(z, x []uint64, w uint64) uint64
}

func adding() carryKernel      { return carryKernel{limb.AddC, limb.Add1} }
func subtracting() carryKernel { return carryKernel{limb.SubC, limb.Sub1} }

// carryPass sets z = x ± y, where z is as long as x and y is no longer, and
// returns the carry or borrow. In place, it stops where the carry does.
func (s *Scope) carryPass(k carryKernel, z, x, y storage.Span) (carry uint64) {
	n, inPlace := y.Len(), z.Same(x)
	s.each(pass{z: z.Slice(0, n), x: x.Slice(0, n), y: y}, func(z, x, y []uint64) { carry = k.both(z, x, y, carry) })
	if inPlace && carry == 0 {
		return 0
	}
	s.run(pass{z: from(z, n), x: from(x, n)}, func(z, x, _ []uint64) bool {
		carry = k.word(z, x, carry)
		return carry != 0 || !inPlace
	})
	return carry
}

// addTo adds y to z in place, and returns the carry.
func (s *Scope) addTo(z, y storage.Span) uint64 { return s.carryPass(adding(), z, z, y) }

// subFrom subtracts y from z in place, and returns the borrow.
func (s *Scope) subFrom(z, y storage.Span) uint64 { return s.carryPass(subtracting(), z, z, y) }
