package storage

import (
	"context"
	"sync/atomic"
)

// An Array is a run of words in memory or in a scratch file. Its holders share
// it by counting references: it is freed when the last one releases it.
type Array struct {
	store  *Store
	refs   atomic.Int64
	len    int64
	place  extent       // in the arena or in file
	memory []uint64     // if in memory
	file   *scratchFile // if on disk
}

func (s *Store) newArray(words int64, place extent, memory []uint64, file *scratchFile) *Array {
	a := &Array{store: s, len: words, place: place, memory: memory, file: file}
	a.refs.Store(1)
	return a
}

// Len returns the number of words.
func (a *Array) Len() int64 { return a.len }

// Span returns a view of the whole array, valid while a reference is held.
func (a *Array) Span() Span { return Span{array: a, len: a.len} }

// Retain adds a reference. It reports false if the array is freed already.
func (a *Array) Retain() bool {
	for {
		refs := a.refs.Load()
		if refs <= 0 {
			return false
		}
		if a.refs.CompareAndSwap(refs, refs+1) {
			return true
		}
	}
}

// Release gives up a reference.
func (a *Array) Release() {
	s := a.store
	switch {
	case a.refs.Add(-1) != 0 || s.closed.Load():
	case a.file != nil:
		s.scratch.free(a.file, a.place)
	default:
		s.counters.memory.add(-a.place.len)
		s.mantissas.put(a.place)
	}
}

// usable reports why the words cannot be touched, if they cannot.
func (a *Array) usable() error {
	switch {
	case a.store.closed.Load():
		return ErrClosed
	case a.refs.Load() <= 0:
		return ErrReleased
	}
	return nil
}

// Copy copies src to the start of dst, which must be as long and not overlap it.
// Resizing and relocating are copies to a new array. Copy may take a lease.
func (s *Store) Copy(ctx context.Context, dst, src Span) error {
	dst = dst.Slice(0, src.len)
	block := s.windows.words
	var buffer []uint64
	if !src.InMemory() && !dst.InMemory() {
		lease, err := s.Lease(ctx, min(src.len, block))
		if err != nil {
			return err
		}
		defer lease.Release()
		buffer = lease.Words()
	}
	for off := int64(0); off < src.len; off += block {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		end := min(off+block, src.len)
		if err := copyBlock(dst.Slice(off, end), src.Slice(off, end), buffer); err != nil {
			return err
		}
	}
	return nil
}

func copyBlock(dst, src Span, buffer []uint64) error {
	if words := dst.Words(); words != nil {
		return src.Read(words, 0)
	}
	words := src.Words()
	if words == nil {
		if src.InMemory() || dst.InMemory() {
			return ErrReleased
		}
		words = buffer[:src.len]
		if err := src.Read(words, 0); err != nil {
			return err
		}
	}
	return dst.Write(words, 0)
}
