package storagetest

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/bigspill/bigspill/storage"
)

type file struct {
	real   storage.File
	fs     *FS
	name   string
	synced *snapshot // under PowerCut
}

func (f *file) Read(p []byte) (int, error) {
	return get(f.fs, other, f.name, func() (int, error) { return f.real.Read(p) })
}

func (f *file) ReadAt(p []byte, off int64) (int, error) {
	if f.fs.strikes(FlippedRead, MisplacedRead) {
		return f.readSilently(p, off)
	}
	return get(f.fs, other, f.name, func() (int, error) { return f.real.ReadAt(p, off) })
}

func (f *file) Write(p []byte) (int, error) { return f.write(p, f.real.Write) }

func (f *file) WriteAt(p []byte, off int64) (int, error) {
	if f.fs.strikes(FlippedWrite, LostWrite, TornWrite, MisplacedWrite) {
		return f.writeSilently(p, off)
	}
	return f.write(p, func(p []byte) (int, error) { return f.real.WriteAt(p, off) })
}

func (f *file) write(p []byte, write func([]byte) (int, error)) (int, error) {
	n, err := get(f.fs, writes, f.name, func() (int, error) { return write(p) })
	if errors.Is(err, io.ErrShortWrite) {
		n, _ = write(p[:len(p)/2])
	}
	return n, err
}

func (f *file) Stat() (fs.FileInfo, error) { return get(f.fs, other, f.name, f.real.Stat) }

func (f *file) Chmod(mode fs.FileMode) error {
	return f.fs.do(other, f.name, func() error { return f.real.Chmod(mode) })
}

func (f *file) Truncate(size int64) error {
	return f.fs.do(other, f.name, func() error { return f.real.Truncate(size) })
}

// Sync only marks what a power cut will spare, which keeps sweeps quick.
func (f *file) Sync() error { return f.fs.do(allocates, f.name, f.synced.update) }

func (f *file) Reserve(off, n int64) error {
	return f.fs.do(allocates, f.name, func() error { return f.real.Reserve(off, n) })
}

func (f *file) SetDirect(on bool) error {
	return f.fs.do(other, f.name, func() error { return f.real.SetDirect(on) })
}

func (f *file) Map(off int64, n int, writable bool) (data []byte, unmap func() error, err error) {
	if !writable && f.fs.strikes(FlippedRead, MisplacedRead) {
		data = make([]byte, n)
		_, err = f.readSilently(data, off)
		return data, func() error { return nil }, err
	}
	err = f.fs.do(other, f.name, func() (err error) {
		data, unmap, err = f.real.Map(off, n, writable)
		return err
	})
	return data, unmap, err
}

// Close closes the file even when it fails, as the system call does.
func (f *file) Close() error {
	return errors.Join(f.fs.do(allocates, f.name, func() error { return nil }), f.real.Close())
}

// A snapshot is what a file held when it was opened or last synced. It has a
// descriptor of its own, which follows the file through renames.
type snapshot struct {
	file     *os.File
	contents []byte
	restored bool
}

// watch returns the snapshot of a file, or nil if it cannot have one.
func (f *FS) watch(name string) *snapshot {
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	for _, s := range f.snapshots {
		if watched, err := s.file.Stat(); err == nil && os.SameFile(info, watched) {
			return s
		}
	}
	opened, err := os.OpenFile(name, os.O_RDWR, 0)
	if err != nil {
		return nil
	}
	s := &snapshot{file: opened}
	_ = s.update()
	f.snapshots = append(f.snapshots, s)
	return s
}

func (s *snapshot) update() (err error) {
	if s != nil {
		s.contents, err = io.ReadAll(io.NewSectionReader(s.file, 0, math.MaxInt64))
	}
	return err
}

func (s *snapshot) restore() {
	if !s.restored {
		s.restored = true
		_ = s.file.Truncate(int64(len(s.contents)))
		_, _ = s.file.WriteAt(s.contents, 0)
	}
}
