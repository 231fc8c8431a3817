package storage

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/config"
)

func startOutput(t *testing.T, path, text string) *Output {
	t.Helper()
	out, err := open(t, config.Config{}, nil).Create(path)
	check(t, err)
	_, err = io.WriteString(out, text)
	check(t, err)
	return out
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func TestAnOutputAppearsWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.txt")
	check(t, startOutput(t, path, "first").Commit())

	abandoned := startOutput(t, path, "second")
	wantContents(t, path, "first")
	if abandoned.Discard(); abandoned.Commit() == nil {
		t.Error("a discarded output was committed")
	}
	wantContents(t, path, "first")

	check(t, startOutput(t, path, "third").Commit())
	wantContents(t, path, "third")
	if left := names(t, dir); len(left) != 1 {
		t.Errorf("left %v", left)
	}
}

func TestAnOutputKeepsLinksModesAndDevices(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("these are Unix's")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	check(t, os.Symlink(target, link))
	check(t, startOutput(t, link, "through a dangling link").Commit())
	check(t, os.Chmod(target, 0o640))
	check(t, startOutput(t, link, "again").Commit())
	wantContents(t, target, "again")
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o640 {
		t.Errorf("the mode became %v", info.Mode())
	}
	if device := startOutput(t, os.DevNull, "lost"); device.claim != nil || device.Commit() != nil {
		t.Error("a device is treated as a file")
	}
}

func TestAnUnwritablePathFailsAtOnce(t *testing.T) {
	dir, s := t.TempDir(), open(t, config.Config{}, nil)
	for _, path := range []string{dir, "", filepath.Join(dir, "missing", "x"), filepath.Join(dir, "missing") + string(filepath.Separator)} {
		if _, err := s.Create(path); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path) {
			t.Errorf("%q: %v", path, err)
		}
	}
}
