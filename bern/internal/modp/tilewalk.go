package modp

const maxBlock = 16 // words

// A tileKernel is the routines for the primes below some bound.
type tileKernel[E entry] struct {
	primeBound uint64
	// walk takes each lane of w through w.words words, in blocks of w.block. For
	// each digit it adds table[cell] times a weight to the lane's sum, and after
	// each block it multiplies the sum by w.horner. Sums are not reduced.
	walk   func(w *tileWalk[E])
	refine refiner[E]
}

// A tileWalk is the rowAdder modulo p. It deals rows out to the lanes of a kernel.
type tileWalk[E entry] struct {
	tiler
	tileTables[E]
	kernel *tileKernel[E]

	block       uint64
	horner      scalar
	weights     [maxBlock * wordDigits]E // of the digits of a block
	lastWeights [maxBlock * wordDigits]E // the same, but zero past the end of a row

	words, spare, total uint64
	scale               scalar // undoes the kernel's multiplications by horner
	filled              int
	y, cell, sums       [tileLanes]uint64
	chi                 [tileLanes]scalar
}

// tileSum needs p > 5.
func (s *Solver) tileSum() uint64 {
	switch k := &s.kernels; {
	case s.group.p < k.narrow.primeBound:
		return sumByTiles(s, &s.narrow, k.narrow)
	case s.group.p < k.wide.primeBound:
		return sumByTiles(s, &s.wide, k.wide)
	}
	return sumByTiles(s, &s.wide, &wideGeneric)
}

func sumByTiles[E entry](s *Solver, reusable **tileWalk[E], kernel *tileKernel[E]) uint64 {
	if *reusable == nil {
		*reusable = new(tileWalk[E])
	}
	w := *reusable
	w.begin(s, kernel)
	return w.times(w.sumOverGroup(), w.two.chi)
}

func (w *tileWalk[E]) begin(s *Solver, kernel *tileKernel[E]) {
	w.tiler, w.kernel, w.shape = s.newTiler(&s.group, w), kernel, shape{}
	// A one-word sum starts a block below 2^33·p and gains at most p² per digit.
	w.block = maxBlock
	if w.p < 1<<30 {
		w.block = min(maxBlock, (-(w.p << 33))/(wordDigits*w.p*w.p))
	}
	weight, ratio := uint64(1), w.pow(w.half.chi, digitBits)
	for i := range w.block * wordDigits {
		weight = w.times(weight, ratio)
		w.weights[i] = E(weight)
	}
	w.horner = w.pow(w.two.chi, w.block*wordDigits*digitBits)
}

func (w *tileWalk[E]) beginRows(s shape, digits, spare uint64) {
	if w.shape != s {
		w.build(w.group, s, w.up[1].chi, w.up[2].chi, w.kernel.refine)
	}
	perBlock := w.block * wordDigits
	blocks := (digits + perBlock - 1) / perBlock
	w.words, w.spare, w.total = (digits+wordDigits-1)/wordDigits, spare, 0
	w.lastWeights = w.weights
	clear(w.lastWeights[digits+perBlock-blocks*perBlock:])
	w.scale = w.pow(w.half.chi, blocks*perBlock*digitBits)
}

func (w *tileWalk[E]) addRow(start point) {
	lane, y := w.filled, w.plain(start.y)
	cell := y * w.cells << digitBits / w.p
	w.y[lane], w.cell[lane], w.chi[lane] = y, cell, start.chi
	w.sums[lane] = uint64(w.level(w.spare)[cell>>(digitBits-w.spare)])
	if w.filled++; w.filled == tileLanes {
		w.flush()
	}
}

func (w *tileWalk[E]) endRows() uint64 {
	w.flush()
	return w.times(w.total, w.scale)
}

// flush walks the rows that are dealt.
func (w *tileWalk[E]) flush() {
	if w.filled > 0 && w.words > 0 {
		clear(w.cell[w.filled:]) // idle lanes must still index within the table
		w.kernel.walk(w)
	}
	w.total = w.add(w.total, w.times(w.dot(w.sums[:w.filled], w.chi[:]), w.one))
	w.filled = 0
}
