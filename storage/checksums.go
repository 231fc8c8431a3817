package storage

// Each page of an array on disk has a checksum, kept apart from it. So a write that
// was lost or torn or went astray shows just as a flipped bit does, and what an
// earlier array left in the same place cannot pass for this one's.
//
// The checksums are a 512th of the data, which is still too much to hold at any
// size. They stay on the heap as far as an allowance goes. Further tables go to a
// file of their own, in lines of 64 that have checksums in turn, and so on until a
// table is short. A table in the file is small and often used, so it always goes
// through the page cache.

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/zeebo/xxh3"
)

// ErrScratchDamaged says that a scratch file gave back something other than what was
// written to it. It matches [ErrCorrupt] too.
var ErrScratchDamaged = fmt.Errorf("%w", ErrCorrupt)

const (
	// unwritten is the checksum of a block that has never been written.
	unwritten = 0
	lineSums  = 64
	// shortTable is the length up to which a table takes no more room than its array's handle.
	shortTable = 16
)

func checksum(block []uint64) uint64 { return max(xxh3.Hash(asBytes(block)), unwritten+1) }

// checksums returns those of the blocks of words.
func checksums(words []uint64, block int) []uint64 {
	sums := make([]uint64, 0, (len(words)+block-1)/block)
	for part := range slices.Chunk(words, block) {
		sums = append(sums, checksum(part))
	}
	return sums
}

// mismatch returns the first written block that does not have its checksum, or −1.
func mismatch(words []uint64, block int, sums []uint64) int {
	for i, sum := range sums {
		if sum != unwritten && checksum(words[i*block:min((i+1)*block, len(words))]) != sum {
			return i
		}
	}
	return -1
}

// readChecked calls read to fill dst, and once more if a block comes back wrong.
func readChecked(dst []uint64, block int, sums []uint64, read func() error, damaged func(block int) error) error {
	for tries := 1; slices.Max(sums) != unwritten; tries++ {
		if err := read(); err != nil {
			return err
		}
		wrong := mismatch(dst, block, sums)
		if wrong < 0 {
			break
		}
		if tries == 2 {
			return damaged(wrong)
		}
	}
	for i, sum := range sums {
		if sum == unwritten {
			clear(dst[i*block : min((i+1)*block, len(dst))])
		}
	}
	return nil
}

// sumSpace is where a store's tables of checksums live.
type sumSpace struct {
	allowance atomic.Int64 // checksums that the heap can still take
	pool      pool
}

// A sumTable holds the checksums of a run of blocks.
type sumTable struct {
	space  *sumSpace
	onHeap []uint64
	filed  *filedSums
}

// filedSums is a table in the file. It takes its place at its first write.
type filedSums struct {
	mu    sync.Mutex
	file  *scratchFile
	place extent
	lines sumTable
}

func (t *sumTable) init(space *sumSpace, blocks int64) {
	t.space = space
	if blocks > shortTable && space.allowance.Add(-blocks) < 0 {
		space.allowance.Add(blocks)
		t.filed = &filedSums{place: extent{len: roundUp(blocks, lineSums)}}
		t.filed.lines.init(space, t.filed.place.len/lineSums)
		return
	}
	t.onHeap = make([]uint64, blocks)
}

func (t *sumTable) free() {
	if f := t.filed; f != nil {
		if f.lines.free(); f.file != nil {
			t.space.pool.put(f.place)
		}
	} else if len(t.onHeap) > shortTable {
		t.space.allowance.Add(int64(len(t.onHeap)))
	}
}

// get returns the checksums of count blocks.
func (t *sumTable) get(first int64, count int) ([]uint64, error) {
	if t.filed == nil {
		return t.onHeap[first:][:count], nil
	}
	t.filed.mu.Lock()
	defer t.filed.mu.Unlock()
	lines, err := t.filed.load(first, count)
	return lines[first%lineSums:][:count], err
}

func (t *sumTable) set(first int64, sums []uint64) error {
	f := t.filed
	if f == nil {
		copy(t.onHeap[first:], sums)
		return nil
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.file == nil {
		file, place, err := t.space.pool.take(f.place.len, lineSums)
		if err != nil {
			return err
		}
		f.file, f.place = file, place
	}
	lines, err := f.load(first, len(sums))
	if err != nil {
		return err
	}
	copy(lines[first%lineSums:], sums)
	if err := f.file.write(lines, f.place.off+first-first%lineSums); err != nil {
		return err
	}
	return f.lines.set(first/lineSums, checksums(lines, lineSums))
}

// load returns the whole lines that hold count checksums.
func (f *filedSums) load(first int64, count int) ([]uint64, error) {
	start := first - first%lineSums
	lines := make([]uint64, roundUp(first+int64(count), lineSums)-start)
	sums, err := f.lines.get(start/lineSums, len(lines)/lineSums)
	if err != nil {
		return lines, err
	}
	at := f.place.off + start
	return lines, readChecked(lines, lineSums, sums, func() error { return f.file.read(lines, at) },
		func(line int) error { return damagedScratch(f.file.parts[0].path, at+int64(line)*lineSums) })
}
