package digits

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/bigspill/bigspill/apnum"
)

var memberName = regexp.MustCompile(`(?s)^(.*) - (0|[1-9]\d{0,17})(\.(?i:ycd))$`)

// MemberName returns the name of a file in the set for path, which is "NAME.ycd"
// or the name of any member.
func MemberName(path string, id int64) string {
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension)
	if match := memberName.FindStringSubmatch(path); match != nil {
		stem = match[1]
	}
	return fmt.Sprintf("%s - %d%s", stem, id, extension)
}

// A Set is the .ycd files of one number. Each is opened when a place in it is read,
// so only those need to be there.
type Set struct {
	Number
	named *block

	mu      sync.Mutex
	current *block
	file    *os.File // of current, unless that is the named one
}

// OpenSet returns the set to which the .ycd file at path belongs. A file whose name
// does not end in its block's number stands alone. The caller must close the set.
func OpenSet(path string, file *io.SectionReader) (*Set, error) {
	named, err := openBlock(path, file)
	if err != nil {
		return nil, err
	}
	s, last := &Set{named: named}, named
	if s.hasMembers() && named.places() == named.blocksize {
		if last, err = s.block(s.lastID()); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	whole, _, _ := strings.Cut(named.first, ".")
	whole, s.Negative = strings.CutPrefix(whole, "-")
	s.Base, s.Whole = named.base, sectionOf(whole)
	s.Places = io.NewSectionReader(s, 0, max(last.id*last.blocksize+last.places(), named.total))
	return s, nil
}

func (s *Set) hasMembers() bool { return s.named.name == MemberName(s.named.name, s.named.id) }

func (s *Set) lastID() int64 {
	last := s.named.id
	entries, _ := os.ReadDir(filepath.Dir(s.named.name)) // what cannot be listed is not there
	for _, entry := range entries {
		if match := memberName.FindStringSubmatch(entry.Name()); match != nil {
			id, _ := strconv.ParseInt(match[2], 10, 64) // the pattern allows no other
			if entry.Name() == MemberName(filepath.Base(s.named.name), id) {
				last = max(last, id)
			}
		}
	}
	return last
}

func (s *Set) block(id int64) (*block, error) {
	switch {
	case id == s.named.id:
		return s.named, nil
	case s.current != nil && id == s.current.id:
		return s.current, nil
	}
	path := MemberName(s.named.name, id)
	if err := s.Close(); err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || !s.hasMembers() {
		return nil, fmt.Errorf("%s: %w: the file of the set that holds the places from %d is missing; put it there",
			path, apnum.ErrCorrupt, id*s.named.blocksize+1)
	}
	if err == nil {
		s.file, err = os.Open(path)
	}
	if err != nil {
		return nil, err
	}
	b, err := openBlock(path, io.NewSectionReader(s.file, 0, info.Size()))
	if err != nil {
		return nil, err
	}
	if b.id != id || b.base != s.named.base || b.blocksize != s.named.blocksize || b.first != s.named.first {
		return nil, damaged(path, fmt.Errorf("its header does not fit its name, or that of %s", s.named.name))
	}
	s.current = b
	return b, nil
}

// ReadAt reads places, and relies on [Number.Places] to stay within them.
func (s *Set) ReadAt(p []byte, off int64) (n int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for size := s.named.blocksize; n < len(p); {
		b, err := s.block(off / size)
		if err != nil {
			return n, err
		}
		count := min(int64(len(p)-n), b.places()-off%size)
		if count <= 0 {
			return n, damaged(b.name, errors.New("it ends the set, yet more files follow it"))
		}
		if err := b.read(p[n:][:count], off%size); err != nil {
			return n, err
		}
		n, off = n+int(count), off+count
	}
	return n, nil
}

// Close closes the files that the set has opened.
func (s *Set) Close() error {
	file := s.file
	if s.current, s.file = nil, nil; file == nil {
		return nil
	}
	return file.Close()
}
