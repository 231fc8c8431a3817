package bern

import (
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// calibrate scales the model to this machine as it is now. All threads take part,
// as they slow each other down.
func (c *computation) calibrate() {
	const share, shortest, longest = 0.01, 2e-3, 1.0
	seconds := min(share*c.cpuSeconds()/float64(c.Config().NProcessors), longest)
	if seconds < shortest {
		return
	}
	operands := c.sampleOperands(seconds)
	defer step.Release(operands...)
	productScale := c.slowdown(seconds, c.Config().NProcessors, func() sample { return c.productSample(operands) })
	list := c.samplePrimes()
	threads, release := reserveSolvers(c.Engine, c.Config().NProcessors)
	defer release()
	c.model.ResidueScale = c.slowdown(seconds, threads, func() sample { return c.residueSample(list) })
	c.model.ProductScale = productScale
}

// A sample does its i-th piece of work, and returns the cost by the model.
type sample func(i int) float64

// slowdown runs samples on some threads for some seconds, and returns the ratio of
// their time to their cost.
func (c *computation) slowdown(seconds float64, threads int64, newSample func() sample) float64 {
	times, costs := make([]float64, threads), make([]float64, threads)
	c.Each(int(threads), func(thread int) {
		work := newSample()
		work(0) // first touch of its memory is dear
		for i, start := 0, time.Now(); times[thread] < seconds; i++ {
			costs[thread] += work(i)
			times[thread] = time.Since(start).Seconds()
		}
	})
	var speed float64
	for i := range threads {
		speed += costs[i] / times[i]
	}
	return float64(threads) / speed
}

// samplePrimes returns primes from where the cost of the residues is centred.
func (c *computation) samplePrimes() (list []uint64) {
	const quickPrime, width = 1 << 33, 4000
	from := min(max(c.plan.PrimeBound/3*2, leastCheckPrime), quickPrime)
	for p := range primes.Range(from, from+width) {
		if k := uint64(c.k); !modp.IsSlow(k, p) && (c.plan.ThinShare == 0 || modp.CanSlice(k, p)) {
			list = append(list, p)
		}
	}
	return list
}

func (c *computation) residueSample(list []uint64) sample {
	solver := c.newSolver()
	return func(i int) float64 {
		p := list[i%len(list)]
		if i%2 == 1 && p < c.plan.SquareBound {
			c.residue(solver, p, true)
			return c.model.ResidueSquared(float64(p))
		}
		c.residue(solver, p, false)
		return c.model.ResidueAt(uint64(c.k), p)
	}
}

// sampleOperands returns numbers like the terms of the Euler product, or shorter
// ones if those would not fit the time or the memory. They differ in length so
// that no one transform decides, and the longest comes first.
func (c *computation) sampleOperands(seconds float64) (list []apnum.Int) {
	const count = 5
	bits := 2 * c.k
	for bits > 1<<12 && (2*count*c.model.Product(float64(bits)) > seconds || c.FillsMemory(bits/64)) {
		bits /= 2
	}
	for i := range int64(count) {
		list = append(list, c.RandomInt(bits-bits/2*i/count, uint64(i)))
	}
	return list
}

func (c *computation) productSample(operands []apnum.Int) sample {
	return func(i int) float64 {
		x := operands[i%len(operands)]
		bits := try.Must(x.BitLen())
		square := x.MulShift(x, bits&^63)
		defer square.Release()
		try.Check(square.Err())
		return c.model.Square(float64(bits))
	}
}
