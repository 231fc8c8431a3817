package apnum

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// An Estimate says what some work would take under an engine's settings. Each figure
// stops at the largest of its type.
type Estimate struct {
	Time    time.Duration // on all the engine's threads
	Scratch int64         // bytes of scratch files at the peak
	Traffic int64         // bytes read from them and written to them
	JobDisk int64         // further bytes in the directory of a [Job] at the peak
}

// Then returns the estimate for the work of e followed by that of next. A job keeps
// the checkpoints of both.
func (e Estimate) Then(next Estimate) Estimate {
	sum := func(a, b int64) int64 { return min(a, math.MaxInt64-b) + b }
	return Estimate{
		Time:    time.Duration(sum(int64(e.Time), int64(next.Time))),
		Scratch: max(e.Scratch, next.Scratch),
		Traffic: sum(e.Traffic, next.Traffic),
		JobDisk: sum(e.JobDisk, next.JobDisk),
	}
}

// Times returns the estimate for doing the work n times in turn.
func (e Estimate) Times(n float64) Estimate {
	e.Time, e.Traffic = time.Duration(saturated(n*float64(e.Time))), saturated(n*float64(e.Traffic))
	return e
}

func saturated(x float64) int64 {
	if x < math.MaxInt64 {
		return int64(x)
	}
	return math.MaxInt64
}

// estimate prices some work, whose checkpoints take so many bits. It gives 0 for an
// engine that has been cancelled, and for arguments outside the work's domain.
func (e *Engine) estimate(savedBits float64, price func(c call) nat.Cost) Estimate {
	cost, err := ask(e, price)
	if errors.Is(err, ErrTooLarge) {
		cost = nat.Cost{Seconds: math.Inf(1), Traffic: math.Inf(1), Scratch: savedBits / 8}
	}
	return Estimate{cost.Time(), saturated(cost.Scratch), saturated(cost.Traffic), saturated(savedBits / 8)}
}

// limbsIn stops at a length that no disk holds, and that sums cannot overflow.
func limbsIn(bits float64) int64 { return int64(min(max(bits/64, 0), 1<<50)) + 1 }

// EstimateMul estimates a product of numbers of those lengths in bits. As in the other
// estimates, the speeds are those of a typical machine: see [Engine.Calibrate].
func (e *Engine) EstimateMul(xBits, yBits float64) Estimate {
	return e.estimateMul(xBits, yBits, false)
}

// EstimateSqr estimates a square.
func (e *Engine) EstimateSqr(bits float64) Estimate { return e.estimateMul(bits, bits, true) }

func (e *Engine) estimateMul(xBits, yBits float64, square bool) Estimate {
	x, y := limbsIn(xBits), limbsIn(yBits)
	held := 2 * (x + y)
	if square {
		held -= y
	}
	return e.estimate(0, func(c call) nat.Cost { return c.Holding(c.AmongMany(c.MulCost(x, y, square), x+y), held) })
}

// EstimateQuo estimates a division, given the lengths of the quotient and the divisor.
func (e *Engine) EstimateQuo(quotientBits, divisorBits float64) Estimate {
	q, d := limbsIn(quotientBits), limbsIn(divisorBits)
	return e.estimate(0, func(c call) nat.Cost { return c.Holding(c.QuoCost(q, d, true), 3*(q+d)) })
}

// EstimatePass estimates a linear operation, such as a shift.
func (e *Engine) EstimatePass(bits float64) Estimate {
	n := limbsIn(bits)
	return e.estimate(0, func(c call) nat.Cost { return c.Holding(c.PassCost(n, n), 2*n) })
}

// textCopies bounds the checkpoints of a conversion to text, in lengths of the number.
const textCopies = 3

// EstimateText estimates [Int.WriteText].
func (e *Engine) EstimateText(bits float64, base int) Estimate {
	return e.estimate(textCopies*bits, func(c call) nat.Cost {
		requireBase(base)
		return c.TextCost(int64(64*float64(limbsIn(bits))/math.Log2(float64(base))), base, true)
	})
}

// seriesCopies bounds the checkpoints of a constant, in lengths of its precision.
const seriesCopies = 8

