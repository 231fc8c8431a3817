package command

import (
	"errors"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/legs"
)

// A jobRun is this process's leg of a job.
type jobRun struct {
	*session
	dir      string
	recorder *legs.Recorder
}

func (s *session) newJobRun(dir string, shard *int) jobRun {
	s.resumeBy("run the same command to resume from " + dir)
	return jobRun{s, dir, legs.NewRecorder(s.eng, dir, shard, s.began, peakResident)}
}

func (s *session) warnings() bern.Option {
	return bern.WithWarnings(func(problem error) { s.notef("warning: %v", problem) })
}

func (r jobRun) options() []bern.Option {
	return []bern.Option{r.warnings(), bern.WithProgress(func(p bern.Progress) {
		r.meter.Update(p.Stage, p.Done)
		r.recorder.Enter(p.Stage, p.Done)
	})}
}

// deliver computes the job's number and writes it, which ends the leg.
func (r jobRun) deliver(compute func() (apnum.Rat, error), out *output) error {
	b, err := compute()
	if err == nil {
		r.recorder.Enter("write", 1)
		err = out.writeNumber(b)
	}
	return r.end(err)
}

func (r jobRun) end(err error) error {
	switch {
	case err == nil:
		r.recorder.End("done")
	case r.ctx.Err() != nil:
		r.recorder.End("interrupted")
	default:
		r.recorder.End("failed")
	}
	return err
}

// remove deletes a job that has delivered its number.
func (r jobRun) remove(job *bern.Job) {
	if err := errors.Join(legs.Remove(r.eng.Store().FS(), r.dir), job.Remove()); err != nil {
		r.notef("warning: %v; remove %s yourself", err, r.dir)
	}
}
