package storage

import "sync"

// Direct transfers must cover whole pages of the file, from memory that starts
// on a page. Whatever does not goes through a slot of the window zone. Arrays
// start on pages then, but two writers of one array can share a page, so each
// partial page is read, changed and written back under a lock.

// A scratchFile holds one long array or many short ones.
type scratchFile struct {
	File
	store  *Store
	path   string
	size   int64 // words
	direct bool
	edges  sync.Mutex
}

func (f *scratchFile) read(dst []uint64, off int64) error {
	if !f.direct {
		return f.readExactly(dst, off)
	}
	whole := alignedPrefix(dst, off)
	if err := f.readExactly(dst[:whole], off); err != nil {
		return err
	}
	return f.throughSlots(dst[whole:], off+whole, func(part []uint64, b bounce) error {
		err := f.readExactly(b.pages, b.off)
		copy(part, b.window)
		return err
	})
}

func (f *scratchFile) write(src []uint64, off int64) error {
	if !f.direct {
		return f.writeExactly(src, off)
	}
	whole := alignedPrefix(src, off)
	if err := f.writeExactly(src[:whole], off); err != nil {
		return err
	}
	return f.throughSlots(src[whole:], off+whole, func(part []uint64, b bounce) error {
		copy(b.window, part)
		return f.writeBack(b)
	})
}

func (f *scratchFile) visitDirect(e extent, access Access, visitor func([]uint64) error) error {
	return f.withBounce(e, func(b bounce) error {
		if access != WriteOnly {
			if err := f.readExactly(b.pages, b.off); err != nil {
				return scratchError(err)
			}
		}
		if err := visitor(b.window); err != nil || access == ReadOnly {
			return err
		}
		return scratchError(f.writeBack(b))
	})
}

// alignedPrefix returns how many of the words can move without a slot.
func alignedPrefix(words []uint64, off int64) int64 {
	if off%pageWords != 0 || !startsOnPage(words) {
		return 0
	}
	return int64(len(words)) &^ (pageWords - 1)
}

// A bounce is the whole pages around a window of a file, laid out in a slot.
type bounce struct {
	pages  []uint64
	off    int64 // of pages in the file
	window []uint64
	skip   int // words of pages before window
}

func (f *scratchFile) withBounce(e extent, use func(bounce) error) error {
	slots := f.store.windows.slots
	slot := <-slots
	defer func() { slots <- slot }()

	skip := e.off % pageWords
	pages, err := f.store.arena.slice(slot, roundUp(skip+e.len, pageWords))
	if err != nil {
		return err
	}
	return use(bounce{pages, e.off - skip, pages[skip : skip+e.len], int(skip)})
}

// throughSlots cuts a transfer at page boundaries into parts that fit a slot.
func (f *scratchFile) throughSlots(words []uint64, off int64, move func([]uint64, bounce) error) error {
	for len(words) > 0 {
		n := min(int64(len(words)), f.store.windows.slotWords()-off%pageWords)
		if err := f.withBounce(extent{off, n}, func(b bounce) error { return move(words[:n], b) }); err != nil {
			return err
		}
		words, off = words[n:], off+n
	}
	return nil
}

// writeBack writes b.window, and keeps the rest of its first and last pages.
func (f *scratchFile) writeBack(b bounce) error {
	end, last := b.skip+len(b.window), len(b.pages)-pageWords
	if b.skip == 0 && end == len(b.pages) {
		return f.writeExactly(b.pages, b.off)
	}
	f.edges.Lock()
	defer f.edges.Unlock()
	var kept [pageWords]uint64
	for _, page := range [2]int{0, last} {
		from, to := max(b.skip, page), min(end, page+pageWords)
		if to-from < pageWords {
			copy(kept[:], b.pages[from:to])
			if err := f.readExactly(b.pages[page:page+pageWords], b.off+int64(page)); err != nil {
				return err
			}
			copy(b.pages[from:to], kept[:])
		}
		if last == 0 {
			break
		}
	}
	return f.writeExactly(b.pages, b.off)
}

func (f *scratchFile) readExactly(dst []uint64, off int64) error {
	if len(dst) == 0 {
		return nil
	}
	f.store.counters.read.Add(int64(len(dst)) * wordBytes)
	return readFull(f, asBytes(dst), off*wordBytes)
}

func (f *scratchFile) writeExactly(src []uint64, off int64) error {
	if len(src) == 0 {
		return nil
	}
	f.store.counters.written.Add(int64(len(src)) * wordBytes)
	return writeFull(f, asBytes(src), off*wordBytes)
}
