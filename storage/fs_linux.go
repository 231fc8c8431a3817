package storage

import (
	"errors"

	"golang.org/x/sys/unix"
)

func (f osFile) Reserve(off, n int64) error {
	return f.reserveBy(unix.Fallocate, off, n)
}

func (f osFile) reserveBy(fallocate func(fd int, mode uint32, off, n int64) error, off, n int64) error {
	for {
		err := fallocate(int(f.Fd()), 0, off, n)
		switch {
		case errors.Is(err, unix.EINTR):
		case isUnsupported(err):
			// Such a file system reports a full disk at the write or the fault.
			return extend(f, off+n)
		default:
			return f.pathError("reserve", err)
		}
	}
}

func (f osFile) SetDirect(on bool) error {
	flags, err := unix.FcntlInt(f.Fd(), unix.F_GETFL, 0)
	if err == nil {
		if flags &^= unix.O_DIRECT; on {
			flags |= unix.O_DIRECT
		}
		_, err = unix.FcntlInt(f.Fd(), unix.F_SETFL, flags)
	}
	return f.pathError("set direct I/O on", err)
}

// blockBytes returns the unit of the counts in stat. Bsize is only the best size
// for a transfer, which on NFS, FUSE and virtiofs may be a thousand times as much.
func blockBytes(stat *unix.Statfs_t) uint64 {
	if stat.Frsize > 0 {
		return uint64(stat.Frsize)
	}
	return uint64(stat.Bsize)
}
