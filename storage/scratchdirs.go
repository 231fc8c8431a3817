package storage

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"
)

// A scratchDir is one of the directories of Scratch. It is made on first use.
type scratchDir struct {
	fs   FS
	path string

	mu    sync.Mutex
	claim *claim
}

// newPath returns an unused name in the directory.
func (d *scratchDir) newPath() (string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.claim == nil {
		if err := d.fs.MkdirAll(d.path, 0o700); err != nil {
			return "", err
		}
		c, err := newClaim(d.fs, d.path)
		if err != nil {
			return "", err
		}
		d.claim = c
	}
	return d.claim.newPath(), nil
}

// A volume is a file system with some of the scratch directories.
type volume struct {
	id   string
	free int64 // bytes
	dirs []*scratchDir
}

// volumes sorts the directories by file system, so that no free space counts twice.
func (s *scratch) volumes() (list []volume, err error) {
	for _, d := range s.dirs {
		// Ask the nearest ancestor that exists.
		path := d.path
		free, err := d.fs.FreeSpace(path)
		for errors.Is(err, fs.ErrNotExist) && path != filepath.Dir(path) {
			path = filepath.Dir(path)
			free, err = d.fs.FreeSpace(path)
		}
		if err != nil {
			return nil, err
		}
		var id string
		if len(s.dirs) > 1 {
			id = volumeOf(d.fs, path)
		}
		if i := slices.IndexFunc(list, func(v volume) bool { return v.id == id }); i >= 0 {
			list[i].dirs = append(list[i].dirs, d)
		} else {
			list = append(list, volume{id, free, []*scratchDir{d}})
		}
	}
	return list, nil
}

// FreeScratch returns how many more bytes the scratch directories can take.
func (s *Store) FreeScratch() (int64, error) {
	volumes, err := s.scratch.volumes()
	free := s.scratch.closingWords.Load() * wordBytes
	for _, v := range volumes {
		free += v.free
	}
	return free, scratchError(err)
}

// dirsWithRoom returns the directories over which to stripe so many words: all but
// those whose file system cannot take its share. Asking first matters, because a
// hopeless reservation would fill the disk before it failed.
func (s *scratch) dirsWithRoom(words int64) ([]*scratchDir, error) {
	volumes, err := s.volumes()
	if err != nil {
		return s.dirs, nil // the free space is unknown
	}
	perDir := func(v volume) int64 { return v.free / int64(len(v.dirs)) }
	slices.SortStableFunc(volumes, func(a, b volume) int { return cmp.Compare(perDir(b), perDir(a)) })
	for count := len(volumes); count > 0; count-- {
		var dirs []*scratchDir
		for _, v := range volumes[:count] {
			dirs = append(dirs, v.dirs...)
		}
		if partWords(words, len(dirs)) <= perDir(volumes[count-1])/wordBytes {
			return dirs, nil
		}
	}
	return nil, fmt.Errorf("%w: %s are needed in %s, which has %s", ErrNoSpace,
		humanize.IBytes(uint64(words*wordBytes)), volumes[0].dirs[0].path, humanize.IBytes(uint64(volumes[0].free)))
}
