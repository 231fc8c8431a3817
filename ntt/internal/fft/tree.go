package fft

// A convolution goes down the tree of nodes depth first, with all operands together, so
// whatever fits in a cache stays there from its forward steps through its products to its
// inverse steps. A node that fits in L1 is a block, and is done a level at a time.

// A Term is the product of two buffers, or its negative.
type Term struct {
	X, Y     int
	Negative bool
}

// A Sum asks for a sum of terms in a buffer, which may be a factor of the first term
// if nothing later needs that. The first term counts as positive, and the others relative to it.
type Sum struct {
	Buffer int
	Terms  []Term
}

// A Convolution names its buffers by their places in a list.
type Convolution struct {
	Buffers [][]uint64
	Fresh   []int // those that have only been packed; the other factors are transformed already
	Sums    []Sum
	Product int // a spare buffer, if any sum has several terms
}

// A node is the memory of so many leaves in each buffer. It is real if it has no table.
type node struct {
	table         *table
	slot, log, at int
}

func (n node) twiddles(levelsDown int) []float64 { return n.table.values[n.slot<<levelsDown:] }

type walk struct {
	*Job
	*Convolution
}

// Convolve transforms the fresh buffers, and makes the sums ready for [Job.Carry].
func (j *Job) Convolve(c *Convolution) { walk{j, c}.children(node{log: j.log}, 1, j.threads) }

func (w walk) memory(buffer int, n node) []float64 {
	return floats(w.Buffers[buffer][n.at:][:w.size(n.log)])
}

func (w walk) visit(n node, threads int) {
	levels := 2
	switch {
	case n.table == nil && n.log == w.groupLog:
		w.lastNodes(n)
		return
	case n.table == nil:
		levels = 1
	case n.log <= w.blockLog:
		w.block(n)
		return
	}
	if n.log <= w.blockLog {
		threads = 1
	}
	w.step(n, threads, true)
	w.children(n, levels, threads)
	w.step(n, threads, false)
}

func (w walk) child(n node, levels, k int) node {
	c := node{n.table, n.slot<<levels + k, n.log - levels, n.at + k*w.size(n.log-levels)}
	if n.table == nil && k == 1 {
		c.table, c.slot = w.twiddles, 1
	}
	return c
}

func (w walk) children(n node, levels, threads int) {
	count := 1 << levels
	if threads > 1 {
		w.each(count, min(count, threads), func(_, k int) { w.visit(w.child(n, levels, k), (threads+count-1)/count) })
		return
	}
	for k := range count {
		w.visit(w.child(n, levels, k), 1)
	}
}

// step goes between n and its children, on all the fresh buffers or on all the sums.
func (w walk) step(n node, threads int, forward bool) {
	part := w.size(n.log) / 4
	if n.table == nil {
		part *= 2
	}
	if threads == 1 {
		w.stepColumns(n, part, 0, part, forward)
		return
	}
	w.inRuns(part, threads, func(_, from, to int) { w.stepColumns(n, part, from, to, forward) })
}

func (w walk) stepColumns(n node, part, from, to int, forward bool) {
	onReal, onComplex, count := w.unfold, w.inverse4, len(w.Sums)
	if forward {
		onReal, onComplex, count = w.fold, w.forward4, len(w.Fresh)
	}
	for i := range count {
		var x []float64
		if forward {
			x = w.memory(w.Fresh[i], n)
		} else {
			x = w.memory(w.Sums[i].Buffer, n)
		}
		if n.table == nil {
			onReal(x[from:to], x[part+from:])
		} else {
			onComplex(x[from:], part, to-from, n.twiddles(0), n.table.pitch)
		}
	}
}

// lastNodes ends the real nodes. The children of n would be too small for the routines, so
// they become complex ones whose imaginary parts are zero. That counts them twice.
func (w walk) lastNodes(n node) {
	plus, minus := node{w.last, 2, n.log, 0}, node{w.last, 3, n.log, w.digits()}
	for _, buffer := range w.Fresh {
		clear(w.memory(buffer, minus))
		w.fold(w.memory(buffer, plus), w.memory(buffer, minus))
	}
	w.block(plus)
	w.block(minus)
	for _, sum := range w.Sums {
		z := w.memory(sum.Buffer, plus)
		w.unfold(z, w.memory(sum.Buffer, minus))
		w.addMultiple(z, z, -0.5)
	}
}

func (w walk) block(n node) {
	pitch, bottom, odd := n.table.pitch, n.twiddles(n.log-2), n.log%2
	for _, buffer := range w.Fresh {
		x := w.memory(buffer, n)
		if odd == 1 {
			w.forward2(x[:len(x)/2], x[len(x)/2:], n.twiddles(0), pitch)
		}
		for log := n.log - odd; log > 2; log -= 2 {
			w.forward4(x, w.size(log-2), w.size(log-2), n.twiddles(n.log-log), pitch)
		}
		w.forwardLeaves(x, w.leaf.size, bottom, pitch)
	}
	for _, sum := range w.Sums {
		z := w.memory(sum.Buffer, n)
		first := sum.Terms[0]
		w.leaf.multiply(z, w.memory(first.X, n), w.memory(first.Y, n), bottom, pitch)
		for _, t := range sum.Terms[1:] {
			product, sign := w.memory(w.Product, n), 1.0
			if t.Negative != first.Negative {
				sign = -1
			}
			w.leaf.multiply(product, w.memory(t.X, n), w.memory(t.Y, n), bottom, pitch)
			w.addMultiple(z, product, sign)
		}
		w.inverseLeaves(z, w.leaf.size, bottom, pitch)
		for log := 4; log <= n.log; log += 2 {
			w.inverse4(z, w.size(log-2), w.size(log-2), n.twiddles(n.log-log), pitch)
		}
		if odd == 1 {
			w.inverse2(z[:len(z)/2], z[len(z)/2:], n.twiddles(0), pitch)
		}
	}
}
