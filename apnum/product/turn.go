package product

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/workers"
)

// inTurn computes a product of about so many factors. Sieves, leaves and packed
// chains are on the Go heap, so only a few callers may have long ones at once.
// Calls must not nest.
func (r *request) inTurn(factors uint64, compute func() apnum.Int) apnum.Int {
	const leastFactors = 1 << 12
	if factors >= leastFactors {
		turn, err := workers.GateOf(r.eng.Context()).Enter(r.eng.Context())
		if err != nil {
			return r.eng.FailedInt(err)
		}
		defer turn.Release()
	}
	return compute()
}
