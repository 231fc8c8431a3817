package jobdir

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/bigspill/bigspill/storage"
)

// Errors for [errors.Is].
var (
	ErrWrongJob = errors.New("wrong job directory") // it holds another job, or something else
	ErrInUse    = errors.New("job in use")
)

// A Dir is a job's directory, or a place in it, which need not exist. It reaches
// files through the seam of a store.
type Dir struct {
	store      *storage.Store
	root, path string
	warn       func(error)
}

// New returns the job directory at path, without making it. Unless warn is nil, it
// is told of each trouble that the job can get past.
func New(store *storage.Store, path string, warn func(error)) (Dir, error) {
	d := Dir{store, path, path, warn}
	if path == "" {
		return d, fmt.Errorf("%w: its name is empty", ErrWrongJob)
	}
	if info, err := store.FS().Lstat(path); err == nil && info.Mode().IsRegular() {
		return d, d.Refuse("is a file; give a directory")
	}
	return d, nil
}

// Sub returns a directory under d.
func (d Dir) Sub(names ...string) Dir {
	d.path = d.Path(names...)
	return d
}

// Path returns the path of d, or of a file under it.
func (d Dir) Path(names ...string) string {
	if len(names) == 0 {
		return d.path
	}
	return filepath.Join(d.path, filepath.Join(names...))
}

// FS returns the file system that d is on.
func (d Dir) FS() storage.FS { return d.store.FS() }

// Warn reports a trouble that the job can get past.
func (d Dir) Warn(problem error) {
	if d.warn != nil {
		d.warn(problem)
	}
}

// Refuse returns an [ErrWrongJob] whose text goes on from the name of the directory.
func (d Dir) Refuse(format string, args ...any) error {
	return fmt.Errorf("%w: %s %s", ErrWrongJob, d.path, fmt.Sprintf(format, args...))
}

// Names lists d in order. A directory that does not exist is empty.
func (d Dir) Names() (names []string, err error) {
	entries, err := d.FS().ReadDir(d.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, err
}

// Use opens a file for reading while use runs.
func (d Dir) Use(name string, use func(*io.SectionReader) error) error {
	file, err := d.FS().OpenFile(d.Path(name), os.O_RDONLY, 0)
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
func (d Dir) Read(name string) (data []byte, err error) {
	const mostBytes = 4 << 20
	err = d.Use(name, func(r *io.SectionReader) error {
		data = make([]byte, min(r.Size(), mostBytes))
		_, err := io.ReadFull(r, data)
		return err
	})
	return data, err
}

// Create makes a file appear whole and durably with what write writes, or not at all.
func (d Dir) Create(name string, write func(io.Writer) error) error {
	out, err := d.store.Create(d.Path(name))
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := write(out); err != nil {
		return err
	}
	defer d.Share(name)
	return out.Commit()
}

// Write is [Dir.Create] for a short file.
func (d Dir) Write(name string, data []byte) error {
	return d.Create(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Make makes d durably, with any parents.
func (d Dir) Make() error {
	if _, err := d.FS().Lstat(d.path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	parent := d
	if parent.path = filepath.Dir(d.path); parent.path != d.path {
		if err := parent.Make(); err != nil {
			return err
		}
	}
	if err := d.FS().MkdirAll(d.path, 0o777); err != nil {
		return MarkFull(err)
	}
	d.Share()
	parent.Sync()
	return nil
}

// Sync makes the names in d durable, where the file system can.
func (d Dir) Sync() { _ = d.FS().SyncDir(d.path) }

// Share gives the group the rights to a file or directory that it has to the job's
// own directory, if those let it write. So its members can take turns at a job,
// whatever their umask. It leaves alone what another member made.
func (d Dir) Share(names ...string) {
	const groupWrites, groupBits, searchBits = 0o020, 0o070, 0o111
	job, err := d.FS().Lstat(d.root + string(filepath.Separator)) // which follows a link
	if err != nil || job.Mode()&groupWrites == 0 || runtime.GOOS == "windows" {
		return
	}
	info, err := d.FS().Lstat(d.Path(names...))
	if err != nil || !info.IsDir() && !info.Mode().IsRegular() {
		return
	}
	rights := job.Mode() & groupBits
	if !info.IsDir() {
		rights &^= searchBits
	}
	if info.Mode()&rights == rights {
		return
	}
	if file, err := d.FS().OpenFile(d.Path(names...), os.O_RDONLY, 0); err == nil {
		_ = file.Chmod(info.Mode() | rights)
		_ = file.Close()
	}
}

// Remove removes d and what is under it, without following links.
func (d Dir) Remove() error {
	info, err := d.FS().Lstat(d.path)
	if err == nil && info.IsDir() {
		err = d.Prune(func(string) bool { return false })
	}
	if err == nil {
		err = d.FS().Remove(d.path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Prune removes from d all that it is not asked to keep.
func (d Dir) Prune(keep func(name string) bool) error {
	names, err := d.Names()
	for _, name := range names {
		if err == nil && !keep(name) {
			err = d.Sub(name).Remove()
		}
	}
	return err
}

// Size returns the bytes under d, as far as they can be counted.
func (d Dir) Size() (bytes int64) {
	entries, _ := d.FS().ReadDir(d.path)
	for _, entry := range entries {
		if entry.IsDir() {
			bytes += d.Sub(entry.Name()).Size()
		} else if info, err := entry.Info(); err == nil {
			bytes += info.Size()
		}
	}
	return bytes
}

// MarkFull makes the system's ways of saying that a disk is full match [storage.ErrNoSpace].
func MarkFull(err error) error {
	const windowsDiskFull = syscall.Errno(112)
	full := errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || runtime.GOOS == "windows" && errors.Is(err, windowsDiskFull)
	if full && !errors.Is(err, storage.ErrNoSpace) {
		return fmt.Errorf("%w: %w", storage.ErrNoSpace, err)
	}
	return err
}
