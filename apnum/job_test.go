package apnum_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// A jobTrial is one run of a job on an engine of its own.
type jobTrial struct {
	*apnum.Job
	t        *testing.T
	dir      string
	warnings []string
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func jobEngine(t *testing.T) *apnum.Engine {
	eng, err := apnum.Open(t.Context(), config.Config{Ramsize: config.PromisedRamsize, Scratch: t.TempDir()})
	succeed(t, err)
	t.Cleanup(func() { succeed(t, eng.Close()) })
	return eng
}

// runJob calls compute in a new run of the job in dir.
func runJob(t *testing.T, dir string, interval time.Duration, compute func(*apnum.Engine) error) (*jobTrial, error) {
	r := &jobTrial{t: t, dir: dir}
	job, err := jobEngine(t).OpenJob(dir, "a test", apnum.JobOptions{Interval: interval, Warn: func(problem error) {
		r.warnings = append(r.warnings, problem.Error())
	}})
	succeed(t, err)
	r.Job = job
	return r, errors.Join(job.Run(compute), job.Close())
}

func (r *jobTrial) files() []string {
	files, err := filepath.Glob(filepath.Join(r.dir, "checkpoints", "*"))
	succeed(r.t, err)
	return files
}

func (r *jobTrial) expectFiles(names ...string) {
	r.t.Helper()
	var got []string
	for _, file := range r.files() {
		name, _, _ := strings.Cut(filepath.Base(file), "@")
		got = append(got, name)
	}
	if !slices.Equal(got, names) {
		r.t.Errorf("the checkpoints are %q, want %q", got, names)
	}
}

var errCrash = errors.New("crash")

// sumTree adds lo to hi−1 in a tree of steps. It crashes when it has no leaves left.
func sumTree(eng *apnum.Engine, lo, hi int64, optional bool, leavesLeft *int) apnum.Int {
	x, _ := apnum.Resume(eng, apnum.Step{Name: fmt.Sprint(lo, "-", hi), Share: 0.5, Optional: optional}, func(eng *apnum.Engine) apnum.Int {
		if hi-lo > 1 {
			left := sumTree(eng, lo, (lo+hi)/2, optional, leavesLeft)
			return left.Add(sumTree(eng, (lo+hi)/2, hi, optional, leavesLeft))
		}
		if *leavesLeft--; *leavesLeft < 0 {
			return eng.FailedInt(errCrash)
		}
		return eng.Int(lo)
	})
	return x
}

func TestJobSkipsFinishedSteps(t *testing.T) {
	dir, runs := t.TempDir(), 0
	for err := errCrash; err != nil; runs++ {
		var r *jobTrial
		r, err = runJob(t, dir, 0, func(eng *apnum.Engine) error {
			leaves := 3
			sum, err := sumTree(eng, 0, 8, false, &leaves).Int64()
			if err == nil && sum != 28 {
				t.Errorf("the sum is %d", sum)
			}
			return err
		})
		r.expectFiles([][]string{{"0-8.0-4.0-2", "0-8.0-4.2-4.2-3"}, {"0-8.0-4", "0-8.4-8.4-6"}, {"0-8"}}[runs]...)
	}
}

func TestOptionalStepsAreSavedOnlyWhenDue(t *testing.T) {
	for interval, want := range map[time.Duration][]string{time.Hour: nil, time.Nanosecond: {"0-4"}} {
		leaves := 4
		r, err := runJob(t, t.TempDir(), interval, func(eng *apnum.Engine) error { return sumTree(eng, 0, 4, true, &leaves).Err() })
		succeed(t, err)
		r.expectFiles(want...)
	}
}

func TestStepsOfEveryTypeAndName(t *testing.T) {
	dir := t.TempDir()
	names := []string{"a", "A", "a/b", "a.b", "../a", "π @ 2", strings.Repeat("long", 100), strings.Repeat("long", 101)}
	for run := range 2 {
		_, err := runJob(t, dir, 0, func(eng *apnum.Engine) error {
			for i, name := range names {
				x := eng.Int(int64(-i)).Lsh(5000)
				all := []apnum.Number{x, eng.Rat(x, eng.Int(7)), x.Float().Ldexp(-9000), eng.Complex(x.Float(), eng.Float(2))}[:i%5]
				got, err := apnum.ResumeAll(eng, apnum.Step{Name: name}, func(*apnum.Engine) ([]apnum.Number, error) {
					if run == 1 {
						t.Errorf("%q ran again", name)
					}
					return all, nil
				})
				if err != nil || fmt.Sprint(got) != fmt.Sprint(all) {
					t.Errorf("%q: got other values, and %v", name, err)
				}
			}
			x, err := apnum.Resume(eng, apnum.Step{Name: "A"}, func(eng *apnum.Engine) apnum.Float { return eng.Float(1) })
			if !errors.Is(err, apnum.ErrWrongJob) || x.Err() == nil {
				t.Errorf("a name used twice gives %v and %v", x, err)
			}
			return nil
		})
		succeed(t, err)
	}
}

// A crash may come before superseded files are removed, or in the middle of a save.
func TestJobTidiesUp(t *testing.T) {
	save := func(eng *apnum.Engine, n int64) error { return apnum.Checkpoint(eng, eng.Int(n)) }
	early, err := runJob(t, t.TempDir(), 0, func(eng *apnum.Engine) error {
		return errors.Join(save(eng.Step("a").Step("b"), 1), save(eng.Step("ab"), 2), save(eng.Step("c"), 3))
	})
	succeed(t, err)
	dir := t.TempDir()
	succeed(t, os.CopyFS(dir, os.DirFS(early.dir)))
	_, err = runJob(t, dir, 0, func(eng *apnum.Engine) error { return errors.Join(save(eng.Step("a"), 4), save(eng.Step("c"), 5)) })
	succeed(t, err)
	for _, file := range early.files() {
		_ = os.Link(file, filepath.Join(dir, "checkpoints", filepath.Base(file))) // one is there still
	}
	succeed(t, os.WriteFile(filepath.Join(dir, "checkpoints", "c@9.2of2.spill"), nil, 0o600))

	r, err := runJob(t, dir, 0, func(eng *apnum.Engine) error {
		for step, want := range map[*apnum.Engine]string{eng.Step("a").Step("b"): "[]", eng.Step("a"): "[4]", eng.Step("ab"): "[2]", eng.Step("c"): "[5]"} {
			if got, err := apnum.Restore[apnum.Int](step); err != nil || fmt.Sprint(got) != want {
				t.Errorf("got %v and %v, want %s", got, err, want)
			}
		}
		return eng.Step("ab").Forget()
	})
	succeed(t, err)
	r.expectFiles("a", "c")
}

func TestDamagedCheckpointIsComputedAgain(t *testing.T) {
	dir, computed := t.TempDir(), 0
	for run := range 3 {
		r, err := runJob(t, dir, 0, func(eng *apnum.Engine) error {
			_, err := apnum.Resume(eng, apnum.Step{Name: "x"}, func(eng *apnum.Engine) apnum.Int { computed++; return eng.Int(5) })
			return err
		})
		succeed(t, err)
		if run == 0 {
			succeed(t, os.Truncate(r.files()[0], 60))
		}
		if computed != min(run+1, 2) || len(r.warnings) != run%2 {
			t.Errorf("run %d: computed %d times, with warnings %q", run, computed, r.warnings)
		}
	}
}

func TestJobFallsBackAFewTimes(t *testing.T) {
	for _, c := range []struct {
		fault         error
		faults, tries int
		succeeds      bool
	}{
		{apnum.ErrCorrupt, 2, 3, true},
		{apnum.ErrWrongResult, 9, 3, false},
		{apnum.ErrNoSpace, 1, 1, false},
	} {
		var tries, computed int
		r, err := runJob(t, t.TempDir(), 0, func(eng *apnum.Engine) error {
			_, err := apnum.Resume(eng, apnum.Step{Name: "x"}, func(eng *apnum.Engine) apnum.Int { computed++; return eng.Int(5) })
			if tries++; tries <= c.faults {
				return c.fault
			}
			return err
		})
		if (err == nil) != c.succeeds || tries != c.tries || computed != 1 || len(r.warnings) != tries-1 {
			t.Errorf("%v: %v after %d tries and %d computations, with warnings %q", c.fault, err, tries, computed, r.warnings)
		}
	}
}

func TestJobDirectoryIsForOneComputation(t *testing.T) {
	eng, dir := jobEngine(t), filepath.Join(t.TempDir(), "new", "job")
	job, err := eng.OpenJob(dir, "this", apnum.JobOptions{})
	succeed(t, err)
	if _, err := eng.OpenJob(dir, "that", apnum.JobOptions{}); !errors.Is(err, apnum.ErrWrongJob) || !strings.Contains(err.Error(), "for this, not that") {
		t.Errorf("another name: %v", err)
	}
	succeed(t, job.Run(func(eng *apnum.Engine) error { return apnum.Checkpoint(eng.Step("x"), eng.Int(1)) }))
	succeed(t, job.Remove())
	if _, err := os.Stat(dir); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the directory is left: %v", err)
	}
}

func TestProgressOfNestedSteps(t *testing.T) {
	var got []string
	eng := jobEngine(t).WithProgress(func(p apnum.Progress) { got = append(got, fmt.Sprint(p.Stage, " ", math.Round(100*p.Done))) })
	nothing := func(*apnum.Engine) error { return nil }
	succeed(t, eng.Do(apnum.Step{Time: 10 * time.Second}, func(whole *apnum.Engine) error {
		return errors.Join(
			whole.Do(apnum.Step{Stage: "first", Time: 4 * time.Second}, func(eng *apnum.Engine) error {
				eng.Advance(0.25)
				// This part's estimate is far too high, and its stage is hidden.
				return errors.Join(
					eng.Do(apnum.Step{Stage: "hidden", Time: time.Hour}, nothing),
					whole.Do(apnum.Step{Stage: "beside", Share: 0.1}, nothing))
			}),
			whole.Do(apnum.Step{Stage: "last", Share: 0.2}, nothing))
	}))
	want := []string{"first 0", "first 10", "first 40", "beside+first 40", "beside+first 50", "first 50", "last 50", "last 70", "last 100"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
