package product

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
)

// require refuses a product of that many bits if it could not be stored.
func require(eng *apnum.Engine, bits float64) error {
	if err := eng.Require(bits); err != nil {
		return err
	}
	// The last multiplication holds its factors too and, beyond memory, their transforms.
	held := 2.0
	if bits/8 > float64(eng.Config().Ramsize) {
		held = 5
	}
	if err := eng.Require(held * bits); err != nil {
		return fmt.Errorf("%w (counting the work of its last multiplication)", err)
	}
	return nil
}

// checked ends a chain of operations.
func checked[T interface{ Err() error }](x T) (T, error) { return x, x.Err() }

// failedInt returns err both ways, so that the result cannot pass for a number.
func failedInt(eng *apnum.Engine, err error) (apnum.Int, error) { return eng.FailedInt(err), err }

func failedRat(eng *apnum.Engine, err error) (apnum.Rat, error) { return eng.FailedInt(err).Rat(), err }
