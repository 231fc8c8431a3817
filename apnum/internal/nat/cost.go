package nat

import (
	"math"
	"time"
)

// A Cost estimates some work under the engine's settings.
type Cost struct {
	Seconds float64 // on all threads
	Traffic float64 // bytes read from scratch and written to it
	Scratch float64 // bytes at the peak
}

// Then returns the cost of c followed by next.
func (c Cost) Then(next Cost) Cost {
	return Cost{c.Seconds + next.Seconds, c.Traffic + next.Traffic, max(c.Scratch, next.Scratch)}
}

// Times returns the cost of doing the work n times in turn.
func (c Cost) Times(n float64) Cost { return Cost{n * c.Seconds, n * c.Traffic, c.Scratch} }

// Time returns the seconds, up to the longest Duration.
func (c Cost) Time() time.Duration {
	if nanoseconds := math.Ceil(c.Seconds * 1e9); nanoseconds < math.MaxInt64 {
		return time.Duration(nanoseconds)
	}
	return math.MaxInt64
}

// Holding returns the cost of work during which numbers of so many limbs in all are
// alive, its own operands and results among them.
func (s *Scope) Holding(c Cost, limbs int64) Cost {
	c.Scratch += 8 * float64(max(limbs-s.m.cfg.Memorythreshold, 0))
	return c
}

// AmongMany returns the cost of work on that many limbs that is one of many like it.
// Short products take one thread each, and so they run side by side.
func (s *Scope) AmongMany(c Cost, limbs int64) Cost {
	const limbsPerThread = 1 << 11
	threads := int64(s.Threads())
	c.Seconds *= float64(min(max(limbs/limbsPerThread, 1), threads)) / float64(threads)
	return c
}
