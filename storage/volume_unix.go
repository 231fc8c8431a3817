//go:build unix

package storage

import (
	"fmt"
	"syscall"
)

// volumeOf names the file system of a directory, or returns "" if it is unknown.
func volumeOf(fsys FS, dir string) string {
	info, err := fsys.Lstat(dir + "/.") // through a link to it
	if err != nil {
		return ""
	}
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return fmt.Sprint(stat.Dev)
	}
	return ""
}
