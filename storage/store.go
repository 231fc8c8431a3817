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
	diskRate  int64 // Diskrate
	hooks     Hooks
	closed    atomic.Bool
	counters  counters

	arena   arena
	memory  memory
	windows windowZone
	scratch scratch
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
	s := &Store{fs: fsys, threshold: cfg.Memorythreshold, diskRate: cfg.Diskrate}
	s.SetHooks(Hooks{})
	s.divideBudget(cfg)
	s.scratch.init(s, cfg)
	return s, nil
}

func (s *Store) divideBudget(cfg config.Config) {
	words := cfg.Budget() / wordBytes &^ (pageWords - 1)
	s.arena.size = words

	s.memory.init(s, s.windows.init(words, cfg), cfg)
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

// DiskRate returns the bytes a second that the scratch disks move together, going by Diskrate.
func (s *Store) DiskRate() float64 { return float64(s.diskRate) * float64(len(s.scratch.dirs)) }

// Close frees all memory and removes all scratch files. No slice from
// [Span.Words] or [Lease.Words] may be used afterwards.
func (s *Store) Close() error {
	if s.closed.Swap(true) {
		return nil
	}
	return errors.Join(s.scratch.close(), s.arena.close())
}

// New returns a fixed array with undefined contents: in memory if it is no longer
// than Memorythreshold and there is room, and otherwise on disk.
func (s *Store) New(words int64) (*Array, error) {
	if 0 <= words && words <= s.threshold {
		if a, ok := s.newFixed(words, false); ok {
			return a, nil
		}
		s.hooks.Reclaim(false)
		if a, ok := s.NewInMemory(words); ok {
			return a, nil
		}
	}
	return s.NewOnDisk(words)
}

// NewMovable is like [Store.New], but the store may move the array, and gives it a
// place only when it is first used. Arrays too short to be in the way stay fixed.
func (s *Store) NewMovable(words int64) (*Array, error) {
	const leastFraction = 256 // of the arena
	if words <= min(s.memory.size/leastFraction, s.threshold) || words > MaxWords || s.closed.Load() {
		return s.New(words)
	}
	a := s.newArray(words)
	a.movable = true
	return a, nil
}

// NewInMemory returns a fixed array with undefined contents, if there is room for
// it in memory. It ignores Memorythreshold.
func (s *Store) NewInMemory(words int64) (*Array, bool) { return s.newFixed(words, true) }

func (s *Store) newFixed(words int64, evict bool) (*Array, bool) {
	if words < 0 || words > s.memory.size || s.closed.Load() {
		return nil, false
	}
	if a := s.newArray(words); s.memory.placeFixed(a, evict) {
		return a, true
	}
	return nil, false
}

// NewOnDisk returns an array with undefined contents in a scratch file.
func (s *Store) NewOnDisk(words int64) (*Array, error) {
	if s.closed.Load() {
		return nil, ErrClosed
	}
	if words < 0 || words > MaxWords {
		return nil, fmt.Errorf("%w: the limit is 2^60 bits", ErrTooLarge)
	}
	a := s.newArray(words)
	err := s.retryIfFull(func() (err error) {
		a.disk, err = s.scratch.allocate(words)
		return err
	})
	if err != nil {
		return nil, err
	}
	return a, nil
}

// retryIfFull calls attempt again after freeing what it can, if the disk was full.
func (s *Store) retryIfFull(attempt func() error) error {
	err := attempt()
	if errors.Is(err, ErrNoSpace) {
		s.hooks.Reclaim(true)
		s.scratch.giveBack()
		err = attempt()
	}
	return err
}
