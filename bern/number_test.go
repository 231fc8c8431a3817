package bern

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

func TestEveryIndexAgainstRecurrence(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for name, opts := range routes {
		t.Run(name, func(t *testing.T) {
			for k := range int64(oracleLimit + 1) {
				if k < 200 || k%46 == 0 || name == "auto" || !testing.Short() && name != "gcd" {
					b, err := Number(eng, k, opts...)
					expectOracle(t, k, b, err)
				}
			}
		})
	}
}

// thin lets a plan leave out primes that are too small for [plan.Plan.Thin].
func thin(p *plan.Plan) {
	p.ThinFrom, p.ThinShare, p.PrimeBound = p.SquareBound, 0.25, p.PrimeBound*3/2
}

// withPlan computes B_k with residues for any share of its bits.
func withPlan(eng *apnum.Engine, k int64, share, squared float64, thinned, gcd bool, shards int) (b apnum.Rat, err error) {
	defer try.Catch(&err)
	c := newComputation(eng, plan.Bernoulli, k)
	defer c.release()
	c.plan = plan.Bernoulli.WithShare(k, c.denominatorBits(), share)
	c.plan.TakeSquares(uint64(squared*float64(c.plan.PrimeBound)), c.denominatorBits())
	if thinned {
		thin(&c.plan)
	}
	c.plan.GCD = gcd
	c.plan.Divide(c.model, shards)
	return c.number(options{}), nil
}

func TestAnyPlanUnderAnySettings(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		eng := openEngine(t, drawConfig(t, scratch))
		k := 2 * rapid.Int64Range(1, oracleLimit/2).Draw(t, "k/2")
		share := float64(rapid.IntRange(0, 100).Draw(t, "percent")) / 100
		squared := rapid.SampledFrom([]float64{0, 0, 0.1, 0.3, 0.5, 0.6}).Draw(t, "squared")
		thinned, gcd := rapid.Bool().Draw(t, "thinned"), rapid.Bool().Draw(t, "gcd")
		b, err := withPlan(eng, k, share, squared, thinned, gcd, rapid.IntRange(1, 40).Draw(t, "shards"))
		expectOracle(t, k, b, err)
		if s := eng.Stats(); s.Memory != 0 {
			t.Fatalf("values were not released: %+v", s)
		}
	})
}

// Each k leaves a different share of the primes without bit slices.
func TestThinnedPlansHaveEnoughPrimes(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for _, k := range []int64{300_000, 300_002, 300_004, 300_316} {
		c := newComputation(eng, plan.Bernoulli, k)
		c.plan = plan.Bernoulli.WithShare(k, c.denominatorBits(), 1)
		c.plan.Thin(0, modp.UnslicedShare(uint64(k)))
		c.plan.Divide(c.model, 1)
		source, bits := residueSource{computation: c}, 0.0
		for unit := range source.Units() {
			for _, modulus := range source.Moduli(unit) {
				bits += math.Log2(float64(modulus))
			}
		}
		if ratio := bits / float64(c.plan.NumeratorBits); c.plan.ThinFrom == 0 || ratio < 1 || ratio > 1.04 {
			t.Errorf("%+v has %.0f bits", c.plan, bits)
		}
	}
}

func TestReferenceValues(t *testing.T) {
	limits := map[string]int64{"auto": 250408, "zeta": 100000, "multimodular": 100000, "gcd": 31622}
	eng := openEngine(t, roomy(t))
	for name, opts := range routes {
		for _, row := range referenceRows(t, "bernoulli.tsv") {
			if k := row.k(); k <= limits[name] && (k <= 31622 || !testing.Short()) {
				t.Run(fmt.Sprint(name, "/", k), func(t *testing.T) {
					b, err := Number(eng, k, opts...)
					row.expect(t, b, err)
				})
			}
		}
	}
}

