package nat

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/ntt"
)

// Errors of arithmetic.
var (
	ErrDivisionByZero = errors.New("division by zero")
	ErrDomain         = errors.New("outside the function's domain")
	ErrWrongResult    = ntt.ErrWrongResult
)

// Check is [try.Check]: the failure goes up to [Machine.Run].
func Check(err error) { try.Check(err) }

// Must is [try.Must].
func Must[T any](value T, err error) T { return try.Must(value, err) }

// assert guards a bound that the comments prove.
func assert(holds bool, bound string) {
	if !holds {
		Check(fmt.Errorf("%w: %s; suspect the memory or the disk", ErrWrongResult, bound))
	}
}
