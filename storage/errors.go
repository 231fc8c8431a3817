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

// A scratchFailure says that an error concerns scratch space, and what the user can do.
type scratchFailure struct{ cause error }

func (f scratchFailure) Unwrap() error { return f.cause }

func (f scratchFailure) Error() string {
	remedy := "free some room or set Scratch to another directory"
	switch {
	case errors.Is(f.cause, ErrCorrupt):
		remedy = "the disk is failing or something else writes there, so set Scratch to another disk"
	case errors.Is(f.cause, syscall.EINVAL): // as from a file system that wants direct transfers in units over 4 KiB
		remedy = "turn Directio off if it is on, or set Scratch to another directory"
	}
	return fmt.Sprintf("scratch space: %v; %s", f.cause, remedy)
}

func scratchError(err error) error {
	if _, said := errors.AsType[scratchFailure](err); err == nil || said {
		return err
	}
	return scratchFailure{classify(err)}
}
