package apnum

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/numtext"
	"github.com/bigspill/bigspill/storage"
)

// The kinds of failure, for [errors.Is]. An operation stopped by the engine's
// context fails with that context's error, such as [context.Canceled].
var (
	ErrNoSpace        = storage.ErrNoSpace    // the disk is full, or would be
	ErrTooLarge       = storage.ErrTooLarge   // past a limit of the library or of a Go type
	ErrCorrupt        = storage.ErrCorrupt    // a number file is damaged or is not one
	ErrReleased       = storage.ErrReleased   // an operand was released
	ErrClosed         = storage.ErrClosed     // the engine was closed
	ErrDivisionByZero = nat.ErrDivisionByZero // also a modulus of zero
	ErrDomain         = nat.ErrDomain         // an argument that the operation is not defined for
	ErrSyntax         = numtext.ErrSyntax     // text that is malformed or ambiguous
	ErrWrongResult    = nat.ErrWrongResult    // a self-check failed: suspect the memory or the disk
)

var errTwoEngines = errors.New("the operands belong to different engines")

// require abandons the operation with ErrDomain unless ok.
func require(ok bool, problem string) {
	if !ok {
		nat.Check(fmt.Errorf("%w: %s", ErrDomain, problem))
	}
}
