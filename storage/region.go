package storage

// An array on disk moves in whole pages, since each page has a checksum and direct
// transfers need that too. Pages that are only partly wanted go through a window,
// as does everything direct whose memory does not start on a page. Two writers can
// share a page, so such a page is read, changed and written back under a lock.

import (
	"fmt"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// queueDepth is how many transfers each disk has under way at once. A solid-state
// disk needs several to reach its speed.
const queueDepth = 6

// A region is the place of one array in a scratch file. Its pages count from its
// own start, and the last may be short unless transfers are direct.
type region struct {
	file  *scratchFile
	place extent
	sums  sumTable
}

func (s *scratch) newRegion(f *scratchFile, place extent) *region {
	r := &region{file: f, place: place}
	r.sums.init(&s.sums, roundUp(place.len, pageWords)/pageWords)
	return r
}

func (r *region) free() {
	r.sums.free()
	r.file.scratch.free(r.file, r.place)
}

// pagesAround returns the whole pages that hold e.
func (r *region) pagesAround(e extent) extent {
	off := e.off &^ (pageWords - 1)
	return extent{off, min(roundUp(e.end(), pageWords), r.place.len) - off}
}

func (r *region) read(dst []uint64, off int64) error {
	return r.inBlocks(dst, off, r.readPages, r.readThroughWindow)
}

func (r *region) write(src []uint64, off int64) error {
	return r.inBlocks(src, off, r.writePages, r.writeThroughWindow)
}

// A mover transfers words to or from a place in a region.
type mover func(words []uint64, off int64) error

// inBlocks cuts a transfer at page boundaries into blocks, and moves several at once.
func (r *region) inBlocks(words []uint64, off int64, straight, throughWindow mover) error {
	store := r.file.scratch.store
	whole, block := extent{off, int64(len(words))}, roundUp(store.windows.words, pageWords)
	pages := r.pagesAround(whole)
	if whole.len == 0 {
		return nil
	}
	return store.Transfer(int((pages.len+block-1)/block), func(i int) error {
		e := whole.within(extent{pages.off + int64(i)*block, block})
		part, direct := words[e.off-off:e.end()-off], r.file.direct
		if r.pagesAround(e) == e && (!direct || startsOnPage(part)) {
			return straight(part, e.off)
		}
		first, last := roundUp(e.off, pageWords), e.end()&^(pageWords-1)
		if direct || last-first < 8*pageWords {
			return throughWindow(part, e.off)
		}
		// Two more calls cost the page cache less than a copy does.
		if err := throughWindow(part[:first-e.off], e.off); err != nil {
			return err
		}
		if err := straight(part[first-e.off:last-e.off], first); err != nil {
			return err
		}
		return throughWindow(part[last-e.off:], last)
	})
}

// Transfer calls move for each i below n, as many at once as keep the disks busy,
// and returns the first error. It is for reads and writes that are independent.
func (s *Store) Transfer(n int, move func(i int) error) error {
	if n == 1 {
		return move(0)
	}
	var next atomic.Int64
	var group errgroup.Group
	for range min(queueDepth*len(s.scratch.dirs), n) {
		group.Go(func() error {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				if err := move(int(i)); err != nil {
					next.Store(int64(n))
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (r *region) readThroughWindow(dst []uint64, off int64) error {
	return r.visitWindow(extent{off, int64(len(dst))}, ReadOnly, func(window []uint64) error {
		copy(dst, window)
		return nil
	})
}

func (r *region) writeThroughWindow(src []uint64, off int64) error {
	return r.visitWindow(extent{off, int64(len(src))}, WriteOnly, func(window []uint64) error {
		copy(window, src)
		return nil
	})
}

// visitWindow shows e to visitor in a buffer, and keeps the rest of its pages as it is.
func (r *region) visitWindow(e extent, access Access, visitor func([]uint64) error) error {
	if e.len == 0 {
		return nil
	}
	pages, store := r.pagesAround(e), r.file.scratch.store
	slot := store.windows.take(pages.len)
	defer store.windows.put(slot)
	buffer, err := store.arena.slice(slot.off, pages.len)
	if err != nil {
		return err
	}
	defer r.lockEdges(e)()

	last := (pages.len - 1) &^ (pageWords - 1)
	head, tail := e.off > pages.off, e.end() < pages.end()
	if access != WriteOnly || last == 0 && (head || tail) {
		err = r.readPages(buffer, pages.off)
	} else {
		if head {
			err = r.readPages(buffer[:pageWords], pages.off)
		}
		if tail && err == nil {
			err = r.readPages(buffer[last:], pages.off+last)
		}
	}
	if err != nil {
		return err
	}
	if err := visitor(buffer[e.off-pages.off:][:e.len]); err != nil || access == ReadOnly {
		return err
	}
	return r.writePages(buffer, pages.off)
}

// pageLocks guards the pages that are partly read or written, by their place in the file.
type pageLocks [61]sync.Mutex

// lockEdges locks the first and the last page of e, in a fixed order.
func (r *region) lockEdges(e extent) (unlock func()) {
	locks := &r.file.scratch.pageLocks
	index := func(off int64) int64 { return (r.place.off/pageWords + off/pageWords) % int64(len(locks)) }
	first, last := index(e.off), index(e.end()-1)
	lower, upper := &locks[min(first, last)], &locks[max(first, last)]
	if lower.Lock(); upper == lower {
		return lower.Unlock
	}
	upper.Lock()
	return func() { upper.Unlock(); lower.Unlock() }
}

// readPages reads whole pages and checks them. A page that was never written reads as zeros.
func (r *region) readPages(dst []uint64, off int64) error {
	sums, err := r.sums.get(off/pageWords, pagesIn(dst))
	if err != nil {
		return err
	}
	return readChecked(dst, pageWords, sums, func() error { return r.file.read(dst, r.place.off+off) },
		func(page int) error { return r.damaged(off + int64(page)*pageWords) })
}

func (r *region) damaged(off int64) error {
	part, at := r.file.locate(r.place.off + off)
	return damagedScratch(part.path, at)
}

func damagedScratch(path string, off int64) error {
	return fmt.Errorf("%w: the block at byte %d of %s is not what was written there", ErrScratchDamaged, off*wordBytes, path)
}

func (r *region) writePages(src []uint64, off int64) error {
	if err := r.file.write(src, r.place.off+off); err != nil {
		return err
	}
	return r.record(src, off)
}

// record notes what whole pages must hold from now on.
func (r *region) record(words []uint64, off int64) error {
	return r.sums.set(off/pageWords, checksums(words, pageWords))
}

func pagesIn(words []uint64) int { return (len(words) + pageWords - 1) / pageWords }
