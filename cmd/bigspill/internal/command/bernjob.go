package command

import (
	"errors"
	"io"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
)

// need returns the estimate for the number. Samples cost time, so they are taken only when
// it is in doubt whether the run is long.
func (r *bernRun) need(k int64) (apnum.Estimate, error) {
	const leastEstimated = 1 << 17
	if k < leastEstimated {
		return apnum.Estimate{}, nil
	}
	e, err := r.plan(r.eng, k, append(r.options(), bern.WithoutSamples())...)
	if err == nil && !r.given("job") && longRun/3 < e.Time && e.Time < 3*longRun {
		e, err = r.plan(r.eng, k, r.options()...)
	}
	return needOf(e), err
}

func needOf(e bern.Estimate) apnum.Estimate {
	return apnum.Estimate{Time: e.Time, Scratch: e.Disk, Traffic: e.Traffic, JobDisk: e.JobDisk}
}

func (r *bernRun) exactByJob(eng *apnum.Engine, k int64, dir string, out *output) error {
	job, err := r.createJob(eng, dir, k, 0, append(r.options(), r.warnings())...)
	if err != nil {
		return err
	}
	run := r.newJobRun(dir, nil)
	if err = run.deliver(job, job.Number, r.isWhole(), out); err == nil && !r.given("job") {
		run.remove(job.Remove)
	}
	return errors.Join(err, job.Close())
}

// deliver computes the job's number and writes it, or if whole its numerator, which ends the run.
func (r jobRun) deliver(job *bern.Job, compute func() (apnum.Rat, error), whole bool, out *output) error {
	b, err := compute()
	if err != nil {
		return r.end(err)
	}
	r.meter.Begin("write")
	r.recorder.Enter("write", 1)
	return r.end(out.write(func(w io.Writer) error {
		once := newOnceWriter(w)
		return job.Deliver(b, func(b apnum.Rat) error { return out.encodeNumber(once.rewound(), shown(b, whole)) })
	}))
}

// encodeNumber writes x as the output's format has it.
func (f format) encodeNumber(w io.Writer, x apnum.Number) error {
	if f.binary {
		return x.WriteBinary(w)
	}
	return endLine(w, func(w io.Writer) error { return x.WriteText(w, f.base) })
}

func (s *session) warnings() bern.Option { return bern.WithWarnings(s.warn) }
