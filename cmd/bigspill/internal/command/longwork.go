package command

// Every command that can run for long has the same flags, refusals, progress and
// jobs, by way of a longWork.

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
)

// longRun is the estimate past which a run gets a job directory without asking.
const longRun = 10 * time.Minute

// A longWork holds the flags --job, --save-every and --dry-run of one command.
type longWork struct {
	*session
	cmd           *cobra.Command
	jobDir        string
	interval      time.Duration
	dryRun, check bool
}

// longWork gives cmd the flag --job.
func (s *session) longWork(cmd *cobra.Command) *longWork {
	l := &longWork{session: s, cmd: cmd}
	cmd.Flags().StringVar(&l.jobDir, "job", "", "keep the work in this `directory`, so that the same command resumes it after a crash")
	_ = cmd.MarkFlagDirname("job") // fails only for a flag that does not exist
	return l
}

// withInterval adds --save-every, which [longWork.perform] obeys.
func (l *longWork) withInterval() *longWork {
	l.cmd.Flags().DurationVar(&l.interval, "save-every", 20*time.Second, "in a job, leave no more than this much work unsaved in any step")
	return l
}

// withDryRun adds --dry-run, which the command answers with [longWork.printEstimate].
func (l *longWork) withDryRun() *longWork {
	l.cmd.Flags().BoolVar(&l.dryRun, "dry-run", false, "estimate digits, time, memory and disk, and stop")
	return l
}

// withCheck adds --check, for which the command calls [longWork.applyCheck] before any work.
func (l *longWork) withCheck() *longWork {
	l.cmd.Flags().BoolVar(&l.check, "check", false, "compute each constant by a second, independent formula too, and compare")
	return l
}

func (l *longWork) applyCheck() {
	if l.check {
		l.eng = l.eng.WithCheck()
	}
}

func (l *longWork) given(flag string) bool { return l.cmd.Flags().Changed(flag) }

// A task is a computation for [longWork.perform].
type task struct {
	name    string         // for its job and for messages, with all that the result depends on
	need    apnum.Estimate // zero if it is not known
	partial bool           // need leaves out some of the work, so progress cannot go by it
	// compute writes the result, using only eng. In a job it is called again after a
	// fault, and what it has written by then is not written twice.
	compute func(eng *apnum.Engine, w io.Writer) error
}

// perform refuses a task that cannot fit, and otherwise carries it out, in a job if
// it has one. deliver is where the result goes, such as [output.write].
func (l *longWork) perform(t task, deliver func(produce func(io.Writer) error) error) error {
	if l.interval < 0 {
		return usagef("--save-every: %v is negative", l.interval)
	}
	if err := l.eng.RequireRoom(t.name, t.need); err != nil {
		return err
	}
	if l.check {
		t.name += ", checked"
	}
	attempt := func(eng *apnum.Engine, w io.Writer) error {
		if t.partial {
			return t.compute(eng, w)
		}
		return eng.Do(apnum.Step{Time: t.need.Time}, func(eng *apnum.Engine) error { return t.compute(eng, w) })
	}
	dir, err := l.chooseJob(fmt.Sprintf("%s-%016x", l.cmd.Name(), xxh3.HashString(t.name)), t.need)
	if err != nil {
		return err
	} else if dir == "" {
		return deliver(func(w io.Writer) error { return attempt(l.eng, w) })
	}

	job, err := l.eng.OpenJob(dir, t.name, apnum.JobOptions{Interval: max(l.interval, 1), Warn: l.warn})
	if err != nil {
		return err
	}
	run := l.newJobRun(dir, nil)
	run.recorder.Enter("compute", 0)
	err = run.end(deliver(func(w io.Writer) error {
		once := newOnceWriter(w)
		return job.Run(func(eng *apnum.Engine) error {
			if err := eng.RequireRoom(t.name, t.need); err != nil {
				return err
			}
			return attempt(eng, once.rewound())
		})
	}))
	if err == nil && !l.given("job") {
		run.remove(job.Remove)
	}
	return errors.Join(err, job.Close())
}

// chooseJob returns the job directory, or "" if the work takes none. Long work that
// was given none gets STEM.job beside the scratch files, if that fits.
func (l *longWork) chooseJob(stem string, need apnum.Estimate) (string, error) {
	if l.given("job") {
		if l.jobDir == "" {
			return "", usagef("--job: the name is empty; give a directory")
		}
		return l.jobDir, nil
	}
	parents, fsys := l.eng.Config().LastingDirs(), l.eng.Store().FS()
	for _, parent := range parents {
		dir := filepath.Join(parent, stem+".job")
		if _, err := fsys.Lstat(dir); err == nil {
			l.notef("resuming from %s, which will be removed at the end", dir)
			return dir, nil
		}
	}
	if need.Time <= longRun {
		return "", nil
	}
	if free, err := l.eng.Store().FreeScratch(); err == nil && free-need.JobDisk < need.Scratch {
		if free >= need.Scratch {
			l.notef("warning: this will take about %s, and Scratch has no room for checkpoints; give --job on another disk", roughly(need.Time))
		}
		return "", nil
	}
	dir := filepath.Join(parents[0], stem+".job")
	if err := fsys.MkdirAll(dir, 0o700); err != nil {
		return "", fmt.Errorf("cannot make a job directory for so long a run: %w; give --job or set Scratch", err)
	}
	l.notef("this will take about %s, so the work is kept in %s until the end; the same command resumes it", roughly(need.Time), dir)
	return dir, nil
}

// printEstimate answers --dry-run, after the command's own rows.
func (l *longWork) printEstimate(need apnum.Estimate, rows ...[]string) error {
	need, err := l.eng.Calibrate(need)
	if err != nil {
		return err
	}
	cfg := l.eng.Config()
	return l.printf("%s\n", table(append(rows,
		[]string{"time", fmt.Sprintf("%s with -j %d", roughly(need.Time), cfg.NProcessors)},
		[]string{"memory", "at most " + size(cfg.Ramsize)},
		l.diskRow(need),
		trafficRow(need),
	)))
}

func (l *longWork) diskRow(need apnum.Estimate) []string {
	disk := size(need.Scratch) + " of scratch, beside the output"
	if free, err := l.eng.Store().FreeScratch(); err == nil {
		disk += fmt.Sprintf(" (%s free in %s)", size(free), strings.Join(l.eng.Config().ScratchDirs(), ", "))
	}
	return []string{"disk", disk + ", and " + size(need.JobDisk) + " for a job directory"}
}

func trafficRow(need apnum.Estimate) []string {
	return []string{"traffic", size(need.Traffic) + " read from and written to scratch"}
}

// roughly gives an estimated time in the one unit that suits it.
func roughly(d time.Duration) string {
	switch {
	case d == math.MaxInt64:
		return "centuries"
	case d >= 100*time.Hour:
		return fmt.Sprintf("%.0f hours", d.Hours())
	case d >= 2*time.Hour:
		return fmt.Sprintf("%.1f hours", d.Hours())
	case d >= 1000*time.Second:
		return fmt.Sprintf("%.0f minutes", d.Minutes())
	}
	return fmt.Sprintf("%.2f seconds", d.Seconds())
}
