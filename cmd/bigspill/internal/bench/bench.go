// Package bench times one operation on random operands, and checks its result.
package bench

import (
	"fmt"
	"time"

	"github.com/bigspill/bigspill/apnum"
)

// Operations lists the names that [Run] takes.
func Operations() []string { return []string{"mul", "div", "gcd", "print"} }

// A Result describes the fastest of some runs.
type Result struct {
	Seconds     float64 `json:"seconds"`
	Runs        int     `json:"runs"`
	DiskRead    int64   `json:"disk_read_bytes"`
	DiskWritten int64   `json:"disk_written_bytes"`
}

// A task is an operation with its operands.
type task interface {
	run() error
	release()             // frees the result of run
	check() (bool, error) // reports whether the result of run is right
}

// Work is repeated until it has taken this long, and at least twice, since the
// first run also pays for touching memory.
const leastTime = 300 * time.Millisecond

// Run times an operation on operands of so many limbs. It calls begin as each
// stage does. The operands are left for the engine's Close.
func Run(eng *apnum.Engine, operation string, limbs int64, begin func(stage string)) (Result, error) {
	begin("operands")
	t := newTask(eng, operation, limbs)

	begin(operation)
	var best Result
	runs := 0
	for first := time.Now(); runs < 2 || time.Since(first) < leastTime; runs++ {
		t.release()
		r, err := measure(eng, t)
		if err != nil {
			return Result{}, err
		}
		if runs == 0 || r.Seconds < best.Seconds {
			best = r
		}
	}
	best.Runs = runs

	begin("check")
	right, err := t.check()
	if err == nil && !right {
		err = fmt.Errorf("%s: %w; test this machine's memory, and try --kernel generic", operation, apnum.ErrWrongResult)
	}
	return best, err
}

func measure(eng *apnum.Engine, t task) (Result, error) {
	before, start := eng.Stats(), time.Now()
	err := t.run()
	seconds, after := time.Since(start).Seconds(), eng.Stats()
	return Result{Seconds: seconds, DiskRead: after.DiskRead - before.DiskRead, DiskWritten: after.DiskWritten - before.DiskWritten}, err
}

func newTask(eng *apnum.Engine, operation string, limbs int64) task {
	switch operation {
	case "mul":
		return &product{x: Operand(eng, limbs, 1), y: Operand(eng, limbs, 2)}
	case "div":
		return &division{x: Operand(eng, 2*limbs, 1), y: Operand(eng, limbs, 2)}
	case "gcd":
		return &gcd{x: Operand(eng, limbs, 1), y: Operand(eng, limbs, 2)}
	}
	return &printing{x: Operand(eng, limbs, 1)}
}

// Operand returns a random number of so many limbs. Its top limb is zero with
// a chance of 2^-64.
func Operand(eng *apnum.Engine, limbs int64, seed uint64) apnum.Int {
	return eng.RandomInt(64*limbs, seed)
}
