//go:build unix

package storage

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/bigspill/bigspill/config"
)

// lockless is a mount on which flock fails.
type lockless struct {
	FS
	errno syscall.Errno
}

func (l lockless) TryLock(name string) (io.Closer, error) {
	return nil, &fs.PathError{Op: "flock", Path: name, Err: l.errno}
}

func withoutLocks(errno syscall.Errno) FS { return markingFS{lockless{osFS{}, errno}} }

func wantLock(t *testing.T, fsys FS, name string, want bool) io.Closer {
	t.Helper()
	lock, err := fsys.TryLock(name)
	if err != nil || (lock != nil) != want {
		t.Fatalf("got the lock %v, %v; want one: %t", lock, err, want)
	}
	return lock
}

func TestSpillingAndOutputNeedNoLocks(t *testing.T) {
	for _, errno := range []syscall.Errno{syscall.ENOLCK, syscall.ENOSYS, syscall.EOPNOTSUPP, 524} {
		for _, fsys := range []FS{withoutLocks(errno), lockless{OS(), errno}} {
			dir := t.TempDir()
			s := open(t, config.Config{Scratch: dir}, fsys)
			onDisk(t, s, 100)
			out, err := s.Create(filepath.Join(dir, "out"))
			check(t, err)
			sweep(fsys, dir)
			check(t, out.Commit())
			check(t, s.Close())
			if left := names(t, dir); len(left) != 1 {
				t.Errorf("%v left %v", errno, left)
			}
		}
	}
}

func TestConcurrentMarkersExcludeEachOther(t *testing.T) {
	fsys, name := withoutLocks(syscall.ENOLCK), filepath.Join(t.TempDir(), "job.lock")
	lock := wantLock(t, fsys, name, true)
	wantLock(t, fsys, name, false)
	wantLock(t, OS(), name, false)
	check(t, lock.Close())

	var holders atomic.Int64
	var all sync.WaitGroup
	for range 4 {
		all.Go(func() {
			for range 50 {
				if lock, _ := fsys.TryLock(name); lock != nil {
					if holders.Add(1) != 1 {
						t.Error("two hold the lock")
					}
					time.Sleep(100 * time.Microsecond)
					holders.Add(-1)
					_ = lock.Close()
				}
			}
		})
	}
	all.Wait()
	check(t, wantLock(t, fsys, name, true).Close())
}

func TestAMarkerDiesWithItsHolder(t *testing.T) {
	ended := exec.Command("true")
	check(t, ended.Run())
	self := thisProcess()
	for _, c := range []struct {
		holder process
		age    time.Duration
		dead   bool
	}{
		{self, time.Hour, false},
		{process{self.machine, ended.Process.Pid, 1}, 0, true},
		{process{self.machine, self.id, self.start + 1}, 0, self.start != 0}, // its ID is in use again
		{process{self.machine + 1, ended.Process.Pid, 1}, silence / 2, false},
		{process{self.machine + 1, self.id, self.start}, 2 * silence, true},
	} {
		dir := t.TempDir()
		stem := hostPrefix() + "x"
		for _, name := range []string{stem + ".1", stem + lockSuffix, fmt.Sprint(markerPrefix(stem+lockSuffix), c.holder, "-y")} {
			check(t, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
			check(t, os.Chtimes(filepath.Join(dir, name), time.Time{}, time.Now().Add(-c.age)))
		}
		sweep(withoutLocks(524), dir)
		if left := names(t, dir); c.dead && left != nil || !c.dead && len(left) != 3 {
			t.Errorf("%+v left %v", c, left)
		}
	}
}

func TestLosingLocksSweepsNoLiveFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	out := startOutput(t, path, "begun under a true lock")
	sweep(withoutLocks(syscall.ENOLCK), filepath.Dir(path))
	check(t, out.Commit())
}
