//go:build unix

package editor

import (
	"os"

	"golang.org/x/sys/unix"
)

// assumeSize gives a terminal without a size, such as a serial line, the usual one.
// If that fails, there is only no editing.
func assumeSize() (restore func()) {
	fd := int(os.Stdout.Fd())
	size, err := unix.IoctlGetWinsize(fd, unix.TIOCGWINSZ)
	if err != nil || size.Col > 0 {
		return func() {}
	}
	_ = unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: 80})
	return func() { _ = unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, size) }
}
