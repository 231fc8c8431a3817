package modp

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

func checkSquared(t rapid.TB, method func(k, p uint64) (uint64, error), k, p, want uint64) {
	t.Helper()
	if got, err := method(k, p); got != want || err != nil {
		t.Fatalf("B_%d mod %d² = %d, %v; want %d", k, p, got, err, want)
	}
}

func eachKernel(t *testing.T, test func(t *testing.T, s *Solver)) {
	for _, kernel := range config.Kernels() {
		t.Run(string(kernel), func(t *testing.T) { test(t, NewSolver(t.Context(), kernel)) })
	}
}

func TestSquaresOfEverySmallPrime(t *testing.T) {
	eachKernel(t, func(t *testing.T, s *Solver) {
		for p := range primes.Range(5, 1000) {
			for k, b := range smallBernoulli {
				if k > 2 && k%(p-1) != 0 {
					checkSquared(t, s.plainSquare, k, p, reduced(b, p*p))
					checkSquared(t, s.ResidueSquared, k, p, reduced(b, p*p))
				}
			}
		}
	})
}

func TestSquaresAgreeWithPlain(t *testing.T) {
	eachKernel(t, func(t *testing.T, s *Solver) {
		rapid.Check(t, func(t *rapid.T) {
			p := nextPrime(rapid.Uint64Range(7, 1<<rapid.IntRange(3, 18).Draw(t, "bits")).Draw(t, "p"))
			k := 2 * rapid.Uint64Range(2, 1<<32).Filter(func(h uint64) bool { return h*p%((p-1)/2) != 0 }).Draw(t, "k/2")
			if rapid.Bool().Draw(t, "p divides k") {
				k *= p
			}
			want, err := s.plainSquare(k, p)
			if err != nil {
				t.Fatal(err)
			}
			checkSquared(t, s.ResidueSquared, k, p, want)
		})
	})
}

// The largest primes leave the sums no room, and some others have long rows or many cosets.
func TestSquaresAtTheLimits(t *testing.T) {
	list := []uint64{8191, 65537, 178481, 2796203, 6700417, 15790321}
	for p := range primes.Range(MaxSquared-60, MaxSquared) {
		list = append(list, p)
	}
	eachKernel(t, func(t *testing.T, s *Solver) {
		for _, p := range list {
			checkSquared(t, s.ResidueSquared, 34, p, reduced(smallBernoulli[34], p*p))
		}
	})
}

func BenchmarkResidueSquared(b *testing.B) {
	for _, kernel := range config.Kernels() {
		s := NewSolver(b.Context(), kernel)
		for _, size := range []uint64{1e5, 1e7, 1e8, 4e8} {
			b.Run(fmt.Sprintf("%s/p=%.0e", kernel, float64(size)), func(b *testing.B) {
				benchmarkTerms(b, size, func(p uint64) (uint64, error) { return s.ResidueSquared(1e18+2, p) })
			})
		}
	}
}

func TestSolverBytes(t *testing.T) {
	eachKernel(t, func(t *testing.T, s *Solver) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for _, p := range []uint64{100003, 10000019, 100000007, MaxSquared - 3} {
			checkSquared(t, s.ResidueSquared, 34, p, reduced(smallBernoulli[34], p*p))
			route{solver: s, sum: (*Solver).fastestSum}.check(t, 34, p, reduced(smallBernoulli[34], p))
		}
		route{solver: s, sum: (*Solver).fastestSum}.check(t, 2, 1<<32+15, reduced(smallBernoulli[2], 1<<32+15))
		sumByTiles(s, &s.wide, s.kernels.wide)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > SolverBytes {
			t.Errorf("a solver took %d bytes", used)
		} else {
			t.Log(used)
		}
	})
}