// With a workspace of 1024 words, the 5364-word numerator can only be built and
// printed by transforms that wait in files.
func TestTopOfTheTreeOnDisk(t *testing.T) {
	cfg := config.Config{Scratch: t.TempDir(), Maxblocksize: 1024, Memorythreshold: 512, Blocksize: 128, Nttthreshold: 200, Multiply: config.MultiplyNTT}
	eng, row := openEngine(t, cfg), referenceRows(t, "bernoulli.tsv")[1]
	b, err := Number(eng, row.k(), WithMethod(MethodMultimodular))
	computing := eng.Stats()
	row.expect(t, b, err)
	const numeratorBytes = 8 * 5364
	if printing := eng.Stats().DiskWritten - computing.DiskWritten; min(computing.DiskWritten, printing) < 10*numeratorBytes {
		t.Errorf("wrote %d bytes to compute and %d to print; want many times the numerator", computing.DiskWritten, printing)
	}
}

// TestTheRoadOfARecord takes a short number through all that B_100000000 meets. With one
// thread the stages take turns, so each gets its own traffic.
func TestTheRoadOfARecord(t *testing.T) {
	cfg := config.Config{
		Scratch: t.TempDir(), NProcessors: 1, Multiply: config.MultiplyNTT, Nttthreshold: 200,
		Maxblocksize: 8192, Memorythreshold: 512, Blocksize: 512,
	}
	eng, row := openEngine(t, cfg), referenceRows(t, "bernoulli.tsv")[1]
	c := newComputation(eng, plan.Bernoulli, row.k())
	c.sliced, c.plan = new(atomic.Int64), plan.Bernoulli.WithShare(c.k, c.denominatorBits(), 0.4)
	c.plan.TakeSquares(c.plan.PrimeBound/8, c.denominatorBits())
	thin(&c.plan)
	c.plan.Divide(c.model, 1)

	const numeratorBytes, ceiling = 8 * 5364, 1500
	traffic, stage, counted := map[string]int64{}, "", int64(0)
	row.expect(t, c.number(options{progress: func(p Progress) {
		used := eng.Stats()
		traffic[stage] += (used.DiskRead + used.DiskWritten - counted) / numeratorBytes
		stage, counted = p.Stage, used.DiskRead+used.DiskWritten
	}}), nil)

	squares := (&residueSource{computation: c}).Moduli(0)
	if c.sliced.Load() < 5000 || !slices.Contains(squares, 1009*1009) {
		t.Errorf("%d primes had bit slices, and the moduli start with %d", c.sliced.Load(), squares[:5])
	}
	if min(traffic["euler"], traffic["power"], traffic["crt"]) < 20 || counted/numeratorBytes > ceiling {
		t.Errorf("moved %v lengths of the numerator; want many in each stage, and at most %d in all", traffic, ceiling)
	}
}

func TestProgress(t *testing.T) {
	cfg := roomy(t)
	cfg.NProcessors = 1
	var stages []string
	var done []float64
	_, err := Number(openEngine(t, cfg), 50000, WithProgress(func(p Progress) {
		stages, done = append(stages, p.Stage), append(done, p.Done)
	}))
	want := []string{"power", "euler", "residues", "crt", "assemble", "check"}
	if stages = slices.Compact(stages); err != nil || !slices.Equal(stages, want) {
		t.Errorf("stages %v, error %v; want %v", stages, err, want)
	}
	if !slices.IsSorted(done) || len(done) < 50 || done[0] != 0 || done[len(done)-1] != 1 {
		t.Errorf("progress %v does not rise from 0 to 1 in small steps", done)
	}
}

