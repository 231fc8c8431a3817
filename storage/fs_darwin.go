package storage

import "golang.org/x/sys/unix"

// Reserve asks only for the bytes past the end, as F_PREALLOCATE counts from
// there. That call does not change the file's length.
func (f osFile) Reserve(off, n int64) error {
	info, err := f.Stat()
	if err != nil || info.Size() >= off+n {
		return err
	}
	request := unix.Fstore_t{Flags: unix.F_ALLOCATEALL, Posmode: unix.F_PEOFPOSMODE, Length: off + n - info.Size()}
	if err := unix.FcntlFstore(f.Fd(), unix.F_PREALLOCATE, &request); err != nil && !isUnsupported(err) {
		return f.pathError("reserve", err)
	}
	return extend(f, off+n)
}

func (f osFile) SetDirect(on bool) error {
	noCache := 0
	if on {
		noCache = 1
	}
	_, err := unix.FcntlInt(f.Fd(), unix.F_NOCACHE, noCache)
	return f.pathError("set direct I/O on", err)
}

func blockBytes(stat *unix.Statfs_t) uint64 { return uint64(stat.Bsize) }
