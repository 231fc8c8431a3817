package storage

import (
	"errors"
	"io/fs"
	"unsafe"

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

// Map does not use package mmap, whose Unmap flushes the whole file to the disk.
func (f osFile) Map(off int64, n int, writable bool) ([]byte, func() error, error) {
	protection, access := uint32(windows.PAGE_READONLY), uint32(windows.FILE_MAP_READ)
	if writable {
		protection, access = windows.PAGE_READWRITE, windows.FILE_MAP_WRITE
	}
	end := off + int64(n)
	section, err := windows.CreateFileMapping(windows.Handle(f.Fd()), nil, protection, uint32(end>>32), uint32(end), nil)
	if err != nil {
		return nil, nil, f.pathError("map", err)
	}
	defer func() { _ = windows.CloseHandle(section) }() // the view keeps it alive
	address, err := windows.MapViewOfFile(section, access, uint32(off>>32), uint32(off), uintptr(n))
	if err != nil {
		return nil, nil, f.pathError("map", err)
	}
	data := unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), n)
	return data, func() error { return f.pathError("unmap", windows.UnmapViewOfFile(address)) }, nil
}

func isUnsupported(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, windows.ERROR_INVALID_FUNCTION)
}

// isPinned reports whether a rename failed because of the name that it would
// replace, as when another program has that file open.
func isPinned(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, fs.ErrPermission)
}

func isDiskFull(err error) bool {
	return errors.Is(err, windows.ERROR_DISK_FULL) || errors.Is(err, windows.ERROR_HANDLE_DISK_FULL)
}

func hasOneName(fs.FileInfo) bool { return false }
