package bern

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Errors about job directories, for [errors.Is].
var (
	ErrWrongJob = errors.New("wrong job directory") // it holds another job, or something else
	ErrJobInUse = errors.New("job in use")
)

// What a job directory holds, beside the manifest and the ledger.
const (
	lockName   = "job.lock"
	shardsDir  = "shards"
	workersDir = "workers"
)

const mostShards = 1 << 16

// A Job is the computation of one B_k, kept in a directory so that it survives a
// crash and can be shared out among machines. Any engine can resume it, whatever
// its settings. Its methods must not be called concurrently.
type Job struct {
	eng     *apnum.Engine
	files   ledger.Files
	dir     string
	options options
	manifest
	lock io.Closer // nil unless this process has the job to itself
}

// CreateJob returns the job for B_k in dir, and starts one if dir is empty or does
// not exist. k must be even and positive. The work is cut into that many shards
// for [Job.Work]. With 0 shards, a new job has none and an earlier one may have any.
// An earlier job keeps its own method. The caller must close the job.
func CreateJob(eng *apnum.Engine, dir string, k int64, shards int, opts ...Option) (_ *Job, err error) {
	defer step.Catch(&err)
	j := newJob(eng, dir, opts)
	require(!isTrivial(k), "B_%d is known without any work, so it takes no job", k)
	require(0 <= shards && shards <= mostShards, "a job has at most %d shards, not %d", mostShards, shards)
	if !j.readManifest() {
		j.requireEmpty()
		j.start(k, shards)
	}
	switch {
	case j.Index() != k:
		j.refuse("is the job for B_%d, not B_%d; give another directory", j.Index(), k)
	case shards != 0 && j.Shards() != shards:
		j.refuse("is cut into %d shards, not %d; keep that number or give another directory", j.Shards(), shards)
	}
	if o := j.options; o.method != MethodAuto && o.method != j.method || o.crt == CRTGCD && !j.plan.GCD {
		j.warn(fmt.Errorf("%s keeps the method that it was started with; give another directory to change that", dir))
	}
	return j, nil
}

// OpenJob returns the job in dir. The caller must close it.
func OpenJob(eng *apnum.Engine, dir string, opts ...Option) (_ *Job, err error) {
	defer step.Catch(&err)
	j := newJob(eng, dir, opts)
	if !j.readManifest() {
		j.refuse("holds no job; check the name, or create the job first")
	}
	return j, nil
}

func newJob(eng *apnum.Engine, dir string, opts []Option) *Job {
	j := &Job{eng: eng, files: ledger.Files{Store: eng.Store()}, dir: dir, options: collect(opts)}
	if dir == "" {
		step.Check(fmt.Errorf("%w: its name is empty", ErrWrongJob))
	}
	if info, err := eng.Store().FS().Lstat(dir); err == nil && info.Mode().IsRegular() {
		j.refuse("is a file; give a directory")
	}
	return j
}

// Index returns k.
func (j *Job) Index() int64 { return j.plan.K }

// Shards returns the number of shards, which is 0 for a job on one machine.
func (j *Job) Shards() int { return j.shards }

func (j *Job) path(names ...string) string { return filepath.Join(j.dir, filepath.Join(names...)) }

func (j *Job) refuse(format string, args ...any) {
	step.Check(fmt.Errorf("%w: %s %s", ErrWrongJob, j.dir, fmt.Sprintf(format, args...)))
}

func (j *Job) warn(problem error) {
	if j.options.warn != nil {
		j.options.warn(problem)
	}
}

// requireEmpty refuses a directory that holds more than an interrupted start leaves.
func (j *Job) requireEmpty() {
	for _, name := range step.Must(j.files.Names(j.dir)) {
		// The manifest is that of a job which another process has just started.
		if name != lockName && name != "lost+found" && !strings.HasPrefix(name, "bigspill-") && !j.readManifest() {
			j.refuse("holds %q and no job; give a new or empty directory", name)
		}
	}
}

// sweep removes the temporary files that a crash left beside the manifest, as
// starting an output there does.
func (j *Job) sweep() {
	if out, err := j.files.Create(j.path("unused")); err == nil {
		out.Discard()
	}
}

// start plans a job, unless another process gets there first.
func (j *Job) start(k int64, shards int) {
	c := newComputation(j.eng, k)
	defer c.release()
	c.choosePlan(j.options, max(shards, 1))
	// A checkpoint waits for the disk several times, which would slow a short run down.
	const leastGrain, leastInterval = 1 << 18, 250 * time.Millisecond
	c.plan.Grain, c.plan.Interval = max(c.plan.Grain, leastGrain), max(c.plan.Interval, leastInterval)
	if err := j.files.MakeDir(j.dir); err != nil {
		step.Check(fmt.Errorf("cannot make the job directory: %w", err))
	}
	j.acquire()
	defer func() { _ = j.Close() }() // which only unlocks
	if !j.readManifest() {
		j.manifest = newManifest(c.plan, j.options.method, shards)
		j.writeManifest()
	}
}

// acquire takes the job for this process until Close.
func (j *Job) acquire() {
	// The lock may be held for a moment by a process that is dying, or only looking.
	const patience = time.Second
	if j.lock != nil {
		return
	}
	deadline := time.Now().Add(patience)
	if j.lock = j.awaitLock(j.path(lockName), func() bool { return time.Now().Before(deadline) }); j.lock == nil {
		step.Check(fmt.Errorf("%w: another process is running %s; wait for it, stop it, or give another directory", ErrJobInUse, j.dir))
	}
}

// awaitLock returns the lock on path, or nil once it is no longer worth waiting for.
func (j *Job) awaitLock(path string, keepWaiting func() bool) io.Closer {
	for {
		lock, err := j.files.FS().TryLock(path)
		if errors.Is(err, errors.ErrUnsupported) {
			j.warn(fmt.Errorf("the file system of %s has no locks, so nothing stops two processes from doing the same work there", j.dir))
			return io.NopCloser(nil)
		}
		if err != nil {
			step.Check(fmt.Errorf("cannot lock the job: %w", ledger.MarkFull(err)))
		}
		if lock != nil || !keepWaiting() {
			return lock
		}
		step.Check(context.Cause(j.eng.Context()))
		time.Sleep(50 * time.Millisecond)
	}
}

// Close lets other processes run the job.
func (j *Job) Close() error {
	lock := j.lock
	if j.lock = nil; lock == nil {
		return nil
	}
	return lock.Close()
}

// Remove deletes the job's files, and its directory if that leaves it empty.
func (j *Job) Remove() (err error) {
	defer step.Catch(&err)
	j.acquire()
	// The manifest goes last, so that an interruption leaves a job.
	for _, name := range slices.Concat([]string{ledger.VolumesDir, ledger.CheckpointsDir, shardsDir, workersDir}, manifestNames()) {
		step.Check(j.files.RemoveAll(j.path(name)))
	}
	step.Check(j.Close())
	if err := j.files.RemoveAll(j.path(lockName)); err != nil {
		return err
	}
	if err := j.files.FS().Remove(j.dir); !errors.Is(err, fs.ErrExist) { // which includes "not empty"
		return err
	}
	return nil
}
