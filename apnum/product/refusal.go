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
	if err := eng.Require(2 * bits); err != nil {
		return fmt.Errorf("%w (counting the two factors of its last multiplication)", err)
	}
	return nil
}

// checked ends a chain of operations.
func checked[T interface{ Err() error }](x T) (T, error) { return x, x.Err() }

// failedInt returns err both ways, so that the result cannot pass for a number.
func failedInt(eng *apnum.Engine, err error) (apnum.Int, error) { return eng.FailedInt(err), err }

func failedRat(eng *apnum.Engine, err error) (apnum.Rat, error) { return eng.FailedInt(err).Rat(), err }
