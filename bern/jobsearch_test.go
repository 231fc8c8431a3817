package bern

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/apnum"
)

func collectPairs(search func(func(Pair) error) error) (pairs []Pair, err error) {
	err = search(func(pair Pair) error {
		pairs = append(pairs, pair)
		return nil
	})
	return pairs, err
}

func TestSearchInShards(t *testing.T) {
	eng, dir := openEngine(t, roomy(t)), t.TempDir()
	want := pairsIn(t, eng, 2, 1000)
	noError(t, must(CreateIrregularJob(eng, dir, 2, 1000, 3)).Close())
	job, warnings := openJob(t, dir)
	noError(t, job.Work(2))
	noError(t, job.Work(0))
	if _, err := collectPairs(job.FinishPairs); !errors.As(err, new(*MissingShardsError)) {
		t.Errorf("finished without a shard, with error %v", err)
	}
	noError(t, job.Work(1))
	noError(t, os.Truncate(filepath.Join(dir, shardsDir, "00000.shard"), 200))
	for range 2 { // the second time from its own checkpoint
		if got, err := collectPairs(job.FinishPairs); err != nil || !slices.Equal(got, want) || len(*warnings) != 1 {
			t.Errorf("got %v, %v, with the warnings %q", got, err, *warnings)
		}
	}
	if !must(job.Status()).Finished {
		t.Error("the job is not finished")
	}
}

// The job in testdata has the files of both its shards.
func TestSearchOfVersion2Finishes(t *testing.T) {
	job, warnings := openJob(t, copyOf(t, "testdata/search-v2"))
	got, err := collectPairs(job.FinishPairs)
	if want := []Pair{{37, 32}, {59, 44}, {67, 58}}; err != nil || !slices.Equal(got, want) || len(*warnings) > 0 {
		t.Errorf("got %v, %v, with the warnings %q", got, err, *warnings)
	}
}

func TestSearchResumes(t *testing.T) {
	const first, last = 60000, 68000 // a few batches
	cfg, dir, stop := roomy(t), t.TempDir(), errors.New("enough")
	cfg.NProcessors = 1
	eng := openEngine(t, cfg)
	run := func(visit func(Pair) error) (done float64, err error) {
		watched := eng.WithProgress(func(p apnum.Progress) {
			if done == 0 {
				done = p.Done
			}
		})
		job := must(watched.OpenJob(dir, "a search", apnum.JobOptions{Interval: 1}))
		defer func() { noError(t, job.Close()) }()
		err = job.Run(func(eng *apnum.Engine) error { return Irregular(eng, first, last, visit) })
		return done, err
	}
	var before, after []Pair
	oneBatch, err := run(func(pair Pair) error {
		if before = append(before, pair); pair.P > last-100 {
			return stop
		}
		return nil
	})
	if !errors.Is(err, stop) {
		t.Fatal(err)
	}
	skipped, err := run(func(pair Pair) error {
		after = append(after, pair)
		return nil
	})
	if err != nil || skipped <= oneBatch || !slices.Equal(after[:len(before)], before) {
		t.Errorf("resumed at %.2f with error %v; %d pairs, and before %d", skipped, err, len(after), len(before))
	}
}
