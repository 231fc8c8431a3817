package product

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/storage"
)

// require refuses a product of that many bits if it could not be stored.
func require(eng *apnum.Engine, bits float64) error {
	// The last multiplication needs its factors as well as its result.
	const copies, alwaysTried = 2, 1 << 20
	words := bits / 64
	if words <= float64(max(eng.Config().Memorythreshold, alwaysTried)) {
		return nil
	}
	if words > storage.MaxWords {
		return fmt.Errorf("%w: the product would have %.3g bits or more, and the limit is 2^60", apnum.ErrTooLarge, bits)
	}
	if free, err := eng.Store().FreeScratch(); err == nil && copies*8*words > float64(free) {
		return fmt.Errorf("%w: the product would take %s, and at least twice that to compute; the scratch directory has %s free",
			apnum.ErrNoSpace, humanize.IBytes(uint64(8*words)), humanize.IBytes(uint64(free)))
	}
	return nil
}

// checked ends a chain of operations.
func checked[T interface{ Err() error }](x T) (T, error) { return x, x.Err() }

// failedInt returns err both ways, so that the result cannot pass for a number.
func failedInt(eng *apnum.Engine, err error) (apnum.Int, error) { return eng.FailedInt(err), err }

func failedRat(eng *apnum.Engine, err error) (apnum.Rat, error) { return eng.FailedInt(err).Rat(), err }
