package storage

// A Ballast is a part of the budget that is left unused, to pay for memory that its
// owner holds elsewhere, such as on the Go heap. It belongs to one goroutine at a
// time, and must not be used once the store is closed.
type Ballast struct {
	store  *Store
	pieces []*Array
}

// NewBallast returns an empty ballast.
func (s *Store) NewBallast() *Ballast { return &Ballast{store: s} }

// Set brings the ballast as near to so many bytes as it can, and returns its size. It
// may take three quarters of the memory beside the workspace, and moves long arrays
// out of its way. On Linux, its pages go back to the system.
func (b *Ballast) Set(bytes int64) int64 {
	m := &b.store.memory
	zone := m.size - m.workspace.end()
	piece := roundUp(max(zone/64, 1), 16*pageWords)
	want := int(min(max(bytes, 0)/wordBytes, zone*3/4) / piece)
	for len(b.pieces) < want {
		a := b.store.newArray(piece)
		if !m.placeFixed(a, true) {
			break
		}
		discard(asBytes(a.memory))
		b.store.counters.memory.add(-a.place.len) // it holds no number
		b.store.counters.ballast.add(a.place.len)
		b.pieces = append(b.pieces, a)
	}
	for ; len(b.pieces) > want; b.pieces = b.pieces[:len(b.pieces)-1] {
		a := b.pieces[len(b.pieces)-1]
		b.store.counters.memory.add(a.place.len)
		b.store.counters.ballast.add(-a.place.len)
		a.Release()
	}
	return int64(len(b.pieces)) * piece * wordBytes
}
