package nat

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Errors of arithmetic.
var (
	ErrDivisionByZero = errors.New("division by zero")
	ErrDomain         = errors.New("outside the function's domain")
	ErrWrongResult    = errors.New("a result failed its check")
)

// A failure is an error on its way up to Machine.Run.
type failure struct{ err error }

// Check abandons the operation if err is not nil.
func Check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Must returns value, or abandons the operation if err is not nil.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// catch, when deferred, turns a failure or a bug of ours into *err.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case failure:
		*err = cause.err
	case error:
		*err = fmt.Errorf("internal error at %s: %w; please report it", panicSite(), cause)
	default:
		panic(cause)
	}
}

// panicSite names the innermost calls of the panic being recovered.
func panicSite() string {
	var calls [16]uintptr
	var sites []string
	frames := runtime.CallersFrames(calls[:runtime.Callers(3, calls[:])])
	for more := true; more && len(sites) < 4; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			sites = append(sites, fmt.Sprint(path.Base(frame.File), ":", frame.Line))
		}
	}
	return strings.Join(sites, " < ")
}

// assert guards a bound that the comments prove.
func assert(holds bool, bound string) {
	if !holds {
		Check(fmt.Errorf("%w: %s; suspect the memory or the disk", ErrWrongResult, bound))
	}
}
