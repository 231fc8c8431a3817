package ledger

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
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

// Something else fills a small file system at each point in a ledger's life. Left
// to itself, Badger would die of SIGBUS.
func TestFileSystemThatReallyFills(t *testing.T) {
	if !inOwnMounts(t) {
		return
	}
	disk := t.TempDir()
	if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=8m"); err != nil {
		t.Skip("no private mounts here: ", err)
	}
	defer func() { check(syscall.Unmount(disk, syscall.MNT_DETACH)) }()
	dir, hog := filepath.Join(disk, "job"), filepath.Join(disk, "hog")
	eng := must(apnum.Open(t.Context(), config.Config{Scratch: t.TempDir()}))
	defer func() { check(eng.Close()) }()

	const units = 14 // more than one volume holds
	for _, spared := range []int64{0, 200 << 10} {
		for fillAt := int64(-1); fillAt <= units; fillAt++ {
			fill := func(at int64) {
				if at == fillAt {
					check(Files{eng.Store()}.reserve(hog, must(eng.Store().FS().FreeSpace(disk))-spared))
				}
			}
			saved, err := saveUnits(eng, dir, units, fill)
			if err != nil && !errors.Is(err, apnum.ErrNoSpace) || err == nil && spared == 0 && fillAt < units {
				t.Fatalf("full at %d: %v", fillAt, err)
			}
			check(os.Remove(hog))
			after := open(t, dir)
			if got := after.units(); len(got) != saved || after.warnings != nil {
				t.Fatalf("full at %d: %d units were saved, and %v came back with warnings %v", fillAt, saved, got, after.warnings)
			}
			check(os.RemoveAll(dir))
		}
	}
}

// saveUnits calls between before opening a ledger, before each unit, and before closing.
func saveUnits(eng *apnum.Engine, dir string, units int64, between func(int64)) (saved int, err error) {
	between(-1)
	l, err := Open(eng, dir, check)
	if err != nil {
		return 0, err
	}
	for unit := int64(0); err == nil && unit <= units; unit++ {
		if between(unit); unit < units {
			if err = l.SaveResidues(unit, residuesOf(unit)); err == nil {
				saved++
			}
		}
	}
	return saved, errors.Join(err, l.Close())
}
