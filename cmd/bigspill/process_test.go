//go:build linux

package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A sandbox is an empty directory in which to run the program as a process.
type sandbox struct {
	*testing.T
	dir, program string
}

// newSandbox runs the copy of the test binary that TestMain puts on the path.
func newSandbox(t *testing.T) sandbox { return sandbox{t, t.TempDir(), "bigspill"} }

// A process is a running program with its output.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

// prepare makes a process of a shell command, in which "bigspill" is the program.
func (s sandbox) prepare(line string) *process {
	p := &process{Cmd: exec.CommandContext(s.Context(), "sh", "-c", strings.ReplaceAll(line, "bigspill", `exec "$0"`), s.program)}
	p.Dir, p.Stdout, p.Stderr = s.dir, &p.stdout, &p.stderr
	p.Env = append(environment(s.dir), "BIGSPILL_SCRATCH=scratch")
	return p
}

// environment keeps the settings of whoever runs the tests away from a process.
func environment(home string) []string {
	return []string{"PATH=" + os.Getenv("PATH"), "HOME=" + home, "GORACE=atexit_sleep_ms=0"}
}

func (s sandbox) start(p *process) *process {
	s.Helper()
	if err := p.Start(); err != nil {
		s.Fatal(err)
	}
	return p
}

// finish waits for a process, which must end with the given status.
func (s sandbox) finish(p *process, status int) *process {
	s.Helper()
	_ = p.Wait() // the status says it all
	return s.expectStatus(p, status)
}

func (s sandbox) expectStatus(p *process, status int) *process {
	s.Helper()
	if p.ProcessState.ExitCode() != status {
		s.Fatalf("%s: %v, want status %d\n%s", p.Args[2], p.ProcessState, status, &p.stderr)
	}
	return p
}

func (s sandbox) run(line string, status int) *process {
	s.Helper()
	return s.finish(s.start(s.prepare(line)), status)
}

// files lists the regular files in the sandbox.
func (s sandbox) files() (names []string) {
	_ = fs.WalkDir(os.DirFS(s.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() { // a running process may remove any of them
			names = append(names, name)
		}
		return nil
	})
	return names
}

func (s sandbox) awaitFile(prefix string) {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if strings.Contains(" "+strings.Join(s.files(), " "), " "+prefix) {
			return
		}
	}
	s.Fatalf("no file %s… appeared", prefix)
}

func (s sandbox) expectFiles(want string) {
	s.Helper()
	if got := strings.Join(s.files(), " "); got != want {
		s.Errorf("the files are %q, want %q", got, want)
	}
}

func (s sandbox) expectSum(name, want string) {
	s.Helper()
	content, err := os.ReadFile(filepath.Join(s.dir, name))
	if got := fmt.Sprintf("%x", sha256.Sum256(content)); err != nil || got != want {
		s.Errorf("%s has SHA-256 %s, %v", name, got, err)
	}
}

func (s sandbox) expectError(p *process, text string) {
	s.Helper()
	if line := ramWarning.ReplaceAllString(p.stderr.String(), ""); !strings.Contains(line, text) || strings.Count(line, "\n") != 1 {
		s.Errorf("got %q, want one line with %q", line, text)
	}
}

const (
	spilling  = " --memorythreshold 256 --maxblocksize 16384 --blocksize 512"
	sumB10000 = "8e4f4de10d0a42cbf453cbf937314ac882f6642aee32517faf906d6f9ed0ac73"
)

