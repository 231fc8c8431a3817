//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// onMount runs a line with a file system of its own at ./disk, in a mount
// namespace that ends with it. It then lists what is left there.
func (s sandbox) onMount(mount, line string, status int) *process {
	s.Helper()
	if err := os.MkdirAll(filepath.Join(s.dir, "disk"), 0o700); err != nil {
		s.Fatal(err)
	}
	const unavailable = 99
	p := s.prepare(fmt.Sprintf("mount %s none disk || exit %d; (%s); status=$?; find disk -type f; exit $status", mount, unavailable, line))
	p.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS}
	if err := p.Run(); p.ProcessState == nil || p.ProcessState.ExitCode() == unavailable {
		s.Skipf("cannot mount a file system: %v", err)
	}
	return s.expectStatus(p, status)
}

func TestHostileFileSystems(t *testing.T) {
	for name, c := range map[string]struct{ mount, line, message string }{
		"full scratch":      {"-t tmpfs -o size=300k", "bigspill bench mul --limbs 1e4 --scratch disk" + spilling, "not enough disk space"},
		"no inodes":         {"-t tmpfs -o nr_inodes=2", "bigspill bench mul --limbs 1e4 --scratch disk" + spilling, "not enough disk space"},
		"refused at start":  {"-t tmpfs -o size=300k", "bigspill bern 1e7 --scratch disk --ramsize 40MiB", "set Scratch to a larger disk"},
		"full output":       {"-t tmpfs -o size=16k", "yes 7 | tr -d '\n' | head -c 99999 > x; bigspill convert x disk/x", "cannot write disk/x: not enough disk space"},
		"read-only scratch": {"-t tmpfs -o ro", "bigspill bern 1e4 --scratch disk" + spilling, "read-only file system"},
		"read-only output":  {"-t tmpfs -o ro", "bigspill bern 1e9 -o disk/b", "cannot write disk/b: read-only file system"},
		"no direct I/O":     {"-t ramfs", "bigspill bench mul --limbs 1e4 --directio --scratch disk" + spilling, "turn Directio off"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSandbox(t)
			p := s.onMount(c.mount, c.line, 1)
			if s.expectError(p, c.message); p.stdout.Len() > 0 {
				t.Errorf("left behind or printed: %s", &p.stdout)
			}
		})
	}
}

func TestUnusualFileSystems(t *testing.T) {
	for name, c := range map[string]struct{ mount, line string }{
		"no count of blocks": {"-t ramfs", "(bigspill bern 1e4 --scratch disk -o disk/b" + spilling + ") && mv disk/b b"},
		"in a read-only one": {"-t tmpfs", "touch b disk/b; mount -o remount,ro disk; mount --bind b disk/b; bigspill bern 1e4 -o disk/b"},
		"a mounted file":     {"-t tmpfs", "touch b disk/b; mount --bind b disk/b; bigspill bern 1e4 -o disk/b"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSandbox(t)
			s.onMount(c.mount, c.line, 0)
			s.expectSum("b", sumB10000)
		})
	}
}

func TestAResultThatDoesNotFitItsMountedFileIsKept(t *testing.T) {
	s := newSandbox(t)
	p := s.onMount("-t tmpfs -o size=16k", "touch b disk/b; mount --bind disk/b b; bigspill bern 1e4 -o b", 1)
	_, kept, _ := strings.Cut(strings.TrimSpace(p.stderr.String()), " is kept in ")
	s.expectSum(filepath.Base(kept), sumB10000)
}
