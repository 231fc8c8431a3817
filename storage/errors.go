package storage

import (
	"errors"
	"fmt"
	"syscall"
)

// Errors that callers can tell apart with [errors.Is].
var (
	ErrNoSpace  = errors.New("not enough disk space")
	ErrTooLarge = errors.New("number too large")
	ErrCorrupt  = errors.New("corrupt file")
	ErrKept     = errors.New("the finished result is kept")
	ErrReleased = errors.New("value used after its release")
	ErrClosed   = errors.New("engine is closed")
)

// classify marks the operating system's ways of saying that a disk is full.
func classify(err error) error {
	if err != nil && isDiskFull(err) && !errors.Is(err, ErrNoSpace) {
		return fmt.Errorf("%w: %w", ErrNoSpace, err)
	}
	return err
}

// scratchError says that err concerns scratch space, and what the user can do.
func scratchError(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, syscall.EINVAL) { // as from a file system that wants direct transfers in units over 4 KiB
		return fmt.Errorf("scratch space: %w; turn Directio off if it is on, or set Scratch to another directory", err)
	}
	return fmt.Errorf("scratch space: %w; free some room or set Scratch to another directory", classify(err))
}
