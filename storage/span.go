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

// InMemory reports whether [Span.Words] can show the words.
func (s Span) InMemory() bool { return s.array == nil || s.array.file == nil }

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

// Words returns the words themselves, or nil if they are on disk or freed.
func (s Span) Words() []uint64 {
	a, end := s.array, s.off+s.len
	switch {
	case a == nil:
		return unsafe.Slice(s.slice, end)[s.off:]
	case a.file != nil || a.usable() != nil:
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
	s = s.Slice(off, off+int64(len(dst)))
	if err := s.usable(); err != nil {
		return err
	}
	if s.InMemory() {
		copy(dst, s.Words())
		return nil
	}
	return scratchError(s.array.file.read(dst, s.fileOffset()))
}

// Write stores src from off on. Writes to separate ranges may run at once.
func (s Span) Write(src []uint64, off int64) error {
	s = s.Slice(off, off+int64(len(src)))
	if err := s.usable(); err != nil {
		return err
	}
	if s.InMemory() {
		copy(s.Words(), src)
		return nil
	}
	return scratchError(s.array.file.write(src, s.fileOffset()))
}

func (s Span) usable() error {
	if s.array == nil {
		return nil
	}
	return s.array.usable()
}

// fileOffset returns where a span on disk starts in its file, in words.
func (s Span) fileOffset() int64 { return s.array.place.off + s.off }
