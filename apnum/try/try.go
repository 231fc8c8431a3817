package try

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// A failure is an error on its way up to Catch.
type failure struct{ err error }

// Check abandons the work if err is not nil.
func Check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Must returns value, or abandons the work if err is not nil.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Catch, when deferred, sets *err to the error that abandoned the work. A panic
// with an error of any other origin, such as an index out of range, is a bug, and
// becomes an error that says where it arose. Other panics go on.
func Catch(err *error) {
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
