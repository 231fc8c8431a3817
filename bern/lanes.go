package bern

import (
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// inLanes runs n tasks in order, at most so many at once. After a failure it starts no more.
func inLanes(eng *apnum.Engine, lanes, n int, task func(i int)) {
	var taken atomic.Int64
	try.Check(eng.Parallel(min(lanes, n), func(int) (err error) {
		defer taken.Store(int64(n))
		defer try.Catch(&err)
		for i := taken.Add(1) - 1; i < int64(n) && eng.Context().Err() == nil; i = taken.Add(1) - 1 {
			task(int(i))
		}
		return nil
	}))
}
