package product

import (
	"fmt"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

type benchmarked func(options ...Option) (apnum.Int, error)

func measure(b *testing.B, name string, compute benchmarked, options ...Option) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			x, err := compute(options...)
			must(b, err)
			x.Release()
		}
	})
}

func factorialOf(eng *apnum.Engine, n uint64) (string, benchmarked) {
	return fmt.Sprint(n, "!"), func(options ...Option) (apnum.Int, error) { return Factorial(eng, n, options...) }
}

func binomialOf(eng *apnum.Engine, n, k int64) (string, benchmarked) {
	return fmt.Sprintf("C(%d,%d)", n, k), func(options ...Option) (apnum.Int, error) {
		return Binomial(eng, eng.Int(n), eng.Int(k), options...)
	}
}

// BenchmarkPaper times the methods at the sizes of the paper's Tables 3 to 6.
func BenchmarkPaper(b *testing.B) {
	eng := newEngine(b, config.Config{NProcessors: 1})
	compare := func(name string, compute benchmarked, factors []int, methods ...Method) {
		for _, method := range methods {
			measure(b, name+"/"+method.String(), compute, Using(method))
		}
		for _, v := range factors {
			measure(b, fmt.Sprint(name, "/v=", v), compute, Using(Unrolled), Unroll(v))
		}
	}
	for _, n := range []uint64{6400, 12800, 20000, 25600, 32000, 51200} {
		name, compute := factorialOf(eng, n)
		compare(name, compute, []int{16, 32, 64, 128, 256}, Repeated, Unrolled, Doubling, Fastest)
	}
	for _, c := range [][2]int64{{20000, 10000}, {50000, 10000}, {50000, 25000}, {200000, 100000}, {250000, 125000}} {
		name, compute := binomialOf(eng, c[0], c[1])
		compare(name, compute, []int{25, 50, 100, 200}, Repeated, Unrolled, Fastest)
	}
}

func BenchmarkLarge(b *testing.B) {
	for _, threads := range []int64{1, 2} {
		eng := newEngine(b, config.Config{NProcessors: threads})
		name, compute := factorialOf(eng, 1e7)
		measure(b, fmt.Sprint(name, "/threads=", threads), compute)
		name, compute = binomialOf(eng, 1e8, 5e7)
		measure(b, fmt.Sprint(name, "/threads=", threads), compute)
	}
}
