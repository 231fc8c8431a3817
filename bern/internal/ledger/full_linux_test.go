package ledger

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// inOwnMounts reports whether this process may mount a file system that nobody
// else sees. If not, it runs the test again in one that may.
func inOwnMounts(t *testing.T) bool {
	const marker = "LEDGER_TEST_HAS_OWN_MOUNTS"
	if os.Getenv(marker) != "" {
		return true
	}
	again := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$", "-test.v")
	again.Env = append(os.Environ(), marker+"=1")
	again.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWUSER, Unshareflags: syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	out, err := again.CombinedOutput()
	if again.Process == nil {
		t.Skip("no private mounts here: ", err)
	}
	if t.Logf("%s", out); err != nil {
		t.Fatal(err)
	}
	return false
}

// A blindFS claims to have room, as a disk does in the moment before something else fills it.
type blindFS struct{ storage.FS }

func (blindFS) FreeSpace(string) (int64, error) { return 1 << 40, nil }

// Something else fills a small file system at each point in a ledger's life, and
// again while the next run settles what that left. Left to itself, Badger would die
// of SIGBUS.
func TestFileSystemThatReallyFills(t *testing.T) {
	if !inOwnMounts(t) {
		return
	}
	disk := t.TempDir()
	dir, hog := filepath.Join(disk, "job"), filepath.Join(disk, "hog")

	const units = 14 // more than one volume holds
	for _, fsys := range []storage.FS{storage.OS(), blindFS{storage.OS()}} {
		job := jobAt(t, fsys, dir, check)
		for _, spared := range []int64{0, 8 << 10, 16 << 10, 200 << 10} {
			for _, fillAt := range []int64{-1, 0, 1, 11, 12, 13, units} {
				// A new one each time, as a volume that cannot be finished stays open.
				if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=4m"); err != nil {
					t.Skip("no private mounts here: ", err)
				}
				fill := func(at int64) {
					if at == fillAt {
						check(os.WriteFile(hog, make([]byte, must(storage.OS().FreeSpace(disk))-spared), 0o600))
					}
				}
				saved, err := saveUnits(job, units, fill)
				if err != nil && fsys == storage.OS() && !errors.Is(err, storage.ErrNoSpace) || err == nil && spared == 0 {
					t.Fatalf("full at %d: %v", fillAt, err)
				}
				if _, err := Open(job); err != nil && !errors.Is(err, storage.ErrNoSpace) {
					t.Fatalf("full at %d and after: %v", fillAt, err)
				}
				check(os.Remove(hog))
				after := open(t, dir)
				if got := after.units(); len(got) != saved || after.warnings != nil {
					t.Fatalf("full at %d: %d units were saved, and %v came back with warnings %v", fillAt, saved, got, after.warnings)
				}
				check(syscall.Unmount(disk, syscall.MNT_DETACH))
			}
		}
	}
}

// saveUnits calls between before opening a ledger, before each unit, and before closing.
func saveUnits(job jobdir.Dir, units int64, between func(int64)) (saved int, err error) {
	between(-1)
	l, err := Open(job)
	if err != nil {
		return 0, err
	}
	for unit := int64(0); err == nil && unit <= units; unit++ {
		if between(unit); unit < units {
			if err = l.Save(unit, residuesOf(unit)); err == nil {
				saved++
			}
		}
	}
	return saved, errors.Join(err, l.Close())
}
