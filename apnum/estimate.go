package apnum

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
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
