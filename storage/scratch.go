package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/config"
)

// A long array has a file of its own, which gives its space back at once and
// can become a number file without a copy. Its first page is left for that
// file's header. All other arrays share the pool file, so that any number of
// them need one descriptor and no call to create or remove a file.
const (
	ownFileBlocks = 64 // the least length for a file of its own, in blocks
	maxOwnFiles   = 64
	maxClosing    = 8
)

type scratch struct {
	store  *Store
	dir    string
	direct bool
	block  int64 // words

	mu     sync.Mutex
	claim  *claim
	own    map[*scratchFile]struct{}
	pool   *scratchFile
	vacant freeList // of pool

	closing      chan struct{} // holds a token for each removed file that is still being closed
	closingWords atomic.Int64
}

func (s *scratch) init(store *Store, cfg config.Config) {
	s.store, s.dir, s.direct, s.block = store, cfg.Scratch, cfg.Directio, store.windows.words
	if abs, err := filepath.Abs(s.dir); err == nil {
		s.dir = abs // the program may change directory later
	}
	s.own = map[*scratchFile]struct{}{}
	s.closing = make(chan struct{}, maxClosing)
}

// FreeScratch returns how many more bytes the scratch directory can take.
func (s *Store) FreeScratch() (int64, error) {
	// The directory is made on first use, so ask its nearest ancestor that exists.
	for dir := s.scratch.dir; ; dir = filepath.Dir(dir) {
		free, err := s.fs.FreeSpace(dir)
		if !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
			return free + s.scratch.closingWords.Load()*wordBytes, scratchError(err)
		}
	}
}

func (s *scratch) allocate(words int64) (*scratchFile, extent, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	allocate := s.allocateInPool
	if words >= ownFileBlocks*s.block && len(s.own) < maxOwnFiles {
		allocate = s.allocateOwnFile
	}
	f, place, err := allocate(words)
	return f, place, scratchError(err)
}

func (s *scratch) allocateOwnFile(words int64) (*scratchFile, extent, error) {
	f, err := s.create()
	if err != nil {
		return nil, extent{}, err
	}
	place := extent{pageWords, roundUp(words, pageWords)}
	if err := s.grow(f, place.end()); err != nil {
		s.remove(f)
		return nil, extent{}, err
	}
	s.own[f] = struct{}{}
	return f, place, nil
}

func (s *scratch) allocateInPool(words int64) (*scratchFile, extent, error) {
	if s.pool == nil {
		f, err := s.create()
		if err != nil {
			return nil, extent{}, err
		}
		s.pool = f
	}
	unit := int64(lineWords)
	if s.direct || words >= 16*pageWords {
		unit = pageWords
	}
	words = roundUp(max(words, 1), unit)
	if place, ok := s.vacant.take(words, unit); ok {
		return s.pool, place, nil
	}
	size := s.pool.size
	start := roundUp(size-s.vacant.tail(size), unit)
	if err := s.grow(s.pool, roundUp(start+words, mapAlignWords)); err != nil {
		return nil, extent{}, err
	}
	s.vacant.put(extent{size, s.pool.size - size})
	place, _ := s.vacant.take(words, unit)
	return s.pool, place, nil
}

// newPath returns an unused name in the scratch directory.
func (s *scratch) newPath() (string, error) {
	if s.claim == nil {
		if err := s.store.fs.MkdirAll(s.dir, 0o700); err != nil {
			return "", err
		}
		c, err := newClaim(s.store.fs, s.dir)
		if err != nil {
			return "", err
		}
		s.claim = c
	}
	return s.claim.newPath(), nil
}

func (s *scratch) create() (*scratchFile, error) {
	path, err := s.newPath()
	if err != nil {
		return nil, err
	}
	return s.open(path, os.O_CREATE|os.O_EXCL)
}

func (s *scratch) open(path string, flag int) (*scratchFile, error) {
	file, err := s.store.fs.OpenFile(path, os.O_RDWR|flag, 0o600)
	if err != nil {
		return nil, err
	}
	f := &scratchFile{File: file, store: s.store, path: path, direct: s.direct}
	if s.direct {
		if err := f.SetDirect(true); err != nil {
			s.remove(f)
			return nil, fmt.Errorf("this file system has no direct I/O (turn Directio off): %w", err)
		}
	}
	return f, nil
}

// grow reserves blocks for f up to size words.
func (s *scratch) grow(f *scratchFile, size int64) error {
	more := size - f.size
	if more >= ownFileBlocks*s.block {
		// Ask first: a hopeless reservation would fill the disk before it failed.
		if free, err := s.store.fs.FreeSpace(s.dir); err == nil && free < more*wordBytes {
			return fmt.Errorf("%w: %s are needed in %s, which has %s",
				ErrNoSpace, humanize.IBytes(uint64(more*wordBytes)), s.dir, humanize.IBytes(uint64(free)))
		}
	}
	if err := f.Reserve(f.size*wordBytes, more*wordBytes); err != nil {
		_ = f.Truncate(f.size * wordBytes) // give back the part that was reserved
		return err
	}
	f.size = size
	s.store.counters.scratch.add(more)
	return nil
}

func (s *scratch) free(f *scratchFile, place extent) {
	s.mu.Lock()
	if f == s.pool {
		s.vacant.put(place)
		s.mu.Unlock()
		s.shrinkPool(4 * ownFileBlocks * s.block)
		return
	}
	delete(s.own, f)
	s.mu.Unlock()
	s.remove(f)
}

// shrinkPool gives back the vacant end of the pool, if it is over keep words.
func (s *scratch) shrinkPool(keep int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pool == nil {
		return
	}
	tail := s.vacant.tail(s.pool.size)
	if tail <= keep || s.pool.Truncate((s.pool.size-tail)*wordBytes) != nil {
		return
	}
	s.vacant.dropLast()
	s.pool.size -= tail
	s.store.counters.scratch.add(-tail)
}

// remove deletes f. Its blocks are freed when it is closed, which can take
// seconds on a disk that is told to discard them, so that goes on meanwhile.
// A file that stays is removed with the claim, which reports any failure.
func (s *scratch) remove(f *scratchFile) {
	s.store.counters.scratch.add(-f.size)
	if s.store.fs.Remove(f.path) != nil { // Windows removes only a closed file
		_, _ = f.Close(), s.store.fs.Remove(f.path)
		return
	}
	s.closing <- struct{}{}
	s.closingWords.Add(f.size)
	go func() {
		_ = f.Close()
		s.closingWords.Add(-f.size)
		<-s.closing
	}()
}

// awaitClosing returns when the removed files have given their space back. It needs the lock.
func (s *scratch) awaitClosing() {
	for range maxClosing {
		s.closing <- struct{}{}
	}
	for range maxClosing {
		<-s.closing
	}
}

// giveBack returns all unused space to the file system.
func (s *scratch) giveBack() {
	s.shrinkPool(0)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.awaitClosing()
}

func (s *scratch) close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.claim == nil {
		return nil
	}
	if s.pool != nil {
		s.own[s.pool] = struct{}{}
	}
	for f := range s.own {
		s.remove(f)
	}
	s.awaitClosing()
	return scratchError(s.claim.release())
}
