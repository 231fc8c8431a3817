package bern

import (
	"bufio"
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

var victimOf = flag.String("victim", "", "run the job in this directory, for another process to kill")

// runVictim runs a job under random settings. It prints each stage that it is in,
// and the name and contents of each checkpoint whose files are all written.
func runVictim(t *testing.T, dir string) {
	var mu sync.Mutex
	contents := map[string]string{}
	parts := regexp.MustCompile(`^(.*)@(\d+)\.(\d+)of(\d+)\.spill$`)
	renamed := func(path string) {
		mu.Lock()
		defer mu.Unlock()
		if m := parts.FindStringSubmatch(filepath.Base(path)); m != nil {
			if contents[m[2]] += fmt.Sprintf("%.8x", sha256.Sum256(must(os.ReadFile(path)))); m[3] == m[4] {
				fmt.Println("saved", m[1]+"="+contents[m[2]])
			}
		}
	}
	cfg := config.Config{Scratch: dir + ".scratch", NProcessors: 1 + rand.Int64N(3)}
	if rand.N(2) == 0 {
		cfg.Ramsize, cfg.Memorythreshold = config.PromisedRamsize, 2000
	}
	eng := openEngine(t, cfg, apnum.WithFS(watchedFS{storage.OS(), renamed}))
	fmt.Println("stage start 0")
	job := must(OpenJob(eng, dir,
		WithProgress(func(p Progress) { fmt.Println("stage", p.Stage, p.Done) }),
		WithWarnings(func(problem error) { fmt.Println("warning:", problem) })))
	noError(t, wholeJob(job))
}

// A moment to kill comes soon after the job is in a stage, or has a share done.
type moment struct {
	stage string
	done  float64
}

// A killer follows one job through the deaths of its processes.
type killer struct {
	t      *testing.T
	eng    *apnum.Engine
	dir    string
	random *rand.Rand
	saved  map[string]bool // checkpoints, with their contents
	kills  map[string]int  // by stage
	units  int             // of residues in the ledger
	bound  uint64          // of the primes that the Euler product has yet to take
}

// run runs the job until the moment comes, and reports whether it was killed.
func (k *killer) run(at moment) bool {
	victim := exec.Command(os.Args[0], "-test.run=^TestJobKilledAtRandom$", "-victim", k.dir)
	lines := bufio.NewScanner(must(victim.StdoutPipe()))
	noError(k.t, victim.Start())
	kill := sync.OnceFunc(func() {
		if at.stage == "" || at.stage == "start" {
			time.Sleep(time.Duration(k.random.Int64N(int64(8 * time.Millisecond))))
		}
		_ = victim.Process.Kill() // it may have ended
	})
	var stage string
	for lines.Scan() {
		var done float64
		if checkpoint, ok := strings.CutPrefix(lines.Text(), "saved "); ok {
			if k.saved[checkpoint] {
				k.t.Errorf("%s was computed twice", checkpoint)
			}
			k.saved[checkpoint] = true
		} else if _, err := fmt.Sscanf(lines.Text(), "stage %s %g", &stage, &done); err == nil {
			if at.stage == "" && done >= at.done || at.stage != "" && strings.Contains(stage, at.stage) {
				kill()
			}
		} else if lines.Text() != "PASS" && !strings.HasPrefix(lines.Text(), "coverage") {
			k.t.Error(lines.Text())
		}
	}
	if victim.Wait() == nil {
		return false
	}
	for part := range strings.SplitSeq(stage, "+") {
		k.kills[part]++
	}
	return true
}

// audit checks, on a copy of the job, that its residues and its Euler product only go forward.
func (k *killer) audit() {
	dir := must(jobdir.New(k.eng.Store(), copyOf(k.t, k.dir), func(problem error) { k.t.Error(problem) }))
	if must(apnum.JobHas(dir, numeratorName)) {
		return
	}
	units := map[int64]bool{}
	noError(k.t, must(ledger.Open(dir)).EachUnit(k.t.Context(), func(unit int64, _ []uint64) error {
		if units[unit] {
			k.t.Errorf("unit %d was computed twice", unit)
		}
		units[unit] = true
		return nil
	}))
	bound := ^uint64(0)
	noError(k.t, must(k.eng.AttachJob(dir, io.NopCloser(nil), 0)).Run(func(eng *apnum.Engine) error {
		if values := eulerStep(step.InJob(eng, 0).Sub(numeratorName), 0).Load(); values != nil {
			bound = must(values[3].Uint64())
		}
		return nil
	}))
	if len(units) < k.units || bound > k.bound {
		k.t.Errorf("went from %d units and the bound %d to %d and %d", k.units, k.bound, len(units), bound)
	}
	k.units, k.bound = len(units), bound
}

func TestJobKilledAtRandom(t *testing.T) {
	if *victimOf != "" {
		runVictim(t, *victimOf)
		return
	}
	if exec.Command(os.Args[0], "-test.run=^$").Run() != nil {
		t.Skip("this program cannot start itself, as under an emulator")
	}
	t.Parallel()
	row, wanted := referenceRows(t, "bernoulli.tsv")[1], 8
	if *thorough {
		row, wanted = referenceRows(t, "bernoulli.tsv")[2], 30
	}
	k := killer{t: t, eng: openEngine(t, roomy(t)), random: rand.New(rand.NewPCG(1, 2)), kills: map[string]int{}}
	for killed := 0; killed < wanted; {
		k.dir, k.saved, k.units, k.bound = plantJob(t, row.k(), 0, row.k(), 10*time.Millisecond), map[string]bool{}, 0, ^uint64(0)
		moments := []moment{{stage: "power"}, {stage: "euler"}, {stage: "residues"}, {stage: "start"}}
		for i, n := 0, wanted-7; i < n; i++ {
			moments = append(moments, moment{done: 0.95 * (float64(i) + k.random.Float64()) / float64(n)})
		}
		for _, at := range append(moments, moment{stage: "crt"}, moment{stage: "assemble"}, moment{stage: "check"}) {
			if k.run(at) {
				killed++
			}
			k.audit()
		}
		job, warnings := openJob(t, k.dir)
		b, err := job.Number()
		if row.expect(t, b, err); len(*warnings) > 0 {
			t.Error(*warnings)
		}
	}
	for _, stage := range slices.Sorted(maps.Keys(k.kills)) {
		t.Logf("%d kills in %s", k.kills[stage], stage)
	}
}
