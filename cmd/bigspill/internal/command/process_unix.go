//go:build unix

package command

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
)

// peakResident returns the most bytes that this process has had in memory.
func peakResident() int64 {
	// On Linux getrusage also counts what the parent held when it forked.
	status, _ := os.ReadFile("/proc/self/status")
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	if _, err := fmt.Sscan(line, &kibibytes); err == nil {
		return kibibytes << 10
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail for this process
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
