package workers

import (
	"sync/atomic"
	"testing"
	"time"
)

func TestEachRunsEveryTaskOnceOnAPrivateSlot(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		const n, limit = 5000, 3
		var busy [limit]atomic.Bool
		runs := make([]int, n)
		New(threads).Each(n, limit, func(worker, i int) {
			if busy[worker].Swap(true) {
				t.Errorf("worker %d runs two tasks at once", worker)
			}
			runs[i]++
			busy[worker].Store(false)
		})
		for i, count := range runs {
			if count != 1 {
				t.Fatalf("%d threads: task %d ran %d times", threads, i, count)
			}
		}
	}
}

func TestForksNest(t *testing.T) {
	pool := New(4)
	var leaves atomic.Int64
	var descend func(depth int)
	descend = func(depth int) {
		if depth == 0 {
			pool.Each(3, 3, func(int, int) { leaves.Add(1) })
			return
		}
		pool.Fork(2, 2, func(int, int) { descend(depth - 1) })
	}
	descend(10)
	if got := leaves.Load(); got != 3<<10 {
		t.Errorf("%d leaves ran, want %d", got, 3<<10)
	}
}

// Both tasks of Each must run at once, which takes the stalled goroutine's thread.
func TestAStalledTaskLendsItsThread(t *testing.T) {
	pool := New(2)
	stalling, finished, meeting := make(chan struct{}), make(chan struct{}), make(chan int)
	met := 0
	pool.Fork(2, 2, func(_, i int) {
		if i == 1 {
			pool.Stall(func() { close(stalling); <-finished })
			return
		}
		<-stalling
		pool.Each(2, 2, func(_, i int) {
			if i == 0 {
				met = <-meeting
			} else {
				meeting <- 7
			}
		})
		close(finished)
	})
	if met != 7 {
		t.Error("the tasks did not meet")
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	New(3).Fork(100, 3, func(_, i int) {
		if i == 50 {
			panic("broken")
		}
	})
}

func TestShutWaitsForEveryPass(t *testing.T) {
	var latch Latch
	var left atomic.Int32
	const passes = 200
	for range passes {
		pass, open := latch.Enter()
		if !open {
			t.Fatal("a new latch is shut")
		}
		time.AfterFunc(time.Millisecond, func() {
			left.Add(1)
			pass.Leave()
		})
	}
	latch.Shut()
	if _, open := latch.Enter(); open || left.Load() != passes {
		t.Errorf("open: %t, and %d have left", open, left.Load())
	}
}
