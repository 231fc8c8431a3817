package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	listSeparator  = string(os.PathListSeparator)
	maxScratchDirs = 64
)

func defaultScratch() string {
	if dir := nodeScratch(); dir != "" {
		return ownDirectoryIn(dir)
	}
	return userScratch()
}

func userScratch() string {
	if dir, err := os.UserCacheDir(); err == nil {
		return filepath.Join(dir, "bigspill")
	}
	return ownDirectoryIn(os.TempDir())
}

func ownDirectoryIn(shared string) string {
	return filepath.Join(shared, fmt.Sprint("bigspill-", os.Getuid()))
}

// LastingDirs returns the directories for files that a later run must find. They
// are those of Scratch, unless that is the disk of a Slurm node, which is wiped
// when the job ends.
func (c Config) LastingDirs() []string {
	dirs := c.ScratchDirs()
	if node := nodeScratch(); node != "" && slices.Equal(dirs, []string{ownDirectoryIn(node)}) {
		return []string{userScratch()}
	}
	return dirs
}

// ScratchDirs returns the directories that Scratch lists, in order and without
// repeats. There is at least one, and they need not exist yet. A separator that
// is part of the name of an existing directory separates nothing.
func (c Config) ScratchDirs() []string {
	var dirs []string
	for _, dir := range splitDirectories(c.Scratch) {
		if !slices.ContainsFunc(dirs, func(earlier string) bool { return filepath.Clean(earlier) == filepath.Clean(dir) }) {
			dirs = append(dirs, dir)
		}
	}
	if dirs == nil {
		return []string{defaultScratch()}
	}
	return dirs
}

// splitDirectories cuts a list at its separators, and drops empty entries.
func splitDirectories(list string) (dirs []string) {
	if strings.Contains(list, listSeparator) && holdsItsSeparators(list) {
		return []string{list}
	}
	for parts := filepath.SplitList(list); len(parts) > 0; {
		n := min(len(parts), maxScratchDirs)
		for n > 1 && !holdsItsSeparators(strings.Join(parts[:n], listSeparator)) {
			n--
		}
		if dir := strings.Join(parts[:n], listSeparator); dir != "" {
			dirs = append(dirs, dir)
		}
		if parts = parts[n:]; len(dirs) > maxScratchDirs {
			break // enough to be refused
		}
	}
	return dirs
}

// holdsItsSeparators reports whether path is, or lies under, an existing
// directory whose name takes in every list separator of path.
func holdsItsSeparators(path string) bool {
	end := strings.LastIndex(path, listSeparator)
	for end < len(path) && !os.IsPathSeparator(path[end]) {
		end++
	}
	return isDirectory(path[:end])
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// directories is the field of a list of directories.
type directories struct{ value *string }

func (d directories) String() string { return *d.value }

func (d directories) check() error {
	if len(splitDirectories(*d.value)) > maxScratchDirs {
		return fmt.Errorf("the list is too long; give at most %d directories", maxScratchDirs)
	}
	return nil
}

func (d directories) set(text string) error {
	var dirs []string
	for _, dir := range splitDirectories(text) {
		if !isDirectory(dir) {
			dir = strings.TrimSpace(dir)
		}
		dir, err := expandTilde(dir)
		if err != nil {
			return err
		}
		if dir != "" {
			dirs = append(dirs, dir)
		}
	}
	if dirs == nil {
		return errors.New("the value is empty; give a directory")
	}
	*d.value = strings.Join(dirs, listSeparator)
	return d.check()
}

// expandTilde does what no shell does in an ini file, or in --scratch=~/tmp.
func expandTilde(dir string) (string, error) {
	rest, ok := strings.CutPrefix(dir, "~")
	if !ok || rest != "" && !os.IsPathSeparator(rest[0]) {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("%w; spell out the ~", err)
	}
	return home + rest, nil
}
