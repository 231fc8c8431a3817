package modp

// Bit slices: many terms for one multiplication.
//
// Suppose that χ(v) = 2. Put the parities of y, y·v, y·v², … into the bits of a
// word, a slice. Its value is then the sum of their weights, apart from χ(y).
//
// The slices at y, y/2, y/4, … make a strip. Read across the strip, each bit
// position spells a binary fraction y/p, lowest bit first. Tripling all those
// fractions takes one full adder for each slice, and gives the strip at 3y. So the
// kernels cover a box of exponents of 1/2, 3 and v with two or three logical
// operations and one multiplication for each slice.
//
// A strip lacks the lower bits of its fractions, and tripling spreads that error
// upwards by log₂ 3 bits. No y/p is within 1/2p of a multiple of 1/2, so the bits
// that lie log₂ p above the error are right. A run-in of slices without weight
// keeps the error that far away.

import "github.com/bigspill/bigspill/ntt/modword"

const (
	sliceBits           = 52   // in a word that IFMA multiplies
	sliceLanes          = 8    // the most that a kernel has
	longPass, shortPass = 6, 3 // strips that a kernel sums in one pass
	sliceGroup          = 8    // slices that it takes at a time
	longestSide         = 2048
	mostSteps           = 32 * longPass
	longestRun          = longestSide + 8*sliceBits + 2*sliceGroup // with its run-in
)

// CanSlice reports whether k − 1 is coprime to the order of 2 modulo p. Then v
// is a power of 2.
func CanSlice(k, p uint64) bool {
	rest := p - 1
	for common := GCD(k-1, rest); common > 1; common = GCD(common, rest) {
		rest /= common
	}
	if rest == p-1 {
		return true
	}
	f := newField(p)
	return f.pow(f.scalar(2), rest) == f.one
}

// UnslicedShare returns about what share of the large primes fail [CanSlice]. An
// odd prime q divides the order of 2 for a share q/(q² − 1) of them.
func UnslicedShare(k uint64) float64 {
	const negligible = 1000
	sliced := 1.0
	for q, rest := uint64(3), k-1; q <= min(rest, negligible); q += 2 {
		if rest%q == 0 {
			sliced *= 1 - float64(q)/float64(q*q-1)
			_, rest = divideOut(nil, rest, q)
		}
	}
	return 1 - sliced
}

// A sliceWalk deals parts of boxes out to the lanes of a kernel.
type sliceWalk struct {
	*group
	solver   *Solver
	kernel   *sliceKernel
	memory   *sliceMemory
	quarters [][3][4]int16     // the weights again, made when a kernel first takes them in that form
	up, down [dimensions]point // 1/2, 3 and v, and their inverses

	weighed, stepsWeighed int64 // how many weights are known

	side, steps int64  // the extent of the lanes' parts in powers of 1/2, and at most of 3
	runIn       int64  // slices before those that count
	lead        scalar // 2^runIn
	sideWeight  uint64 // the sum of the weights of a strip
	total       uint64
	filled      int64
	parts       [sliceLanes]slicePart
}

// A slicePart is a box for one lane, with some powers of 3 and of v.
type slicePart struct {
	corner      point
	steps, rows int64
}

// sliceSum returns the sum, unless there is no v or it would cost more than the
// limit, in slices for each lane. It needs p > 5.
func (s *Solver) sliceSum(limit float64) (sum uint64, ok bool) {
	g := &s.group
	if !CanSlice(g.exponent+1, g.p) {
		return 0, false
	}
	root := modword.Inverse(g.exponent, g.orderOf(g.two.y)) // v is ±2^root
	var logs [dimensions]uint64
	s.logarithms(logs[:2])
	logs[0], logs[2] = (g.order-logs[0])%g.order, modword.Mul(logs[0], root, g.order)
	lattice, index := relations(logs, g.order)
	costs := newSliceCosts(s.kernels.slices, g.p, index)
	lattice, cost := costs.cheapest(lattice)
	if cost > limit {
		return 0, false
	}

	w, cosetStep := s.beginSlices(root), g.cosetStep(index)
	for _, x := range lattice.boxes() {
		if x.size[0] > 0 && x.size[1] > 0 && x.size[2] > 0 {
			sum = g.add(sum, w.sumOverBox(x, costs, cosetStep))
		}
	}
	return sum, true
}

func (s *Solver) beginSlices(root uint64) *sliceWalk {
	if s.slices == nil {
		s.slices = &sliceWalk{group: &s.group, solver: s, kernel: s.kernels.slices, memory: new(sliceMemory)}
	}
	w := s.slices
	three, v := w.point(3), w.rootOfTwo(root)
	w.up = [dimensions]point{w.half, three, v}
	w.down = [dimensions]point{w.two, {w.invert(three.y), w.invert(three.chi)}, {w.invert(v.y), w.half.y}}
	w.weighed, w.stepsWeighed = 0, 0
	w.memory.threes[0] = stripWeight{1, w.plain(w.scalar(1 << sliceBits)), 0}
	return w
}

