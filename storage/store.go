package storage

import (
	"errors"
	"fmt"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/bigspill/bigspill/config"
)

// MaxWords is the length of the longest array. Its bit count, and the sum of
// a few such counts, fit in an int64.
const MaxWords = 1 << 54

// A Store owns a memory budget and scratch files. Its methods may be called
// from many goroutines, except SetHooks and Close.
type Store struct {
	fs        FS
	threshold int64 // Memorythreshold
	hooks     Hooks
	closed    atomic.Bool
	counters  counters

	arena     arena
	workspace workspace
	mantissas mantissaZone
	windows   windowZone
	scratch   scratch
}

// Hooks let the owner of a store take part when it runs short.
type Hooks struct {
	// Reclaim releases arrays that are no longer needed. It is called before an
	// array spills for want of room, and urgently before the disk is reported full.
	Reclaim func(urgent bool)
	// Stall calls wait, which blocks until a lease is granted.
	Stall func(wait func())
}

// Open returns a store that keeps to cfg, on fsys or, if that is nil, on [OS].
// It removes what dead processes left in the scratch directory, and creates
// nothing until an array spills.
func Open(cfg config.Config, fsys FS) (*Store, error) {
	if cpu.IsBigEndian {
		return nil, fmt.Errorf("big-endian processor: %w", errors.ErrUnsupported)
	}
	cfg, err := cfg.Resolve()
	if err != nil {
		return nil, err
	}
	if fsys == nil {
		fsys = OS()
	}
	s := &Store{fs: fsys, threshold: cfg.Memorythreshold}
	s.SetHooks(Hooks{})
	s.divideBudget(cfg)
	s.scratch.init(s, cfg)
	sweep(fsys, s.scratch.dir)
	return s, nil
}

func (s *Store) divideBudget(cfg config.Config) {
	words := cfg.Budget() / wordBytes &^ (pageWords - 1)
	s.arena.size = words

	work := extent{0, roundUp(max(cfg.Maxblocksize, words/8), pageWords)}
	s.workspace.size = work.len
	s.workspace.free.put(work)

	windows := extent{work.end(), s.windows.init(work.end(), words/32, cfg)}

	s.mantissas.size = words - windows.end()
	s.mantissas.free.put(extent{windows.end(), s.mantissas.size})
}

// SetHooks installs h. It must be called before the store is used.
func (s *Store) SetHooks(h Hooks) {
	if h.Reclaim == nil {
		h.Reclaim = func(bool) {}
	}
	if h.Stall == nil {
		h.Stall = func(wait func()) { wait() }
	}
	s.hooks = h
}

// FS returns the file system that the store uses.
func (s *Store) FS() FS { return s.fs }

// Close frees all memory and removes all scratch files. No slice from
// [Span.Words] or [Lease.Words] may be used afterwards.
func (s *Store) Close() error {
	if s.closed.Swap(true) {
		return nil
	}
	return errors.Join(s.scratch.close(), s.arena.close())
}

// New returns an array with undefined contents: in memory if it is no longer
// than Memorythreshold and there is room, and otherwise on disk.
func (s *Store) New(words int64) (*Array, error) {
	if 0 <= words && words <= s.threshold {
		if a, ok := s.NewInMemory(words); ok {
			return a, nil
		}
		s.hooks.Reclaim(false)
		if a, ok := s.NewInMemory(words); ok {
			return a, nil
		}
	}
	return s.NewOnDisk(words)
}

// NewInMemory returns an array with undefined contents, if the memory for
// mantissas has room for it. It ignores Memorythreshold.
func (s *Store) NewInMemory(words int64) (*Array, bool) {
	if words < 0 || words > s.mantissas.size || s.closed.Load() {
		return nil, false
	}
	place, ok := s.mantissas.take(words)
	if !ok {
		return nil, false
	}
	memory, err := s.arena.slice(place.off, words)
	if err != nil {
		s.mantissas.put(place)
		return nil, false
	}
	s.counters.memory.add(place.len)
	return s.newArray(words, place, memory, nil), true
}

// NewOnDisk returns an array with undefined contents in a scratch file.
func (s *Store) NewOnDisk(words int64) (*Array, error) {
	if s.closed.Load() {
		return nil, ErrClosed
	}
	if words < 0 || words > MaxWords {
		return nil, fmt.Errorf("%w: the limit is 2^60 bits", ErrTooLarge)
	}
	file, place, err := s.scratch.allocate(words)
	if errors.Is(err, ErrNoSpace) {
		s.hooks.Reclaim(true)
		s.scratch.giveBack()
		file, place, err = s.scratch.allocate(words)
	}
	if err != nil {
		return nil, err
	}
	return s.newArray(words, place, nil, file), nil
}
