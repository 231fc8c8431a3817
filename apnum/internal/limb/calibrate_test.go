package limb

import (
	"flag"
	"fmt"
	"testing"
	"time"
)

var calibrate = flag.Bool("calibrate", false, "print the measurements behind the default thresholds")

// fastest returns the best time of each run. They take turns, so that noise hits all alike.
func fastest(runs ...func()) []time.Duration {
	const rounds, repeats = 40, 8
	best := make([]time.Duration, len(runs))
	for round := range rounds {
		for i, run := range runs {
			start := time.Now()
			for range repeats {
				run()
			}
			if took := time.Since(start) / repeats; round == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	return best
}

// TestCalibrate prints the times of a product, a square and a division under several thresholds.
func TestCalibrate(t *testing.T) {
	if !*calibrate {
		t.Skip("needs -calibrate")
	}
	const never = 1 << 20
	candidates := []Thresholds{{16, never}, {24, never}, {32, never}, {40, never}, {48, never}, {32, 90}, {32, 130}, {32, 200}, {32, 300}}
	fmt.Println(candidates)
	for _, n := range []int{10, 20, 28, 36, 44, 56, 72, 100, 140, 192, 250, 400, 700} {
		x, y, u, z, q := randomWords(n), randomWords(n), randomWords(2*n), randomWords(2*n), randomWords(n+1)
		scratch := make([]uint64, Thresholds{}.DivScratch(2*n, n))
		var mul, sqr, div []func()
		for _, th := range candidates {
			mul = append(mul, func() { th.Mul(z, x, y, scratch) })
			sqr = append(sqr, func() { th.Mul(z, x, x, scratch) })
			div = append(div, func() { copy(z, u); th.DivRem(q, z, y, scratch) })
		}
		fmt.Printf("%3d mul %d\n    sqr %d\n    div %d\n", n, fastest(mul...), fastest(sqr...), fastest(div...))
	}
}
