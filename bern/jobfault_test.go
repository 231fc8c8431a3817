package bern

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage/storagetest"
)

// sweepJob runs work on copies of a job, with each successive operation failing in
// each way. It must be right or fail clearly. Either way a second try must be right,
// find no damage, and leave the files that a run without faults does.
func sweepJob(t *testing.T, start string, work func(*testing.T, *apnum.Engine, string, Option) error) {
	stride, injected := 41, new(atomic.Int64)
	if *thorough {
		stride = 1
	} else if testing.Short() {
		stride = 173
	}
	t.Cleanup(func() { t.Logf("%d faults injected", injected.Load()) })
	kinds := func(dir string) (names []string) {
		for _, name := range filesUnder(t, dir) {
			name, _, _ = strings.Cut(name, "@")
			names = append(names, name)
		}
		return names
	}
	clean := copyOf(t, start)
	noError(t, work(t, openEngine(t, config.Config{NProcessors: 1, Scratch: t.TempDir()}), clean, WithMethod(MethodAuto)))

	for _, fault := range storagetest.Faults() {
		t.Run(string(fault), func(t *testing.T) {
			t.Parallel()
			cfg := config.Config{Ramsize: config.PromisedRamsize, NProcessors: 1, Memorythreshold: 60, Scratch: t.TempDir()}
			for n, struck := stride/3, true; struck; n += stride {
				dir, fsys := copyOf(t, start), storagetest.New(fault, n)
				noDamage := WithWarnings(func(problem error) { t.Errorf("operation %d: %v", n, problem) })
				eng := must(apnum.Open(t.Context(), cfg, apnum.WithFS(fsys)))
				err := work(t, eng, dir, noDamage)
				_ = eng.Close()
				fsys.Close()
				if struck = fsys.Struck(); struck {
					injected.Add(1)
				}
				if err != nil && (!struck || !isClear(err, fault)) {
					t.Fatalf("operation %d: %v", n, err)
				}

				eng = must(apnum.Open(t.Context(), cfg))
				if err := errors.Join(work(t, eng, dir, noDamage), eng.Close()); err != nil {
					t.Fatalf("after operation %d: %v", n, err)
				}
				if left := append(kinds(dir), filesUnder(t, cfg.Scratch)...); !slices.Equal(left, kinds(clean)) {
					t.Fatalf("operation %d leaves %v", n, left)
				}
				noError(t, os.RemoveAll(dir))
			}
		})
	}
}

func isClear(err error, fault storagetest.Fault) bool {
	cause := map[storagetest.Fault]string{storagetest.ShortWrite: "short write", storagetest.NoSpace: apnum.ErrNoSpace.Error()}[fault]
	return strings.Contains(err.Error(), cause) && errors.Is(err, apnum.ErrNoSpace) == (fault == storagetest.NoSpace) &&
		!errors.Is(err, apnum.ErrWrongResult) && !errors.Is(err, apnum.ErrCorrupt) && !errors.Is(err, ErrWrongJob)
}

const sweptIndex = 600

func numberOfJob(t *testing.T, eng *apnum.Engine, dir string, opt Option) error {
	job, err := CreateJob(eng, dir, sweptIndex, 0, opt)
	if err != nil {
		return err
	}
	defer func() { _ = job.Close() }()
	b, err := job.Number()
	if err != nil {
		return err
	}
	got, err := b.Big()
	if err == nil && got.Cmp(oracle()[sweptIndex]) != 0 {
		t.Fatal("a wrong answer")
	}
	return err
}

func TestFaultsInAJob(t *testing.T) {
	stopped := plantJob(t, sweptIndex, 2, 1200, time.Hour)
	job, _ := openJob(t, stopped)
	noError(t, job.Work(0))
	runUntil(t, stopped, "crt.products", wholeJob)
	for name, start := range map[string]string{"new": t.TempDir(), "resumed": stopped} {
		t.Run(name, func(t *testing.T) { sweepJob(t, start, numberOfJob) })
	}
}

func TestFaultsInAWorker(t *testing.T) {
	start := plantJob(t, sweptIndex, 2, 1200, time.Hour)
	alone := roomy(t)
	alone.NProcessors = 1 // so that the factors are rounded in one order
	job := must(OpenJob(openEngine(t, alone), copyOf(t, start)))
	noError(t, job.Work(0))
	want := must(os.ReadFile(job.shard(0).Path()))

	sweepJob(t, start, func(t *testing.T, eng *apnum.Engine, dir string, opt Option) error {
		job, err := OpenJob(eng, dir, opt)
		if err != nil {
			return err
		}
		err = job.Work(0)
		if got, absent := os.ReadFile(filepath.Join(dir, shardsDir, "00000.shard")); (err == nil || absent == nil) && !bytes.Equal(got, want) {
			t.Fatal("a wrong shard")
		}
		return err
	})
}
