package ledger

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
)

// A series is the volumes in a directory, named by number. Only the last is ever
// open for writing, and each run starts a new one.
type series struct {
	files Files
	dir   string
	warn  func(error)

	mu      sync.Mutex
	last    int
	current *volume // nil until there is something to write
}

// openSeries settles what an earlier run left.
func openSeries(files Files, dir string, warn func(error)) (*series, error) {
	s := &series{files: files, dir: dir, warn: warn}
	return s, s.each(func(volume string) error { return settle(files, volume) })
}

func (s *series) path(number int) string { return filepath.Join(s.dir, fmt.Sprintf("%06d", number)) }

// each calls use on the volumes from the oldest on, and drops those that it finds damaged.
func (s *series) each(use func(volume string) error) error {
	names, err := s.files.Names(s.dir)
	if err != nil {
		return err
	}
	var numbers []int
	for _, name := range names {
		if number, err := strconv.Atoi(name); err == nil && filepath.Base(s.path(number)) == name {
			numbers, s.last = append(numbers, number), max(s.last, number)
		}
	}
	slices.Sort(numbers)
	for _, number := range numbers {
		err := use(s.path(number))
		if errors.Is(err, errDamaged) {
			s.warn(fmt.Errorf("the ledger volume %s is damaged; what only it held will be computed again", s.path(number)))
			err = s.files.RemoveAll(s.path(number))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// scan visits every entry. It closes the open volume first.
func (s *series) scan(ctx context.Context, visit visitor) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.finish(); err != nil {
		return err
	}
	return s.each(func(volume string) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		return readSealed(s.files, volume, visit)
	})
}

func (s *series) put(key string, value []byte) (err error) {
	if len(value) > maxValueBytes {
		return fmt.Errorf("ledger %s: a value of %d bytes is too long", s.dir, len(value))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current == nil || !s.current.hasRoom(key, value) {
		if err := s.finish(); err != nil {
			return err
		}
		s.last++
		if s.current, err = createVolume(s.files, s.path(s.last)); err != nil {
			return err
		}
	}
	return s.current.put(key, value)
}

func (s *series) finish() error {
	v := s.current
	if s.current = nil; v == nil {
		return nil
	}
	return v.finish()
}

// close frees the memory of the open volume. A later put starts another.
func (s *series) close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.finish()
}
