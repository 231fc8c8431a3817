package storage

import (
	"errors"
	"io/fs"

	"golang.org/x/sys/windows"
)

// Link declines, because Windows would not let the new name of an open file be
// renamed. Callers copy instead.
func (osFS) Link(string, string) error { return errors.ErrUnsupported }

// SyncDir has nothing to do: NTFS journals names.
func (osFS) SyncDir(string) error { return nil }

func (osFS) FreeSpace(dir string) (int64, error) {
	var free uint64
	name, err := windows.UTF16PtrFromString(dir)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &free, nil, nil)
	}
	if err != nil {
		return 0, &fs.PathError{Op: "measure free space in", Path: dir, Err: err}
	}
	return int64(free), nil
}

func isDiskFull(err error) bool {
	return errors.Is(err, windows.ERROR_DISK_FULL) || errors.Is(err, windows.ERROR_HANDLE_DISK_FULL)
}

func hasOneName(fs.FileInfo) bool { return false }
