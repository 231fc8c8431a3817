package storage

import (
	"context"
	"fmt"
	"slices"
)

// A Lease is workspace in memory, lent for the length of one operation. Leases are
// granted in the order asked, so a long one is not starved.
type Lease struct {
	memory *memory
	place  extent
	words  []uint64
}

// MaxLease returns the most words that [Store.Lease] lends. It is at least Maxblocksize.
func (s *Store) MaxLease() int64 { return s.memory.workspace.len }

// Lease returns workspace with undefined contents, waiting until there is room
// or ctx ends. The holder must not wait for another lease before releasing it.
func (s *Store) Lease(ctx context.Context, words int64) (*Lease, error) {
	if words < 0 || words > s.MaxLease() {
		return nil, fmt.Errorf("%w: %d words of workspace exceed the budget; raise Ramsize", ErrTooLarge, words)
	}
	return s.lease(ctx, words, s.memory.workspace, nil)
}

// Room is the memory, in words, that an operation can count on once the present leases end.
type Room struct {
	Shared int64 // for a lease and movable arrays together
	Free   int64 // the part of that which no array has
	Lease  int64 // the most that [Store.Borrow] should be asked for
}

// Room returns the room as it is now.
func (s *Store) Room() Room {
	m := &s.memory
	m.mu.Lock()
	defer m.mu.Unlock()
	every := func(*Array) bool { return true }
	gap := m.longestGap(m.shared, every, m.leases)
	return Room{Shared: gap.len, Free: gap.len - m.occupied(gap, every), Lease: min(gap.len, m.mostBorrowed)}
}

// IdleRoom returns the room of a store that holds nothing.
func (s *Store) IdleRoom() Room {
	m := &s.memory
	return Room{Shared: m.shared.len, Free: m.shared.len, Lease: m.mostBorrowed}
}

// Footprint returns how much of a [Room] the array of s takes while it is in memory,
// and whether it takes that already. It is 0 for one that is fixed or bound for the disk.
func (s Span) Footprint() (words int64, placed bool) {
	a := s.array
	if a == nil || !a.movable || a.len > a.store.threshold {
		return 0, false
	}
	a.store.memory.mu.Lock()
	defer a.store.memory.mu.Unlock()
	if a.disk != nil {
		return 0, false
	}
	return a.footprint(), a.memory != nil
}

// Borrow is [Store.Lease] for an operation that can use memory beyond Maxblocksize,
// unless that was set below its default. It leaves the arrays of the spared spans
// in memory, or room for them, if it can. The lease is shorter than asked if
// fixed arrays are in the way, but never on that account shorter than MaxLease.
func (s *Store) Borrow(ctx context.Context, words int64, spared ...Span) (*Lease, error) {
	return s.lease(ctx, max(words, 0), s.memory.shared, spared)
}

func isOneOf(spans []Span) func(*Array) bool {
	return func(a *Array) bool { return slices.ContainsFunc(spans, func(s Span) bool { return s.array == a }) }
}

// unplaced returns the memory that those of the arrays will take that have yet to be used.
func (m *memory) unplaced(spans []Span) (words int64) {
	for i, s := range spans {
		if a := s.array; a != nil && a.movable && !a.isPlaced() && a.len <= m.store.threshold && !isOneOf(spans[:i])(a) {
			words += a.footprint()
		}
	}
	return words
}

func (s *Store) lease(ctx context.Context, words int64, bounds extent, spared []Span) (*Lease, error) {
	if s.closed.Load() {
		return nil, ErrClosed
	}
	l := &Lease{memory: &s.memory}
	var err error
	if !s.memory.grantOrQueue(l, words, bounds, spared) {
		s.hooks.Reclaim(false)
		err = s.retryIfFull(func() error { return s.await(ctx, l, words, bounds, spared) })
	}
	if err == nil {
		l.words, err = s.arena.slice(l.place.off, min(words, l.place.len))
	}
	if err != nil {
		l.Release()
		return nil, err
	}
	return l, nil
}

func (s *Store) await(ctx context.Context, l *Lease, words int64, bounds extent, spared []Span) error {
	for {
		changed, err := s.memory.grantInTurn(l, words, bounds, spared)
		if changed == nil {
			return err
		}
		s.hooks.Stall(func() {
			select {
			case <-changed:
			case <-ctx.Done():
				err = context.Cause(ctx)
			}
		})
		if err != nil {
			return err
		}
	}
}

func leaseWords(words int64) int64 { return roundUp(max(words, 1), alignment(words)) }

// grantOrQueue grants l if that takes no waiting and no transfer.
func (m *memory) grantOrQueue(l *Lease, words int64, bounds extent, spared []Span) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.waiting) == 0 {
		if ok, _ := m.grant(l, leaseWords(words), m.unplaced(spared), bounds, func(*Array) bool { return false }); ok {
			return true
		}
	}
	m.waiting = append(m.waiting, l)
	return false
}

// grantInTurn returns a channel to wait on, unless it has granted l or failed.
func (m *memory) grantInTurn(l *Lease, words int64, bounds extent, spared []Span) (changed <-chan struct{}, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.waiting[0] == l {
		every, isSpared := func(*Array) bool { return true }, isOneOf(spared)
		gap := m.longestGap(bounds, every, m.leases)
		n, extra, mayEvict := min(leaseWords(words), gap.len), m.unplaced(spared), func(a *Array) bool { return !isSpared(a) }
		if n+extra+m.occupied(gap, isSpared) > gap.len {
			extra = 0
		}
		if n+m.occupied(gap, isSpared) > gap.len {
			mayEvict = every
		}
		ok, err := m.grant(l, n, extra, bounds, mayEvict)
		if ok {
			m.waiting = m.waiting[1:]
			m.wake()
		}
		if ok || err != nil {
			return nil, err
		}
	}
	if m.changed == nil {
		m.changed = make(chan struct{})
	}
	return m.changed, nil
}

// grant gives l n words, and leaves so many extra ones free.
func (m *memory) grant(l *Lease, n, extra int64, bounds extent, mayEvict func(*Array) bool) (ok bool, err error) {
	if extra > 0 {
		n = roundUp(n, pageWords)
	}
	if l.place, ok, err = m.makeRoom(n+extra, bounds, mayEvict, false); ok {
		m.leases = append(m.leases, l)
		l.shrink(n)
	}
	return ok, err
}

// Words returns the workspace. It starts on a cache line, and on a page if it
// is a page or longer.
func (l *Lease) Words() []uint64 { return l.words }

// Shrink returns all but the first n words of the workspace.
func (l *Lease) Shrink(n int64) {
	l.memory.mu.Lock()
	defer l.memory.mu.Unlock()
	l.words = l.words[:n:n]
	l.shrink(min(leaseWords(n), l.place.len))
	l.memory.wake()
}

func (l *Lease) shrink(n int64) {
	l.memory.free.put(extent{l.place.off + n, l.place.len - n})
	l.place.len = n
}

// Release returns the workspace. Further calls do nothing.
func (l *Lease) Release() {
	m, isThis := l.memory, func(other *Lease) bool { return other == l }
	m.mu.Lock()
	defer m.mu.Unlock()
	l.shrink(0)
	l.words = nil
	m.leases, m.waiting = slices.DeleteFunc(m.leases, isThis), slices.DeleteFunc(m.waiting, isThis)
	m.wake()
}
