//go:build !linux && !darwin

package storage

import "errors"

// Reserve relies on Windows giving blocks to every byte of an ordinary file.
func (f osFile) Reserve(off, n int64) error { return extend(f, off+n) }

func (f osFile) SetDirect(on bool) error {
	if !on {
		return nil
	}
	return f.pathError("set direct I/O on", errors.ErrUnsupported)
}
