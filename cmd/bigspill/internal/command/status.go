package command

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// The exit statuses.
const (
	statusDone        = 0
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
)

// A usageError is a fault in the command line or in the input that it names.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// inputFaults are the library's errors that only the user's input can cause.
var inputFaults = []error{
	config.ErrInvalid, bern.ErrWrongJob, apnum.ErrSyntax, apnum.ErrCorrupt, apnum.ErrDomain, apnum.ErrDivisionByZero, apnum.ErrTooLarge,
}

func statusOf(err error) int {
	if _, ok := errors.AsType[usageError](err); ok {
		return statusUsage
	}
	if errors.Is(err, storage.ErrScratchDamaged) {
		return statusFailed
	}
	for _, fault := range inputFaults {
		if errors.Is(err, fault) {
			return statusUsage
		}
	}
	return statusFailed
}

// conclude tells the user what went wrong, if anything, and returns the exit status.
func (s *session) conclude(err error) int {
	s.meter.Hide()
	switch {
	case err == nil:
		return statusDone
	case errors.Is(s.ctx.Err(), context.Canceled):
		s.notef("interrupted; %s", *s.resumption.Load())
		return statusInterrupted
	case isClosedPipe(err):
		return statusFailed // the reader, such as head, has what it wanted
	}
	s.notef("%v", err)
	return statusOf(err)
}

// resumeBy sets the advice that follows an interruption.
func (s *session) resumeBy(advice string) { s.resumption.Store(&advice) }

// notef writes one line to standard error.
func (s *session) notef(format string, args ...any) {
	line := strings.NewReplacer("\n", "; ", "\r", " ").Replace(fmt.Sprintf(format, args...))
	_, _ = fmt.Fprintln(s.stderr, "bigspill:", abridge(line)) // there is nowhere else to complain
}
