package apnum

import (
	"fmt"
	"time"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/work"
	"github.com/bigspill/bigspill/storage"
)

// A Step describes a part of long work, for a [Job] to save and for
// [Engine.WithProgress] to report. Every field may be left out. On an engine that
// has neither, a step costs nothing.
//
// The work of a step gets a view of the engine. Steps on that view, the library's
// own among them, are its parts.
type Step struct {
	// Name finds the step's checkpoint, together with the names of the steps around
	// it and of the job. Between them they must say all that its result depends on.
	// Saving a step discards the checkpoints of its parts.
	Name string
	// Optional has the result saved only if the work that a crash would lose is worth
	// it. That suits the nodes of a tree, and routines that serve any size.
	Optional bool

	// Stage is what progress reports call the work, unless a step around it has a stage.
	Stage string
	// Share is its part of the step around it, from 0 to 1.
	Share float64
	// Time is its estimated length, which stands in for a Share.
	Time time.Duration
}

func (s Step) spec() work.Spec {
	return work.Spec{Name: s.Name, Stage: s.Stage, Share: s.Share, Time: s.Time}
}

// Progress says how far long work is. The whole is the outermost [Step] that has a
// Stage or a Time.
type Progress struct {
	Stage string        // those that run at once are joined, as in "euler+residues"
	Done  float64       // the finished share of the whole, from 0 to 1
	Left  time.Duration // at the pace so far, or 0 if that is not known
}

func (e *Engine) step() *work.Step { return e.machine.Step() }

// inStep returns a view of e whose operations are part of a step.
func (e *Engine) inStep(step *work.Step) *Engine {
	if step == e.step() {
		return e
	}
	view := *e
	view.parent, view.machine = e, e.machine.WithStep(step)
	return &view
}

// WithProgress returns a view of e whose long work calls report as each stage starts
// and as it advances. Calls never overlap, but they come from any goroutine and hold
// up the work, so report must not use the view.
func (e *Engine) WithProgress(report func(Progress)) *Engine {
	return e.inStep(e.step().Watched(func(p work.Progress) { report(Progress(p)) }))
}

// Tracks reports whether work on numbers of that many bits is worth marking as
// steps, so that a recursion knows where to stop.
func (e *Engine) Tracks(bits int64) bool { return e.step().Tracks(bits) }

// InJob reports whether the steps of e are saved.
func (e *Engine) InJob() bool { return e.step().Saves() }

// Do calls body as a step that has no result to save. A loop in it can save its
// state with [Checkpoint].
func (e *Engine) Do(step Step, body func(eng *Engine) error) (err error) {
	e.step().Do(step.spec(), func(part *work.Step) bool {
		err = body(e.inStep(part))
		return err == nil
	})
	return err
}

// Advance records that a further share of the current step is done.
func (e *Engine) Advance(share float64) { e.step().Advance(share) }

// Skip is [Engine.Advance] for work that an earlier run did, which says nothing of the pace.
func (e *Engine) Skip(share float64) { e.step().Skip(share) }

// Resume returns the result of a step. It takes it from the job if an earlier run
// finished the step, and otherwise computes and saves it.
func Resume[T Number](eng *Engine, step Step, compute func(eng *Engine) T) (result T, err error) {
	results, err := ResumeAll(eng, step, func(eng *Engine) ([]T, error) { return []T{compute(eng)}, nil })
	if err != nil {
		return failedAs[T](eng, err), err
	}
	if len(results) != 1 {
		err = errOtherValues(step.Name)
		return failedAs[T](eng, err), err
	}
	return results[0], nil
}

// ResumeAll is [Resume] for any number of results, or none.
func ResumeAll[T Number](eng *Engine, step Step, compute func(eng *Engine) ([]T, error)) (results []T, err error) {
	if step.Name == "" {
		return nil, fmt.Errorf("%w: a step with results needs a name", ErrDomain)
	}
	err = eng.Do(step, func(eng *Engine) (err error) {
		if results, err = Restore[T](eng); results != nil || err != nil {
			return err
		}
		if results, err = compute(eng); err != nil {
			return err
		}
		return checkpoint(eng, results, step.Optional)
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// Step returns a view of e in which [Checkpoint] and [Restore] have the given name,
// under that of the current step.
func (e *Engine) Step(name string) *Engine { return e.inStep(e.step().Sub(name)) }

// Due reports whether a loop in the current step should now save a state of about
// that many bits. Outside a job it never should.
func (e *Engine) Due(bits int64) bool { return e.step().Due(bits) }

// Checkpoint saves the state of the current step in place of the last, and discards
// what its parts saved. Outside a job it only reports a value that has failed.
func Checkpoint[T Number](eng *Engine, state ...T) error { return checkpoint(eng, state, false) }

func checkpoint[T Number](eng *Engine, state []T, onlyIfDue bool) error {
	for _, x := range state {
		if err := x.Err(); err != nil {
			return err
		}
	}
	if !eng.step().Saves() {
		return nil
	}
	return eng.run(func(c call) {
		var records []storage.Record
		var bits int64
		for _, x := range state {
			records = append(records, x.record(c))
			for _, part := range records[len(records)-1].Parts {
				bits += part.Bits
			}
		}
		if records == nil {
			records = []storage.Record{{Kind: kindNothing, Parts: []storage.Part{{}}}}
		}
		if !onlyIfDue || eng.Due(bits) {
			nat.Check(eng.step().Save(c.Context(), records))
		}
	})
}

// kindNothing marks the checkpoint of a step without results.
const kindNothing = 0

// Restore returns the state that the current step saved. That is nil if there is
// none, or if it is damaged, which the job warns of.
func Restore[T Number](eng *Engine) (state []T, err error) {
	if !eng.step().Saves() {
		return nil, nil
	}
	err = eng.run(func(c call) {
		records := nat.Must(eng.step().Load(c.Context()))
		defer func() {
			for _, r := range records {
				r.Release()
			}
		}()
		if records != nil {
			state = []T{}
		}
		for len(records) > 0 && records[0].Kind != kindNothing {
			r := records[0]
			records = records[1:]
			x, ok := c.number(r).(T)
			if !ok {
				nat.Check(errOtherValues("the step"))
			}
			state = append(state, x)
		}
	})
	if err != nil {
		return nil, err
	}
	return state, nil
}

// Forget discards the checkpoints of the current step and of its parts.
func (e *Engine) Forget() error { return e.step().Save(e.ctx, nil) }

// Fingerprint returns 32 hexadecimal digits that stand for some numbers in the name
// of a step. Outside a job it reads nothing, and returns "".
func (e *Engine) Fingerprint(numbers ...Number) (string, error) {
	if !e.step().Saves() {
		return "", nil
	}
	return ask(e, func(c call) string {
		var all []nat.Signed
		for _, x := range numbers {
			r := x.record(c)
			all = append(all, nat.Int64(int64(r.Kind)))
			for _, part := range r.Parts {
				all = append(all, integerOf(part), nat.Int64(part.Exponent), nat.Int64(part.Precision))
			}
		}
		return c.Fingerprint(all...)
	})
}

func errOtherValues(step string) error {
	return fmt.Errorf("%w: the checkpoint of %s holds other values than it should; give each step a name of its own", ErrWrongJob, step)
}

// failedAs returns a T that carries err.
func failedAs[T Number](e *Engine, err error) (none T) {
	x := failed(e, err)
	for _, n := range []Number{x, x.Rat(), x.Float(), e.Complex(x.Float(), x.Float())} {
		if failure, ok := n.(T); ok {
			return failure
		}
	}
	return none
}
