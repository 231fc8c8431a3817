package storage

// Many NFS and Lustre mounts have no locks. There a lock is held by a marker: an
// empty file beside the lock file, whose name says which process made it.
//
// A contender first makes its marker and then lists the directory, and it has the
// lock if it sees no other live marker. Of two contenders, the one that lists
// later sees the other's marker, so both cannot win. Both may lose, as callers
// that wait allow for. No name is used twice, so removing a dead marker is safe.
//
// A marker of this machine is dead when its process is. Any other is dead when
// its holder has stopped touching it, as judged by the file server's own clock.

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/zeebo/xxh3"
)

const (
	heartbeat = 5 * time.Second
	silence   = time.Minute // after which a holder on another machine is dead
)

// markingFS gives locks to a file system that may have none.
type markingFS struct{ FS }

func (m markingFS) TryLock(name string) (io.Closer, error) {
	lock, err := m.FS.TryLock(name)
	if isUnsupported(err) {
		return m.mark(name)
	}
	if lock == nil {
		return nil, err
	}
	// Locks come and go with a server's lock daemon, so a marker may hold this one.
	if live, _, _ := m.rivals(name, "", time.Now()); live {
		return nil, lock.Close()
	}
	return lock, nil
}

// A marker is a lock held by a file's name.
type marker struct {
	close     func() error
	inherited bool // from a holder that died
}

func (m *marker) Close() error { return m.close() }

func (m markingFS) mark(name string) (io.Closer, error) {
	path := fmt.Sprintf("%s%s-%s", markerPrefix(name), thisProcess(), strings.ToLower(rand.Text()[:8]))
	path = filepath.Join(filepath.Dir(name), path)
	file, err := m.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	withdraw := func() error { return errors.Join(file.Close(), m.Remove(path)) }
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, withdraw())
	}
	live, dead, err := m.rivals(name, path, info.ModTime())
	if live || err != nil {
		return nil, errors.Join(err, withdraw())
	}
	if err := m.touch(name); err != nil {
		return nil, errors.Join(err, withdraw())
	}
	stop := make(chan struct{})
	go beat(file, stop)
	return &marker{inherited: dead, close: sync.OnceValue(func() error {
		stop <- struct{}{}
		return withdraw()
	})}, nil
}

// touch makes the lock file, which the failed attempt to lock it may not have done.
func (m markingFS) touch(name string) error {
	file, err := m.OpenFile(name, os.O_RDONLY|os.O_CREATE, 0o600)
	if errors.Is(err, fs.ErrPermission) {
		return nil // it is another user's
	} else if err != nil {
		return err
	}
	return file.Close()
}

func beat(file File, stop <-chan struct{}) {
	for {
		select {
		case <-stop:
			return
		case <-time.After(heartbeat):
			_, _ = file.WriteAt([]byte{'\n'}, 0) // the next beat tries again
			_ = file.Sync()
		}
	}
}

func markerPrefix(lock string) string {
	return fmt.Sprintf("bigspill-held-%016x-", xxh3.HashString(filepath.Base(lock)))
}

// rivals looks at the markers of a lock other than own. If none is live, it
// removes them, and reports whether there were any.
func (m markingFS) rivals(lock, own string, now time.Time) (live, dead bool, err error) {
	dir, prefix := filepath.Dir(lock), markerPrefix(lock)
	entries, err := m.ReadDir(dir)
	var left []string
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if holder, ok := strings.CutPrefix(entry.Name(), prefix); ok && path != own {
			if m.isLive(path, holder, now) {
				return true, false, nil
			}
			left = append(left, path)
		}
	}
	for _, path := range left {
		_ = m.Remove(path) // if it stays, it is as dead next time
	}
	return false, left != nil, err
}

func (m markingFS) isLive(path, holder string, now time.Time) bool {
	var p process
	if _, err := fmt.Sscanf(holder, processFormat, &p.machine, &p.id, &p.start); err == nil && p.machine == thisMachine() {
		return p.isRunning()
	}
	info, err := m.Lstat(path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return now.Sub(info.ModTime()) < silence
}
