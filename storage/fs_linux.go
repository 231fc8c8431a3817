package storage

import (
	"errors"

	"golang.org/x/sys/unix"
)

func (f osFile) Reserve(off, n int64) error {
	for {
		err := unix.Fallocate(int(f.Fd()), 0, off, n)
		switch {
		case errors.Is(err, unix.EINTR):
		case errors.Is(err, unix.EOPNOTSUPP):
			// Such a file system reports a full disk at the write or the fault.
			return f.Truncate(off + n)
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
