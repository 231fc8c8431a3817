package bern

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// Number returns B_k or E_k, having done whatever work the job lacks, that of missing
// shards too. Afterwards the job holds the numerator, and a second call only
// checks it. The job stays reserved for this process until [Job.Close].
func (j *Job) Number() (b apnum.Rat, err error) {
	defer try.Catch(&err)
	require(j.Kind() != JobIrregular, "the job in %s is a search, and has no number", j.dir.Path())
	j.acquire()
	try.Check(j.dir.Repair(j.manifest))
	err = j.resume(j.held, j.dir, func(c *computation, saved *ledger.Ledger) {
		if !j.finished() {
			j.requireRoom(c)
		}
		c.shards = j.newShardSet()
		residues := &jobResidues{ledgerResidues: newLedgerResidues(saved, &c.plan), computation: c}
		defer residues.release()
		c.residues = residues
		b = c.number(j.options)
		defer b.Release()
		b = b.In(j.eng)
		try.Check(b.Err())
		_ = saved.Drop() // the result matters more, and the next call tries again
	})
	return b, err
}

// Finish is [Job.Number] for a job whose shards should all be there. It fails if
// some are missing, and computes again only those that are damaged.
func (j *Job) Finish() (b apnum.Rat, err error) {
	defer try.Catch(&err)
	j.requireShards()
	return j.Number()
}

func (j *Job) requireShards() {
	if missing := j.absentShards(); len(missing) > 0 && !j.finished() {
		try.Check(&MissingShardsError{missing})
	}
}

// Deliver calls use with b, the result of [Job.Number] or [Job.Finish], as part of the
// job. So converting it to text resumes after a crash. If scratch space comes back
// damaged, use is called again as by [apnum.Job.Run], with the number read anew.
func (j *Job) Deliver(b apnum.Rat, use func(apnum.Rat) error) (err error) {
	defer try.Catch(&err)
	j.acquire()
	first := true
	return j.held.Run(func(eng *apnum.Engine) (err error) {
		if !first {
			if b, err = j.Number(); err != nil {
				return err
			}
			defer b.Release()
		}
		first = false
		eng = eng.Step("output")
		b := b.In(eng)
		defer b.Release()
		if err := use(b); err != nil {
			return err
		}
		return eng.Forget()
	})
}

// resume calls work with the job's computation, which saves its steps in held, and
// with the ledger in dir.
func (j *Job) resume(held *apnum.Job, dir jobdir.Dir, work func(*computation, *ledger.Ledger)) error {
	return held.Run(func(eng *apnum.Engine) (err error) {
		defer try.Catch(&err)
		c := newComputation(eng, j.terms.Plan.Sequence, j.Index())
		defer c.release()
		c.plan, c.Step = j.terms.Plan, step.InJob(eng, j.terms.Plan.Grain)
		saved := try.Must(ledger.Open(dir))
		defer func() { _ = saved.Close() }() // what it saved is durable already
		work(c, saved)
		return nil
	})
}

// numeratorName is the checkpoint that supersedes all others.
const numeratorName = "numerator"

func (j *Job) finished() bool {
	if j.Kind() == JobIrregular {
		return try.Must(apnum.JobHas(j.dir, pairsName))
	}
	return try.Must(apnum.JobHas(j.dir, numeratorName))
}

// jobBytes bounds what a job directory holds beside shard files: the residues,
// the checkpoints that are in force at once, and the ledger's reserve.
func (c *computation) jobBytes() int64 {
	const numeratorCopies, reserve = 8, 4 << 20
	return numeratorCopies*(c.plan.NumeratorBits/8) + reserve
}

// requireRoom refuses a run that the scratch directories or the job's disk cannot hold.
func (j *Job) requireRoom(c *computation) {
	c.requireRoom(apnum.Estimate{Scratch: c.diskBytes(), JobDisk: c.jobBytes() + j.dir.Sub(shardsDir).Size()})
}
