package nat

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum/internal/work"
	"github.com/bigspill/bigspill/storage"
)

// A Scope owns the results of its operations. It belongs to one goroutine,
// though the scopes opened from it may belong to others.
type Scope struct {
	m      *Machine
	parent *Scope
	step   *work.Step // nil unless the work is saved or watched
	mu     sync.Mutex
	owned  []resource
}

// A resource is something that a scope releases when it closes.
type resource interface{ Release() }

// Open returns an inner scope, which the caller must close.
func (s *Scope) Open() *Scope { return &Scope{m: s.m, parent: s, step: s.step} }

// Close frees everything that s owns. The scope can then be used afresh.
func (s *Scope) Close() {
	for _, r := range s.owned {
		r.Release()
	}
	s.owned = s.owned[:0]
}

// Own makes s release r when it closes.
func (s *Scope) Own(r resource) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.owned = append(s.owned, r)
}

// Share returns x with a reference that s owns.
func (s *Scope) Share(x Nat) Nat {
	if array := x.span.Array(); array != nil {
		if !array.Retain() {
			Check(storage.ErrReleased)
		}
		s.Own(array)
	}
	return x.plain()
}

// Keep returns x with a reference that the outer scope owns.
func (s *Scope) Keep(x Nat) Nat { return s.parent.Share(x) }

// Drop frees results of s before it closes. It ignores those of other scopes.
func (s *Scope) Drop(results ...Nat) {
	for _, x := range results {
		s.free(x.span)
	}
}

func (s *Scope) free(span storage.Span) {
	array := span.Array()
	if array == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, r := range slices.Backward(s.owned) {
		if r == array {
			s.owned = slices.Delete(s.owned, i, i+1)
			array.Release()
			return
		}
	}
}

// Set drops *x and replaces it with a new result: the step of a loop.
// Start such a variable with a result of s, if need be from [Scope.Share].
func (s *Scope) Set(x *Nat, result Nat) {
	s.Drop(*x)
	*x = result
}

// Poll abandons the operation if it has been cancelled.
func (s *Scope) Poll() {
	if s.m.ctx.Err() != nil {
		Check(context.Cause(s.m.ctx))
	}
}

// Context returns the context that cancels the operation.
func (s *Scope) Context() context.Context { return s.m.ctx }

// Store returns the engine's storage.
func (s *Scope) Store() *storage.Store { return s.m.store }

// Threads returns how many threads the engine has.
func (s *Scope) Threads() int { return s.m.pool.Threads() }

// Fork runs n tasks on numbers of about the given length, each in an inner
// scope of s. They run at once when that pays: short ones are not worth a
// thread, and long ones would crowd each other out of memory, while their
// products use every thread anyway.
func (s *Scope) Fork(n int, limbs int64, task func(s *Scope, i int)) {
	const leastLimbs = 256
	limit := 1
	if limbs >= leastLimbs {
		limit = int(min(int64(n), s.m.Concurrency(3*limbs)))
	}
	s.m.pool.Fork(n, limit, func(_, i int) {
		inner := s.Open()
		defer inner.Close()
		task(inner, i)
	})
}

// Alloc returns n limbs with undefined contents, to be filled and given to [Scope.Finish].
func (s *Scope) Alloc(n int64) storage.Span {
	if n <= s.m.heap {
		return storage.SpanOf(onHeap(n))
	}
	return s.allocStored(n)
}

func (s *Scope) allocStored(n int64) storage.Span {
	s.Poll()
	array := Must(s.m.store.NewMovable(n))
	s.Own(array)
	return array.Span()
}

// Finish makes a result of limbs from [Scope.Alloc].
func (s *Scope) Finish(limbs storage.Span) Nat { return s.shrink(View(limbs)) }

// shrink replaces a result that fills under half of its array with a snug copy,
// which frees the rest and may bring it back from the disk.
func (s *Scope) shrink(x Nat) Nat {
	if array := x.span.Array(); array != nil && x.Len() < array.Len()/2 {
		s.Set(&x, s.Clone(x))
	}
	return x
}

// Snug returns x in a form that is fit to be kept for long.
func (s *Scope) Snug(x Nat) Nat { return s.shrink(s.Share(x)) }

// Clone returns a copy of x, placed by the budget as it is now.
func (s *Scope) Clone(x Nat) Nat { return s.copyTo(s.Alloc(x.Len()), x) }

// Stored returns a copy of x that counts against the budget, however short.
func (s *Scope) Stored(x Nat) Nat { return s.copyTo(s.allocStored(x.Len()), x) }

// Relocate returns x in memory or on disk, and false if memory has no room.
func (s *Scope) Relocate(x Nat, toDisk bool) (Nat, bool) {
	if toDisk && x.span.OnDisk() || !toDisk && x.span.InMemory() {
		return s.Share(x), true
	}
	var array *storage.Array
	if toDisk {
		array = Must(s.m.store.NewOnDisk(x.Len()))
	} else if array, _ = s.m.store.NewInMemory(x.Len()); array == nil {
		return Nat{}, false
	}
	s.Own(array)
	return s.copyTo(array.Span(), x), true
}

func (s *Scope) copyTo(dst storage.Span, x Nat) Nat {
	s.copy(dst, x.span)
	return Nat{span: dst, top: x.top}
}

// workspace returns n words of memory and the function that gives them back.
// Nothing that takes workspace may be called in between.
func (s *Scope) workspace(n int64) ([]uint64, func()) {
	if n <= 64 {
		return onHeap(n), func() {}
	}
	lease := Must(s.m.store.Lease(s.m.ctx, n))
	return lease.Words(), lease.Release
}

// Require fails at once if a result of that many bits could not be stored, so
// that hopeless work is refused before it starts.
func (s *Scope) Require(bits float64) {
	limbs := bits / 64
	if limbs <= float64(max(s.m.cfg.Memorythreshold, 1<<20)) {
		return
	}
	if !(limbs <= storage.MaxWords) {
		Check(fmt.Errorf("%w: the result would have %.3g bits, and the limit is 2^60", storage.ErrTooLarge, bits))
	}
	if free, err := s.m.store.FreeScratch(); err == nil && limbs*8 > float64(free+s.m.store.Stats().Scratch) {
		Check(fmt.Errorf("%w: the result would take %s, and the scratch directory has %s free",
			storage.ErrNoSpace, humanize.IBytes(uint64(limbs*8)), humanize.IBytes(uint64(free))))
	}
}
