package ntt

// A convolution goes down the tree of nodes depth first, with all operands
// together: one forward step on each, the convolution of each child, and one
// inverse step on each result. So whatever fits in a cache stays there from its
// forward steps through its products to its inverse steps. A node that fits in
// L1 is a block, and is done a level at a time.

import (
	"runtime"
	"sync"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

const (
	// maxBlockLog is the log of the largest block.
	maxBlockLog = 8
	// spareWords holds a block of the largest leaves.
	spareWords = 14 << maxBlockLog
)

// node is the polynomial number index among those that have 2^log leaves.
type node struct {
	index int64
	log   int
}

// child returns the kth node of those that lie so many levels below n.
func (n node) child(levels, k int) node {
	return node{n.index<<levels + int64(k), n.log - levels}
}

// stepLevels returns how many of the levels that remain the next step takes.
func stepLevels(remaining int) int { return 2 - remaining%2 }

// walker is one thread's state while it transforms modulo one prime.
type walker struct {
	spare    [spareWords]uint64 // first, to be aligned
	twiddles twiddleCache

	*job
	field   *field
	buffers [][]uint64      // the current row of each of the job's buffers
	piece   kernel.Residues // here so that it is not allocated for each call
}

// idleWalkers keeps as many as have been at work at once. A sync.Pool would drop
// them at collections, and under a tight limit making them again causes the next.
type idleWalkers struct {
	mu   sync.Mutex
	list []*walker
}

func (i *idleWalkers) take() *walker {
	i.mu.Lock()
	defer i.mu.Unlock()
	if len(i.list) == 0 {
		return new(walker)
	}
	w := i.list[len(i.list)-1]
	i.list = i.list[:len(i.list)-1]
	return w
}

func (i *idleWalkers) put(w *walker) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.list = append(i.list, w)
}

// withWalker lends a walker to task, unless the job is cancelled.
func (j *job) withWalker(f *field, task func(w *walker)) {
	if j.ctx.Err() != nil {
		return
	}
	if j.yields && j.moving.Load() > 0 {
		runtime.Gosched() // a transfer that has ended needs a processor to start the next
	}
	w := j.walkers.take()
	w.job, w.field = j, f
	task(w)
	clear(w.buffers)
	w.job, w.buffers = nil, w.buffers[:0]
	j.walkers.put(w)
}

// step applies one step to width columns of n, whose parts lie stride apart.
func (w *walker) step(d direction, n node, levels int, x []uint64, stride, width int) {
	m, twiddles := &w.field.Modulus, w.twiddles.of(w.field, n, d)
	switch {
	case levels == 1 && d == forward:
		w.set.Forward2(m, x, stride, width, twiddles[kernel.Pitch])
	case levels == 1:
		w.set.Inverse2(m, x, stride, width, twiddles[kernel.Pitch])
	case d == forward:
		w.set.Forward4(m, x, stride, width, twiddles)
	default:
		w.set.Inverse4(m, x, stride, width, twiddles)
	}
}

// spread is the forward step of a root whose upper half is zero and not stored.
func (w *walker) spread(levels int, x []uint64, stride, width int) {
	if levels == 1 {
		copy(x[stride:stride+width], x)
	} else {
		w.set.Spread4(&w.field.Modulus, x, stride, width)
	}
}

// convolve does all the work on n, which starts at the given word of the buffers.
func (w *walker) convolve(n node, at int) {
	if n.log > w.chunkLog {
		w.split(n, at, w.convolve)
		return
	}
	if w.ctx.Err() != nil {
		return
	}
	w.twiddles.enter(w.field, n, forward)
	if len(w.sums) > 0 {
		w.twiddles.enter(w.field, n, inverse)
	}
	w.convolveInChunk(n, at)
	w.twiddles.leave()
}

func (w *walker) convolveInChunk(n node, at int) {
	if n.log > w.blockLog {
		w.split(n, at, w.convolveInChunk)
		return
	}
	size := w.leaf.Size << n.log
	for i := range w.fresh {
		in := &w.fresh[i]
		w.forwardBlock(n, w.buffers[in.buffer][at:at+size], in.half && n.log == w.log)
	}
	for i := range w.sums {
		z := w.buffers[w.sums[i].buffer][at : at+size]
		w.multiplyBlock(n, z, at, w.sums[i].terms)
		w.inverseBlock(n, z)
	}
}

// split takes one step down from n, visits the children, and steps back up.
func (w *walker) split(n node, at int, visit func(child node, at int)) {
	levels := stepLevels(n.log)
	size := w.leaf.Size << n.log
	part := size >> levels
	for i := range w.fresh {
		in := &w.fresh[i]
		if x := w.buffers[in.buffer][at : at+size]; in.half && n.log == w.log {
			w.spread(levels, x, part, part)
		} else {
			w.step(forward, n, levels, x, part, part)
		}
	}
	for k := range 1 << levels {
		visit(n.child(levels, k), at+k*part)
	}
	for i := range w.sums {
		w.step(inverse, n, levels, w.buffers[w.sums[i].buffer][at:at+size], part, part)
	}
}

// level applies a step to all the nodes of the block n that have the given log.
func (w *walker) level(d direction, n node, log int, x []uint64) {
	levels := stepLevels(log)
	part := w.leaf.Size << (log - levels)
	w.step(d, n.child(n.log-log, 0), levels, x, part, part)
}

func (w *walker) bottomTwiddles(n node, d direction) []uint64 {
	return w.twiddles.of(w.field, n.child(n.log-2, 0), d)
}

func (w *walker) forwardBlock(n node, x []uint64, half bool) {
	log := n.log
	if levels := stepLevels(log); half {
		w.spread(levels, x, len(x)>>levels, len(x)>>levels)
		log -= levels
	}
	for ; log > 2; log -= stepLevels(log) {
		w.level(forward, n, log, x)
	}
	w.leaf.Forward(&w.field.Modulus, x, w.bottomTwiddles(n, forward))
}

func (w *walker) inverseBlock(n node, x []uint64) {
	w.leaf.Inverse(&w.field.Modulus, x, w.bottomTwiddles(n, inverse))
	for log := 4; log <= n.log+1; log += 2 {
		w.level(inverse, n, min(log, n.log), x)
	}
}

// multiplyBlock sets z to a sum of products of transformed blocks.
func (w *walker) multiplyBlock(n node, z []uint64, at int, terms []term) {
	m, twiddles, product := &w.field.Modulus, w.bottomTwiddles(n, forward), w.spare[:len(z)]
	for i, t := range terms {
		x, y := w.buffers[t.X][at:at+len(z)], w.buffers[t.Y][at:at+len(z)]
		if i == 0 && !t.Negative {
			w.leaf.Multiply(m, z, x, y, twiddles)
			continue
		}
		w.leaf.Multiply(m, product, x, y, twiddles)
		if i == 0 {
			clear(z)
		}
		if t.Negative {
			w.set.Sub(m, z, product)
		} else {
			w.set.Add(m, z, product)
		}
	}
}