// weighStrips works out the weights of the strips up to the one at 3^steps.
func (w *sliceWalk) weighStrips(steps int64) {
	for ratio := w.up[1].chi; w.stepsWeighed < steps; w.stepsWeighed++ {
		x := w.memory.threes[w.stepsWeighed]
		w.memory.threes[w.stepsWeighed+1] = stripWeight{w.times(x.weight, ratio), w.times(x.shifted, ratio), x.before + x.weight}
	}
}

// weigh works out the weights of a strip of so many slices, and returns their sum.
func (w *sliceWalk) weigh(side int64) (sum uint64) {
	const chains = 8 // of multiplications that overlap
	weights, ratio, known := w.memory.weights[sliceGroup:], w.pow(w.half.chi, chains), w.weighed
	if known == 0 {
		weights[0] = 1
		for i := 1; i < chains; i++ {
			weights[i] = w.times(weights[i-1], w.half.chi)
		}
	}
	for i := max(known, chains); i < side; i++ {
		weights[i] = w.times(weights[i-chains], ratio)
	}
	w.weighed = max(w.weighed, side)
	if w.kernel.weigh != nil && side > known {
		w.kernel.weigh(w, sliceGroup+known, sliceGroup+side)
	}
	for _, weight := range weights[:side] {
		sum += weight
	}
	return sum % w.p
}

// sumOverBox sums the terms in a box and in its images in the other cosets.
func (w *sliceWalk) sumOverBox(x box, costs sliceCosts, cosetStep point) uint64 {
	corner := w.pointAt(x.corner, &w.up, &w.down)
	w.steps, _ = costs.cut(x.size)
	w.weighStrips(w.steps)
	height := w.kernel.height
	next3, nextV := w.repeat(w.up[1], uint64(w.steps)), w.repeat(w.up[2], uint64(height))
	w.total = 0
	for left, pieces := x.size[0], ceilDiv(x.size[0], longestSide); pieces > 0; left, pieces = left-w.side, pieces-1 {
		w.side = left / pieces
		w.sideWeight = w.weigh(w.side)
		w.runIn = ceilDiv(costs.runIn(w.steps), sliceGroup)*sliceGroup + -w.side&(sliceGroup-1)
		w.lead = w.pow(w.two.y, uint64(w.runIn))
		for coset, count := corner, costs.cosets; count > 0; coset, count = w.move(coset, cosetStep), count-1 {
			for first, steps := coset, x.size[1]; steps > 0; first, steps = w.move(first, next3), steps-w.steps {
				for at, rows := first, x.size[2]; rows > 0; at, rows = w.move(at, nextV), rows-height {
					if w.solver.stopped() {
						w.filled = 0
						return 0
					}
					w.deal(slicePart{at, min(steps, w.steps), min(rows, height)})
				}
			}
		}
		w.flush()
		corner = w.move(corner, w.repeat(w.half, uint64(w.side)))
	}
	if x.negative {
		return w.sub(0, w.total)
	}
	return w.total
}

func (w *sliceWalk) deal(part slicePart) {
	w.parts[w.filled] = part
	if w.filled++; w.filled == w.kernel.lanes {
		w.flush()
	}
}

// flush sums the parts that are dealt.
func (w *sliceWalk) flush() {
	if w.filled == 0 {
		return
	}
	m, parts := w.memory, w.parts[:w.filled]
	w.filled, m.starts, m.heights = 0, slice{}, slice{}
	var steps int64
	for lane, part := range parts {
		m.starts[lane], m.heights[lane], steps = w.times(w.plain(part.corner.y), w.lead), uint64(part.rows), max(steps, part.steps)
	}
	w.kernel.place(w)
	w.kernel.seed(w, ceilDiv(w.runIn+w.side, w.kernel.height))
	w.kernel.sum(w, w.kernel.whole(steps))
	for lane, part := range parts {
		odd := w.oddTerms(m.sums[:part.steps], lane)
		every := w.times(w.times(m.threes[part.steps].before, w.scalar(1<<part.rows-1)), w.scalar(w.sideWeight))
		w.total = w.add(w.total, w.times(w.sub(every, w.add(odd, odd)), part.corner.chi))
	}
}

// oddTerms joins the sums of one lane's strips.
func (w *sliceWalk) oddTerms(sums []stripSum, lane int) uint64 {
	var hi, lo uint64
	threes := w.memory.threes[:len(sums)]
	lane &= sliceLanes - 1
	for i := range sums {
		hi, lo = MulAdd(hi, lo, sums[i].low[lane], threes[i].weight)
		hi, lo = MulAdd(hi, lo, sums[i].high[lane], threes[i].shifted)
	}
	return w.add(w.times(hi, w.radix), w.times(lo, w.one))
}

// weighedGroups returns the range of weights that ends with the side's, and
// begins with enough zeros to make whole groups.
func (w *sliceWalk) weighedGroups() (from, to int64) {
	return sliceGroup - w.runIn%sliceGroup, sliceGroup + w.side
}

func ceilDiv(x, y int64) int64 { return (x + y - 1) / y }
