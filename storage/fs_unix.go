//go:build unix

package storage

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"syscall"

	"github.com/edsrzf/mmap-go"
	"golang.org/x/sys/unix"
)

func (osFS) Link(oldname, newname string) error { return os.Link(oldname, newname) }

func (osFS) SyncDir(dir string) error {
	d, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(osFile{d}.Sync(), d.Close())
}

func (osFS) FreeSpace(dir string) (int64, error) {
	var stat unix.Statfs_t
	var free int64
	err := unix.Statfs(dir, &stat)
	if err == nil {
		free, err = freeBytes(&stat)
	}
	if err != nil {
		return 0, &fs.PathError{Op: "statfs", Path: dir, Err: err}
	}
	return free, nil
}

// freeBytes leaves room in an int64 for the sum over many disks.
func freeBytes(stat *unix.Statfs_t) (int64, error) {
	const most = math.MaxInt64 >> 7
	unit := blockBytes(stat)
	if stat.Blocks == 0 || unit == 0 { // as from ramfs, and from many FUSE mounts
		return 0, errors.ErrUnsupported
	}
	return int64(min(stat.Bavail, most/unit) * unit), nil
}

func (f osFile) Map(off int64, n int, writable bool) ([]byte, func() error, error) {
	protection := mmap.RDONLY
	if writable {
		protection = mmap.RDWR
	}
	m, err := mmap.MapRegion(f.File, n, protection, 0, off)
	if err != nil {
		return nil, nil, f.pathError("map", err)
	}
	return m, m.Unmap, nil
}

// isUnsupported recognises the ways in which file systems decline a well-formed call.
func isUnsupported(err error) bool {
	const notSupported = unix.Errno(524) // Linux's inner ENOTSUPP, which NFS and Lustre let out
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.ENOLCK) || errors.Is(err, notSupported) || errors.Is(err, unix.EINVAL)
}

// isPinned reports whether a rename failed because of the name that it would
// replace: a mount point, another user's file in a sticky directory, or any file
// in a directory that cannot be written.
func isPinned(err error) bool {
	return errors.Is(err, unix.EBUSY) || errors.Is(err, unix.EXDEV) || errors.Is(err, unix.EROFS) ||
		errors.Is(err, fs.ErrPermission) || isUnsupported(err)
}

func isDiskFull(err error) bool {
	return errors.Is(err, unix.ENOSPC) || errors.Is(err, unix.EDQUOT) || errors.Is(err, unix.EFBIG)
}

// hasOneName reports whether no other hard link leads to the file.
func hasOneName(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && stat.Nlink == 1
}
