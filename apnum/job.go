package apnum

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/bigspill/bigspill/apnum/internal/work"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// Errors about job directories, for [errors.Is].
var (
	ErrWrongJob = jobdir.ErrWrongJob // it holds another job, or something else
	ErrJobInUse = jobdir.ErrInUse    // another process is running it
)

// A Job is a computation that is kept in a directory, so that it survives a crash.
// Running it again skips the steps that were finished, whatever the settings are then.
//
// The library's own long operations are steps already: factorials and products,
// series and constants, and the conversion to text. [Resume] marks yours.
type Job struct {
	eng         *Engine
	dir         jobdir.Dir
	checkpoints *work.Checkpoints
	lock        io.Closer // nil once closed
}

// JobOptions adjust a [Job]. The zero value suits most.
type JobOptions struct {
	// Interval is the most work that an optional step or a loop leaves unsaved.
	// They save sooner when that is cheap. 0 means 20 seconds.
	Interval time.Duration
	// Warn, if set, is told of each trouble that the job can get past, such as a
	// damaged checkpoint. Calls never overlap.
	Warn func(error)
}

// OpenJob returns the job in dir, and starts one if dir is empty or does not exist.
// The name says what is computed, with every input: a directory that was started
// under another name fails with [ErrWrongJob]. The caller must close the job.
func (e *Engine) OpenJob(dir, name string, o JobOptions) (*Job, error) {
	if name == "" {
		return nil, fmt.Errorf("%w: a job needs a name", ErrDomain)
	}
	var mu sync.Mutex
	d, err := jobdir.New(e.store, dir, func(problem error) {
		mu.Lock()
		defer mu.Unlock()
		if o.Warn != nil {
			o.Warn(problem)
		}
	})
	if err != nil {
		return nil, err
	}
	manifest, err := d.Start(e.ctx, func() jobdir.Manifest { return jobdir.Named(name) })
	if err == nil {
		err = d.Expect(manifest, name)
	}
	if err != nil {
		return nil, err
	}
	lock, err := d.Lock(e.ctx)
	if err != nil {
		return nil, err
	}
	if err := d.Repair(manifest); err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return e.AttachJob(d, lock, o.Interval)
}

// AttachJob is [Engine.OpenJob] for a program that looks after the manifest itself,
// or keeps the checkpoints of several processes in one job. It takes over the lock
// that keeps others out of dir, even if it fails.
func (e *Engine) AttachJob(dir jobdir.Dir, lock io.Closer, interval time.Duration) (*Job, error) {
	checkpoints, err := work.OpenCheckpoints(e.store, dir, cmp.Or(interval, 20*time.Second))
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return &Job{e.inStep(e.step().InJob(checkpoints)), dir, checkpoints, lock}, nil
}

// JobHas reports whether the job in dir has saved a step, given the name of that and
// of each step around it. It opens no checkpoint, so the job may be in use.
func JobHas(dir jobdir.Dir, names ...string) (bool, error) { return work.Saved(dir, names) }

// Run calls compute with a view of the engine whose steps are saved in the job.
//
// If that fails because scratch space came back damaged or a result failed its
// check, Run calls it again, twice at most, and so falls back to the last
// checkpoints. An error that another try could not mend should not wrap
// [ErrCorrupt] or [ErrWrongResult].
func (j *Job) Run(compute func(eng *Engine) error) error {
	const tries = 3
	err := compute(j.eng)
	for try := 1; try < tries && (errors.Is(err, ErrCorrupt) || errors.Is(err, ErrWrongResult)); try++ {
		j.dir.Warn(fmt.Errorf("%w; going back to the last checkpoint", err))
		err = compute(j.eng)
	}
	switch {
	case errors.Is(err, ErrNoSpace):
		return fmt.Errorf("%w; %s keeps the work so far, so make room and run again", err, j.dir.Path())
	case errors.Is(err, ErrWrongResult):
		return fmt.Errorf("%w; if a second run fails too, the fault was saved, so remove %s", err, j.dir.Path())
	}
	return err
}

// Close lets other processes run the job. The numbers that it made stay usable.
func (j *Job) Close() error {
	j.checkpoints.Close()
	lock := j.lock
	if j.lock = nil; lock == nil {
		return nil
	}
	return lock.Close()
}

// Remove closes the job and deletes its files, and its directory if that leaves it empty.
func (j *Job) Remove() error {
	j.checkpoints.Close()
	lock := j.lock
	if j.lock = nil; lock == nil {
		return fmt.Errorf("%w: the job in %s is closed", ErrDomain, j.dir.Path())
	}
	return j.dir.End(lock, work.CheckpointsDir)
}
