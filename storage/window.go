package storage

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/bigspill/bigspill/config"
)

// mapAlignWords is the granularity of mappings on Windows, the coarsest system.
const mapAlignWords = 64 << 10 / wordBytes

// Access says what a visitor does with a window.
type Access int

// The kinds of access. A WriteOnly window starts with undefined contents, and
// the visitor must set every word.
const (
	ReadOnly Access = iota
	WriteOnly
	ReadWrite
)

// The windowZone is the top of the arena. A slot of it is an aligned buffer, or
// stays untouched and stands for the resident pages of one mapping.
type windowZone struct {
	words int64 // in one window

	mu    sync.Mutex
	freed sync.Cond
	free  freeList
}

// init takes the zone from the end of an arena, and returns where it starts.
func (z *windowZone) init(arenaWords int64, cfg config.Config) int64 {
	limit := arenaWords / 32 &^ (pageWords - 1)
	z.words = min(cfg.Blocksize, limit/2&^(pageWords-1))
	longest := roundUp(z.words, pageWords) + pageWords // for one that starts and ends inside a page
	size := max(min(limit, (cfg.NProcessors+queueDepth)*longest), 2*longest)
	z.freed.L = &z.mu
	z.free.put(extent{arenaWords - size, size})
	return arenaWords - size
}

// take waits for a slot.
func (z *windowZone) take(words int64) extent {
	z.mu.Lock()
	defer z.mu.Unlock()
	for {
		if slot, ok := z.free.take(roundUp(words, pageWords), pageWords, anywhere); ok {
			return slot
		}
		z.freed.Wait()
	}
}

func (z *windowZone) put(slot extent) {
	z.mu.Lock()
	defer z.mu.Unlock()
	z.free.put(slot)
	z.freed.Broadcast()
}

// BlockWords returns the length of one disk transfer: Blocksize, or less if the
// budget cannot afford that.
func (s *Store) BlockWords() int64 { return s.windows.words }

// StreamWords returns how many words a pass over the disk should read or write at
// a time, so that several transfers are under way. It is at most an eighth of MaxLease.
func (s *Store) StreamWords() int64 {
	block := s.windows.words
	return block * max(min(int64(2*len(s.scratch.dirs)), s.MaxLease()/8/block), 1)
}

// Visit shows the span to visitor a window at a time, from the lowest words up,
// until it returns an error. A window of a file that is only read is a mapping,
// unless Directio is set or the file is striped. The visitor must not keep the
// window or use the store.
func (s Span) Visit(access Access, visitor func(window []uint64) error) error {
	if err := s.usable(); err != nil {
		return err
	}
	for s.len > 0 {
		shown, err := s.visitFirst(access, visitor)
		if err != nil {
			return err
		}
		s = s.Slice(shown, s.len)
	}
	return nil
}

// visitFirst shows the first window of s, and returns its length.
func (s Span) visitFirst(access Access, visitor func([]uint64) error) (int64, error) {
	const memoryWindow = 1 << 20 // short enough for the visitor to notice cancellation
	s, unpin, err := s.Pin()
	defer unpin()
	if err != nil {
		return 0, err
	}
	if s.InMemory() {
		n := min(s.len, memoryWindow)
		return n, visitor(s.Words()[:n])
	}
	r, e := s.array.disk, extent{s.off, min(s.len, s.array.store.windows.words)}
	visit := r.visitWindow
	if access == ReadOnly && !r.file.direct && len(r.file.parts) == 1 {
		visit = r.visitMapped
	}
	var refusal error // the visitor's own, which says nothing about scratch space
	err = visit(e, access, func(window []uint64) error {
		refusal = visitor(window)
		return refusal
	})
	if refusal != nil {
		return 0, refusal
	}
	return e.len, scratchError(err)
}

// errUnverified says that a mapping was not shown, because a read must settle what it holds.
var errUnverified = errors.New("a mapping failed its check")

func (r *region) visitMapped(e extent, access Access, visitor func([]uint64) error) error {
	err := r.showMapping(e, visitor)
	if errors.Is(err, errUnverified) {
		return r.visitWindow(e, access, visitor)
	}
	return err
}

// showMapping checks the pages before the visit, and again after it, since a
// mapping follows whatever happens to the file meanwhile.
func (r *region) showMapping(e extent, visitor func([]uint64) error) (err error) {
	pages, store, part := r.pagesAround(e), r.file.scratch.store, r.file.parts[0]
	slot := store.windows.take(pages.len)
	defer store.windows.put(slot)
	defer r.lockEdges(e)()
	sums, err := r.sums.get(pages.off/pageWords, int(roundUp(pages.len, pageWords)/pageWords))
	if err != nil {
		return err
	}
	if slices.Contains(sums, unwritten) {
		return errUnverified
	}

	at := r.place.off + pages.off
	start := at &^ (mapAlignWords - 1)
	r.file.mapped.RLock()
	defer r.file.mapped.RUnlock()
	data, unmap, err := part.Map(start*wordBytes, int(at+pages.len-start)*wordBytes, false)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, unmap()) }()
	store.counters.read.Add(pages.len * wordBytes)

	// A disk that fails under a mapping raises SIGBUS.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if _, isFault := cause.(interface{ Addr() uintptr }); isFault {
			err = fmt.Errorf("the disk failed under the mapping of %s", part.path)
		} else if cause != nil {
			panic(cause)
		}
	}()
	words := asWords(data)[at-start:]
	if mismatch(words, pageWords, sums) >= 0 {
		return errUnverified
	}
	if err := visitor(words[e.off-pages.off:][:e.len]); err != nil {
		return err
	}
	if page := mismatch(words, pageWords, sums); page >= 0 {
		return r.damaged(pages.off + int64(page)*pageWords)
	}
	return nil
}
