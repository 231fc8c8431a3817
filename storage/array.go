package storage

import (
	"context"
	"sync/atomic"
)

// An Array is a run of words in memory or in a scratch file. Its holders share
// it by counting references: it is freed when the last one releases it.
type Array struct {
	store *Store
	refs  atomic.Int64
	len   int64

	// The whereabouts of a movable array hold only while it is pinned, or under the
	// memory's lock. It has none until it is first used.
	place  extent   // in the arena
	memory []uint64 // if in memory
	disk   *region  // if on disk

	movable bool
	pins    int32
	used    int64 // the memory's clock when it was last pinned
}

func (s *Store) newArray(words int64) *Array {
	a := &Array{store: s, len: words}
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
	if a.refs.Add(-1) != 0 || a.store.closed.Load() {
		return
	}
	if disk := a.store.memory.forget(a); disk != nil {
		disk.free()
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
	block := s.StreamWords()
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
	src, unpin, err := src.Pin()
	if err != nil {
		return err
	}
	defer unpin()
	if words := src.Words(); words != nil {
		return dst.Write(words, 0)
	}
	if words := dst.Words(); words != nil {
		return src.Read(words, 0)
	}
	if src.InMemory() || dst.InMemory() {
		return ErrReleased
	}
	if err := src.Read(buffer[:src.len], 0); err != nil {
		return err
	}
	return dst.Write(buffer[:src.len], 0)
}
