// Package workers spreads an engine's work over a fixed number of threads.
//
// A caller posts a job and starts on it at once; helpers join while there are
// tasks left. So a job never waits for a helper, and jobs can nest freely.
// Helpers are goroutines that linger briefly for the next job and then end,
// which leaves nothing to shut down.
//
// There are two kinds of job. The tasks of [Pool.Each] only compute. Those of
// [Pool.Fork] may wait, for workspace or for jobs of their own, and a goroutine
// that waits lends its thread to a new helper.
package workers

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// linger is how long a goroutine spins before it sleeps or ends: a few times
// the cost of waking one.
const linger = 200 * time.Microsecond

// A Pool runs jobs. It is safe for concurrent use.
type Pool struct {
	threads int
	posted  atomic.Uint64 // changes whenever a lingering helper should look again

	mu      sync.Mutex
	open    []*job // oldest first, as those are the largest
	helpers int
	idle    int // helpers that are lingering
	forked  int // helpers in a task of Fork
	joining int // goroutines waiting at the end of Fork
	stalled int // goroutines waiting in Stall
}

// New returns a pool that keeps at most threads goroutines busy for one caller.
func New(threads int) *Pool { return &Pool{threads: max(threads, 1)} }

// Threads returns the size of the pool.
func (p *Pool) Threads() int { return p.threads }

// Each calls task for every i in [0, n), at most limit at a time, and returns
// when all are done. Concurrent calls have different values of worker, all below
// limit. Tasks must not wait for workspace. A panic in one reaches the caller.
func (p *Pool) Each(n, limit int, task func(worker, i int)) { p.run(n, limit, false, task) }

// Fork is like Each, for long tasks that may wait.
func (p *Pool) Fork(n, limit int, task func(worker, i int)) { p.run(n, limit, true, task) }

// Stall calls wait, and meanwhile lets another goroutine help with Each.
func (p *Pool) Stall(wait func()) { p.lend(&p.stalled, wait) }

func (p *Pool) run(n, limit int, mayWait bool, task func(worker, i int)) {
	limit = min(limit, n, p.threads)
	if limit <= 1 {
		for i := range n {
			task(0, i)
		}
		return
	}
	j := &job{n: int64(n), limit: limit, workers: 1, mayWait: mayWait, task: task}
	p.mu.Lock()
	p.open = append(p.open, j)
	p.recruit(limit - 1)
	p.mu.Unlock()

	j.work(0)

	p.mu.Lock()
	p.open = slices.DeleteFunc(p.open, func(other *job) bool { return other == j })
	p.mu.Unlock()
	switch {
	case j.helping.Load() == 0:
	case mayWait:
		p.lend(&p.joining, j.helped.Wait)
	case !spinUntil(func() bool { return j.helping.Load() == 0 }):
		j.helped.Wait()
	}
	if cause := j.failure.Load(); cause != nil {
		(*cause)()
	}
}

// lend counts the caller in waiters while it waits.
func (p *Pool) lend(waiters *int, wait func()) {
	p.mu.Lock()
	*waiters++
	if p.findJob() != nil {
		p.recruit(1)
	}
	p.mu.Unlock()
	wait()
	p.mu.Lock()
	*waiters--
	p.mu.Unlock()
}

func (p *Pool) maxHelpers() int { return p.threads - 1 + p.joining + p.stalled }

// recruit makes up to n helpers look for a job.
func (p *Pool) recruit(n int) {
	p.posted.Add(1)
	for n -= p.idle; n > 0 && p.helpers < p.maxHelpers(); n-- {
		p.helpers++
		go p.help()
	}
}

// findJob returns a job that needs a helper. A thread lent by Stall starts no
// task that could itself ask for the workspace that is short.
func (p *Pool) findJob() *job {
	mayFork := p.forked < p.threads-1+p.joining
	for _, j := range p.open {
		if j.workers < j.limit && j.next.Load() < j.n && (mayFork || !j.mayWait) {
			return j
		}
	}
	return nil
}

func (p *Pool) help() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for patient := true; p.helpers <= p.maxHelpers(); {
		if j := p.findJob(); j != nil {
			p.join(j)
			patient = true
			continue
		}
		if !patient {
			break
		}
		seen := p.posted.Load()
		p.idle++
		p.mu.Unlock()
		patient = spinUntil(func() bool { return p.posted.Load() != seen })
		p.mu.Lock()
		p.idle--
	}
	p.helpers--
}

// join works on j. It is entered and left with the lock held.
func (p *Pool) join(j *job) {
	worker := j.workers
	j.workers++
	j.helping.Add(1)
	j.helped.Add(1)
	if j.mayWait {
		p.forked++
		defer func() { p.forked-- }()
	}
	p.mu.Unlock()
	j.work(worker)
	j.helping.Add(-1)
	j.helped.Done()
	p.mu.Lock()
}

// spinUntil reports whether done became true within the linger time.
func spinUntil(done func() bool) bool {
	for start := time.Now(); time.Since(start) < linger; runtime.Gosched() {
		for range 4000 {
			if done() {
				return true
			}
		}
	}
	return false
}
