package ledger

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/storage"
)

// Files reaches whole files and directories through the seam of a store.
type Files struct{ *storage.Store }

// Names lists a directory in order. One that does not exist is empty.
func (f Files) Names(dir string) (names []string, err error) {
	entries, err := f.FS().ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, err
}

// Exists reports whether there is anything at path.
func (f Files) Exists(path string) (bool, error) {
	_, err := f.FS().Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// Use opens a file for reading while use runs.
func (f Files) Use(path string, use func(*io.SectionReader) error) error {
	file, err := f.FS().OpenFile(path, os.O_RDONLY, 0)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // nothing was written
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(file, 0, info.Size()))
}

// Read returns the contents of a short file, or the start of a long one.
func (f Files) Read(path string) (data []byte, err error) {
	const mostBytes = 4 << 20
	err = f.Use(path, func(r *io.SectionReader) error {
		data = make([]byte, min(r.Size(), mostBytes))
		_, err := io.ReadFull(r, data)
		return err
	})
	return data, err
}

// Write makes a file appear whole and durably, or not at all.
func (f Files) Write(path string, data []byte) error {
	out, err := f.Create(path)
	if err != nil {
		return err
	}
	defer out.Discard()
	_, _ = out.Write(data) // Commit reports a failure
	return out.Commit()
}

// MakeDir makes a directory durably, with any parents.
func (f Files) MakeDir(dir string) error {
	if found, err := f.Exists(dir); found || err != nil {
		return err
	}
	if err := f.FS().MkdirAll(dir, 0o777); err != nil {
		return MarkFull(err)
	}
	_ = f.FS().SyncDir(filepath.Dir(dir)) // not every file system can
	return nil
}

// RemoveAll removes path and what is under it, without following links.
func (f Files) RemoveAll(path string) error {
	info, err := f.FS().Lstat(path)
	if err == nil && info.IsDir() {
		err = f.Prune(path, func(string) bool { return false })
	}
	if err == nil {
		err = f.FS().Remove(path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Prune removes from dir all that it is not asked to keep.
func (f Files) Prune(dir string, keep func(name string) bool) error {
	names, err := f.Names(dir)
	for _, name := range names {
		if err == nil && !keep(name) {
			err = f.RemoveAll(filepath.Join(dir, name))
		}
	}
	return err
}

// Size returns the bytes under path, as far as they can be counted.
func (f Files) Size(path string) (bytes int64) {
	info, err := f.FS().Lstat(path)
	if err != nil {
		return 0
	}
	if !info.IsDir() {
		return info.Size()
	}
	names, _ := f.Names(path)
	for _, name := range names {
		bytes += f.Size(filepath.Join(path, name))
	}
	return bytes
}

// requireFree fails if the disk of dir is known to have fewer bytes free.
func (f Files) requireFree(dir string, bytes int64) error {
	if free, err := f.FS().FreeSpace(dir); err == nil && free < bytes {
		return fmt.Errorf("%w: only %s is free in %s", storage.ErrNoSpace, humanize.IBytes(uint64(free)), dir)
	}
	return nil
}

// reserve puts disk blocks behind the first bytes of a file, which it creates if need be.
func (f Files) reserve(path string, bytes int64) error {
	file, err := f.FS().OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err == nil {
		err = errors.Join(file.Reserve(0, bytes), file.Close())
	}
	return MarkFull(err)
}

// MarkFull makes the system's ways of saying that a disk is full match [storage.ErrNoSpace].
func MarkFull(err error) error {
	const windowsDiskFull = syscall.Errno(112)
	full := errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || onWindows && errors.Is(err, windowsDiskFull)
	if full && !errors.Is(err, storage.ErrNoSpace) {
		return fmt.Errorf("%w: %w", storage.ErrNoSpace, err)
	}
	return err
}
