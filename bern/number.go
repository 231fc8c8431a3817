package bern

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// maxIndex keeps the primes within the reach of package modp. The numerator
// there has four terabytes.
const maxIndex = 1 << 40

// Number returns B_k. It refuses at the start, with [apnum.ErrNoSpace], a run
// that would not fit in the scratch directory.
func Number(eng *apnum.Engine, k int64, opts ...Option) (b apnum.Rat, err error) {
	defer try.Catch(&err)
	return number(eng, k, collect(opts)), nil
}

func number(eng *apnum.Engine, k int64, o options) apnum.Rat {
	if isTrivial(k) {
		return trivial(eng, o.sequence, k)
	}
	c := newComputation(eng, o.sequence, k)
	defer c.release()
	c.choosePlan(o, 1)
	c.requireRoom(apnum.Estimate{Scratch: c.diskBytes()})
	return c.number(o)
}

// isTrivial reports whether k is 0 or odd. It refuses a negative k.
func isTrivial(k int64) bool {
	requireIndex(k)
	return k == 0 || k%2 == 1
}

func trivial(eng *apnum.Engine, sequence plan.Sequence, k int64) apnum.Rat {
	num, den := int64(0), int64(1)
	switch {
	case k == 0:
		num = 1
	case k == 1 && sequence == plan.Bernoulli:
		num, den = -1, 2
	}
	b := eng.CoprimeRat(eng.Int(num), eng.Int(den))
	try.Check(b.Err())
	return b
}

// A computation is the work on one B_k or E_k, for even k ≥ 2.
type computation struct {
	step.Step
	sequence    plan.Sequence
	k           int64
	denominator apnum.Int
	model       *plan.Model
	plan        plan.Plan
	costs       plan.Costs    // zero if nobody is watching
	sliced      *atomic.Int64 // see [modp.Solver.SliceAll]

	// A job supplies these.
	residues residueStore
	shards   *shardSet
}

func newComputation(eng *apnum.Engine, sequence plan.Sequence, k int64) *computation {
	if k > maxIndex {
		try.Check(fmt.Errorf("%w: exact values stop at the index 2^40; ask for leading digits or a residue", apnum.ErrTooLarge))
	}
	c := &computation{Step: step.Root(eng), sequence: sequence, k: k, denominator: eng.Int(1), model: sequence.NewModel(eng.Config()).PriceDisk(eng)}
	if sequence == plan.Bernoulli {
		c.denominator = denominator(eng, k)
	}
	return c
}

func (c *computation) release() { c.denominator.Release() }

func (c *computation) name() string { return c.sequence.Name(c.k) }

func (c *computation) isNegative() bool { return c.sequence.IsNegative(c.k) }

// denominatorBits also bounds the logarithm of the product of the primes that give no residue.
func (c *computation) denominatorBits() int64 { return try.Must(c.denominator.BitLen()) }

func (c *computation) choosePlan(o options, shards int) {
	switch o.method {
	case MethodMultimodular:
		c.plan = c.model.WithShare(c.k, c.denominatorBits(), 1)
	case MethodZeta:
		c.plan = c.sequence.WithShare(c.k, c.denominatorBits(), 0)
	default:
		c.plan = c.model.Cheapest(c.k, c.denominatorBits())
	}
	c.plan.GCD = o.crt == CRTGCD
	c.plan.Divide(c.model, shards)
}

// watched returns the root step as the options would watch it, and fills in the
// costs of the stages if anyone does.
func (c *computation) watched(o options) step.Step {
	s := c.Step
	if s.Engine = o.watch(s.Engine); s.Tracks(math.MaxInt64) && !o.unwatched {
		c.model = c.model.Timed()
		c.costs = c.model.Costs(&c.plan)
	}
	return s
}

// number carries out the plan.
func (c *computation) number(o options) apnum.Rat {
	var magnitude apnum.Int
	s := c.watched(o).Sub(numeratorName)
	s.Stage("", c.costs.Total(), func(s step.Step) {
		saved := s.Load()
		if saved != nil {
			magnitude = saved[0]
			s.Skip(1 - c.costs.Check/c.costs.Total())
		} else {
			magnitude = c.magnitude(s)
		}
		s.Stage("check", c.costs.Check, func(step.Step) { c.check(magnitude) })
		if saved == nil {
			s.Save(magnitude)
		}
	})
	defer magnitude.Release()
	return c.fraction(magnitude)
}

// fraction gives the numerator its sign and denominator, which share no factor.
func (c *computation) fraction(magnitude apnum.Int) apnum.Rat {
	if c.isNegative() {
		magnitude = magnitude.Neg()
		defer magnitude.Release()
	}
	b := c.CoprimeRat(magnitude, c.denominator)
	try.Check(b.Err())
	return b
}
