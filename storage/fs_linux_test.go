package storage

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/bigspill/bigspill/config"
)

func TestFreeSpaceAsFileSystemsReportIt(t *testing.T) {
	for _, c := range []struct {
		stat unix.Statfs_t
		want int64
		err  error
	}{
		{unix.Statfs_t{Blocks: 100, Bavail: 10, Bsize: 1 << 20, Frsize: 4096}, 40960, nil},
		{unix.Statfs_t{Blocks: 100, Bavail: 10, Bsize: 512}, 5120, nil},
		{unix.Statfs_t{Blocks: 100, Bsize: 512}, 0, nil},
		{unix.Statfs_t{Blocks: math.MaxUint64, Bavail: math.MaxUint64, Frsize: 4096}, 1<<56 - 4096, nil},
		{unix.Statfs_t{Bsize: 4096, Frsize: 4096}, 0, errors.ErrUnsupported},
	} {
		if got, err := freeBytes(&c.stat); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%+v gave %d, %v", c.stat, got, err)
		}
	}
}

// mappedFile stands for a file on Windows of which part is mapped.
type mappedFile struct{ File }

func (mappedFile) Truncate(int64) error { return errors.New("a user-mapped section is open") }

func TestReservingWithoutTheSystemsHelp(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	check(t, err)
	defer func() { check(t, file.Close()) }()
	f, size := osFile{file}, int64(0)
	wantSize := func() {
		t.Helper()
		if info, err := f.Stat(); err != nil || info.Size() != size {
			t.Fatalf("the file is %+v, %v; want %d bytes", info, err, size)
		}
	}
	for _, errno := range []unix.Errno{unix.EOPNOTSUPP, unix.ENOSYS, unix.ENOLCK, unix.EINVAL, 524} {
		declining := func(int, uint32, int64, int64) error { return errno }
		check(t, f.reserveBy(declining, size, 1000))
		size += 1000
		check(t, f.reserveBy(declining, 0, 10))
		wantSize()
	}
	if err := f.reserveBy(func(int, uint32, int64, int64) error { return unix.ENOSPC }, size, 1); !isDiskFull(err) {
		t.Errorf("a full disk gave %v", err)
	}
	size *= 2
	check(t, extend(mappedFile{f}, size))
	wantSize()
}

// coarseFS takes direct transfers only in units larger than ours.
type coarseFS struct{ FS }

type coarseFile struct{ File }

func (c coarseFS) OpenFile(name string, flag int, perm os.FileMode) (File, error) {
	f, err := c.FS.OpenFile(name, flag, perm)
	return coarseFile{f}, err
}

func (coarseFile) SetDirect(bool) error               { return nil }
func (coarseFile) WriteAt([]byte, int64) (int, error) { return 0, unix.EINVAL }

func TestCoarseDirectTransfersAreExplained(t *testing.T) {
	a := onDisk(t, open(t, config.Config{Directio: true}, coarseFS{OS()}), 1<<12)
	if err := a.Span().Write(make([]uint64, 1<<12), 0); err == nil || !strings.Contains(err.Error(), "turn Directio off") {
		t.Error(err)
	}
}
