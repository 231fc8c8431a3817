// Package tune finds the settings under which this machine multiplies fastest.
//
// It times products through the public API, on engines that differ in one
// setting. The candidates take turns, so that a change in the machine's speed
// touches both, and a default stands unless something is clearly faster.
package tune

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/bench"
	"github.com/bigspill/bigspill/config"
)

// A crossover is the length from which a method beats the ones before it.
type crossover struct {
	name        string
	field       func(*config.Config) *int64
	multiply    config.Multiply
	least, most int64 // the lengths to try
	halvings    int   // factors are 2^halvings times as long, to time the method inside its recursion
}

// crossovers is in the order of tuning: each relies on those before it.
var crossovers = []crossover{
	{"Karatsubathreshold", func(c *config.Config) *int64 { return &c.Karatsubathreshold }, config.MultiplyNTT, 12, 80, 2},
	{"Toomthreshold", func(c *config.Config) *int64 { return &c.Toomthreshold }, config.MultiplyNTT, 84, 600, 0},
	{"Nttthreshold", func(c *config.Config) *int64 { return &c.Nttthreshold }, config.MultiplyAuto, 40, 8000, 0},
	{"Ssathreshold", func(c *config.Config) *int64 { return &c.Ssathreshold }, config.MultiplySSA, 600, 8000, 0},
}

// never is a threshold above every length that is tried.
const never = 1 << 20

// Run returns cfg with the best kernel, thresholds and Blocksize and the disk's rate, and their
// names. It reports each stage and the fraction of it that is done.
func Run(ctx context.Context, cfg config.Config, report func(stage string, done float64)) (config.Config, []string, error) {
	var names []string
	report("Kernel", 0)
	if better, err := betterKernel(ctx, cfg); err != nil {
		return cfg, nil, err
	} else if better != "" {
		cfg.Kernel, names = better, append(names, "Kernel")
	}
	usual, err := config.Config{Kernel: cfg.Kernel}.Resolve()
	if err != nil {
		return cfg, nil, err
	}
	tuned := cfg
	tuned.Toomthreshold, tuned.Nttthreshold, tuned.Ssathreshold = never, never, never
	for _, c := range crossovers {
		best, err := c.find(ctx, tuned, *c.field(&usual), func(done float64) { report(c.name, done) })
		if err != nil {
			return cfg, nil, err
		}
		*c.field(&tuned), names = best, append(names, c.name)
	}
	report("Diskrate", 0)
	if tuned.Diskrate, err = diskRate(ctx, tuned); err != nil {
		return cfg, nil, err
	}
	tuned.Blocksize, err = bestBlocksize(ctx, tuned, func(done float64) { report("Blocksize", done) })
	return tuned, append(names, "Diskrate", "Blocksize"), err
}

// find times each length with the method just switched on, and just not.
func (c crossover) find(ctx context.Context, cfg config.Config, usual int64, report func(done float64)) (int64, error) {
	cfg.NProcessors, cfg.Multiply = 1, c.multiply
	cfg.Ramsize = config.PromisedRamsize / 2 // two engines are open at once
	var lengths []int64
	for n := c.least; n <= c.most; n += max(n/12, 2) {
		lengths = append(lengths, n)
	}
	gains := make([]float64, len(lengths))
	for i, n := range lengths {
		report(float64(i) / float64(len(lengths)))
		with, without := cfg, cfg
		*c.field(&with), *c.field(&without) = n, n+1
		var err error
		if gains[i], err = gain(ctx, with, without, n<<c.halvings); err != nil {
			return 0, err
		}
	}
	best := bestStart(gains)
	current, _ := slices.BinarySearch(lengths, usual)
	if !clearlyBetter(gains, best, current) {
		return usual, nil
	}
	return append(lengths, c.most)[best], nil
}

// leastGain is the smallest difference that is taken for more than noise.
const leastGain = 0.03

// clearlyBetter reports whether starting at best rather than at current gains
// enough, on average, at the lengths between the two.
func clearlyBetter(gains []float64, best, current int) bool {
	between, sum := gains[min(best, current):max(best, current)], 0.0
	for _, gain := range between {
		sum += gain
	}
	return math.Abs(sum) > leastGain*float64(len(between))
}

// bestStart returns the i for which gains[i:] has the greatest sum. Unlike the
// first positive gain, that is not thrown by the steps in a transform's cost.
func bestStart(gains []float64) int {
	start, sum, best := len(gains), 0.0, 0.0
	for i := len(gains) - 1; i >= 0; i-- {
		if sum += gains[i]; sum > best {
			start, best = i, sum
		}
	}
	return start
}

// gain returns the logarithm of how much faster n limbs multiply under one
// configuration than under another: the median over some pairs of turns.
func gain(ctx context.Context, with, without config.Config, n int64) (float64, error) {
	const turnTime = 400 * time.Microsecond
	var gains [21]float64
	err := withOperands(ctx, with, n, func(ax, ay apnum.Int) error {
		return withOperands(ctx, without, n, func(bx, by apnum.Int) error {
			for i := range gains {
				a, aErr := timeProduct(ax, ay, turnTime)
				b, bErr := timeProduct(bx, by, turnTime)
				if err := cmp.Or(aErr, bErr); err != nil {
					return err
				}
				gains[i] = math.Log(b / a)
			}
			return nil
		})
	})
	slices.Sort(gains[:])
	return gains[len(gains)/2], err
}

// withOperands calls use with two numbers of n limbs, on an engine of their own.
func withOperands(ctx context.Context, cfg config.Config, n int64, use func(x, y apnum.Int) error) error {
	eng, err := apnum.Open(ctx, cfg)
	if err != nil {
		return err
	}
	err = use(bench.Operand(eng, n, 1), bench.Operand(eng, n, 2))
	return errors.Join(err, eng.Close())
}

// timeProduct returns the seconds for x·y, which it repeats for longer than least.
func timeProduct(x, y apnum.Int, least time.Duration) (float64, error) {
	for repeats, start := 1, time.Now(); ; repeats++ {
		z := x.Mul(y)
		if err := z.Err(); err != nil {
			return 0, err
		}
		z.Release()
		if elapsed := time.Since(start); elapsed > least {
			return elapsed.Seconds() / float64(repeats), nil
		}
	}
}
