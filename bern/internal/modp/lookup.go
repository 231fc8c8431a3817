package modp

// Look-ups in vector registers. Each lane of a kernel walks its own stretch of
// an orbit, a word of parities at a time. A byte shuffle takes a few parities as
// its index, in every byte of the vector at once, and returns six bits (a plane)
// of their signed sum of weights. Six bits leave room to add four results as
// bytes before they are widened.
//
// Each word of a block has its own table, so a block needs no multiplication.
// Blocks are joined by Horner's rule. The weights of the lanes, and of the byte
// positions within a word, are applied at the end.

import (
	"math"
	"unsafe"
)

const (
	planeBits    = 6
	maxLanes     = 16
	maxPositions = 8
	tableBytes   = 24 << 10 // the tables of a block stay in the level-1 cache
)

// A lookupKernel describes the routines for one instruction set.
type lookupKernel struct {
	lanes                int
	wordBits             uint64 // parities that a lane takes at a time
	positions            int    // bytes that a word is spread over
	granule              uint64 // words that a lane takes between widenings
	planeBytes           uint64 // of one plane of one word's tables
	minPlanes, maxPlanes uint64
	maxBlock             uint64 // words, lest a block's sums overflow

	// prepare fills w.tables for a block of w.block words.
	prepare func(w *lookupWalk)
	// run advances w.y by a multiple of granule words. It sets w.sums to each
	// position's sum, with weights that count from the start of the last block.
	run func(w *lookupWalk, words uint64)
}

func (k *lookupKernel) primeBound() uint64 { return 1 << (planeBits * k.maxPlanes) }

// A lookupWalk deals stretches out to the lanes of a kernel.
type lookupWalk struct {
	*group
	kernel  *lookupKernel
	weights bitWeights
	planes  uint64
	block   uint64 // words
	horner  scalar // undoes the weight of a block
	tables  *[tableBytes]byte
	digits  [256]uint32 // of −1/p, for kernels that multiply by them

	// A stretch has this many words, or if it is long a granule more.
	words       uint64
	stride      point
	filled      int
	y           [2 * maxLanes]uint64 // for thirds, ζy follows
	short, long [maxLanes]scalar     // χ at the start of each lane, and the same for long ones only
	sums        [maxPositions * maxLanes]uint64
	total       uint64
}

func newLookupWalk(g *group, kernel *lookupKernel) *lookupWalk {
	const cacheLine = 64
	buffer := make([]byte, tableBytes+cacheLine)
	skip := -uintptr(unsafe.Pointer(&buffer[0])) % cacheLine
	return &lookupWalk{group: g, kernel: kernel, tables: (*[tableBytes]byte)(buffer[skip:])}
}

func (s *Solver) lookupSum() uint64 { return s.lookUp(&s.lookups, s.kernels.lookup) }

// lookUp sums with a kernel, and makes its walk on first use.
func (s *Solver) lookUp(walk **lookupWalk, k *lookupKernel) uint64 {
	if *walk == nil {
		*walk = newLookupWalk(&s.group, k)
	}
	w := *walk
	orbits := w.cosets()
	granuleBits := k.granule * k.wordBits
	granules, pieces := orbits.length/granuleBits, k.pieces(orbits)
	w.begin(granules / pieces * k.granule)
	longStride := w.move(w.stride, w.repeat(w.half, granuleBits))

	start := w.origin()
	for range orbits.count {
		at := start
		for piece := range min(pieces, granules) {
			isLong := piece < granules%pieces
			w.deal(at, isLong)
			if isLong {
				at = w.move(at, longStride)
			} else {
				at = w.move(at, w.stride)
			}
		}
		w.total = w.add(w.total, w.weights.sum(w.group, at, orbits.length%granuleBits))
		start = w.move(start, orbits.step)
	}
	w.flush()
	return w.total
}

// pieces returns how many stretches to cut each orbit into. More fill the lanes
// better, but each batch of stretches has its overhead.
func (k *lookupKernel) pieces(orbits cosets) uint64 {
	const overhead = 5000 // steps of a lane that take as long
	lanes := uint64(k.lanes)
	if orbits.count == 1 {
		return lanes
	}
	best, least := uint64(0), uint64(math.MaxUint64)
	for pieces := uint64(1); pieces <= lanes; pieces++ {
		batches := (pieces*orbits.count + lanes - 1) / lanes
		if cost := batches * (orbits.length/pieces + overhead); cost < least {
			best, least = pieces, cost
		}
	}
	return best
}

// begin sets up for stretches of the given number of words.
func (w *lookupWalk) begin(words uint64) {
	k := w.kernel
	w.words, w.total = words, 0
	w.stride = w.repeat(w.half, words*k.wordBits)
	w.weights.fill(w.group)
	for w.planes = k.minPlanes; w.p>>(planeBits*w.planes) != 0; {
		w.planes++
	}
	// Making one word's tables costs about as much as ending one block.
	balanced := uint64(math.Sqrt(float64(w.order/(k.wordBits*uint64(k.lanes))))) + k.granule
	w.block = min(balanced, words+k.granule, k.maxBlock, tableBytes/(w.planes*k.planeBytes))
	w.block -= w.block % k.granule
	w.horner = w.pow(w.two.chi, w.block*k.wordBits)
	k.prepare(w)
}

// signedSums sets table[i] to Σ r^(first+j)·(−1)^(bit j of i), over the bits of
// an index into table.
func (w *lookupWalk) signedSums(table []uint64, first int) {
	var all uint64
	for j := 0; 1<<j < len(table); j++ {
		all = w.add(all, w.plain(w.weights[first+j]))
	}
	table[0] = all
	for j := 0; 1<<j < len(table); j++ {
		twice := w.times(2, w.weights[first+j])
		for i, sum := range table[:1<<j] {
			table[1<<j+i] = w.sub(sum, twice)
		}
	}
}

func (w *lookupWalk) deal(start point, isLong bool) {
	w.y[w.filled], w.short[w.filled] = w.plain(start.y), start.chi
	if isLong {
		w.long[w.filled] = start.chi
	}
	if w.cubeRoot != 0 {
		w.y[w.kernel.lanes+w.filled] = w.times(w.y[w.filled], w.cubeRoot)
	}
	if w.filled++; w.filled == w.kernel.lanes {
		w.flush()
	}
}

// flush walks the stretches that are dealt. Idle lanes have no weight.
func (w *lookupWalk) flush() {
	if w.filled > 0 && w.words > 0 {
		lastBlock := (w.words - 1) / w.block * w.block
		scale := w.pow(w.half.chi, lastBlock*w.kernel.wordBits)
		w.total = w.add(w.total, w.times(w.pass(w.words, &w.short), scale))
	}
	if w.long != [maxLanes]scalar{} {
		w.total = w.add(w.total, w.times(w.pass(w.kernel.granule, &w.long), w.stride.chi))
	}
	w.filled, w.short, w.long = 0, [maxLanes]scalar{}, [maxLanes]scalar{}
}

func (w *lookupWalk) pass(words uint64, laneWeights *[maxLanes]scalar) uint64 {
	k := w.kernel
	clear(w.sums[:k.positions*k.lanes])
	k.run(w, words)
	var total uint64
	for position := range k.positions {
		sum := w.dot(w.sums[position*k.lanes:][:w.filled], laneWeights[:])
		total = w.add(total, w.times(sum, w.weights[position*int(k.wordBits)/k.positions]))
	}
	return total
}
