package storage

// A movable array gets its place when it is first pinned: in memory if there is
// room, and otherwise on disk. It makes way for a lease by sliding up the arena, or
// failing that by going to disk for good, the longest unused first. It also makes
// way for a new array once it has lain unused for long. Arrays move with the
// memory's lock held, so nobody sees one half moved.

import (
	"cmp"
	"slices"
)

// staleTurns is how many times over new arrays must fill the arena before an unused
// one is worth writing out for them.
const staleTurns = 2

// footprint returns the memory that a movable array takes.
func (a *Array) footprint() int64 { return roundUp(a.len, pageWords) }

func (a *Array) isPlaced() bool { return a.memory != nil || a.disk != nil }

// pin holds a still if it is in memory, and reports whether it is.
func (s *Store) pin(a *Array) (pinned bool, err error) {
	if pinned, placed, _ := s.memory.pin(a, false); placed {
		return pinned, nil
	}
	s.hooks.Reclaim(false)
	err = s.retryIfFull(func() (err error) {
		pinned, _, err = s.memory.pin(a, true)
		return err
	})
	return pinned, err
}

// pin finds a new array a place only in free memory, unless it may use the disk.
func (m *memory) pin(a *Array, useDisk bool) (pinned, placed bool, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !a.isPlaced() {
		err = m.placeMovable(a, useDisk)
	}
	if a.memory != nil {
		a.pins, a.used = a.pins+1, m.clock
	}
	return a.memory != nil, a.isPlaced(), err
}

func (m *memory) unpin(a *Array) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if a.pins--; a.pins == 0 {
		m.wake()
	}
}

func (m *memory) placeMovable(a *Array, useDisk bool) (err error) {
	n, fits := a.footprint(), a.len <= m.store.threshold
	place, ok := extent{}, false
	if fits {
		isStale := func(other *Array) bool { return useDisk && m.clock-other.used > staleTurns*m.size }
		if place, ok, err = m.makeRoom(n, m.shared, isStale, true); err != nil {
			return err
		}
	}
	switch {
	case ok:
		if err = m.settle(a, place); err == nil {
			m.movables = append(m.movables, a)
		}
	case useDisk:
		a.disk, err = m.store.scratch.allocate(a.len)
	}
	if a.isPlaced() && fits {
		m.clock += n
	}
	return err
}

// makeRoom takes n words within bounds, the highest or the lowest that it can. It
// slides unpinned arrays aside, and displaces those that it may evict.
func (m *memory) makeRoom(n int64, bounds extent, mayEvict func(*Array) bool, highest bool) (extent, bool, error) {
	take := m.free.take
	if highest {
		take = m.free.takeHighest
	}
	if place, ok := take(n, alignment(n), bounds); ok || len(m.movables) == 0 {
		return place, ok, nil
	}
	gap := m.longestGap(bounds, func(a *Array) bool { return a.pins == 0 }, nil)
	inGap := func(a *Array) bool { return a.place.within(gap).len > 0 }
	evictable := func(a *Array) bool { return inGap(a) && mayEvict(a) }
	if gap.len-m.occupied(gap, func(a *Array) bool { return !mayEvict(a) }) < n {
		return extent{}, false, nil
	}
	for gap.len-m.occupied(gap, inGap) < n {
		if err := m.displace(m.idlest(evictable), extent{gap.end(), m.shared.end() - gap.end()}); err != nil {
			return extent{}, false, err
		}
	}
	m.slideUp(inGap)
	place, ok := take(n, alignment(n), bounds)
	return place, ok, nil
}

// longestGap returns the longest run of whole pages within bounds that holds only
// free words, arrays that pass the test and the given leases.
func (m *memory) longestGap(bounds extent, soft func(*Array) bool, leases []*Lease) (longest extent) {
	joined := freeList{ranges: slices.Clone(m.free.ranges)}
	for _, a := range m.movables {
		if soft(a) {
			joined.put(a.place)
		}
	}
	for _, l := range leases {
		joined.put(l.place)
	}
	for _, r := range joined.ranges {
		r = r.within(bounds)
		off := roundUp(r.off, pageWords)
		if pages := r.end()&^(pageWords-1) - off; pages > longest.len {
			longest = extent{off, pages}
		}
	}
	return longest
}

// occupied returns the words of gap in movable arrays that pass the test.
func (m *memory) occupied(gap extent, counts func(*Array) bool) (words int64) {
	for _, a := range m.movables {
		if counts(a) {
			words += a.place.within(gap).len
		}
	}
	return words
}

// idlest returns the longest unused of the unpinned arrays that pass the test, or nil.
func (m *memory) idlest(test func(*Array) bool) (found *Array) {
	for _, a := range m.movables {
		if a.pins == 0 && test(a) && (found == nil || a.used < found.used) {
			found = a
		}
	}
	return found
}

// displace moves a to free memory within refuge, or else to disk.
func (m *memory) displace(a *Array, refuge extent) error {
	if place, ok := m.free.takeHighest(a.place.len, pageWords, refuge); ok {
		m.free.put(a.place)
		m.move(a, place)
		return nil
	}
	disk, err := m.store.scratch.allocate(a.len)
	if err != nil {
		return err
	}
	// The rest of its last page goes too, which saves a transfer.
	pages := m.store.arena.words[a.place.off:][:min(a.place.len, disk.place.len)]
	clear(pages[a.len:])
	if err := disk.write(pages, 0); err != nil {
		disk.free()
		return scratchError(err)
	}
	m.vacate(a)
	a.disk = disk
	return nil
}

// slideUp moves each chosen array as high as there is room for it.
func (m *memory) slideUp(chosen func(*Array) bool) {
	slices.SortFunc(m.movables, func(a, b *Array) int { return cmp.Compare(b.place.off, a.place.off) })
	for _, a := range m.movables {
		if chosen(a) {
			m.free.put(a.place)
			place, _ := m.free.takeHighest(a.place.len, pageWords, m.shared)
			m.move(a, place)
		}
	}
}

func (m *memory) move(a *Array, to extent) {
	if to != a.place {
		words := m.store.arena.words[to.off:][:a.len:a.len]
		copy(words, a.memory)
		a.place, a.memory = to, words
	}
}
