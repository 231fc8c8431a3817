package command

import (
	"errors"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/runlog"
)

// A jobRun is this process's part in a job.
type jobRun struct {
	*session
	dir      string
	recorder *runlog.Recorder
}

func (s *session) newJobRun(dir string, shard *int) jobRun {
	s.resumeBy("run the same command to resume from " + dir)
	r := jobRun{s, dir, runlog.NewRecorder(s.eng, dir, shard, s.began, peakResident)}
	s.log.Store(r.recorder)
	return r
}

// report takes the engine's progress.
func (s *session) report(p apnum.Progress) {
	s.meter.Report(p.Stage, p.Done, p.Left)
	if recorder := s.log.Load(); recorder != nil {
		recorder.Enter(p.Stage, p.Done)
	}
}

func (s *session) warn(problem error) { s.notef("warning: %v", problem) }

// end records the outcome of the run, which it returns.
func (r jobRun) end(err error) error {
	r.log.Store(nil)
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

// remove deletes a job that has delivered its result.
func (r jobRun) remove(removeJob func() error) {
	if err := errors.Join(runlog.Remove(r.eng.Store().FS(), r.dir), removeJob()); err != nil {
		r.notef("warning: %v; remove %s yourself", err, r.dir)
	}
}
