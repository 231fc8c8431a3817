package workers

import (
	"sync"
	"sync/atomic"
)

// A job is the tasks of one call of Each or Fork.
type job struct {
	n       int64
	limit   int
	mayWait bool
	task    func(worker, i int)

	next    atomic.Int64 // the first task not yet taken
	workers int          // that have joined, the caller included; guarded by the pool
	helping atomic.Int32 // helpers still at work, for a caller that spins
	helped  sync.WaitGroup
	failure atomic.Pointer[func()] // repeats the first panic
}

// work takes tasks until none is left. A panic cancels those not yet taken.
func (j *job) work(worker int) {
	defer func() {
		if cause := recover(); cause != nil {
			j.next.Store(j.n)
			repeat := func() { panic(cause) }
			j.failure.CompareAndSwap(nil, &repeat)
		}
	}()
	for i := j.next.Add(1) - 1; i < j.n; i = j.next.Add(1) - 1 {
		j.task(worker, int(i))
	}
}
