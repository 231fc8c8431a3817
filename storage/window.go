package storage

import (
	"errors"
	"fmt"
	"runtime/debug"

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

// The windowZone is a few slots of the arena. Directio uses a slot as an aligned
// buffer. Otherwise the slot stays untouched, and stands for the resident
// pages of one mapping.
type windowZone struct {
	words int64      // in one window
	slots chan int64 // the arena offsets of the free slots
}

// init fits the slots into about limit words from off, and returns their length.
func (z *windowZone) init(off, limit int64, cfg config.Config) int64 {
	z.words = min(cfg.Blocksize, limit/2&^(pageWords-1))
	count := min(max(limit/z.slotWords(), 2), cfg.NProcessors+2)
	z.slots = make(chan int64, count)
	for i := range count {
		z.slots <- off + i*z.slotWords()
	}
	return count * z.slotWords()
}

// slotWords allows for a window that starts and ends inside a page.
func (z *windowZone) slotWords() int64 { return roundUp(z.words, pageWords) + pageWords }

// BlockWords returns the length of one disk transfer: Blocksize, or less if the
// budget cannot afford that.
func (s *Store) BlockWords() int64 { return s.windows.words }

// Visit shows the span to visitor a window at a time, from the lowest words up,
// until it returns an error. A window of a file is a mapping, unless Directio
// is set. The visitor must not keep the window or use the store.
func (s Span) Visit(access Access, visitor func(window []uint64) error) error {
	const memoryWindow = 1 << 20 // short enough for the visitor to notice cancellation
	if err := s.usable(); err != nil {
		return err
	}
	step := int64(memoryWindow)
	if !s.InMemory() {
		step = s.array.store.windows.words
	}
	for off := int64(0); off < s.len; off += step {
		if err := s.Slice(off, min(off+step, s.len)).visitWindow(access, visitor); err != nil {
			return err
		}
	}
	return nil
}

func (s Span) visitWindow(access Access, visitor func([]uint64) error) error {
	switch {
	case s.InMemory():
		return visitor(s.Words())
	case s.array.file.direct:
		return s.array.file.visitDirect(extent{s.fileOffset(), s.len}, access, visitor)
	}
	return s.array.file.visitMapped(extent{s.fileOffset(), s.len}, access, visitor)
}

func (f *scratchFile) visitMapped(e extent, access Access, visitor func([]uint64) error) (err error) {
	slots := f.store.windows.slots
	slot := <-slots
	defer func() { slots <- slot }()

	start := e.off &^ (mapAlignWords - 1)
	data, unmap, err := f.Map(start*wordBytes, int(e.end()-start)*wordBytes, access != ReadOnly)
	if err != nil {
		return scratchError(err)
	}
	defer func() { err = errors.Join(err, scratchError(unmap())) }()
	if access != WriteOnly {
		f.store.counters.read.Add(e.len * wordBytes)
	}
	if access != ReadOnly {
		f.store.counters.written.Add(e.len * wordBytes)
	}

	// A disk that fails or fills under a mapping raises SIGBUS.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if _, isFault := cause.(interface{ Addr() uintptr }); isFault {
			err = scratchError(fmt.Errorf("the disk failed or filled under the mapping of %s", f.path))
		} else if cause != nil {
			panic(cause)
		}
	}()
	return visitor(asWords(data)[e.off-start:])
}
