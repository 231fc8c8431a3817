package storage

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/zeebo/xxh3"
)

// A claim is the right to the temporary files STEM.1, STEM.2, … in a directory,
// held by locking STEM.lock. The lock dies with its process, so whoever can
// take it may remove the files. A stem names its host, and only that host
// sweeps it, because locks on network file systems may not reach other hosts.
type claim struct {
	fs    FS
	stem  string // with the directory
	lock  io.Closer
	count int
	kept  string // a file that outlives the claim
}

const lockSuffix = ".lock"

func hostPrefix() string {
	host, _ := os.Hostname()
	return fmt.Sprintf("bigspill-%08x-", uint32(xxh3.HashString(host)))
}

func newClaim(fsys FS, dir string) (*claim, error) {
	for range 100 {
		c := &claim{fs: fsys, stem: filepath.Join(dir, hostPrefix()+strings.ToLower(rand.Text()[:13]))}
		name := c.stem + lockSuffix
		lock, err := fsys.TryLock(name)
		if err != nil {
			// Where there is no locking, no one can sweep the files either.
			_ = fsys.Remove(name)
			if isUnsupported(err) {
				return c, nil
			}
			return nil, err
		}
		if lock == nil {
			continue // a sweep came between making the file and locking it
		}
		c.lock = lock
		if _, err := fsys.Lstat(name); !errors.Is(err, fs.ErrNotExist) {
			return c, nil
		}
		_ = lock.Close()
	}
	return nil, fmt.Errorf("no file in %s can be locked", dir)
}

func (c *claim) newPath() string {
	c.count++
	return fmt.Sprint(c.stem, ".", c.count)
}

// release removes the claim's files. It tries twice, since nobody else will
// until another run starts in the directory.
func (c *claim) release() error {
	err := c.removeFiles()
	if err != nil {
		err = c.removeFiles()
	}
	if c.lock == nil {
		return err
	}
	name := c.stem + lockSuffix
	if err != nil {
		return errors.Join(err, c.lock.Close()) // the lock file stays, for a later sweep
	}
	// Windows removes only a closed file. Elsewhere it must go while it is locked.
	err = c.fs.Remove(name)
	removed := err == nil || errors.Is(err, fs.ErrNotExist)
	if err = c.lock.Close(); !removed {
		err = errors.Join(err, c.fs.Remove(name))
	}
	return err
}

func (c *claim) files() (paths []string, err error) {
	dir, stem := filepath.Split(c.stem)
	entries, err := c.fs.ReadDir(filepath.Clean(dir))
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, stem+".") && !strings.HasSuffix(name, lockSuffix) {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths, err
}

func (c *claim) removeFiles() error {
	paths, err := c.files()
	for _, path := range paths {
		if path != c.kept {
			err = errors.Join(err, c.fs.Remove(path))
		}
	}
	return err
}

// keep takes a file out of the claim, so that nothing removes it, and returns
// its path. That ends in name if the file can be renamed.
func (c *claim) keep(path, name string) string {
	if kept := c.stem + "-" + name; c.fs.Rename(path, kept) == nil {
		return kept
	}
	// No sweep finds a file without its lock file.
	c.kept = path
	_ = c.fs.Remove(c.stem + lockSuffix) // release tries again
	return path
}

// sweep removes the files that dead processes of this host left in dir. It is
// housekeeping, and so its failures stop nothing.
func sweep(fsys FS, dir string) {
	entries, _ := fsys.ReadDir(dir)
	prefix := hostPrefix()
	for _, entry := range entries {
		stem, isLock := strings.CutSuffix(entry.Name(), lockSuffix)
		if !isLock || !strings.HasPrefix(stem, prefix) || !entry.Type().IsRegular() {
			continue
		}
		dead := claim{fs: fsys, stem: filepath.Join(dir, stem)}
		if dead.lock, _ = fsys.TryLock(dead.stem + lockSuffix); dead.lock == nil {
			continue
		}
		if dead.mayBeAlive() {
			_ = dead.lock.Close()
		} else {
			_ = dead.release()
		}
	}
}

// mayBeAlive reports whether a claim whose lock we have taken may still be in
// use. Its owner may hold a true lock, which we cannot see if we are refused one.
func (c *claim) mayBeAlive() bool {
	if m, isMarker := c.lock.(*marker); !isMarker || m.inherited {
		return false
	}
	paths, err := c.files()
	return paths != nil || err != nil
}
