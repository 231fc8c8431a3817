package bern

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// Work writes the file of one shard, from 0 up to [Job.Shards], unless a sound one
// is there or the job is finished. Any number of processes may work at once. Each
// has a directory of its own, from which the next worker on that shard resumes. One
// that finds its shard being worked on waits for the outcome.
func (j *Job) Work(shard int) (err error) {
	defer try.Catch(&err)
	require(j.Shards() > 0, "the job in %s is not cut into shards", j.dir.Path())
	require(0 <= shard && shard < j.Shards(), "there is no shard %d; give 0 to %d", shard, j.Shards()-1)

	workers, name := j.dir.Sub(workersDir), fmt.Sprintf("%05d", shard)
	try.Check(workers.Make())
	explain := sync.OnceFunc(func() { j.dir.Warn(fmt.Errorf("another process is working on shard %d; waiting for it", shard)) })
	lock := try.Must(workers.Await(j.eng.Context(), name+".lock", func() bool { explain(); return true }))
	defer func() { _ = lock.Close() }() // which only unlocks

	dir := workers.Sub(name)
	if !j.finished() && !try.Must(j.hasShard(shard)) {
		held := try.Must(j.eng.AttachJob(dir, io.NopCloser(nil), j.interval()))
		defer func() { _ = held.Close() }() // which has no lock to close
		if j.Kind() == JobIrregular {
			try.Check(held.Run(func(eng *apnum.Engine) error { return j.searchShard(eng, shard, dir) }))
		} else {
			try.Check(j.resume(held, dir, func(c *computation, saved *ledger.Ledger) { j.work(c, saved, shard, dir) }))
		}
	}
	// The lock file may go: whoever takes a lock from now on finds the shard done.
	try.Check(dir.Remove())
	_ = workers.Sub(name + ".lock").Remove()
	return nil
}

func (j *Job) work(c *computation, saved *ledger.Ledger, shard int, dir jobdir.Dir) {
	s := c.watched(j.options).Sub(numeratorName)
	c.costs.Residues /= float64(j.Shards())
	c.costs.Euler /= float64(j.Shards())

	residues, lo, hi := newLedgerResidues(saved, &c.plan), c.plan.UnitCuts[shard], c.plan.UnitCuts[shard+1]
	var factors []apnum.Int
	defer func() { step.Release(factors...) }()
	s.Stage("", c.costs.Residues+c.costs.Euler, func(s step.Step) {
		// They run side by side, for the reason that they do in [computation.magnitude].
		sides := []func(){
			func() { factors = c.savedFactors(s, shard) },
			func() { c.saveResidues(s, residues, lo, hi) },
		}
		s.Each(len(sides), func(i int) { sides[i]() })
	})
	j.writeShard(shard, dir, func(visit ledger.ResidueVisitor) error { return residues.visitAll(c.Context(), lo, hi, visit) }, factors)
}

// writeShard makes the file in the worker's own directory, so that a crash leaves nothing elsewhere.
func (j *Job) writeShard(shard int, dir jobdir.Dir, eachUnit func(ledger.ResidueVisitor) error, numbers []apnum.Int) {
	file, final := j.shard(shard), j.shard(shard)
	file.Dir = dir
	try.Check(file.Write(eachUnit, numbers))
	try.Check(final.Dir.Make())
	try.Check(jobdir.MarkFull(dir.FS().Rename(file.Path(), final.Path())))
	final.Dir.Sync()
}

// savedFactors returns a shard's Euler factors in the form of their checkpoint, or nil if the plan has none.
func (c *computation) savedFactors(s step.Step, shard int) (factors []apnum.Int) {
	if !c.plan.UsesZeta() {
		return nil
	}
	s.Stage("euler", c.costs.Euler, func(s step.Step) {
		f := c.eulerShard(s, shard)
		f.Product.Release()
		f.Sum.Release()
	})
	if factors = eulerStep(s, shard).Load(); factors == nil {
		try.Check(errLostWork)
	}
	return factors
}

// saveResidues computes the units from lo up to hi that the ledger lacks.
func (c *computation) saveResidues(s step.Step, residues ledgerResidues, lo, hi int64) {
	if !c.plan.UsesResidues() {
		return
	}
	s.Stage("residues", c.costs.Residues, func(s step.Step) {
		try.Check(residues.ledger.EachUnit(s.Context(), residues.fresh(func(int64, []uint64) error { return nil })))
		(&residueSource{c, residues}).fill(s, lo, hi)
		try.Check(residues.ledger.Close())
	})
}

var errLostWork = fmt.Errorf("%w: part of the shard was damaged as it was being made", apnum.ErrCorrupt)

// visitAll visits the units from lo up to hi once each, or fails.
func (s ledgerResidues) visitAll(ctx context.Context, lo, hi int64, visit ledger.ResidueVisitor) error {
	clear(s.present)
	if err := s.ledger.EachUnit(ctx, s.fresh(visit)); err != nil {
		return err
	}
	if slices.Contains(s.present[lo:hi], false) {
		return errLostWork
	}
	return nil
}
