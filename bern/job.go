package bern

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// Errors about job directories, for [errors.Is]. They are those of package apnum.
var (
	ErrWrongJob = apnum.ErrWrongJob // it holds another job, or something else
	ErrJobInUse = apnum.ErrJobInUse
)

// What a job directory holds, beside the ledger and the files of any job.
const (
	shardsDir  = "shards"
	workersDir = "workers"
)

const mostShards = 1 << 16

// A Job is the computation of one B_k, kept in a directory so that it survives a
// crash and can be shared out among machines. Any engine can resume it, whatever
// its settings. Its methods must not be called concurrently.
type Job struct {
	eng      *apnum.Engine
	dir      jobdir.Dir
	options  options
	manifest jobdir.Manifest
	terms    jobTerms
	held     *apnum.Job // nil unless this process has the job to itself
}

// jobTerms are what the manifest says. They never change.
type jobTerms struct {
	Method Method    `json:"method"`
	Shards int       `json:"shards"`
	Plan   plan.Plan `json:"plan"`
}

func (t jobTerms) manifest() jobdir.Manifest {
	return jobdir.Manifest{Version: jobdir.BernoulliVersion, Terms: try.Must(json.Marshal(t))}
}

// CreateJob returns the job for B_k in dir, and starts one if dir is empty or does
// not exist. k must be even and positive. The work is cut into that many shards
// for [Job.Work]. With 0 shards, a new job has none and an earlier one may have any.
// An earlier job keeps its own method. The caller must close the job.
func CreateJob(eng *apnum.Engine, dir string, k int64, shards int, opts ...Option) (_ *Job, err error) {
	defer try.Catch(&err)
	j := newJob(eng, dir, opts)
	require(!isTrivial(k), "B_%d is known without any work, so it takes no job", k)
	require(0 <= shards && shards <= mostShards, "a job has at most %d shards, not %d", mostShards, shards)
	manifest := try.Must(j.dir.Start(eng.Context(), func() jobdir.Manifest { return j.newTerms(k, shards).manifest() }))
	try.Check(j.dir.Expect(manifest, fmt.Sprint("B_", k)))
	j.adopt(manifest)
	if shards != 0 && j.Shards() != shards {
		return nil, j.dir.Refuse("is cut into %d shards, not %d; keep that number or give another directory", j.Shards(), shards)
	}
	if o := j.options; o.method != MethodAuto && o.method != j.terms.Method || o.crt == CRTGCD && !j.terms.Plan.GCD {
		j.dir.Warn(fmt.Errorf("%s keeps the method that it was started with; give another directory to change that", dir))
	}
	return j, nil
}

// OpenJob returns the job in dir. The caller must close it.
func OpenJob(eng *apnum.Engine, dir string, opts ...Option) (_ *Job, err error) {
	defer try.Catch(&err)
	j := newJob(eng, dir, opts)
	j.adopt(try.Must(j.dir.Manifest()))
	return j, nil
}

func newJob(eng *apnum.Engine, dir string, opts []Option) *Job {
	o := collect(opts)
	return &Job{eng: eng, dir: try.Must(jobdir.New(eng.Store(), dir, o.warn)), options: o}
}

func (j *Job) newTerms(k int64, shards int) jobTerms {
	c := newComputation(j.eng, k)
	defer c.release()
	c.choosePlan(j.options, max(shards, 1))
	// A checkpoint waits for the disk several times, which would slow a short run down.
	const leastGrain, leastInterval = 1 << 18, 250 * time.Millisecond
	c.plan.Grain, c.plan.Interval = max(c.plan.Grain, leastGrain), max(c.plan.Interval, leastInterval)
	return jobTerms{j.options.method, shards, c.plan}
}

// adopt reads the terms of a manifest, or refuses it.
func (j *Job) adopt(m jobdir.Manifest) {
	switch m.Version {
	case 0:
		try.Check(j.dir.Refuse("holds no job; check the name, or create the job first"))
	case jobdir.BernoulliVersion:
		try.Check(json.Unmarshal(m.Terms, &j.terms))
	default:
		try.Check(j.dir.Expect(m, "a Bernoulli number"))
		try.Check(j.dir.Refuse("has no plan; give another directory"))
	}
	j.manifest = m
}

// Index returns k.
func (j *Job) Index() int64 { return j.terms.Plan.K }

// Shards returns the number of shards, which is 0 for a job on one machine.
func (j *Job) Shards() int { return j.terms.Shards }

// interval returns the time between the saves of a loop. 0 would mean the default.
func (j *Job) interval() time.Duration { return max(j.terms.Plan.Interval, 1) }

// acquire takes the job for this process until Close.
func (j *Job) acquire() {
	if j.held == nil {
		j.held = try.Must(j.eng.AttachJob(j.dir, try.Must(j.dir.Lock(j.eng.Context())), j.interval()))
	}
}

// Close lets other processes run the job.
func (j *Job) Close() error {
	held := j.held
	if j.held = nil; held == nil {
		return nil
	}
	return held.Close()
}

// Remove deletes the job's files, and its directory if that leaves it empty.
func (j *Job) Remove() (err error) {
	defer try.Catch(&err)
	j.acquire()
	for _, name := range []string{ledger.Dir, shardsDir, workersDir} {
		try.Check(j.dir.Sub(name).Remove())
	}
	return errors.Join(j.held.Remove(), j.Close())
}
