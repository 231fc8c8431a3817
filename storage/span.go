package storage

import (
	"fmt"
	"unsafe"
)

// A Span is a view of consecutive words, in an [Array] or in a slice. Like a
// slice, it panics on a range outside itself. The zero Span is empty.
type Span struct {
	slice    *uint64 // its first word; with four fields, a Span stays in registers
	array    *Array
	off, len int64
}

// SpanOf returns a view of words.
func SpanOf(words []uint64) Span { return Span{slice: unsafe.SliceData(words), len: int64(len(words))} }

// Len returns the number of words.
func (s Span) Len() int64 { return s.len }

// Array returns the array that holds the words, or nil if a slice does.
func (s Span) Array() *Array { return s.array }

// InMemory reports whether [Span.Words] can show the words. Those of a movable
// array show only through [Span.Pin].
func (s Span) InMemory() bool { return s.array == nil || !s.array.movable && s.array.disk == nil }

// OnDisk reports whether the words are in a scratch file by now. They never leave it.
func (s Span) OnDisk() bool { return s.region() != nil }

func (s Span) region() *region {
	a := s.array
	if a == nil {
		return nil
	}
	if a.movable {
		a.store.memory.mu.Lock()
		defer a.store.memory.mu.Unlock()
	}
	return a.disk
}

// Pin returns a view that is either InMemory or OnDisk, and stays so until unpin
// is called. The caller must not wait for a lease meanwhile.
func (s Span) Pin() (view Span, unpin func(), err error) {
	a := s.array
	if err := s.usable(); err != nil || a == nil || !a.movable {
		return s, func() {}, err
	}
	if pinned, err := a.store.pin(a); !pinned {
		return s, func() {}, err
	}
	return SpanOf(a.memory[s.off : s.off+s.len]), func() { a.store.memory.unpin(a) }, nil
}

// Slice returns the view of words lo to hi−1.
func (s Span) Slice(lo, hi int64) Span {
	if lo < 0 || hi < lo || hi > s.len {
		panic(rangeError{lo, hi, s.len})
	}
	s.off, s.len = s.off+lo, hi-lo
	return s
}

type rangeError struct{ lo, hi, len int64 }

func (e rangeError) Error() string {
	return fmt.Sprintf("storage: range [%d:%d] is outside a span of %d words", e.lo, e.hi, e.len)
}

// Words returns the words themselves, or nil if they are freed or not InMemory.
func (s Span) Words() []uint64 {
	a, end := s.array, s.off+s.len
	switch {
	case a == nil:
		return unsafe.Slice(s.slice, end)[s.off:]
	case !s.InMemory() || a.usable() != nil:
		return nil
	}
	return a.memory[s.off:end:end]
}

// Same reports whether s and t show the very same words, not merely equal ones.
func (s Span) Same(t Span) bool {
	if s.len != t.len || s.array != t.array {
		return false
	}
	if s.array != nil {
		return s.off == t.off
	}
	return s.len == 0 || &s.Words()[0] == &t.Words()[0]
}

// Read fills dst with the words from off on.
func (s Span) Read(dst []uint64, off int64) error {
	s, unpin, err := s.Slice(off, off+int64(len(dst))).Pin()
	defer unpin()
	switch {
	case err != nil:
		return err
	case s.InMemory():
		copy(dst, s.Words())
		return nil
	}
	return scratchError(s.array.disk.read(dst, s.off))
}

// Write stores src from off on. Writes to separate ranges may run at once.
func (s Span) Write(src []uint64, off int64) error {
	s, unpin, err := s.Slice(off, off+int64(len(src))).Pin()
	defer unpin()
	switch {
	case err != nil:
		return err
	case s.InMemory():
		copy(s.Words(), src)
		return nil
	}
	return scratchError(s.array.disk.write(src, s.off))
}

func (s Span) usable() error {
	if s.array == nil {
		return nil
	}
	return s.array.usable()
}
