package storage

import (
	"context"
	"fmt"
	"slices"
	"sync"
)

// A Lease is workspace in memory, lent for the length of one operation.
type Lease struct {
	zone    *workspace
	size    int64
	place   extent
	words   []uint64
	granted chan struct{}
}

// The workspace serves leases in the order asked, so a long one is not starved.
type workspace struct {
	size    int64
	mu      sync.Mutex
	free    freeList
	waiting []*Lease
}

// MaxLease returns the most words that one lease can have. It is at least Maxblocksize.
func (s *Store) MaxLease() int64 { return s.workspace.size }

// Lease returns workspace with undefined contents, waiting until there is room
// or ctx ends. The holder must not wait for another lease before releasing it.
func (s *Store) Lease(ctx context.Context, words int64) (*Lease, error) {
	w := &s.workspace
	if s.closed.Load() {
		return nil, ErrClosed
	}
	if words < 0 || words > w.size {
		return nil, fmt.Errorf("%w: %d words of workspace exceed the budget; raise Ramsize", ErrTooLarge, words)
	}
	l := &Lease{zone: w, size: max(words, 1)}
	var err error
	if !w.grantOrQueue(l) {
		s.hooks.Stall(func() {
			select {
			case <-l.granted:
			case <-ctx.Done():
				err = context.Cause(ctx)
			}
		})
	}
	if err == nil {
		l.words, err = s.arena.slice(l.place.off, words)
	}
	if err != nil {
		l.Release()
		return nil, err
	}
	return l, nil
}

// Words returns the workspace. It starts on a cache line, and on a page if it
// is a page or longer.
func (l *Lease) Words() []uint64 { return l.words }

// Release returns the workspace. Further calls do nothing.
func (l *Lease) Release() {
	w := l.zone
	w.mu.Lock()
	defer w.mu.Unlock()
	w.free.put(l.place)
	l.place, l.words = extent{}, nil
	w.waiting = slices.DeleteFunc(w.waiting, func(other *Lease) bool { return other == l })
	for len(w.waiting) > 0 && w.grant(w.waiting[0]) {
		close(w.waiting[0].granted)
		w.waiting = w.waiting[1:]
	}
}

func (w *workspace) grantOrQueue(l *Lease) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.waiting) == 0 && w.grant(l) {
		return true
	}
	l.granted = make(chan struct{})
	w.waiting = append(w.waiting, l)
	return false
}

func (w *workspace) grant(l *Lease) (ok bool) {
	l.place, ok = w.free.take(roundUp(l.size, lineWords), alignment(l.size))
	return ok
}
