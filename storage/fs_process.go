package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"github.com/zeebo/xxh3"
)

// A process is named so that no other, at any time or place, has the same name.
type process struct {
	machine uint64
	id      int
	start   uint64 // in clock ticks since boot, or 0 if the system does not say
}

const processFormat = "%x-%d-%d"

func (p process) String() string { return fmt.Sprintf(processFormat, p.machine, p.id, p.start) }

func thisProcess() process {
	start, _ := processState(os.Getpid())
	return process{thisMachine(), os.Getpid(), start}
}

// thisMachine names the set of processes whose IDs mean to us what they do to them.
func thisMachine() uint64 {
	host, _ := os.Hostname()
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	container, _ := os.Readlink("/proc/self/ns/pid")
	return xxh3.HashString(host + string(boot) + container)
}

func (p process) isRunning() bool {
	if start, zombie := processState(p.id); start != 0 {
		return start == p.start && !zombie
	}
	found, err := os.FindProcess(p.id)
	if err != nil {
		return errors.Is(err, fs.ErrPermission)
	}
	defer func() { _ = found.Release() }() // which only closes a handle
	return !errors.Is(found.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// processState reads Linux's /proc, and returns zeros if it cannot. It asks about the
// first thread, since QEMU makes up a start for the process that differs from thread to thread.
func processState(id int) (start uint64, zombie bool) {
	const stateField, startField = 0, 19 // after the command's name
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/stat", id))
	fields := strings.Fields(string(text[strings.LastIndex(string(text), ")")+1:]))
	if len(fields) <= startField {
		return 0, false
	}
	_, _ = fmt.Sscan(fields[startField], &start)
	return start, fields[stateField] == "Z"
}
