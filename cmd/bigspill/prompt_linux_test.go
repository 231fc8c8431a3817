package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// openTerminal returns the two ends of a pseudo-terminal.
func openTerminal(t *testing.T) (keyboard, terminal *os.File) {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		t.Skip(err)
	}
	keyboard = os.NewFile(uintptr(fd), "keyboard")
	t.Cleanup(func() { _ = keyboard.Close() })
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	if err == nil {
		err = unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0)
	}
	if err == nil {
		terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	}
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _ = terminal.Close() })
	return keyboard, terminal
}

func TestThePromptKeepsHistoryAndOutlivesErrors(t *testing.T) {
	keyboard, terminal := openTerminal(t)
	run := exec.CommandContext(t.Context(), "bigspill", "calc", "--scratch", t.TempDir())
	run.Stdin, run.Stdout, run.Stderr = terminal, terminal, terminal
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	_ = keyboard.SetReadDeadline(time.Now().Add(time.Minute)) // only so that a failure ends
	screen := bufio.NewReader(keyboard)
	const up, ctrlD = "\x1b[A", "\x04"
	for _, turn := range [][2]string{
		{"", "> "},
		{"x = 6\r", "\n> "},
		{"x = x*7; x\r", "\n42\r\n> "},
		{"2+*3\r", "\n    ^\r\nbigspill: column 3: "},
		{"", "\n> "},
		{up + up + "\r", "\n294\r\n> "},
		{"help\r", "atanh(z)"},
		{"", "\n> "},
		{ctrlD, "\n"},
	} {
		_, err := io.WriteString(keyboard, turn[0])
		var seen []byte
		for b := byte(0); err == nil && !strings.HasSuffix(string(seen), turn[1]); seen = append(seen, b) {
			b, err = screen.ReadByte()
		}
		if err != nil {
			t.Fatalf("after %q the screen shows %q, not %q: %v", turn[0], seen, turn[1], err)
		}
	}
	if err := run.Wait(); err != nil {
		t.Error(err)
	}
}
