package bern

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/zeta"
)

// Range calls visit with B_k for each k from first to last inclusive, in order.
// visit owns b, and its error ends the range and is returned.
//
// Under [MethodAuto] and [MethodZeta], neighbouring indices share most of the
// work. Each result is checked like that of [Number].
func Range(eng *apnum.Engine, first, last int64, visit func(k int64, b apnum.Rat) error, opts ...Option) (err error) {
	defer try.Catch(&err)
	requireIndex(first)
	require(first <= last, "the range from %d to %d runs backwards", first, last)
	r := sweeper{options: collect(opts), eng: eng, last: last}
	defer r.endBlock()
	watched := r.watch(eng)
	r.progress, r.unwatched = nil, true

	// The cost of B_k grows about as k².
	weight := func(k int64) float64 { return math.Pow(float64(k)+0.5, 2) }
	total := (float64(last-first) + 1) * (weight(first) + weight(last) + 4*weight(first+(last-first)/2)) / 6
	return watched.Do(apnum.Step{Stage: "range"}, func(eng *apnum.Engine) error {
		for k := first; k <= last && k >= 0; k++ {
			try.Check(visit(k, r.number(k)))
			eng.Advance(weight(k) / total)
		}
		return nil
	})
}

// A sweeper computes increasing indices in blocks. Those of a block share a prime
// bound and a sweep of the zeta function, if that pays.
type sweeper struct {
	options
	eng      *apnum.Engine
	last     int64
	blockEnd int64 // the first index past the block
	bound    uint64
	zeta     plan.Zeta
	sweep    *zeta.Sweep // nil if the block's numbers are computed one at a time
}

func (r *sweeper) number(k int64) apnum.Rat {
	if isTrivial(k) {
		return trivial(r.eng, k)
	}
	c := newComputation(r.eng, k)
	defer c.release()
	if k >= r.blockEnd {
		r.beginBlock(c)
	}
	if r.sweep == nil {
		return number(r.eng, k, r.options)
	}
	c.plan = plan.WithBound(k, c.denominatorBits(), r.bound)
	c.plan.Zeta, c.plan.GCD = r.zeta, r.crt == CRTGCD
	c.plan.Divide(c.model, 1)
	magnitude := c.assemble(c.Step, r.sweep.Next(), c.congruence(c.Step))
	defer magnitude.Release()
	c.check(magnitude)
	return c.fraction(magnitude)
}

// beginBlock plans a block that starts with c. It is short enough that the
// precision of its last number is not much too high for its first.
func (r *sweeper) beginBlock(c *computation) {
	const leastIndex, longest = 64, 2000 // smaller indices need too many terms
	r.endBlock()
	count := min(c.k/16+16, longest, (r.last-c.k)/2+1)
	r.blockEnd = c.k + 2*count
	if c.k < leastIndex || r.method == MethodMultimodular {
		return
	}
	var pays bool
	r.bound, pays = c.model.SweepBound(r.blockEnd-2, count, r.method == MethodAuto)
	if !pays {
		return
	}
	r.zeta = plan.Zeta{K: c.k}
	for k := c.k; k < r.blockEnd; k += 2 {
		d := denominator(r.eng, k)
		r.zeta = r.zeta.Cover(plan.WithBound(k, try.Must(d.BitLen()), r.bound).Zeta)
		d.Release()
	}
	r.sweep = zeta.NewSweep(c.Step, r.zeta)
}

func (r *sweeper) endBlock() {
	if r.sweep != nil {
		r.sweep.Release()
		r.sweep = nil
	}
}