func TestSignalsStopAndCleanUp(t *testing.T) {
	for _, c := range []struct {
		signal     syscall.Signal
		line, sign string // the signal follows once a file's name starts with sign
	}{
		{syscall.SIGINT, "bigspill bern 1e6 -o b.txt" + spilling, "scratch/"},
		{syscall.SIGTERM, "bigspill bench mul --limbs 1e7 --ramsize 40MiB", "scratch/"},
		{syscall.SIGTERM, "mkfifo in; bigspill convert in out", "bigspill-"},                         // waits to open
		{syscall.SIGINT, "mkfifo in; bigspill convert - out <> in", "bigspill-"},                     // waits to read
		{syscall.SIGTERM, "mkfifo out; bigspill bern 3e4 --memorythreshold 256 1<> out", "scratch/"}, // waits to write
	} {
		s := newSandbox(t)
		p := s.start(s.prepare(c.line))
		s.awaitFile(c.sign)
		time.Sleep(300 * time.Millisecond)
		if err := p.Process.Signal(c.signal); err != nil {
			t.Fatal(err)
		}
		_ = p.Wait() // the status says it all
		if !endedBy(p.ProcessState, c.signal) {
			t.Errorf("%s: %v", c.line, p.ProcessState)
		}
		if !strings.Contains(p.stderr.String(), "bigspill: interrupted; ") {
			t.Errorf("%s said %q", c.line, &p.stderr)
		}
		s.expectFiles("")
	}
}

func TestAnIgnoredInterruptStaysIgnored(t *testing.T) {
	s := newSandbox(t)
	p := s.start(s.prepare("trap '' INT; mkfifo in; bigspill convert in out"))
	s.awaitFile("bigspill-")
	if err := p.Process.Signal(syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	time.Sleep(300 * time.Millisecond)
	s.run("timeout 10 sh -c 'echo 7 > in'", 0)
	s.finish(p, 0)
}

func TestLimitsOnAddressesLowerTheDefaultRamsize(t *testing.T) {
	s := newSandbox(t)
	for _, limit := range []string{"-v 4000000", "-d 400000"} {
		s.run("ulimit "+limit+"; bigspill bern 10000 -j 2 -o b", 0)
		s.expectSum("b", sumB10000)
	}
}

func TestMessagesQuoteLittle(t *testing.T) {
	s := newSandbox(t)
	for _, line := range []string{"$x", "bern $x", "bern 2 --$x", "bern 2 --method $x", "bern 2 -j $x", "info $x", "calc $x", "pi 1 \"$y\"", "info \"$y\""} {
		p := s.run("x=$(printf %050000d 0 | tr 0 x); y=$(echo $x | sed 's/x/x /g'); bigspill "+line, 2)
		if s.expectError(p, ""); p.stderr.Len() > 1500 {
			t.Errorf("%s gave a message of %d bytes", line, p.stderr.Len())
		}
	}
}

func TestTheNextRunSweepsUpAfterAKill(t *testing.T) {
	s := newSandbox(t)
	p := s.start(s.prepare("bigspill bern 1e6 -o b.txt" + spilling))
	s.awaitFile("scratch/")
	if err := p.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	s.finish(p, -1)
	s.run("bigspill bern 2 -o b.txt", 0)
	s.expectFiles("b.txt")
}

func TestProcessesShareAScratchDirectoryOnFewDescriptors(t *testing.T) {
	s := newSandbox(t)
	names := []string{"a", "b", "c"}
	var running []*process
	for _, name := range names {
		running = append(running, s.start(s.prepare("ulimit -n 256; bigspill bern 10000 -o "+name+spilling)))
		s.run("bigspill bern 2", 0) // each start sweeps the directory
	}
	for i, name := range names {
		s.finish(running[i], 0)
		s.expectSum(name, sumB10000)
	}
	s.expectFiles("a b c")
}

func TestUnusableScratchMattersOnlyOnSpilling(t *testing.T) {
	s := newSandbox(t)
	s.run("touch scratch; bigspill bern 1000", 0)
	s.expectError(s.run("bigspill bern 10000 -o b"+spilling, 1), "Scratch")
	s.expectFiles("scratch")
}

func TestFileSizeLimitIsAnError(t *testing.T) {
	s := newSandbox(t)
	s.expectError(s.run("echo earlier > b; ulimit -f 20; bigspill bern 10000 -o b", 1), "cannot write b: not enough disk space")
	s.expectError(s.run("ulimit -f 20; bigspill bern 10000 -o b"+spilling, 1), "not enough disk space")
	s.run("grep earlier b", 0)
	s.expectFiles("b")
}
