package command

import (
	"path/filepath"
	"strings"
)

// A format is what a file's name says about its contents.
type format struct {
	binary bool // a number file
	base   int  // of text; 0 if the name does not say
	lz4    bool // inside an LZ4 frame
}

func formatOf(path string) (f format) {
	path, f.lz4 = strings.CutSuffix(strings.ToLower(path), ".lz4")
	switch filepath.Ext(path) {
	case ".spill":
		f.binary = true
	case ".hex":
		f.base = 16
	}
	return f
}

// withBase applies the flag that gives the base of the file at path. A base
// of 0 means that the flag is absent.
func (f format) withBase(flag string, base int, path string) (format, error) {
	switch {
	case base == 0:
		return f, nil
	case base < 2 || base > 36:
		return f, usagef("--%s: %d is not allowed; give 2 to 36", flag, base)
	case f.binary || f.base != 0 && f.base != base:
		return f, usagef("--%s %d contradicts the name %s; drop the flag or change the name", flag, base, path)
	}
	f.base = base
	return f, nil
}
