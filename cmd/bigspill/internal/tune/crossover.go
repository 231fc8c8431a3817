// Package tune finds the settings under which this machine multiplies fastest.
//
// It times products through the public API, on engines that differ in one
// setting. The candidates take turns and the best turn counts, which keeps
// most of the noise of a busy machine out of the comparison.
package tune

import (
	"context"
	"errors"
	"math"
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
}

// crossovers is in the order of tuning: each relies on those before it.
var crossovers = []crossover{
	{"Karatsubathreshold", func(c *config.Config) *int64 { return &c.Karatsubathreshold }, config.MultiplyNTT, 12, 120},
	{"Toomthreshold", func(c *config.Config) *int64 { return &c.Toomthreshold }, config.MultiplyNTT, 60, 800},
	{"Nttthreshold", func(c *config.Config) *int64 { return &c.Nttthreshold }, config.MultiplyNTT, 30, 12000},
	{"Ssathreshold", func(c *config.Config) *int64 { return &c.Ssathreshold }, config.MultiplySSA, 300, 12000},
}

// never is a threshold above every length that is tried.
const never = 1 << 20

// Run returns cfg with the best thresholds and Blocksize, and their names. It
// reports each stage and the fraction of it that is done.
func Run(ctx context.Context, cfg config.Config, report func(stage string, done float64)) (config.Config, []string, error) {
	tuned := cfg
	tuned.Toomthreshold, tuned.Nttthreshold, tuned.Ssathreshold = never, never, never
	var names []string
	for _, c := range crossovers {
		best, err := c.find(ctx, tuned, func(done float64) { report(c.name, done) })
		if err != nil {
			return cfg, nil, err
		}
		*c.field(&tuned), names = best, append(names, c.name)
	}
	var err error
	tuned.Blocksize, err = bestBlocksize(ctx, tuned, func(done float64) { report("Blocksize", done) })
	return tuned, append(names, "Blocksize"), err
}

// find times each length with the method just switched on, and just not.
func (c crossover) find(ctx context.Context, cfg config.Config, report func(done float64)) (int64, error) {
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
		if gains[i], err = gain(ctx, with, without, n); err != nil {
			return 0, err
		}
	}
	if i := bestStart(gains); i < len(lengths) {
		return lengths[i], nil
	}
	return c.most, nil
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
// configuration than under another.
func gain(ctx context.Context, with, without config.Config, n int64) (float64, error) {
	const turns, turnTime = 9, time.Millisecond
	a, b := math.Inf(1), math.Inf(1)
	err := withOperands(ctx, with, n, func(ax, ay apnum.Int) error {
		return withOperands(ctx, without, n, func(bx, by apnum.Int) error {
			for range turns {
				if err := errors.Join(improve(&a, ax, ay, turnTime), improve(&b, bx, by, turnTime)); err != nil {
					return err
				}
			}
			return nil
		})
	})
	return math.Log(b / a), err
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

// improve multiplies for about the given time, and lowers best to the seconds
// for one product if that is less.
func improve(best *float64, x, y apnum.Int, least time.Duration) error {
	for repeats := 1; ; repeats *= 4 {
		start := time.Now()
		for range repeats {
			z := x.Mul(y)
			if err := z.Err(); err != nil {
				return err
			}
			z.Release()
		}
		if elapsed := time.Since(start); elapsed >= least {
			*best = min(*best, elapsed.Seconds()/float64(repeats))
			return nil
		}
	}
}
