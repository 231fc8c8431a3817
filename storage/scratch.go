package storage

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/bigspill/bigspill/config"
)

// A long array has a file of its own, which gives its space back at once and
// can become a number file without a copy. Its first page is left for that
// file's header. All other arrays share the pool.
const (
	ownFileBlocks = 64 // the least length for a file of its own, in blocks
	maxOwnFiles   = 64
	maxClosing    = 8
)

type scratch struct {
	store  *Store
	dirs   []*scratchDir
	direct bool
	long   int64 // words from which an array has a file of its own

	pool      pool
	sums      sumSpace
	pageLocks pageLocks

	mu  sync.Mutex
	own map[*scratchFile]struct{}

	closing      chan struct{} // holds a token for each removed file that is still being closed
	closingWords atomic.Int64
}

func (s *scratch) init(store *Store, cfg config.Config) {
	s.store, s.direct, s.long = store, cfg.Directio, ownFileBlocks*store.windows.words
	for _, dir := range cfg.ScratchDirs() {
		if abs, err := filepath.Abs(dir); err == nil {
			dir = abs // the program may change directory later
		}
		s.dirs = append(s.dirs, &scratchDir{fs: store.fs, path: dir})
		sweep(store.fs, dir)
	}
	s.pool = pool{scratch: s, dirs: s.dirs, direct: s.direct}
	s.sums.pool = pool{scratch: s, dirs: s.dirs[:1]}
	s.sums.allowance.Store(cfg.Ramsize / 128 / wordBytes) // which covers four times Ramsize
	s.own = map[*scratchFile]struct{}{}
	s.closing = make(chan struct{}, maxClosing)
}

func (s *scratch) allocate(words int64) (*region, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	dirs := s.dirs
	if words >= s.long {
		var err error
		if dirs, err = s.dirsWithRoom(words); err != nil {
			return nil, scratchError(err)
		}
	}
	mayOwn := len(s.own) < maxOwnFiles/len(s.dirs)
	if words >= s.long && mayOwn {
		return s.allocateOwnFile(words, dirs)
	}
	unit := int64(lineWords)
	if s.direct || words >= 16*pageWords {
		unit = pageWords
	}
	f, place, err := s.pool.take(words, unit)
	if err == nil {
		return s.newRegion(f, place), nil
	}
	if isDiskFull(err) && len(s.dirs) > 1 && mayOwn { // the pool needs room on every disk
		if dirs, full := s.dirsWithRoom(words); full == nil {
			return s.allocateOwnFile(words, dirs)
		}
	}
	return nil, scratchError(err)
}

func (s *scratch) allocateOwnFile(words int64, dirs []*scratchDir) (*region, error) {
	f, err := s.create(dirs, s.direct)
	if err != nil {
		return nil, scratchError(err)
	}
	place := extent{pageWords, roundUp(words, pageWords)}
	if err := f.resize(place.end()); err != nil {
		s.remove(f)
		return nil, scratchError(err)
	}
	s.own[f] = struct{}{}
	return s.newRegion(f, place), nil
}

func (s *scratch) create(dirs []*scratchDir, direct bool) (*scratchFile, error) {
	f := &scratchFile{scratch: s, direct: direct}
	for _, dir := range dirs {
		path, err := dir.newPath()
		if err == nil {
			err = f.openPart(path, os.O_CREATE|os.O_EXCL)
		}
		if err != nil {
			s.remove(f)
			return nil, err
		}
	}
	return f, nil
}

func (f *scratchFile) openPart(path string, flag int) error {
	file, err := f.scratch.store.fs.OpenFile(path, os.O_RDWR|flag, 0o600)
	if err != nil {
		return err
	}
	f.parts = append(f.parts, filePart{file, path})
	if f.direct {
		if err := file.SetDirect(true); err != nil {
			return fmt.Errorf("this file system has no direct I/O (turn Directio off): %w", err)
		}
	}
	return nil
}

func (s *scratch) free(f *scratchFile, place extent) {
	s.mu.Lock()
	_, own := s.own[f]
	delete(s.own, f)
	s.mu.Unlock()
	if own {
		s.remove(f)
		return
	}
	s.pool.put(place)
	s.pool.shrink(s.long)
}

// remove deletes f. Its blocks are freed when it is closed, which can take
// seconds on a disk that is told to discard them, so that goes on meanwhile.
// A file that stays is removed with the claim, which reports any failure.
func (s *scratch) remove(f *scratchFile) {
	s.store.counters.scratch.add(-f.size)
	for _, part := range f.parts {
		if s.store.fs.Remove(part.path) != nil { // Windows removes only a closed file
			_, _ = part.Close(), s.store.fs.Remove(part.path)
			continue
		}
		words := partWords(f.size, len(f.parts))
		s.closing <- struct{}{}
		s.closingWords.Add(words)
		go func() {
			_ = part.Close()
			s.closingWords.Add(-words)
			<-s.closing
		}()
	}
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
	s.pool.shrink(0)
	s.sums.pool.shrink(0)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.awaitClosing()
}

func (s *scratch) close() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pool.close()
	s.sums.pool.close()
	for f := range s.own {
		s.remove(f)
	}
	s.awaitClosing()
	for _, dir := range s.dirs {
		if dir.claim != nil {
			err = errors.Join(err, dir.claim.release())
		}
	}
	return scratchError(err)
}
