// Package storagetest provides a file system that fails on cue, for testing
// programs that use package storage or apnum.
package storagetest

import (
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"
	"syscall"

	"github.com/bigspill/bigspill/storage"
)

// A Fault is a way for an operation to fail.
type Fault string

// The faults. PowerCut also fails every later operation, and takes each file
// that was opened for writing back to its last Sync.
const (
	NoSpace    Fault = "no space"
	IOError    Fault = "I/O error"
	ShortWrite Fault = "short write"
	PowerCut   Fault = "power cut"
)

// Faults returns every kind of fault that the system reports.
func Faults() []Fault { return []Fault{NoSpace, IOError, ShortWrite, PowerCut} }

// An operation's class says which faults can strike it.
type class int

const (
	other     class = iota
	allocates       // it can run out of space
	writes          // and it can also be cut short
)

// FS is the operating system's file system with one fault in it.
type FS struct {
	real  storage.FS
	fault Fault

	mu        sync.Mutex
	countdown int
	snapshots []*snapshot
}

// New returns a file system on which the given fault strikes one operation:
// number n, from 0, of those that it can strike. The caller must close it.
func New(fault Fault, n int) *FS { return &FS{real: storage.OS(), fault: fault, countdown: n} }

// Struck reports whether the fault has happened.
func (f *FS) Struck() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.countdown < 0
}

// Close frees what f keeps to undo writes.
func (f *FS) Close() {
	for _, s := range f.snapshots {
		_ = s.file.Close()
	}
}

// do runs an operation unless the fault strikes it. Operations take turns, so
// that none straddles a power cut.
func (f *FS) do(c class, name string, operation func() error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.fault == NoSpace && c < allocates || f.fault == ShortWrite && c < writes || slices.Contains(SilentFaults(), f.fault) {
		return operation()
	}
	if f.countdown--; f.countdown >= 0 || f.countdown < -1 && f.fault != PowerCut {
		return operation()
	}
	var err error = syscall.EIO
	switch f.fault {
	case NoSpace:
		err = errNoSpace
	case ShortWrite:
		err = io.ErrShortWrite
	case PowerCut:
		for _, s := range f.snapshots {
			s.restore()
		}
	}
	return &fs.PathError{Op: "injected fault in", Path: name, Err: err}
}

// get is do for an operation with a result.
func get[T any](f *FS, c class, name string, operation func() (T, error)) (result T, err error) {
	err = f.do(c, name, func() (err error) {
		result, err = operation()
		return err
	})
	return result, err
}

// OpenFile implements [storage.FS].
func (f *FS) OpenFile(name string, flag int, perm fs.FileMode) (storage.File, error) {
	c := other
	if flag&os.O_CREATE != 0 {
		c = allocates
	}
	return get(f, c, name, func() (storage.File, error) {
		opened, err := f.real.OpenFile(name, flag, perm)
		if err != nil {
			return nil, err
		}
		file := &file{real: opened, fs: f, name: name}
		if f.fault == PowerCut && flag&(os.O_WRONLY|os.O_RDWR) != 0 {
			file.synced = f.watch(name)
		}
		return file, nil
	})
}

// Lstat implements [storage.FS].
func (f *FS) Lstat(name string) (fs.FileInfo, error) {
	return get(f, other, name, func() (fs.FileInfo, error) { return f.real.Lstat(name) })
}

// ReadDir implements [storage.FS].
func (f *FS) ReadDir(dir string) ([]fs.DirEntry, error) {
	return get(f, other, dir, func() ([]fs.DirEntry, error) { return f.real.ReadDir(dir) })
}

// MkdirAll implements [storage.FS].
func (f *FS) MkdirAll(dir string, perm fs.FileMode) error {
	return f.do(allocates, dir, func() error { return f.real.MkdirAll(dir, perm) })
}

// Link implements [storage.FS].
func (f *FS) Link(oldname, newname string) error {
	return f.do(allocates, newname, func() error { return f.real.Link(oldname, newname) })
}

// Rename implements [storage.FS].
func (f *FS) Rename(oldname, newname string) error {
	return f.do(allocates, newname, func() error { return f.real.Rename(oldname, newname) })
}

// Remove implements [storage.FS].
func (f *FS) Remove(name string) error {
	return f.do(other, name, func() error { return f.real.Remove(name) })
}

// SyncDir implements [storage.FS]. Names survive a power cut without it.
func (f *FS) SyncDir(dir string) error { return f.do(other, dir, func() error { return nil }) }

// FreeSpace implements [storage.FS].
func (f *FS) FreeSpace(dir string) (int64, error) {
	return get(f, other, dir, func() (int64, error) { return f.real.FreeSpace(dir) })
}

// TryLock implements [storage.FS].
func (f *FS) TryLock(name string) (io.Closer, error) {
	return get(f, allocates, name, func() (io.Closer, error) { return f.real.TryLock(name) })
}
