// Package step is the frame in which a Bernoulli number is computed: named steps
// whose results can be checkpointed, their progress, and their failure.
//
// A failure unwinds by panic to [Catch], so that formulas read as they do on
// paper. The values that it abandons are reclaimed by the engine.
package step

import (
	"sync/atomic"
	"time"

	"github.com/bigspill/bigspill/apnum"
)

// A Store keeps the results of steps through a crash. Names are paths such as
// "crt/sum/0/1", made of lower-case letters, digits, '-' and '/'. They depend on
// the plan but not on the engine. Its methods may be called concurrently.
type Store interface {
	// Load returns what was saved under name, as values that the caller owns, or
	// nil if that is missing or damaged.
	Load(name string) ([]apnum.Int, error)
	// Save replaces what is under name, durably and all at once. Then it
	// discards everything whose name starts with name + "/".
	Save(name string, values []apnum.Int) error
}

// Checkpoints says where and how often to save. The zero value saves nothing.
type Checkpoints struct {
	Store    Store
	Grain    int64         // bits; a shorter result is recomputed, not saved
	Interval time.Duration // between the saves of a loop
}

// A Step is one named part of a computation.
type Step struct {
	*apnum.Engine
	checkpoints *Checkpoints           // nil if there is no store
	failure     *atomic.Pointer[error] // the first in any task
	name        string
	stage       *Stage
}

// Root returns the step that all others are part of.
func Root(eng *apnum.Engine, c Checkpoints) Step {
	s := Step{Engine: eng, failure: new(atomic.Pointer[error])}
	if c.Store != nil {
		s.checkpoints = &c
	}
	return s
}

// Sub returns a part of s. What it saves is discarded once s is saved.
func (s Step) Sub(name string) Step {
	switch {
	case s.checkpoints == nil:
	case s.name == "":
		s.name = name
	default:
		s.name += "/" + name
	}
	return s
}

// Saves reports whether a result of that many bits is worth a checkpoint.
func (s Step) Saves(bits int64) bool { return s.checkpoints != nil && bits >= s.checkpoints.Grain }

// Keep returns the saved result of s, or else computes and saves it. bits is
// roughly its length.
func (s Step) Keep(bits int64, compute func() []apnum.Int) []apnum.Int {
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

// KeepInt is [Step.Keep] for a single value.
func (s Step) KeepInt(bits int64, compute func() apnum.Int) apnum.Int {
	return s.Keep(bits, func() []apnum.Int { return []apnum.Int{compute()} })[0]
}

// Load returns what s saved, or nil.
func (s Step) Load() []apnum.Int {
	if s.checkpoints == nil {
		return nil
	}
	return Must(s.checkpoints.Store.Load(s.name))
}

// Save records values as the state of s.
func (s Step) Save(values ...apnum.Int) {
	if s.checkpoints == nil {
		return
	}
	for _, x := range values {
		Check(x.Err())
	}
	Check(s.checkpoints.Store.Save(s.name, values))
}

// Timer returns a function that reports whether a loop that last saved now is
// due to save again.
func (s Step) Timer() (due func() bool) {
	if s.checkpoints == nil {
		return func() bool { return false }
	}
	start := time.Now()
	return func() bool { return time.Since(start) >= s.checkpoints.Interval }
}

// Each runs n tasks on the engine's threads, handing them out in order.
func (s Step) Each(n int, task func(i int)) {
	Check(s.Parallel(n, func(i int) (err error) {
		defer func() {
			if cause := err; cause != nil {
				s.failure.CompareAndSwap(nil, &cause)
			}
		}()
		defer Catch(&err)
		s.Poll()
		task(i)
		return nil
	}))
}

// Poll abandons s if a task anywhere in the computation has failed, so that the
// error does not wait for hours of unrelated work.
func (s Step) Poll() {
	if err := s.failure.Load(); err != nil {
		Check(*err)
	}
}

// Room returns how many tasks on numbers of that many bits should run at once.
// More would crowd each other out of memory, and a long product uses the idle
// threads anyway.
func (s Step) Room(bits int64) int {
	const workspacePerWord = 12
	cfg := s.Config()
	return int(max(min(cfg.Maxblocksize/workspacePerWord/(bits/64+1), cfg.NProcessors), 1))
}

// Crowds reports whether so many words would take a real share of the memory
// for numbers.
func (s Step) Crowds(words int64) bool { return words > s.Config().Memorythreshold/8 }

// Park moves results that will wait a long time to disk, if they are in the way.
func (s Step) Park(values ...*apnum.Int) {
	for _, x := range values {
		if s.Crowds(Must(x.BitLen()) / 64) {
			Set(x, x.Relocate(apnum.OnDisk))
		}
	}
}

// Fork runs tasks on numbers of that many bits, at once if that pays.
func (s Step) Fork(bits int64, tasks ...func()) {
	const leastBits = 4096
	if bits >= leastBits && s.Room(bits) > 1 {
		s.Each(len(tasks), func(i int) { tasks[i]() })
		return
	}
	for _, task := range tasks {
		s.Poll()
		task()
	}
}
