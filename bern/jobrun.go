package bern

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Number returns B_k, having done whatever work the job lacks, that of missing
// shards too. Afterwards the job holds the numerator, and a second call only
// checks it. The job stays reserved for this process until [Job.Close].
func (j *Job) Number() (b apnum.Rat, err error) {
	defer j.advise(&err)
	defer step.Catch(&err)
	j.acquire()
	j.writeManifest()
	j.sweep()
	j.resume(j.dir, func(c *computation, saved *ledger.Ledger) {
		if !j.finished() {
			c.requireRoom()
			j.requireRoom(c)
		}
		shards := j.newShardSet()
		shelf := &jobShelf{ledgerShelf: newLedgerShelf(saved, &c.plan), computation: c, shards: shards}
		defer shelf.release()
		c.shelf = shelf
		c.saveTo(jobStore{saved, shards})
		b = c.number(j.options)
		_ = saved.DropResidues() // the result matters more, and the next call tries again
	})
	return b, nil
}

// Finish is [Job.Number] for a job whose shards should all be there. It fails if
// some are missing, and computes again only those that are damaged.
func (j *Job) Finish() (b apnum.Rat, err error) {
	defer step.Catch(&err)
	if missing := j.absentShards(); len(missing) > 0 && !j.finished() {
		return b, &MissingShardsError{missing}
	}
	return j.Number()
}

// resume calls work with the job's computation and the ledger in dir.
func (j *Job) resume(dir string, work func(*computation, *ledger.Ledger)) {
	c := newComputation(j.eng, j.plan.K)
	defer c.release()
	c.plan = j.plan
	saved := step.Must(ledger.Open(j.eng, dir, j.warn))
	defer func() { _ = saved.Close() }() // what it saved is durable already
	work(c, saved)
}

func (c *computation) saveTo(store step.Store) {
	c.Step = step.Root(c.Engine, step.Checkpoints{Store: store, Grain: c.plan.Grain, Interval: c.plan.Interval})
}

// numeratorName is the checkpoint of [computation.numeratorStep].
const numeratorName = "numerator"

func (j *Job) finished() bool { return step.Must(ledger.HasCheckpoint(j.files, j.dir, numeratorName)) }

// advise adds to an error what it means for the job.
func (j *Job) advise(err *error) {
	switch {
	case errors.Is(*err, apnum.ErrNoSpace):
		*err = fmt.Errorf("%w; %s keeps the work so far, so make room and run again", *err, j.dir)
	case errors.Is(*err, apnum.ErrWrongResult):
		*err = fmt.Errorf("%w; if a second run fails too, the fault was saved, so remove %s", *err, j.dir)
	}
}

// jobBytes bounds what a job directory holds beside shard files: the residues,
// the checkpoints that are in force at once, and the ledger's reserve.
func (c *computation) jobBytes() int64 {
	const numeratorCopies, reserve = 8, 4 << 20
	return numeratorCopies*(c.plan.NumeratorBits/8) + reserve
}

// requireRoom refuses a run that the job's disk cannot hold.
func (j *Job) requireRoom(c *computation) {
	free, err := j.files.FS().FreeSpace(j.dir)
	if err != nil {
		return // a real shortage still ends in an error
	}
	need := c.jobBytes() - j.files.Size(j.path(ledger.VolumesDir)) - j.files.Size(j.path(ledger.CheckpointsDir))
	// Two directories with the same room are taken to share it.
	if other, err := j.files.FreeScratch(); err == nil && max(other-free, free-other) <= free>>12 {
		need += c.diskBytes()
	}
	if free < need {
		step.Check(fmt.Errorf("%w: B_%d needs up to %s more on the disk of its job, which has %s free",
			apnum.ErrNoSpace, c.k, humanize.IBytes(uint64(need)), humanize.IBytes(uint64(free))))
	}
}
