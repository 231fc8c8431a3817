package storage

import (
	"path/filepath"
	"strings"
)

// volumeOf names the file system of a directory.
func volumeOf(_ FS, dir string) string {
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	}
	return strings.ToUpper(filepath.VolumeName(dir))
}
