package storage

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/gofrs/flock"
)

// FS is the seam through which a [Store] reaches files, so that tests can make
// any operation fail. Methods named as in package os behave as they do there.
// An implementation should embed the one from [OS], as methods may be added.
type FS interface {
	OpenFile(name string, flag int, perm fs.FileMode) (File, error)
	Lstat(name string) (fs.FileInfo, error)
	ReadDir(dir string) ([]fs.DirEntry, error)
	MkdirAll(dir string, perm fs.FileMode) error
	Link(oldname, newname string) error
	Rename(oldname, newname string) error
	Remove(name string) error

	// SyncDir makes the names in dir durable.
	SyncDir(dir string) error
	// FreeSpace returns the bytes that this user can still store under dir.
	// It fails with [errors.ErrUnsupported] if the file system does not say.
	FreeSpace(dir string) (int64, error)
	// TryLock creates name if need be and locks it until the result is closed
	// or the process dies. It returns nil, nil if the lock is held already.
	// Where that is not supported, the one from [OS] locks by marker files.
	TryLock(name string) (io.Closer, error)
}

// File is an open file of an [FS].
type File interface {
	io.ReadWriteCloser
	io.ReaderAt
	io.WriterAt
	Stat() (fs.FileInfo, error)
	Chmod(mode fs.FileMode) error
	Truncate(size int64) error
	Sync() error

	// Reserve extends the file from off by n bytes that have disk blocks
	// behind them, so that writing there cannot run out of space. If the file
	// system cannot promise that, it only extends the file. It never shortens it.
	Reserve(off, n int64) error
	// SetDirect makes transfers bypass the page cache, or use it again.
	SetDirect(on bool) error
	// Map maps n bytes from off, a multiple of 64 KiB, until unmap is called.
	Map(off int64, n int, writable bool) (data []byte, unmap func() error, err error)
}

// OS returns the operating system's file system.
func OS() FS { return markingFS{osFS{}} }

type osFS struct{}

func (osFS) Lstat(name string) (fs.FileInfo, error)      { return os.Lstat(name) }
func (osFS) ReadDir(dir string) ([]fs.DirEntry, error)   { return os.ReadDir(dir) }
func (osFS) MkdirAll(dir string, perm fs.FileMode) error { return os.MkdirAll(dir, perm) }
func (osFS) Rename(oldname, newname string) error        { return os.Rename(oldname, newname) }
func (osFS) Remove(name string) error                    { return os.Remove(name) }

func (osFS) OpenFile(name string, flag int, perm fs.FileMode) (File, error) {
	f, err := os.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err
	}
	return osFile{f}, nil
}

func (osFS) TryLock(name string) (io.Closer, error) {
	lock := flock.New(name)
	if locked, err := lock.TryLock(); !locked {
		return nil, err
	}
	return lock, nil
}

type osFile struct{ *os.File }

// Sync succeeds on a file system that has no such call, as nothing more can be done.
func (f osFile) Sync() error {
	if err := f.File.Sync(); !isUnsupported(err) {
		return err
	}
	return nil
}

// extend makes f at least size bytes long.
func extend(f File, size int64) error {
	info, err := f.Stat()
	if err != nil || info.Size() >= size {
		return err
	}
	if err := f.Truncate(size); err == nil || isDiskFull(err) {
		return err
	}
	// Windows may refuse to resize a file while part of it is mapped, but lets it be written.
	return writeFull(f, []byte{0}, size-1)
}

func (f osFile) pathError(op string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: op, Path: f.Name(), Err: err}
}

// readFull reads all of p, or fails.
func readFull(r io.ReaderAt, p []byte, off int64) error {
	n, err := r.ReadAt(p, off)
	if n == len(p) {
		return nil
	}
	if err == nil || errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// writeFull writes all of p, or fails.
func writeFull(w io.WriterAt, p []byte, off int64) error {
	n, err := w.WriteAt(p, off)
	if err == nil && n < len(p) {
		return io.ErrShortWrite
	}
	return err
}
