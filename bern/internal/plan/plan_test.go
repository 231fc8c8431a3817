package plan

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

func testModel() *Model {
	return Bernoulli.NewModel(config.Config{Kernel: config.KernelAVX2, Maxblocksize: 1 << 24})
}

func TestLogPrimorialIsALowerBound(t *testing.T) {
	sum := 0.0
	for p := range primes.Range(0, 3_000_000) {
		// The bound is weakest just before a prime joins the product.
		if bound := logPrimorial(p); bound > sum || logPrimorial(primeBoundFor(sum)) < sum {
			t.Fatalf("below %d: bound %g, logarithm %g", p, bound, sum)
		}
		sum += math.Log2(float64(p))
	}
}

func TestTailCutoff(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k := 2 * rapid.Int64Range(1, 1e6).Draw(t, "k/2")
		bits := float64(rapid.Int64Range(1, 14*(k-1)).Draw(t, "bits"))
		q, tail := float64(tailCutoff(k, bits)), 0.0
		for n := q; n < 20*q; n++ {
			tail += math.Exp2(bits - float64(k)*math.Log2(n))
		}
		if least := math.Exp2(bits / float64(k-1)); tail > 1 || q > 2*least+2 {
			t.Fatalf("cutoff %g leaves %g of the allowed tail", q, tail)
		}
	})
}

func TestShardsHaveEqualCost(t *testing.T) {
	const shards = 40
	m := testModel()
	p := m.Cheapest(100_000_002, 60)
	p.Divide(m, shards)
	var costs []float64
	for i := range p.Shards() {
		cost := m.Residues(&p, p.UnitStart(p.UnitCuts[i+1])) - m.Residues(&p, p.UnitStart(p.UnitCuts[i]))
		for q := range primes.Range(p.EulerCuts[i], p.EulerCuts[i+1]) {
			cost += m.Factor(p.Zeta, float64(q))
		}
		costs = append(costs, cost)
	}
	if len(costs) != shards || slices.Max(costs) > 1.15*slices.Min(costs) {
		t.Errorf("costs %.0f", costs)
	}
}

func TestEveryKernelTakesSquaresAtALargeIndex(t *testing.T) {
	for kernel := range kernelSpeeds {
		p := Bernoulli.NewModel(config.Config{Kernel: kernel}).Cheapest(1e8, 130)
		if p.SquareBound < p.PrimeBound/50 {
			t.Errorf("%v: squares end at %d, and primes at %d", kernel, p.SquareBound, p.PrimeBound)
		}
	}
}

func TestPlanSurvivesJSON(t *testing.T) {
	m := testModel()
	want, got := m.Cheapest(1e9, 200), Plan{}
	want.Divide(m, 7)
	text, err := json.Marshal(want)
	if err != nil || json.Unmarshal(text, &got) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s gives %+v", text, got)
	}
}

func TestLessMemoryAndSlowerDisksMeanMoreResidues(t *testing.T) {
	var shares []float64
	for _, cfg := range []config.Config{{Ramsize: 1 << 36}, {Ramsize: 64 << 20, Diskrate: 2e9}, {Ramsize: 64 << 20, Diskrate: 1e8}} {
		cfg.NProcessors = 2
		eng, err := apnum.Open(t.Context(), cfg)
		if err != nil {
			t.Fatal(err)
		}
		p := testModel().PriceDisk(eng).Cheapest(1e8, 130)
		shares = append(shares, p.Share())
		if err := eng.Close(); err != nil {
			t.Fatal(err)
		}
	}
	if shares[0] >= shares[1] || shares[1] >= shares[2] {
		t.Errorf("the shares %g do not rise", shares)
	}
}
