package storage

// Leases are taken from the bottom of the arena and arrays from the top:
//
//	0                   workspace.end()       shared.end()   size
//	|  leases, movable  |  movable, fixed     |  fixed       |  windows
//
// Nothing fixed enters the workspace, so a lease of all of it can always be granted
// once the others have ended. Nothing movable or borrowed enters the last part, so
// that short numbers, whose transfers would be tiny, find room at any time.

import (
	"slices"
	"sync"

	"github.com/bigspill/bigspill/config"
)

// memory keeps account of the arena below the windows.
type memory struct {
	store             *Store
	size              int64
	workspace, shared extent
	mostBorrowed      int64

	mu       sync.Mutex
	free     freeList
	fixed    int64    // words in fixed arrays
	movables []*Array // those that are in memory
	clock    int64    // words that movable arrays have asked for so far

	leases, waiting []*Lease
	changed         chan struct{} // closed when a waiting lease should look again
}

func (m *memory) init(store *Store, size int64, cfg config.Config) {
	m.store, m.size = store, size
	m.free.put(extent{0, size})
	m.workspace = extent{0, roundUp(max(cfg.Maxblocksize, store.arena.size/8), pageWords)}
	m.shared = extent{0, max((size-size/32)&^(pageWords-1), m.workspace.len)}

	// A Maxblocksize below the usual one is a limit that the user has chosen.
	m.mostBorrowed = cfg.Maxblocksize
	cfg.Maxblocksize = 0
	if usual, err := cfg.Resolve(); err == nil && m.mostBorrowed >= usual.Maxblocksize {
		m.mostBorrowed = m.shared.len
	}
}

// placeFixed finds room for a, if need be and allowed at the cost of movable arrays.
// It must leave room for a few more of its size, up to an eighth of their zone:
// long-lived values then cannot push every short-lived small one out to the disk.
func (m *memory) placeFixed(a *Array, evict bool) bool {
	n, align := roundUp(max(a.len, 1), lineWords), int64(lineWords)
	if n >= 16*pageWords {
		align = pageWords
	}
	zone := extent{m.workspace.end(), m.size - m.workspace.end()}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.fixed+n+min(4*n, zone.len/8) > zone.len {
		return false
	}
	inZone := func(other *Array) bool { return other.place.end() > zone.off }
	for {
		if place, ok := m.free.takeHighest(n, align, zone); ok {
			m.fixed += place.len
			return m.settle(a, place) == nil
		}
		if victim := m.idlest(inZone); !evict || victim == nil || m.displace(victim, m.workspace) != nil {
			return false
		}
	}
}

// settle gives a the place, which has left the free list.
func (m *memory) settle(a *Array, place extent) (err error) {
	if a.memory, err = m.store.arena.slice(place.off, a.len); err != nil {
		m.free.put(place)
		return err
	}
	a.place = place
	m.store.counters.memory.add(place.len)
	return nil
}

// vacate takes a out of memory.
func (m *memory) vacate(a *Array) {
	m.store.counters.memory.add(-a.place.len)
	m.free.put(a.place)
	if a.movable {
		m.movables = slices.DeleteFunc(m.movables, func(other *Array) bool { return other == a })
		a.place, a.memory = extent{}, nil
	} else {
		m.fixed -= a.place.len
	}
	m.wake()
}

// forget frees the memory of a released array, and returns its place on disk, if any.
func (m *memory) forget(a *Array) *region {
	m.mu.Lock()
	defer m.mu.Unlock()
	if a.place.len > 0 {
		m.vacate(a)
	}
	return a.disk
}

func (m *memory) wake() {
	if m.changed != nil {
		close(m.changed)
		m.changed = nil
	}
}
