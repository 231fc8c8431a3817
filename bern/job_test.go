package bern

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

var (
	thorough = flag.Bool("thorough", false, "fail every operation of a job, and kill one 30 times")
	remake   = flag.Bool("remake", false, "write the job in testdata for the current format version")
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// plantJob makes a job in which residues give half the bits, and which saves
// results of grain bits or more. Its loops save after each interval.
func plantJob(t *testing.T, k int64, shards int, grain int64, interval time.Duration) (dir string) {
	dir = t.TempDir()
	c := newComputation(openEngine(t, roomy(t)), plan.Bernoulli, k)
	p := plan.Bernoulli.WithShare(k, c.denominatorBits(), 0.5)
	p.TakeSquares(p.PrimeBound/4, c.denominatorBits())
	thin(&p)
	p.Divide(c.model, max(shards, 1))
	p.Grain, p.Interval = grain, interval
	noError(t, must(jobdir.New(c.Store(), dir, nil)).Repair(jobTerms{Method: MethodAuto, Shards: shards, Plan: p}.manifest()))
	return dir
}

func copyOf(t *testing.T, dir string) string {
	twin := t.TempDir()
	noError(t, os.CopyFS(twin, os.DirFS(dir)))
	return twin
}

// filesUnder lists the files in dir and below, except the locks of jobs and shards.
func filesUnder(t *testing.T, dir string) (names []string) {
	noError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != "job.lock" && path.Dir(name) != workersDir {
			names = append(names, name)
		}
		return err
	}))
	return names
}

// openJob returns a job on a new engine, and the warnings that it has given so far.
func openJob(t *testing.T, dir string, opts ...Option) (*Job, *[]string) {
	var warnings []string
	warn := WithWarnings(func(problem error) { warnings = append(warnings, problem.Error()) })
	job := must(OpenJob(openEngine(t, roomy(t)), dir, append(opts, warn)...))
	t.Cleanup(func() { noError(t, job.Close()) })
	return job, &warnings
}

// A watchedFS tells of each file that gets its final name.
type watchedFS struct {
	storage.FS
	renamed func(path string)
}

func (w watchedFS) Rename(from, to string) error {
	err := w.FS.Rename(from, to)
	if err == nil {
		w.renamed(to)
	}
	return err
}

// runUntil runs a job on one thread, and cancels it once it has saved a file whose name holds part.
func runUntil(t *testing.T, dir, part string, run func(*Job) error) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cfg := roomy(t)
	cfg.NProcessors = 1
	eng := must(apnum.Open(ctx, cfg, apnum.WithFS(watchedFS{storage.OS(), func(path string) {
		if strings.Contains(filepath.Base(path), part) {
			cancel()
		}
	}})))
	job := must(OpenJob(eng, dir))
	if err := run(job); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want a cancellation", err)
	}
	noError(t, errors.Join(job.Close(), eng.Close()))
}

func wholeJob(j *Job) error {
	_, err := j.Number()
	return err
}

func TestJobsOfEveryMethod(t *testing.T) {
	for name, opts := range routes {
		for _, c := range []struct {
			k      int64
			shards int
		}{{2, 2}, {1000, 0}, {1998, 3}} {
			t.Run(fmt.Sprint(name, c), func(t *testing.T) {
				t.Parallel()
				dir := filepath.Join(t.TempDir(), "new", "job")
				job := must(CreateJob(openEngine(t, roomy(t)), dir, c.k, c.shards, opts...))
				for shard := c.shards - 1; shard >= 0; shard-- {
					noError(t, job.Work(shard))
				}
				for range 2 {
					b, err := job.Finish()
					expectOracle(t, c.k, b, err)
				}
				noError(t, job.Remove())
				if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
					t.Fatalf("%v is left", filesUnder(t, dir))
				}
			})
		}
	}
}