// EstimateConstant estimates one of "pi", "e", "ln2", "eulergamma", "catalan", "phi",
// "lemniscate" and "zeta3". It reports false for any other name.
func (e *Engine) EstimateConstant(name string, p Precision) (Estimate, bool) {
	constant, ok := map[string]func() elementary.Constant{
		"pi": elementary.Pi, "e": elementary.E, "eulergamma": elementary.EulerGamma, "catalan": elementary.Catalan,
		"phi": elementary.Phi, "lemniscate": elementary.Lemniscate,
		"ln2":   func() elementary.Constant { return elementary.LogOf(2) },
		"zeta3": func() elementary.Constant { return elementary.Zeta(3) },
	}[name]
	if !ok {
		return Estimate{}, false
	}
	return e.estimate(seriesCopies*float64(p), func(c call) nat.Cost { return constant().Cost(c.arith(p)) }), true
}

// Calibrate returns need with its time scaled to this machine as it is now. It times
// some products in memory, for a fiftieth of that time and at most a second.
func (e *Engine) Calibrate(need Estimate) (Estimate, error) {
	const share, shortest, longest = 50, 5 * time.Millisecond, time.Second
	budget := min(need.Time/share, longest)
	if budget < shortest {
		return need, nil
	}
	bits := 64 * float64(min(e.cfg.Memorythreshold, e.cfg.Maxblocksize)/32)
	for bits > 1<<12 && 8*e.EstimateMul(bits, bits).Time > budget {
		bits /= 2
	}
	var spent, foreseen time.Duration
	for i := uint64(0); spent < budget; i++ {
		// Lengths vary so that no one transform decides.
		length := bits * (1 - float64(i%5)/10)
		x, y, start := e.RandomInt(int64(length), 1), e.RandomInt(int64(length), 2), time.Now()
		z := x.Mul(y)
		took, err := time.Since(start), z.Err()
		x.Release()
		y.Release()
		if z.Release(); err != nil {
			return need, err
		}
		if i > 0 { // the first touch of memory is dear
			cost, _ := ask(e, func(c call) nat.Cost { return c.MulCost(limbsIn(length), limbsIn(length), false) })
			spent, foreseen = spent+took, foreseen+cost.Time()
		}
	}
	need.Time = need.Times(float64(spent) / float64(max(foreseen, 1))).Time
	return need, nil
}

// RequireRoom fails with [ErrNoSpace] if the scratch directories, or the disk of the
// job that e is in, cannot hold some work. The error says what needs how much.
//
// Work that may well not spill is let through, and so is work whose room is
// unknown: a real shortage still ends in an error.
func (e *Engine) RequireRoom(what string, need Estimate) error {
	size := func(bytes int64) string { return humanize.IBytes(uint64(bytes)) }
	if need.Scratch <= e.cfg.Ramsize/2 {
		need.Scratch = 0
	} else if free, err := e.store.FreeScratch(); err == nil && free < need.Scratch {
		return fmt.Errorf("%w: %s needs about %s of scratch space in %s, which has %s free; set Scratch to a larger disk",
			ErrNoSpace, what, size(need.Scratch), e.cfg.Scratch, size(free))
	}
	job, ok := e.step().Job()
	if !ok || need.JobDisk == 0 {
		return nil
	}
	free, err := job.FS().FreeSpace(job.Path())
	if err != nil {
		return nil
	}
	// Two directories with the same room are taken to share it.
	shares := func(dir string) bool {
		other, err := job.FS().FreeSpace(dir)
		return err == nil && max(other-free, free-other) <= free>>12
	}
	more := max(need.JobDisk-job.Size(), 0)
	if dirs := e.cfg.ScratchDirs(); slices.ContainsFunc(dirs, shares) {
		more = min(more, math.MaxInt64-need.Scratch) + need.Scratch/int64(len(dirs))
	}
	if free < more {
		return fmt.Errorf("%w: %s needs about %s more on the disk of its job, which has %s free", ErrNoSpace, what, size(more), size(free))
	}
	return nil
}

// Concurrency returns how many products of that many bits should run at once: at
// least one, and no more than there are threads. More would crowd each other out
// of memory, and a long product uses the idle threads anyway.
func (e *Engine) Concurrency(productBits int64) int {
	return int(max(min(e.machine.Concurrency(productBits/64+1), e.cfg.NProcessors), 1))
}
