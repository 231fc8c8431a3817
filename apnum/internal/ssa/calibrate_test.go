package ssa

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

var calibrate = flag.Bool("calibrate", false, "print the measurements behind tuning.go")

func randomWords(n int64) []uint64 {
	x := make([]uint64, n)
	for i := range x {
		x[i] = rand.Uint64()
	}
	return x
}

func bestTime(run func()) time.Duration {
	best := time.Hour
	for start := time.Now(); time.Since(start) < 15*time.Millisecond; {
		before := time.Now()
		run()
		best = min(best, time.Since(before))
	}
	return best
}

func calibrationMultiplier(t *testing.T) *Multiplier {
	if !*calibrate {
		t.Skip("needs -calibrate")
	}
	return newMultiplier(t, config.Config{NProcessors: 1})
}

// TestCalibrateIntervals times pointwise products with each K; log 0 is no transform.
func TestCalibrateIntervals(t *testing.T) {
	m := calibrationMultiplier(t)
	for _, ring := range []int{128, 192, 256, 320, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 16384, 32768, 65536} {
		x, y := append(randomWords(int64(ring)), 0), append(randomWords(int64(ring)), 0)
		fmt.Printf("%6d words:", ring)
		least, most := candidateLogs(int64(ring))
		for _, log := range []uint{0, least, least + 1, most, most + 1} {
			if ring%(1<<log) != 0 || log == 0 && ring > 1024 || ring>>log < 4 {
				continue
			}
			m.intervals = []interval{{ring, log}}
			s := scheme{ring: ring}
			space := carver(make([]uint64, m.workerWords(s)))
			w := m.newWorker(t.Context(), s, false, &space)
			fmt.Printf("  log %d %v", log, bestTime(func() { w.mulResidues(x, y) }))
		}
		fmt.Println()
	}
}

// TestCalibrateModel prints nanoseconds per unit of the model, which should not vary.
func TestCalibrateModel(t *testing.T) {
	m := calibrationMultiplier(t)
	for words := int64(1 << 10); words < 1<<20; words *= 4 {
		n := words * 3 / 2
		z, x, y := storage.SpanOf(randomWords(n+1)), storage.SpanOf(randomWords(n)), storage.SpanOf(randomWords(n))
		least, most := candidateLogs(n)
		for log := least; log <= most; log++ {
			plan := m.plan(Fermat, n, log, false)
			took := bestTime(func() { must(t, m.MulMod(t.Context(), plan, z, x, y)) })
			fmt.Printf("%7d words, log %2d, ring %4d: %12v %.2f\n", n, log, plan.ring, took, float64(took)/plan.cost)
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	m := newMultiplier(b, config.Config{NProcessors: 1})
	for _, n := range []int64{1000, 2000, 3000, 10_000, 100_000, 784_141} {
		z, x, y := storage.SpanOf(randomWords(3*n)), storage.SpanOf(randomWords(n)), storage.SpanOf(randomWords(n))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				fermat, mersenne, _ := m.PlanProduct(2*n, false)
				must(b, m.MulMod(b.Context(), fermat, z, x, y))
				must(b, m.MulMod(b.Context(), mersenne, z, x, y))
			}
		})
	}
}

func BenchmarkPlan(b *testing.B) {
	m := newMultiplier(b, config.Config{})
	for b.Loop() {
		m.PlanProduct(6000, false)
	}
}
