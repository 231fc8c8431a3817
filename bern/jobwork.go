package bern

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Work writes the file of one shard, from 0 up to [Job.Shards], unless a sound one
// is there or the job is finished. Any number of processes may work at once. Each
// has a ledger of its own, from which the next worker on that shard resumes. One
// that finds its shard being worked on waits for the outcome.
func (j *Job) Work(shard int) (err error) {
	defer j.advise(&err)
	defer step.Catch(&err)
	require(j.shards > 0, "the job in %s is not cut into shards", j.dir)
	require(0 <= shard && shard < j.shards, "there is no shard %d; give 0 to %d", shard, j.shards-1)

	dir := j.path(workersDir, fmt.Sprintf("%05d", shard))
	step.Check(j.files.MakeDir(filepath.Dir(dir)))
	explain := sync.OnceFunc(func() { j.warn(fmt.Errorf("another process is working on shard %d; waiting for it", shard)) })
	lock := j.awaitLock(dir+".lock", func() bool { explain(); return true })
	defer func() { _ = lock.Close() }() // which only unlocks

	if !j.finished() && !step.Must(j.hasShard(shard)) {
		j.resume(dir, func(c *computation, saved *ledger.Ledger) { j.work(c, saved, shard, dir) })
	}
	// The lock file may go: whoever takes a lock from now on finds the shard done.
	step.Check(j.files.RemoveAll(dir))
	_ = j.files.FS().Remove(dir + ".lock")
	return nil
}

func (j *Job) work(c *computation, saved *ledger.Ledger, shard int, dir string) {
	c.saveTo(saved)
	c.costs = c.model.Costs(&c.plan)
	c.costs.Residues /= float64(j.shards)
	c.costs.Euler /= float64(j.shards)
	c.meter = j.options.meter(c.costs.Residues + c.costs.Euler)

	shelf, lo, hi := newLedgerShelf(saved, &c.plan), c.plan.UnitCuts[shard], c.plan.UnitCuts[shard+1]
	var factors []apnum.Int
	defer func() { step.Release(factors...) }()
	// They run side by side, for the reason that they do in [computation.magnitude].
	sides := []func(){
		func() { factors = c.savedFactors(saved, shard) },
		func() { c.saveResidues(shelf, lo, hi) },
	}
	c.Each(len(sides), func(i int) { sides[i]() })

	// The file is made among the worker's own, so that a crash leaves nothing elsewhere.
	file, final := j.shard(shard), j.shard(shard).Path
	file.Path = filepath.Join(dir, shardName(shard))
	step.Check(file.Write(func(visit ledger.ResidueVisitor) error { return shelf.visitAll(lo, hi, visit) }, factors))
	step.Check(j.files.MakeDir(filepath.Dir(final)))
	step.Check(ledger.MarkFull(j.files.FS().Rename(file.Path, final)))
	_ = j.files.FS().SyncDir(filepath.Dir(final)) // at worst the shard is computed again
	c.meter.Finish()
}

// savedFactors returns a shard's Euler factors in the form of their checkpoint, or nil if the plan has none.
func (c *computation) savedFactors(saved *ledger.Ledger, shard int) (factors []apnum.Int) {
	if !c.plan.UsesZeta() {
		return nil
	}
	c.meter.Run(c.numeratorStep(), "euler", c.costs.Euler, func(s step.Step) {
		f := c.eulerShard(s, shard)
		f.Product.Release()
		f.Sum.Release()
	})
	if factors = step.Must(saved.Load(fmt.Sprint(eulerPrefix, shard))); factors == nil {
		step.Check(errLostWork)
	}
	return factors
}

// saveResidues computes the units from lo up to hi that the shelf's ledger lacks.
func (c *computation) saveResidues(shelf ledgerShelf, lo, hi int64) {
	if !c.plan.UsesResidues() {
		return
	}
	c.meter.Run(c.numeratorStep(), "residues", c.costs.Residues, func(s step.Step) {
		step.Check(shelf.ledger.EachUnit(shelf.fresh(func(int64, []uint64) error { return nil })))
		(&residueSource{c, shelf}).fill(s, lo, hi)
		step.Check(shelf.ledger.PauseResidues())
	})
}

var errLostWork = fmt.Errorf("%w: part of the shard was damaged as it was being made; run it again", apnum.ErrCorrupt)

// visitAll visits the units from lo up to hi once each, or fails.
func (s ledgerShelf) visitAll(lo, hi int64, visit ledger.ResidueVisitor) error {
	clear(s.present)
	if err := s.ledger.EachUnit(s.fresh(visit)); err != nil {
		return err
	}
	if slices.Contains(s.present[lo:hi], false) {
		return errLostWork
	}
	return nil
}
