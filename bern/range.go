package bern

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

// Range calls visit with B_k for each k from first to last inclusive, in order.
// visit owns b, and its error ends the range and is returned.
//
// Under [MethodAuto] and [MethodZeta], the numbers come from [apnum.Engine.Bernoulli],
// unless they are too few or too long for their shared work to pay. Each is checked like
// that of [Number].
func Range(eng *apnum.Engine, first, last int64, visit func(k int64, b apnum.Rat) error, opts ...Option) (err error) {
	defer try.Catch(&err)
	eachBatch(eng, first, last, collect(opts), func(batch []entry) {
		for i := range batch {
			b := batch[i].b
			batch[i].b = apnum.Rat{}
			try.Check(visit(batch[i].k, b))
		}
	})
	return nil
}

// An entry is one row of a table.
type entry struct {
	k       int64
	b       apnum.Rat
	checked bool
}

// batchBits returns the length of the numbers in a batch. Their text is on the Go heap.
func batchBits(eng *apnum.Engine) float64 {
	return float64(1<<20 + min(eng.Config().Ramsize/64, 1<<24))
}

// roughBits returns about the length of B_k.
func roughBits(k int64) float64 {
	const perRow = 1000
	if isTrivial(k) {
		return perRow
	}
	return perRow + float64(k)*max(math.Log2(float64(k)/(2*math.Pi*math.E)), 0)
}

// eachBatch visits the checked rows from first to last, a batch at a time, and then releases them.
func eachBatch(eng *apnum.Engine, first, last int64, o options, visit func([]entry)) {
	requireRange(first, last)
	watched := o.watch(eng)
	o.progress, o.unwatched = nil, true
	// The cost of B_k grows about as k².
	weight := func(k int64) float64 { return math.Pow(float64(k)+0.5, 2) }
	total := (float64(last-first) + 1) * (weight(first) + weight(last) + 4*weight(first+(last-first)/2)) / 6

	try.Check(watched.Do(apnum.Step{Stage: "range"}, func(watched *apnum.Engine) error {
		var batch []entry
		var bits, work float64
		release := func() {
			for _, e := range batch {
				e.b.Release()
			}
			batch, bits, work = batch[:0], 0, 0
		}
		defer release()
		eachEntry(eng, first, last, o, func(e entry) {
			batch, bits, work = append(batch, e), bits+roughBits(e.k), work+weight(e.k)
			if bits >= batchBits(eng) || e.k == last {
				inLanes(eng, len(batch), len(batch), func(i int) { batch[i].check(eng) })
				visit(batch)
				watched.Advance(work / total)
				release()
			}
		})
		return nil
	}))
}

func eachEntry(eng *apnum.Engine, first, last int64, o options, visit func(entry)) {
	const stretch = 1 << 13 // of indices, after which the method is chosen again
	for k := first; k <= last && k >= 0; k++ {
		if o.method == MethodMultimodular || !tablePays(eng, k, last) {
			visit(entry{k, number(eng, k, o), true})
			continue
		}
		end := min(k+stretch-1, last)
		for k, b := range eng.Bernoulli(k, end) {
			try.Check(b.Err())
			visit(entry{k, b, isTrivial(k)})
		}
		k = end
	}
}

// tablePays reports whether enough numbers from B_k on are wanted, and fit in memory
// together. Setting a table up costs as much as 3 numbers at k = 10^4, and 20 at 10^6.
func tablePays(eng *apnum.Engine, k, last int64) bool {
	fitting := float64(eng.Config().Memorythreshold) / 2 * 64 / roughBits(k&^1)
	return min(float64(last-k)/2, fitting) > 1+math.Sqrt(float64(k))/50
}

func (e *entry) check(eng *apnum.Engine) {
	if e.checked {
		return
	}
	c := newComputation(eng, plan.Bernoulli, e.k)
	defer c.release()
	num, den := e.b.Num(), e.b.Denom()
	magnitude := num.Abs()
	defer num.Release()
	defer magnitude.Release()
	if try.Must(den.Cmp(c.denominator)) != 0 || (try.Must(num.Sign()) < 0) != c.isNegative() {
		c.failCheck("its sign or denominator is wrong")
	}
	c.check(magnitude)
}
