package bern

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

var errCrash = errors.New("crash")

// A fragileStore is a file system that never waits for the disk, and a store of
// residues. It fails once it has taken a set number of saves.
type fragileStore struct {
	storage.FS
	mu              sync.Mutex
	residues        map[int64][]uint64
	savesLeft       int
	residuesAreFree bool
	repeats         int // of a unit of residues
}

func newFragileStore() *fragileStore {
	return &fragileStore{FS: storage.OS(), residues: map[int64][]uint64{}}
}

func (f *fragileStore) save(counts bool, record func() error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if counts {
		if f.savesLeft--; f.savesLeft < 0 {
			return errCrash
		}
	}
	return record()
}

// Rename counts the first file of each checkpoint.
func (f *fragileStore) Rename(from, to string) error {
	return f.save(strings.Contains(filepath.Base(to), ".1of"), func() error { return f.FS.Rename(from, to) })
}

func (f *fragileStore) SyncDir(string) error { return nil }

func (f *fragileStore) OpenFile(name string, flag int, perm fs.FileMode) (storage.File, error) {
	file, err := f.FS.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err
	}
	return unsyncedFile{file}, nil
}

type unsyncedFile struct{ storage.File }

func (unsyncedFile) Sync() error { return nil }

func (f *fragileStore) HasResidues(unit int64) (bool, error) {
	list, err := f.Residues(unit)
	return list != nil, err
}

func (f *fragileStore) Residues(unit int64) ([]uint64, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.residues[unit], nil
}

func (f *fragileStore) SaveResidues(unit int64, residues []uint64) error {
	return f.save(!f.residuesAreFree, func() error {
		if f.residues[unit] != nil {
			f.repeats++
		}
		f.residues[unit] = residues
		return nil
	})
}

func (f *fragileStore) release() {}

// resume runs a plan in dir, on an engine that has f as its file system.
func (f *fragileStore) resume(eng *apnum.Engine, dir string, p plan.Plan) (b apnum.Rat, err error) {
	job := must(eng.AttachJob(must(jobdir.New(eng.Store(), dir, nil)), io.NopCloser(nil), max(p.Interval, 1)))
	err = job.Run(func(eng *apnum.Engine) (err error) {
		defer try.Catch(&err)
		c := newComputation(eng, plan.Bernoulli, p.K)
		c.plan, c.residues, c.Step = p, f, step.InJob(eng, p.Grain)
		b = c.number(options{progress: func(Progress) {}})
		return nil
	})
	return b, errors.Join(err, job.Close())
}

// Each run gets only a few saves, under new settings, so the job can end only if
// every run builds on those before it.
func TestResumingAfterEveryFewSaves(t *testing.T) {
	scratch, dir, planner := t.TempDir(), filepath.Join(t.TempDir(), "job"), openEngine(t, roomy(t))
	rapid.Check(t, func(t *rapid.T) {
		const mostRuns = 400
		k := 2 * rapid.Int64Range(1, 500).Draw(t, "k/2")
		c := newComputation(planner, plan.Bernoulli, k)
		p := plan.Bernoulli.WithShare(k, c.denominatorBits(), rapid.SampledFrom([]float64{0.3, 0, 0.6, 1}).Draw(t, "share"))
		p.GCD = rapid.Bool().Draw(t, "gcd")
		p.Divide(c.model, rapid.IntRange(1, 5).Draw(t, "shards"))
		p.Interval = 0
		store := newFragileStore()
		engines := []*apnum.Engine{
			openEngine(t, drawConfig(t, scratch), apnum.WithFS(store)),
			openEngine(t, drawConfig(t, scratch), apnum.WithFS(store)),
		}
		savesPerRun := rapid.IntRange(1, 9).Draw(t, "saves")

		try.Check(os.RemoveAll(dir))
		b, err := apnum.Rat{}, errCrash
		for run := 0; run < mostRuns && errors.Is(err, errCrash); run++ {
			store.savesLeft = savesPerRun
			b, err = store.resume(engines[run%2], dir, p)
		}
		expectOracle(t, k, b, err)
		if left := must(os.ReadDir(filepath.Join(dir, "checkpoints"))); len(left) != 1 || store.repeats != 0 {
			t.Fatalf("the checkpoints %v are left, and %d units were repeated", left, store.repeats)
		}
	})
}
