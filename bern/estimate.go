package bern

import (
	"math"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// An Estimate says what it takes to compute B_k or E_k and write it in decimal.
type Estimate struct {
	Digits  int64         // of the numerator
	Method  string        // "multimodular", "zeta", "hybrid", or "none" if k is 0 or odd
	Modular float64       // the share of the numerator's bits that residues give
	Time    time.Duration // on all the engine's threads
	CPUTime time.Duration // on one; both stop at the longest Duration
	Memory  int64         // bytes resident at the peak
	Disk    int64         // bytes of scratch files at the peak, or more; the output is not counted
	Traffic int64         // bytes read from the scratch files and written to them
	JobDisk int64         // further bytes in the directory of a [Job], or more; shard files are not counted
}

// Plan estimates the work of [Number]. It times samples of that work, for about
// a fiftieth of the estimate and at most two seconds.
func Plan(eng *apnum.Engine, k int64, opts ...Option) (e Estimate, err error) {
	defer try.Catch(&err)
	o := collect(opts)
	if isTrivial(k) {
		return Estimate{Digits: 1, Method: "none", Memory: idleBytes}, nil
	}
	c := newComputation(eng, o.sequence, k)
	defer c.release()
	c.choosePlan(o, 1)
	if !o.untimed {
		c.calibrate()
	}
	return c.estimate(), nil
}

const (
	idleBytes = 20 << 20 // that a process takes without any large number

	// The most that is live at once, in lengths of the numerator. Printing and the
	// last division hold several values, and a product that leaves memory keeps the
	// transforms of both factors in files.
	mantissaCopies, transformCopies = 7, 9
	// The same for the product tree, in lengths of its root.
	treeCopies = 6
)

func (c *computation) cpuSeconds() float64 {
	return c.cost(c.model.Timed())
}

func (c *computation) cost(m *plan.Model) float64 {
	return m.Costs(&c.plan).Total() + m.Printing(c.plan.NumeratorBits)
}

func (c *computation) estimate() Estimate {
	cfg, cpu := c.Config(), c.cpuSeconds()
	logMagnitude, _ := c.sequence.LogMagnitude(c.k)
	e := Estimate{
		Digits:  int64((logMagnitude+log2(c.denominator))*math.Log10(2)+1e-9) + 1,
		Method:  "hybrid",
		Modular: c.plan.Share(),
		Time:    c.WallTime(cpu),
		CPUTime: step.Duration(cpu),
		Memory:  min(idleBytes+(mantissaCopies+transformCopies+treeCopies)*c.plan.NumeratorBits/8, max(cfg.Ramsize, idleBytes)),
		Disk:    c.diskBytes(),
		Traffic: int64(min(c.cost(c.model.InBytes()), math.MaxInt64/2)),
		JobDisk: c.jobBytes(),
	}
	if !c.plan.UsesResidues() {
		e.Method = string(MethodZeta)
	} else if !c.plan.UsesZeta() {
		e.Method = string(MethodMultimodular)
	}
	return e
}

// diskBytes bounds the scratch files.
func (c *computation) diskBytes() int64 {
	const granularity = 4 << 20
	cfg, words := c.Config(), c.plan.NumeratorBits/64+1
	var total int64
	residues, tree := scratchResidueWords(&c.plan), int64(treeCopies*c.plan.Share()*float64(words))
	if live := mantissaCopies*words + residues + tree; live > cfg.Memorythreshold || c.FillsMemory(max(residues, words)) {
		total += live
	}
	if c.EstimateMul(float64(c.plan.NumeratorBits), float64(c.plan.NumeratorBits)).Traffic > 0 {
		total += transformCopies * words
	}
	if total == 0 {
		return 0
	}
	return 8*total + granularity
}

func (c *computation) requireRoom(need apnum.Estimate) {
	if need.Scratch > 0 || need.JobDisk > 0 {
		try.Check(c.RequireRoom(c.name(), need))
	}
}
