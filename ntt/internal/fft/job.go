package fft

import "unsafe"

// Each runs n tasks, at most limit at once, each with a different worker number below limit.
type Each func(n, limit int, task func(worker, i int))

// A Job transforms in one shape. Its buffers are words of the shape's Length, which
// start on a cache line.
type Job struct {
	*routines
	Shape
	cut            *cut
	twiddles, last *table
	blockLog       int // of the largest node that fits in L1
	threads        int
	each           Each
	spare          []uint64
}

const (
	// piece is how many digits of each quarter are packed or carried at once, in L1.
	piece = 512
	// pieceWords holds them, with a word before and two behind.
	pieceWords = piece/granule*mostBits + 8
	// SpareWords is the workspace that a job needs for each thread.
	SpareWords = 4 * pieceWords
)

// NewJob takes the workspace for so many threads.
func (t *Transformer) NewJob(s Shape, threads int, each Each, spare []uint64) Job {
	twiddles := t.tableFor(s)
	j := Job{t.routines, s, t.cuts[s.bits], twiddles, t.last, s.groupLog + 1, threads, each, spare}
	for int64(8*s.size(j.blockLog+1)) <= t.cacheBytes*3/4 {
		j.blockLog++
	}
	return j
}

func floats(words []uint64) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

// inRuns cuts so many columns into one run of whole granules for each thread, or fewer.
func (j *Job) inRuns(columns, threads int, task func(run, from, to int)) {
	granules := columns / granule
	runs := min(threads, granules)
	if runs <= 1 {
		task(0, 0, columns)
		return
	}
	j.each(runs, runs, func(_, run int) {
		end := (run + 1) * granules / runs * granule
		if run == runs-1 {
			end = columns
		}
		task(run, run*granules/runs*granule, end)
	})
}

func signed(words []uint64) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}