func TestCancellationInEachStage(t *testing.T) {
	for _, stage := range []string{"residues", "crt", "euler", "power", "assemble", "check"} {
		ctx, cancel := context.WithCancel(t.Context())
		eng, err := apnum.Open(ctx, config.Config{NProcessors: 1, Scratch: t.TempDir()})
		if err != nil {
			t.Fatal(err)
		}
		_, err = Number(eng, 20000, WithProgress(func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}))
		if cancel(); !errors.Is(err, context.Canceled) || eng.Close() != nil {
			t.Errorf("cancelled in %s: error %v", stage, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for _, c := range []struct {
		k    int64
		opts []Option
		want error
	}{
		{-2, nil, apnum.ErrDomain},
		{10, []Option{WithMethod("fast")}, apnum.ErrDomain},
		{10, []Option{WithCRT("")}, apnum.ErrDomain},
		{1e12, nil, apnum.ErrNoSpace},
		{1e18, nil, apnum.ErrTooLarge},
	} {
		if _, err := Number(eng, c.k, c.opts...); !errors.Is(err, c.want) {
			t.Errorf("B_%d: error %v, want %v", c.k, err, c.want)
		}
	}
}

func TestCheckCatchesWrongNumerators(t *testing.T) {
	const k = 1000
	eng := openEngine(t, roomy(t))
	right := eng.IntFromBig(new(big.Int).Abs(oracle()[k].Num()))
	check := func(n apnum.Int) (err error) {
		defer try.Catch(&err)
		newComputation(eng, plan.Bernoulli, k).check(n)
		return nil
	}
	checkProduct := eng.Int(1)
	for _, p := range newComputation(eng, plan.Bernoulli, k).checkPrimes() {
		checkProduct = checkProduct.Mul(eng.Uint(p))
	}
	for name, n := range map[string]apnum.Int{
		"last bit":             right.Add(eng.Int(1)),
		"middle bit":           right.Sub(eng.Int(1).Lsh(3000)),
		"sign":                 right.Neg(),
		"zero":                 eng.Int(0),
		"size, right residues": right.Add(right.Rsh(20).Quo(checkProduct).Mul(checkProduct)),
	} {
		if err := check(n); !errors.Is(err, apnum.ErrWrongResult) {
			t.Errorf("%s: error %v", name, err)
		}
	}
	if err := check(right); err != nil {
		t.Error(err)
	}
}

func BenchmarkNumber(b *testing.B) {
	eng := openEngine(b, roomy(b))
	for _, name := range []string{"auto", "zeta", "multimodular"} {
		for k := int64(100); k <= 1e6; k *= 10 {
			b.Run(fmt.Sprintf("%s/k=%.0e", name, float64(k)), func(b *testing.B) {
				for b.Loop() {
					x, err := Number(eng, k, routes[name]...)
					if err != nil {
						b.Fatal(err)
					}
					x.Release()
				}
			})
		}
	}
}

func TestFailureOfOneSideStopsTheOther(t *testing.T) {
	cfg := roomy(t)
	cfg.NProcessors = 2
	units := newFragileStore()
	units.residuesAreFree = true // but no checkpoint can be saved
	eng := openEngine(t, cfg, apnum.WithFS(units))
	c := newComputation(eng, plan.Bernoulli, 1_000_000)
	c.plan = plan.Bernoulli.WithShare(c.k, c.denominatorBits(), 0.999)
	c.plan.Divide(c.model, 1)
	c.plan.Grain = 0
	_, err := units.resume(eng, t.TempDir(), c.plan)
	if !errors.Is(err, errCrash) || int64(len(units.residues)) == c.plan.Units() {
		t.Errorf("error %v after %d of %d units", err, len(units.residues), c.plan.Units())
	}
}

func BenchmarkRange(b *testing.B) {
	eng := openEngine(b, roomy(b))
	visit := func(_ int64, x apnum.Rat) error {
		x.Release()
		return nil
	}
	for _, ends := range [][2]int64{{0, 2000}, {10000, 10200}, {100000, 100040}} {
		b.Run(fmt.Sprintf("%d..%d/together", ends[0], ends[1]), func(b *testing.B) {
			for b.Loop() {
				try.Check(Range(eng, ends[0], ends[1], visit))
			}
		})
		b.Run(fmt.Sprintf("%d..%d/singly", ends[0], ends[1]), func(b *testing.B) {
			for b.Loop() {
				for k := ends[0]; k <= ends[1]; k++ {
					try.Must(Number(eng, k)).Release()
				}
			}
		})
	}
}
