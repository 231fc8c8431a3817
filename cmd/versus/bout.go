package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"
)

// A ring is what the entrants share at one size.
type ring struct {
	n        uint64
	threads  int
	cleanups []func()
}

// later has f run when the bout is over.
func (r *ring) later(f func()) { r.cleanups = append(r.cleanups, f) }

func (r *ring) clear() {
	for _, f := range slices.Backward(r.cleanups) {
		f()
	}
}

// operand returns random words, the same for the same seed and length.
func operand(seed, length uint64) []uint64 {
	source := rand.NewPCG(seed, length)
	words := make([]uint64, length)
	for i := range words {
		words[i] = source.Uint64()
	}
	words[length-1] |= 1 << 63
	return words
}

// A trial is an entrant with its operands ready.
type trial struct {
	run    func()                 // does the task once
	answer func() (digest, error) // of the last run, or why that failed

	// A program in another process has this instead of run. It is called
	// once, and its own clock leaves out its start-up.
	selfTimed func() (seconds float64)
}

const (
	shortestTurn = 30 * time.Millisecond // quicker work is repeated to fill it
	longTurn     = 10 * time.Second      // slower work gets no second turn
)

// turn returns the seconds that one run takes.
func (t trial) turn() float64 {
	if t.selfTimed != nil {
		return t.selfTimed()
	}
	runtime.GC() // so that nobody pays for another's garbage
	for repeats := 1; ; repeats *= 4 {
		start := time.Now()
		for range repeats {
			t.run()
		}
		if elapsed := time.Since(start); elapsed >= shortestTurn {
			return elapsed.Seconds() / float64(repeats)
		}
	}
}

// bout lets the entrants take turns at size n, so that a change in the
// machine's speed touches them all. It returns the best time of each, or 0 for
// one that sat out. The first entrant never does.
func bout(field []entrant, n uint64, o options) ([]float64, error) {
	r := &ring{n: n, threads: o.threads}
	defer r.clear()
	trials, best := make([]trial, len(field)), make([]float64, len(field))
	var first digest
	for i, e := range field {
		if e.quickTo != 0 && n > e.quickTo {
			continue
		}
		trials[i] = e.prepare(r)
		best[i] = trials[i].turn()
		answer, err := trials[i].answer()
		if i == 0 {
			first = answer
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", e.name, err)
		}
		if answer != first {
			return nil, fmt.Errorf("%s and %s disagree", field[0].name, e.name)
		}
	}
	for range o.rounds - 1 {
		for i, t := range trials {
			if t.run != nil && (i == 0 || best[i] < longTurn.Seconds()) {
				best[i] = min(best[i], t.turn())
			}
		}
	}
	return best, checkAgain(field, trials, first)
}

// checkAgain makes sure that no later turn owes its speed to a failure.
func checkAgain(field []entrant, trials []trial, want digest) error {
	for i, t := range trials {
		if t.run == nil {
			continue
		}
		if answer, err := t.answer(); err != nil {
			return fmt.Errorf("%s: %w", field[i].name, err)
		} else if answer != want {
			return fmt.Errorf("%s changed its answer", field[i].name)
		}
	}
	return nil
}
