package storage

import "sync"

// The mantissaZone is the part of the arena that holds arrays.
type mantissaZone struct {
	size int64
	mu   sync.Mutex
	free freeList
}

// take finds room for an array. An array must leave room for a few more of its
// size, up to an eighth of the zone: long-lived values then cannot push every
// short-lived small one, whose transfers would be tiny, out to the disk.
func (z *mantissaZone) take(words int64) (extent, bool) {
	n := roundUp(max(words, 1), lineWords)
	align := int64(lineWords)
	if n >= 16*pageWords {
		align = pageWords
	}
	z.mu.Lock()
	defer z.mu.Unlock()
	if z.free.words-n < min(4*n, z.size/8) {
		return extent{}, false
	}
	return z.free.take(n, align)
}

func (z *mantissaZone) put(e extent) {
	z.mu.Lock()
	defer z.mu.Unlock()
	z.free.put(e)
}
