package command

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/bern"
)

// longRun is the estimate past which a run gets a job directory without asking.
const longRun = 10 * time.Minute

func addJobFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVar(dir, "job", "", "keep the work in this `directory`, so that the same command resumes it after a crash")
	_ = cmd.MarkFlagDirname("job") // fails only for a flag that does not exist
}

// chooseJob returns the job directory for B_k, or "" if it takes none.
func (r *bernRun) chooseJob(k int64) (string, error) {
	switch {
	case r.given("job") && r.jobDir == "":
		return "", usagef("--job: the name is empty; give a directory")
	case k == 0 || k%2 == 1:
		return "", nil
	case r.given("job"):
		return r.jobDir, nil
	}
	scratch, fsys := r.eng.Config().LastingDirs(), r.eng.Store().FS()
	name := fmt.Sprintf("bern-%d.job", k)
	for _, parent := range scratch {
		dir := filepath.Join(parent, name)
		if _, err := fsys.Lstat(dir); err == nil {
			r.notef("resuming from %s, which will be removed at the end", dir)
			return dir, nil
		}
	}
	// Samples cost time, so they are taken only when the answer is in doubt.
	const leastTimed = 1 << 17
	if k < leastTimed {
		return "", nil
	}
	e, err := bern.Plan(r.eng, k, append(r.options(), bern.WithoutSamples())...)
	if err == nil && longRun/3 < e.Time && e.Time < 3*longRun {
		e, err = bern.Plan(r.eng, k, r.options()...)
	}
	if err != nil || e.Time <= longRun {
		return "", err
	}
	if free, err := r.eng.Store().FreeScratch(); err == nil && free < e.Disk {
		return "", nil // the run is about to be refused
	}
	dir := filepath.Join(scratch[0], name)
	if err := fsys.MkdirAll(dir, 0o700); err != nil {
		return "", fmt.Errorf("cannot make a job directory for so long a run: %w; give --job or set Scratch", err)
	}
	r.notef("this will take about %s, so the work is kept in %s until the end; the same command resumes it", roughly(e.Time), dir)
	return dir, nil
}

func (r *bernRun) exactByJob(k int64, dir string, out *output) error {
	run := r.newJobRun(dir, nil)
	job, err := bern.CreateJob(r.eng, dir, k, 0, append(r.options(), run.options()...)...)
	if err != nil {
		return err
	}
	if err = run.deliver(job.Number, out); err == nil && !r.given("job") {
		run.remove(job)
	}
	return errors.Join(err, job.Close())
}
