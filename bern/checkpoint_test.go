package bern

import (
	"errors"
	"maps"
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"pgregory.net/rapid"
)

var errCrash = errors.New("crash")

// A fragileStore keeps checkpoints and residues as text and slices, so that they
// outlive an engine. It fails once it has taken a set number of saves.
type fragileStore struct {
	mu        sync.Mutex
	eng       *apnum.Engine
	values    map[string][]string
	residues  map[int64][]uint64
	savesLeft int
	repeats   int // of a unit of residues
}

func (f *fragileStore) save(record func()) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.savesLeft--; f.savesLeft < 0 {
		return errCrash
	}
	record()
	return nil
}

func (f *fragileStore) Load(name string) (values []apnum.Int, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, text := range f.values[name] {
		n, _ := new(big.Int).SetString(text, 16)
		values = append(values, f.eng.IntFromBig(n))
	}
	return values, nil
}

func (f *fragileStore) Save(name string, values []apnum.Int) error {
	var texts []string
	for _, x := range values {
		texts = append(texts, step.Must(x.Text(16)))
	}
	return f.save(func() {
		f.values[name] = texts
		maps.DeleteFunc(f.values, func(other string, _ []string) bool { return strings.HasPrefix(other, name+"/") })
	})
}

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
	return f.save(func() {
		if f.residues[unit] != nil {
			f.repeats++
		}
		f.residues[unit] = residues
	})
}

func (f *fragileStore) release() {}

func (f *fragileStore) resume(p plan.Plan) (b apnum.Rat, err error) {
	defer step.Catch(&err)
	c := newComputation(f.eng, p.K)
	c.plan, c.shelf = p, f
	c.Step = step.Root(f.eng, step.Checkpoints{Store: f, Grain: p.Grain})
	return c.number(options{progress: func(Progress) {}}), nil
}

// Each leg gets only a few saves, under new settings, so the run can end only if
// every leg builds on those before it.
func TestResumingAfterEveryFewSaves(t *testing.T) {
	scratch, planner := t.TempDir(), openEngine(t, roomy(t))
	rapid.Check(t, func(t *rapid.T) {
		const mostLegs = 400
		k := 2 * rapid.Int64Range(1, 500).Draw(t, "k/2")
		c := newComputation(planner, k)
		p := plan.WithShare(k, c.denominatorBits(), rapid.SampledFrom([]float64{0.3, 0, 0.6, 1}).Draw(t, "share"))
		p.GCD = rapid.Bool().Draw(t, "gcd")
		p.Divide(c.model, rapid.IntRange(1, 5).Draw(t, "shards"))
		engines := []*apnum.Engine{openEngine(t, drawConfig(t, scratch)), openEngine(t, drawConfig(t, scratch))}
		savesPerLeg := rapid.IntRange(1, 9).Draw(t, "saves")

		store := &fragileStore{values: map[string][]string{}, residues: map[int64][]uint64{}}
		b, err := apnum.Rat{}, errCrash
		for leg := 0; leg < mostLegs && errors.Is(err, errCrash); leg++ {
			store.eng, store.savesLeft = engines[leg%2], savesPerLeg
			b, err = store.resume(p)
		}
		expectOracle(t, k, b, err)
		if len(store.values) != 1 || store.repeats != 0 {
			t.Fatalf("%d checkpoints are left, and %d units were repeated", len(store.values), store.repeats)
		}
	})
}
