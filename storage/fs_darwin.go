package storage

import (
	"errors"

	"golang.org/x/sys/unix"
)

func (f osFile) Reserve(off, n int64) error {
	request := unix.Fstore_t{Flags: unix.F_ALLOCATEALL, Posmode: unix.F_PEOFPOSMODE, Length: n}
	if err := unix.FcntlFstore(f.Fd(), unix.F_PREALLOCATE, &request); err != nil && !errors.Is(err, unix.ENOTSUP) {
		return f.pathError("reserve", err)
	}
	return f.Truncate(off + n)
}

func (f osFile) SetDirect(on bool) error {
	noCache := 0
	if on {
		noCache = 1
	}
	_, err := unix.FcntlInt(f.Fd(), unix.F_NOCACHE, noCache)
	return f.pathError("set direct I/O on", err)
}
