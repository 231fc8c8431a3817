package zeta

import (
	"iter"
	"slices"
	"sync"

	"github.com/bigspill/bigspill/apnum/primes"
)

// A descent hands out the primes from lo up to hi, largest first, to any
// number of goroutines.
type descent struct {
	mu     sync.Mutex
	lo, hi uint64
	window []uint64 // the largest primes below hi
	fresh  bool     // whether this round has yet to hand one out
	closed bool     // whether this round is over
}

// peek returns the next prime, or 0 after setting hi to lo.
func (d *descent) peek() uint64 {
	const windowWidth = 1 << 12
	for len(d.window) == 0 && d.hi > d.lo {
		from := d.hi - min(d.hi-d.lo, windowWidth)
		if d.window = slices.AppendSeq(d.window, primes.Range(from, d.hi)); len(d.window) == 0 {
			d.hi = from
		}
	}
	if len(d.window) == 0 {
		return 0
	}
	return d.window[len(d.window)-1]
}

// begin starts a round, and returns how many goroutines its first prime has room for.
func (d *descent) begin(room func(q uint64) int) int {
	d.fresh, d.closed = true, false
	return room(d.peek())
}

// while yields primes until one fails the test, or a goroutine abandons its loop.
// A round has at least one prime.
func (d *descent) while(accept func(q uint64) bool) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		defer d.close()
		for q := d.take(accept); q != 0 && yield(q); q = d.take(accept) {
		}
	}
}

func (d *descent) take(accept func(q uint64) bool) uint64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	q := d.peek()
	if q == 0 || d.closed || !d.fresh && !accept(q) {
		return 0
	}
	d.fresh, d.hi, d.window = false, q, d.window[:len(d.window)-1]
	return q
}

func (d *descent) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.closed = true
}
