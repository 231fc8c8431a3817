package step

import "github.com/bigspill/bigspill/apnum/try"

// Each runs n tasks on the engine's threads, handing them out in order.
func (s Step) Each(n int, task func(i int)) {
	try.Check(s.Parallel(n, func(i int) (err error) {
		defer func() {
			if cause := err; cause != nil {
				s.failure.CompareAndSwap(nil, &cause)
			}
		}()
		defer try.Catch(&err)
		s.Poll()
		task(i)
		return nil
	}))
}

// Poll abandons s if a task anywhere in the computation has failed, so that the
// error does not wait for hours of unrelated work.
func (s Step) Poll() {
	if err := s.failure.Load(); err != nil {
		try.Check(*err)
	}
}

// Concurrency returns how many tasks on numbers of that many bits should run at once.
func (s Step) Concurrency(bits int64) int { return s.Engine.Concurrency(2 * bits) }

// Fork runs tasks on numbers of that many bits, at once if that pays.
func (s Step) Fork(bits int64, tasks ...func()) {
	const leastBits = 4096
	if bits >= leastBits && s.Concurrency(bits) > 1 {
		s.Each(len(tasks), func(i int) { tasks[i]() })
		return
	}
	for _, task := range tasks {
		s.Poll()
		task()
	}
}