func TestShardsFromManyWorkersAtOnce(t *testing.T) {
	t.Parallel()
	const k, shards = 2000, 3
	dir := plantJob(t, k, shards, 4000, time.Hour)
	job, warnings := openJob(t, dir)
	noError(t, job.Work(1))
	_, err := job.Finish()
	if missing, ok := errors.AsType[*MissingShardsError](err); !ok || !slices.Equal(missing.Shards, []int{0, 2}) {
		t.Fatalf("got %v, want shards 0 and 2 missing", err)
	}
	first := must(os.Stat(job.shard(1).Path()))

	var workers sync.WaitGroup
	for i := range 2 * shards {
		worker, _ := openJob(t, dir)
		workers.Go(func() {
			if err := worker.Work(i % shards); err != nil {
				t.Error(err)
			}
		})
	}
	workers.Wait()
	if !os.SameFile(first, must(os.Stat(job.shard(1).Path()))) {
		t.Error("a sound shard was written again")
	}
	if status := must(job.Status()); status.Missing != nil || status.Finished || status.Running {
		t.Errorf("status %+v", status)
	}

	// The finish takes both residues and Euler factors from the files.
	runUntil(t, dir, "quotient", wholeJob)
	for _, name := range filesUnder(t, dir) {
		if strings.Contains(name, "residues") || strings.Contains(name, "euler") || strings.Contains(name, workersDir) {
			t.Errorf("found %s", name)
		}
	}
	b, err := job.Finish()
	expectOracle(t, k, b, err)
	if status := must(job.Status()); !status.Finished || !status.Running || len(*warnings) > 0 {
		t.Errorf("status %+v, warnings %q", status, *warnings)
	}
}

func TestUnsoundShards(t *testing.T) {
	t.Parallel()
	const k = 1000
	made := func(k int64) (*Job, []byte) {
		job, _ := openJob(t, plantJob(t, k, 2, 1<<20, time.Hour))
		noError(t, errors.Join(job.Work(0), job.Work(1)))
		return job, must(os.ReadFile(job.shard(1).Path()))
	}
	_, foreign := made(k + 2)
	job, sound := made(k)
	variants := [][]byte{nil, foreign, must(os.ReadFile(job.shard(0).Path())), sound[:len(sound)-1], append(slices.Clone(sound), 0)}
	for i := 0; i < len(sound); i += 3 {
		variants = append(variants, slices.Clone(sound))
		variants[len(variants)-1][i] ^= 1 << (i % 8)
	}
	job, warnings := openJob(t, job.dir.Path())
	for i, variant := range variants {
		noError(t, os.WriteFile(job.shard(1).Path(), variant, 0o600))
		if status := must(job.Status()); !slices.Equal(status.Missing, []int{1}) || !strings.Contains((*warnings)[i], "00001.shard") {
			t.Fatalf("variant %d: status %+v, warning %q", i, status, (*warnings)[i:])
		}
	}

	repaired, _ := openJob(t, copyOf(t, job.dir.Path()))
	noError(t, repaired.Work(1))
	noError(t, repaired.shard(1).Check())
	b, err := job.Finish()
	expectOracle(t, k, b, err)
}

func TestDamageToAnyFileOfAJob(t *testing.T) {
	const k = 1000
	sound := plantJob(t, k, 0, 2000, time.Hour)
	runUntil(t, sound, "quotient", wholeJob)
	harms := []func(path string) error{
		func(path string) error {
			data := must(os.ReadFile(path))
			data[len(data)/2] ^= 1
			return os.WriteFile(path, data, 0o600)
		},
		func(path string) error { return os.Truncate(path, 0) },
		os.Remove,
	}
	for i, name := range filesUnder(t, sound) {
		for j, harm := range harms {
			if !*thorough && (i+j)%len(harms) != 0 || testing.Short() && i%4 != 0 {
				continue
			}
			t.Run(fmt.Sprint(name, j), func(t *testing.T) {
				t.Parallel()
				dir := copyOf(t, sound)
				path := filepath.Join(dir, name)
				noError(t, harm(path))
				job, warnings := openJob(t, dir)
				b, err := job.Number()
				expectOracle(t, k, b, err)

				if strings.HasPrefix(name, ledger.Dir) {
					path = filepath.Dir(path)
				}
				// A lost seal or manifest is made again, and a lost checkpoint is like one that was never made.
				harmless := j == 2 && filepath.Ext(name) != ".sst"
				if !harmless && (len(*warnings) != 1 || !strings.Contains((*warnings)[0], path)) {
					t.Errorf("warnings %q, want one about %s", *warnings, path)
				}
			})
		}
	}
}

