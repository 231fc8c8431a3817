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

// A Job is the computation of one B_k or E_k, or a search for irregular pairs. It is
// kept in a directory, so that it survives a crash and can be shared out among machines. Any engine can resume it, whatever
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
	Method Method    `json:"method,omitempty"`
	Shards int       `json:"shards"`
	Plan   plan.Plan `json:"plan,omitzero"`
	Name   string    `json:"name,omitempty"` // unless the job is for B_k
	// Shard i of a search has the primes from Cuts[i] up to Cuts[i+1].
	Cuts []uint64 `json:"cuts,omitempty"`
}

// A JobKind says what a job computes.
type JobKind string

// The kinds of job.
const (
	JobBernoulli JobKind = "bernoulli"
	JobEuler     JobKind = "euler"
	JobIrregular JobKind = "irregular"
)

// Kind returns what the job computes.
func (j *Job) Kind() JobKind {
	switch {
	case j.terms.Cuts != nil:
		return JobIrregular
	case j.terms.Plan.Sequence == plan.Euler:
		return JobEuler
	}
	return JobBernoulli
}

func (t jobTerms) manifest() jobdir.Manifest {
	version := jobdir.BernoulliVersion
	if t.Name != "" {
		version = jobdir.NamedVersion
	}
	return jobdir.Manifest{Version: version, Terms: try.Must(json.Marshal(t))}
}

// CreateJob returns the job for B_k in dir, and starts one if dir is empty or does
// not exist. k must be even and positive. The work is cut into that many shards
// for [Job.Work]. With 0 shards, a new job has none and an earlier one may have any.
// An earlier job keeps its own method. The caller must close the job.
func CreateJob(eng *apnum.Engine, dir string, k int64, shards int, opts ...Option) (_ *Job, err error) {
	defer try.Catch(&err)
	j := newJob(eng, dir, opts)
	name := j.options.sequence.Name(k)
	require(!isTrivial(k), "%s is known without any work, so it takes no job", name)
	j.start(name, shards, func() jobTerms { return j.newTerms(k, shards) })
	if o := j.options; o.method != MethodAuto && o.method != j.terms.Method || o.crt == CRTGCD && !j.terms.Plan.GCD {
		j.dir.Warn(fmt.Errorf("%s keeps the method that it was started with; give another directory to change that", dir))
	}
	return j, nil
}

// start adopts the job of that name, which it first describes if the directory has none.
func (j *Job) start(name string, shards int, describe func() jobTerms) {
	require(0 <= shards && shards <= mostShards, "a job has at most %d shards, not %d", mostShards, shards)
	manifest := try.Must(j.dir.Start(j.eng.Context(), func() jobdir.Manifest { return describe().manifest() }))
	try.Check(j.dir.Expect(manifest, name))
	j.adopt(manifest)
	if shards != 0 && j.Shards() != shards {
		try.Check(j.dir.Refuse("is cut into %d shards, not %d; keep that number or give another directory", j.Shards(), shards))
	}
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
	c := newComputation(j.eng, j.options.sequence, k)
	defer c.release()
	c.choosePlan(j.options, max(shards, 1))
	// A checkpoint waits for the disk several times, which would slow a short run down.
	const leastGrain, leastInterval = 1 << 18, 250 * time.Millisecond
	c.plan.Grain, c.plan.Interval = max(c.plan.Grain, leastGrain), max(c.plan.Interval, leastInterval)
	terms := jobTerms{Method: j.options.method, Shards: shards, Plan: c.plan}
	if c.sequence != plan.Bernoulli {
		terms.Name = c.name()
	}
	return terms
}

// adopt reads the terms of a manifest, or refuses it.
func (j *Job) adopt(m jobdir.Manifest) {
	if m.Version == 0 {
		try.Check(j.dir.Refuse("holds no job; check the name, or create the job first"))
	}
	try.Check(json.Unmarshal(m.Terms, &j.terms))
	if j.Index() == 0 && j.terms.Cuts == nil {
		try.Check(j.dir.Expect(m, "one that has shards"))
		try.Check(j.dir.Refuse("has no plan; give another directory"))
	}
	j.manifest = m
}

// Index returns k, or 0 for a search.
func (j *Job) Index() int64 { return j.terms.Plan.K }

// Shards returns the number of shards, which is 0 for a job on one machine.
func (j *Job) Shards() int { return j.terms.Shards }

// interval returns the time between the saves of a loop. 0 would mean the default.
func (j *Job) interval() time.Duration {
	if j.Kind() == JobIrregular {
		return searchInterval
	}
	return max(j.terms.Plan.Interval, 1)
}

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
