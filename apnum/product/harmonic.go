package product

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum"
)

// Harmonic returns 1 + 1/2 + … + 1/n, which is 0 for n = 0.
func Harmonic(eng *apnum.Engine, n uint64) (apnum.Rat, error) {
	if n > math.MaxInt64 {
		return failedRat(eng, fmt.Errorf("%w: a sum has fewer than 2^63 terms", apnum.ErrTooLarge))
	}
	// Its denominator is nearly the least common multiple of 1 to n, which is about e^n.
	if err := require(eng, 2*float64(n)/math.Ln2); err != nil {
		return failedRat(eng, err)
	}
	return checked(eng.SumTo(apnum.Series{B: apnum.Poly(0, 1), From: 1}, int64(n)))
}
