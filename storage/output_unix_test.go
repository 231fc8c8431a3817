//go:build unix

package storage

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/bigspill/bigspill/config"
)

// pinningFS refuses to rename over the file named "out", or to rename at all.
type pinningFS struct {
	FS
	errno     syscall.Errno
	all, full bool
}

func (p pinningFS) Rename(from, to string) error {
	if p.all || filepath.Base(to) == "out" {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: p.errno}
	}
	return p.FS.Rename(from, to)
}

func (p pinningFS) OpenFile(name string, flag int, perm os.FileMode) (File, error) {
	f, err := p.FS.OpenFile(name, flag, perm)
	if p.full && err == nil {
		f = fullFile{f}
	}
	return f, err
}

type fullFile struct{ File }

func (fullFile) Reserve(int64, int64) error { return syscall.ENOSPC }

func commitOver(t *testing.T, fsys pinningFS, earlier string) (path string, err error) {
	t.Helper()
	fsys.FS, path = OS(), filepath.Join(t.TempDir(), "out")
	check(t, os.WriteFile(path, []byte(earlier), 0o600))
	out, err := open(t, config.Config{}, fsys).Create(path)
	check(t, err)
	out.KeepOnFailure()
	_, err = io.WriteString(out, "the result")
	check(t, err)
	return path, out.Commit()
}

func TestAFileThatCannotBeReplacedIsOverwritten(t *testing.T) {
	for _, fsys := range []pinningFS{{errno: syscall.EBUSY}, {errno: syscall.EPERM}, {errno: syscall.ENOSYS, all: true}} {
		for _, earlier := range []string{"", "longer than the result"} {
			path, err := commitOver(t, fsys, earlier)
			check(t, err)
			wantContents(t, path, "the result")
			if left := names(t, filepath.Dir(path)); len(left) != 1 {
				t.Errorf("%v left %v", fsys.errno, left)
			}
		}
	}
}

func TestAResultThatCannotBeNamedIsKept(t *testing.T) {
	for cause, fsys := range map[error]pinningFS{
		ErrNoSpace:     {errno: syscall.EBUSY, full: true},
		syscall.EIO:    {errno: syscall.EIO, all: true},
		syscall.EISDIR: {errno: syscall.EISDIR},
	} {
		path, err := commitOver(t, fsys, "old")
		if !errors.Is(err, cause) {
			t.Fatalf("got %v, want %v", err, cause)
		}
		sweep(OS(), filepath.Dir(path))
		_, kept, _ := strings.Cut(err.Error(), " is kept in ")
		wantContents(t, kept, "the result")
		wantContents(t, path, "old")
	}
}
