package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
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

// A console is the prompt, on a pseudo-terminal.
type console struct {
	*testing.T
	*exec.Cmd
	keyboard, terminal *os.File
	screen             *bufio.Reader
}

// openConsole starts the prompt in a directory, which is its home too.
func openConsole(t *testing.T, dir string, variables ...string) console {
	c := console{T: t, Cmd: exec.CommandContext(t.Context(), "bigspill", "calc", "--scratch", dir)}
	c.keyboard, c.terminal = openTerminal(t)
	c.Dir, c.Env = dir, append(environment(dir), variables...)
	c.Stdin, c.Stdout, c.Stderr = c.terminal, c.terminal, c.terminal
	c.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true} // so that Ctrl-C is a signal
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	_ = c.keyboard.SetReadDeadline(time.Now().Add(time.Minute)) // only so that a failure ends
	c.screen = bufio.NewReader(c.keyboard)
	c.press("", "> ")
	return c
}

// press types some keys, and waits for each text in turn.
func (c console) press(keys string, texts ...string) {
	c.Helper()
	_, err := io.WriteString(c.keyboard, keys)
	for _, text := range texts {
		var seen []byte
		for b := byte(0); err == nil && !bytes.HasSuffix(seen, []byte(text)); seen = append(seen, b) {
			b, err = c.screen.ReadByte()
		}
		if err != nil {
			c.Fatalf("after %q the screen shows %q, not %q: %v", keys, seen, text, err)
		}
	}
}

// enter types a line, and waits for its answers and the next prompt.
func (c console) enter(line string, answers ...string) {
	c.Helper()
	c.press(line+"\r", append(answers, "\n> ")...)
}

// end waits for the exit, after which the terminal must echo again.
func (c console) end(status int) {
	c.Helper()
	_ = c.Wait()
	mode, err := unix.IoctlGetTermios(int(c.keyboard.Fd()), unix.TCGETS)
	if got := c.ProcessState.ExitCode(); got != status || err != nil || mode.Lflag&unix.ECHO == 0 || mode.Lflag&unix.ISIG == 0 {
		c.Errorf("the prompt ended with status %d, and left the terminal as %+v, %v", got, mode, err)
	}
}

const up, ctrlC, ctrlD = "\x1b[A", "\x03", "\x04"

func TestThePromptKeepsHistoryAndOutlivesErrors(t *testing.T) {
	dir := t.TempDir()
	c := openConsole(t, dir)
	c.enter("x = 6")
	c.enter("x = x*7; x", "\n42")
	c.enter("2+*3", "\n    ^\r\nbigspill: column 3: ")
	c.enter(up+up, "\n294")
	c.enter("help", "atanh(z)")
	c.enter("help gcd", "greatest common divisor")
	c.enter("total = 10")
	c.enter("primo\tto\t)", "\n210")
	c.press("asi\t\t", "asin(", "asinh(")
	c.press(ctrlC, "^C", "> ")
	c.enter("digits = 5", "write: digits 5")
	c.enter("digits 5; base 16; pi", "\n3.243f")
	c.enter("2^16 + 1", "\n10001")
	c.press(ctrlD)
	c.end(0)

	c = openConsole(t, dir, "TERM=xterm")
	c.enter(up, "\n65537")
	if err := c.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	c.end(130)
}

func TestCtrlCStopsOneComputation(t *testing.T) {
	dir := t.TempDir()
	for _, pipe := range []string{"in", "out"} {
		if err := syscall.Mkfifo(filepath.Join(dir, pipe), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	c := openConsole(t, dir)
	c.enter("x = 3^10000; y = sqrt(2); f(n) = if(n, f(n - 1) + f(n - 1), 1)")
	for _, endless := range []string{"x = f(100)", "sum(k, 1, 10^8, y*k)", `load("in")`, `save(1, "out")`} {
		c.press("40 + 2; "+endless+"\r", "\n42\r\n")
		c.press(ctrlC, "stopped; the variables are kept", "\n> ")
	}
	c.enter("x % 1000 + floor(1e100*y) % 10 + f(3)", "\n16")
	c.press("quit\r")
	c.end(0)
}

func TestThePromptShortensLongResults(t *testing.T) {
	dir := t.TempDir()
	whole := new(big.Int).MulRange(1, 1000).String()
	c := openConsole(t, dir)
	c.enter("1000!", "\n"+whole[:25]+"…"+strings.Repeat("0", 25)+" (2,568 digits)\r\n# full")
	c.enter("full", "\n"+whole+"\r")
	c.enter(`save(ans, "factorial.txt"); 1`, "\n1")
	c.enter("load(\"fa\t\") == 1000!", "\n1")
	c.enter("digits 2000; pi/1e9", "\n3.141592653589793238462643…", "780275901e-9 (2,000 digits)")
	c.press(ctrlD)
	c.end(0)

	// Such a terminal does its own editing, and drops the end of a long line.
	c = openConsole(t, dir, "TERM=dumb")
	c.enter(strings.Repeat("1", 5000), "cuts a line")
	c.enter("6*7", "\n42")
	c.press(ctrlD)
	c.end(0)
}