func TestJobRefusals(t *testing.T) {
	t.Parallel()
	eng, dir := openEngine(t, roomy(t)), plantJob(t, 100, 2, 1<<20, time.Hour)
	holding := func(name, text string) string {
		dir := t.TempDir()
		noError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		return dir
	}
	for _, c := range []struct {
		dir    string
		k      int64
		shards int
		want   error
		text   string
	}{
		{dir, 102, 0, ErrWrongJob, "for B_100, not B_102"},
		{dir, 100, 3, ErrWrongJob, "2 shards, not 3"},
		{dir, 101, 0, apnum.ErrDomain, "takes no job"},
		{dir, 100, mostShards + 1, apnum.ErrDomain, "at most"},
		{"", 100, 0, ErrWrongJob, "empty"},
		{filepath.Join(dir, "job.json"), 100, 0, ErrWrongJob, "is a file"},
		{holding("thesis.tex", "…"), 100, 0, ErrWrongJob, "thesis.tex"},
		{holding("job.json", `{"name": "build"}`), 100, 0, ErrWrongJob, "not bigspill's"},
		{holding("job.json", `{"format": "bigspill job", "version": 99}`), 100, 0, ErrWrongJob, "newer bigspill"},
		{holding("job.copy.json", `{"format": "bigspill job", "version": 1}`), 100, 0, apnum.ErrCorrupt, "both damaged"},
	} {
		before, _ := os.ReadDir(c.dir)
		if _, err := CreateJob(eng, c.dir, c.k, c.shards); !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %q", err, c.text)
		}
		if after, _ := os.ReadDir(c.dir); len(after) != len(before) {
			t.Errorf("refusing with %q made files", c.text)
		}
	}
	if _, err := OpenJob(eng, t.TempDir()); !errors.Is(err, ErrWrongJob) {
		t.Errorf("an empty directory: %v", err)
	}

	first, _ := openJob(t, dir)
	second, _ := openJob(t, dir)
	noError(t, wholeJob(first))
	if err := wholeJob(second); !errors.Is(err, ErrJobInUse) {
		t.Errorf("a job in use: %v", err)
	}
	noError(t, errors.Join(first.Close(), wholeJob(second)))
}

// A crampedFS has a megabyte free.
type crampedFS struct{ storage.FS }

func (crampedFS) FreeSpace(string) (int64, error) { return 1 << 20, nil }

func TestJobThatCannotFitIsRefused(t *testing.T) {
	eng := openEngine(t, roomy(t), apnum.WithFS(crampedFS{storage.OS()}))
	job := must(CreateJob(eng, t.TempDir(), 1e6, 0, WithProgress(func(Progress) { t.Error("it began") })))
	if err := wholeJob(job); !errors.Is(err, apnum.ErrNoSpace) {
		t.Error(err)
	}
	noError(t, job.Close())
}

// Each directory in testdata/job-v* was written by the release that brought in its
// format. It has one shard done, a worker stopped part way, and a stopped run.
func TestEarlierJobsResume(t *testing.T) {
	const k = 1996 // 1995 has small factors, so units leave out primes
	if *remake {
		dir, fixture := plantJob(t, k, 3, 3000, 0), fmt.Sprint("testdata/job-v", jobdir.BernoulliVersion)
		job, _ := openJob(t, dir)
		noError(t, job.Work(1))
		runUntil(t, dir, "4of4", func(j *Job) error { return j.Work(2) })
		runUntil(t, dir, "crt.sum", wholeJob)
		noError(t, errors.Join(os.RemoveAll(fixture), os.CopyFS(fixture, os.DirFS(dir))))
	}
	fixtures := must(filepath.Glob("testdata/job-v*"))
	if len(fixtures) != jobdir.BernoulliVersion {
		t.Fatalf("found %v for %d versions", fixtures, jobdir.BernoulliVersion)
	}
	for _, fixture := range fixtures {
		dir, saved := copyOf(t, fixture), []string{}
		cfg := config.Config{Ramsize: config.PromisedRamsize, Scratch: t.TempDir(), NProcessors: 1}
		eng := openEngine(t, cfg, apnum.WithFS(watchedFS{storage.OS(), func(path string) { saved = append(saved, filepath.Base(path)) }}))
		job := must(OpenJob(eng, dir, WithWarnings(func(problem error) { t.Error(problem) })))
		noError(t, job.Work(2))
		saved = nil
		b, err := job.Number()
		expectOracle(t, k, b, errors.Join(err, job.Close()))
		for _, name := range saved {
			if strings.Contains(name, "euler") || strings.Contains(name, "power") || strings.Contains(name, "products") {
				t.Errorf("%s: %s was computed again", fixture, name)
			}
		}
	}
}
