package special

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
)

const (
	mostSeconds      = 24 * 60 * 60 // that one sum or product may be estimated to take
	secondsAStep     = 2e-7         // of the bookkeeping around an operation
	secondsALimb     = 1e-9         // of a pass with a word
	productsAPower   = 100          // about how many products an exponential and a logarithm take
	negligibleEffort = 1e9          // in products of two limbs
)

// budget refuses work that takes too long: so many products of the full length, and
// so many passes over such a number.
func (c calc) budget(products, passes float64) {
	limbs := nat.LimbsFor(c.Prec)
	if l := float64(limbs + 16); products*l*l+passes*l < negligibleEffort {
		return
	}
	product := c.S.MulCost(limbs, limbs, false).Seconds * float64(c.S.Threads())
	seconds := products*(secondsAStep+product) + passes*(secondsAStep+secondsALimb*float64(limbs))
	if !(seconds <= mostSeconds) {
		try.Check(fmt.Errorf("%w: the work would take about %.2g days, and the limit is one", apnum.ErrTooLarge, seconds/mostSeconds))
	}
}

// refuse abandons work that is too far beyond the limit to be estimated.
func refuse(reason string) { try.Check(fmt.Errorf("%w: %s", apnum.ErrTooLarge, reason)) }

// affords reports whether an exact result of so many bits is worth having.
func (c calc) affords(bits float64) bool { return 2*bits <= float64(c.room) }
