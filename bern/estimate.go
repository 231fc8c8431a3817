package bern

import (
	"fmt"
	"math"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// An Estimate says what it takes to compute B_k and write it in decimal.
type Estimate struct {
	Digits  int64         // of the numerator
	Method  string        // "multimodular", "zeta", "hybrid", or "none" if k is 0 or odd
	Modular float64       // the share of the numerator's bits that residues give
	Time    time.Duration // on all the engine's threads
	CPUTime time.Duration // on one; both stop at the longest Duration
	Memory  int64         // bytes resident at the peak
	Disk    int64         // bytes of scratch files at the peak, or more; the output is not counted
	JobDisk int64         // further bytes in the directory of a [Job], or more; shard files are not counted
}

// Plan estimates the work of [Number]. It times samples of that work, for about
// a fiftieth of the estimate and at most two seconds.
func Plan(eng *apnum.Engine, k int64, opts ...Option) (e Estimate, err error) {
	defer step.Catch(&err)
	o := collect(opts)
	if isTrivial(k) {
		return Estimate{Digits: 1, Method: "none", Memory: idleBytes}, nil
	}
	c := newComputation(eng, k)
	defer c.release()
	c.choosePlan(o, 1)
	if !o.untimed {
		c.calibrate()
	}
	return c.estimate(), nil
}

const (
	idleBytes = 16 << 20 // that a process takes without any large number

	// The most that is live at once, in lengths of the numerator. Printing and the
	// last division hold several values, and a product that leaves memory keeps the
	// transforms of both factors in files.
	mantissaCopies, transformCopies = 10, 14
	// The same for the product tree, in lengths of its root.
	treeCopies = 6
)

func (c *computation) cpuSeconds() float64 {
	return c.model.Costs(&c.plan).Total() + c.model.Printing(c.plan.NumeratorBits)
}

func (c *computation) estimate() Estimate {
	const parallelEfficiency = 0.95
	cfg, cpu := c.Config(), c.cpuSeconds()
	logMagnitude, _ := plan.LogMagnitude(c.k)
	e := Estimate{
		Digits:  int64((logMagnitude+log2(c.denominator))*math.Log10(2)+1e-9) + 1,
		Method:  "hybrid",
		Modular: c.plan.Share(),
		Time:    duration(cpu / (1 + parallelEfficiency*float64(cfg.NProcessors-1))),
		CPUTime: duration(cpu),
		Memory:  min(idleBytes+(mantissaCopies+transformCopies)*c.plan.NumeratorBits/8, max(cfg.Ramsize, idleBytes)),
		Disk:    c.diskBytes(),
		JobDisk: c.jobBytes(),
	}
	if !c.plan.UsesResidues() {
		e.Method = string(MethodZeta)
	} else if !c.plan.UsesZeta() {
		e.Method = string(MethodMultimodular)
	}
	return e
}

func duration(seconds float64) time.Duration {
	if nanoseconds := seconds * 1e9; nanoseconds < math.MaxInt64 {
		return time.Duration(nanoseconds)
	}
	return math.MaxInt64
}

// diskBytes bounds the scratch files.
func (c *computation) diskBytes() int64 {
	const granularity = 4 << 20
	cfg, words := c.Config(), c.plan.NumeratorBits/64+1
	var total int64
	shelved, tree := scratchShelfWords(&c.plan), int64(treeCopies*c.plan.Share()*float64(words))
	if live := mantissaCopies*words + shelved + tree; live > cfg.Memorythreshold || c.Crowds(max(shelved, words)) {
		total += live
	}
	if transformCopies*words > cfg.Maxblocksize {
		total += transformCopies * words
	}
	if total == 0 {
		return 0
	}
	return 8*total + granularity
}

// requireRoom refuses a run that the scratch directory cannot hold. A run that
// may well not spill is let through, and so is one whose room is unknown: a real
// shortage still ends in an error.
func (c *computation) requireRoom() {
	need := c.diskBytes()
	if need <= c.Config().Ramsize/2 {
		return
	}
	if free, err := c.Store().FreeScratch(); err == nil && free < need {
		step.Check(fmt.Errorf("%w: B_%d needs up to %s in %s, which has %s free; set Scratch to a larger disk",
			apnum.ErrNoSpace, c.k, humanize.IBytes(uint64(need)), c.Config().Scratch, humanize.IBytes(uint64(free))))
	}
}

// calibrate scales the model to this machine as it is now. All threads take part,
// as they slow each other down.
func (c *computation) calibrate() {
	const share, shortest, longest = 0.01, 2e-3, 1.0
	threads := c.Config().NProcessors
	seconds := min(share*c.cpuSeconds()/float64(threads), longest)
	if seconds < shortest {
		return
	}
	c.model.ResidueScale = c.slowdown(seconds, c.residueSample)
	c.model.ProductScale = c.slowdown(seconds, func() func() float64 { return c.productSample(seconds) })
}

// slowdown runs samples on each thread for some seconds, and returns the ratio of
// their time to the cost that they return.
func (c *computation) slowdown(seconds float64, newSample func() func() float64) float64 {
	threads := int(c.Config().NProcessors)
	times, costs := make([]float64, threads), make([]float64, threads)
	c.Each(threads, func(i int) {
		sample := newSample()
		sample() // first touch of its memory is dear
		for start := time.Now(); times[i] < seconds; times[i] = time.Since(start).Seconds() {
			costs[i] += sample()
		}
	})
	var speed float64
	for i := range threads {
		speed += costs[i] / times[i]
	}
	return float64(threads) / speed
}

func (c *computation) residueSample() func() float64 {
	const quickPrime = 1 << 33
	solver := modp.NewSolver(c.Context(), c.Config().Kernel)
	p := min(max(c.plan.PrimeBound/3*2, leastCheckPrime), quickPrime) // where the cost is centred
	return func() float64 {
		for p++; !primes.IsPrime(p) || dividesDenominator(p, c.k) || modp.IsSlow(uint64(c.k), p); p++ {
		}
		step.Must(solver.Residue(uint64(c.k), p))
		return c.model.Residue(float64(p))
	}
}

// productSample multiplies numbers like the terms of the Euler product, or
// shorter ones if those would not fit the time or the memory.
func (c *computation) productSample(seconds float64) func() float64 {
	const lengths = 5 // so that no one transform length decides
	bits := 2 * c.k
	for bits > 1<<12 && (2*lengths*c.model.Product(float64(bits)) > seconds || c.Room(bits) < int(c.Config().NProcessors)) {
		bits /= 2
	}
	turn := int64(0)
	return func() float64 {
		length := bits - bits/2*(turn%lengths)/lengths
		turn++
		x, y := c.RandomInt(length, 1), c.RandomInt(length, 2)
		product := x.Mul(y)
		defer step.Release(x, y, product)
		step.Check(product.Err())
		return c.model.Product(float64(length))
	}
}
