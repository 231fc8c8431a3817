// Package step is the frame in which a Bernoulli number is computed. It puts the
// engine's steps in the terms of package try, so that formulas read as they do on
// paper, and runs tasks side by side. The engine reclaims what a failure abandons.
package step

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// A Step is a view of the engine for one named part of a computation.
//
// What its checkpoints mean depends on the plan, so they are saved only in a job
// that has fixed one. In any other job, only the engine's own operations are.
type Step struct {
	*apnum.Engine
	grain   int64                  // bits; a shorter result is recomputed, not saved
	failure *atomic.Pointer[error] // the first in any task
}

const savesNothing = math.MaxInt64

// Root returns the step that all others are part of. It saves nothing.
func Root(eng *apnum.Engine) Step { return InJob(eng, savesNothing) }

// InJob is [Root] for the engine of a plan's job. It saves results of grain bits or more.
func InJob(eng *apnum.Engine, grain int64) Step {
	return Step{eng, grain, new(atomic.Pointer[error])}
}

// Sub returns a part of s. What it saves is discarded once s is saved.
func (s Step) Sub(name string) Step {
	if s.grain != savesNothing {
		s.Engine = s.Step(name)
	}
	return s
}

// Stage calls work as a stage of the progress, whose name may be empty. Its cost is
// in seconds of one thread, and 0 if nobody is watching.
func (s Step) Stage(name string, cost float64, work func(Step)) {
	if cost == 0 {
		work(s)
	} else {
		s.do(apnum.Step{Stage: name, Time: s.WallTime(cost)}, work)
	}
}

// Part calls work as a share of the stage, within which the engine's own long
// operations report their progress.
func (s Step) Part(share float64, work func(Step)) { s.do(apnum.Step{Share: share}, work) }

func (s Step) do(step apnum.Step, work func(Step)) {
	try.Check(s.Do(step, func(eng *apnum.Engine) error {
		s.Engine = eng
		work(s)
		return nil
	}))
}

// WallTime returns how long all the engine's threads take for so many seconds of one.
func (s Step) WallTime(cost float64) time.Duration {
	const parallelEfficiency = 0.95
	return Duration(cost / (1 + parallelEfficiency*float64(s.Config().NProcessors-1)))
}

// Duration rounds seconds up, and stops at the longest Duration.
func Duration(seconds float64) time.Duration {
	if nanoseconds := math.Ceil(seconds * 1e9); nanoseconds < math.MaxInt64 {
		return time.Duration(nanoseconds)
	}
	return math.MaxInt64
}

// Saves reports whether a result of that many bits is worth a checkpoint.
func (s Step) Saves(bits int64) bool { return bits >= s.grain }

// Resume returns the saved result of s, or else computes and saves it. bits is
// roughly its length.
func (s Step) Resume(bits int64, compute func() []apnum.Int) []apnum.Int {
	if !s.Saves(bits) {
		return compute()
	}
	values := s.Load()
	if values == nil {
		values = compute()
		s.Save(values...)
	}
	return values
}

// ResumeInt is [Step.Resume] for a single value.
func (s Step) ResumeInt(bits int64, compute func() apnum.Int) apnum.Int {
	return s.Resume(bits, func() []apnum.Int { return []apnum.Int{compute()} })[0]
}

// Load returns what s saved, or nil.
func (s Step) Load() []apnum.Int {
	if s.grain == savesNothing {
		return nil
	}
	return try.Must(apnum.Restore[apnum.Int](s.Engine))
}

// Due reports whether a loop should save a state of that many bits.
func (s Step) Due(bits int64) bool { return s.grain != savesNothing && s.Engine.Due(bits) }

// Save records values as the state of s.
func (s Step) Save(values ...apnum.Int) {
	if s.grain != savesNothing {
		try.Check(apnum.Checkpoint(s.Engine, values...))
	}
}
