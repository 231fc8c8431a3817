package product

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// A savingFS tells of the last file of each checkpoint.
type savingFS struct {
	storage.FS
	saved func()
}

func (s savingFS) SyncDir(string) error { return nil }

func (s savingFS) Rename(from, to string) error {
	err := s.FS.Rename(from, to)
	place, count, _ := strings.Cut(strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(to, ".spill")), "."), "of")
	if place == count {
		s.saved()
	}
	return err
}

// Each run is cancelled after a few saves, and has other threads than the last. So
// the work ends only if every run builds on those before it.
func TestProductsAndTheirTextResume(t *testing.T) {
	for name, compute := range map[string]func(*apnum.Engine) (apnum.Int, error){
		"factorial": func(eng *apnum.Engine) (apnum.Int, error) { return Factorial(eng, 3000) },
		"binomial":  func(eng *apnum.Engine) (apnum.Int, error) { return Binomial(eng, eng.Int(600_000), eng.Int(13_000)) },
		"chain":     func(eng *apnum.Engine) (apnum.Int, error) { return Factorial(eng, 20_000, Using(Unrolled)) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			x, err := compute(newEngine(t, config.Config{}))
			must(t, err)
			want, err := x.Big()
			must(t, err)

			const savesPerRun, leastRuns, mostRuns = 3, 4, 200
			dir, scratch, runs := t.TempDir(), t.TempDir(), 0
			var text strings.Builder
			for err = context.Canceled; errors.Is(err, context.Canceled) && runs < mostRuns; runs++ {
				ctx, cancel := context.WithCancel(t.Context())
				saves := make(chan bool, savesPerRun-1)
				fsys := savingFS{storage.OS(), func() {
					select {
					case saves <- true:
					default:
						cancel()
					}
				}}
				cfg := config.Config{Scratch: scratch, NProcessors: 1 + int64(runs%2), Memorythreshold: 500}
				eng, failure := apnum.Open(ctx, cfg, apnum.WithFS(fsys))
				must(t, failure)
				job, failure := eng.OpenJob(dir, name, apnum.JobOptions{Interval: 1})
				must(t, failure)
				err = job.Run(func(eng *apnum.Engine) error {
					text.Reset()
					x, _ := compute(eng)
					return x.WriteText(&text, 10)
				})
				cancel()
				must(t, errors.Join(job.Close(), eng.Close()))
			}
			if err != nil || text.String() != want.String() || runs < leastRuns {
				t.Errorf("%d runs end with %d digits and %v", runs, text.Len(), err)
			}
		})
	}
}

func TestFactorialReportsSteadyProgress(t *testing.T) {
	var done []float64
	eng := newEngine(t, config.Config{}).WithProgress(func(p apnum.Progress) {
		if done = append(done, p.Done); p.Stage != "factorial" || len(done) > 1 && p.Done < done[len(done)-2] {
			t.Errorf("%+v after %v", p, done)
		}
	})
	_, err := Factorial(eng, 200_000)
	if must(t, err); len(done) < 8 || done[len(done)-1] != 1 {
		t.Errorf("progress %v", done)
	}
}
