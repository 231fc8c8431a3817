package modp

// Tiles: many terms for one look-up.
//
// Let f(y) be +1 below p/2 and −1 above it. Then 2y mod p is even exactly when
// f(y) = 1, so the sum we want is χ(2)·Σ χ(y)·f(y). The terms at the 45 points
// y·2^a·3^b·5^c with a < 5 and b, c < 3 (a tile) add up to χ(y)·F, where
//
//	F = Σ χ(d)·f(d·y), over the divisors d of 16·225,
//
// depends only on the cell ⌊32·225·y/p⌋. So F is a table of 7200 residues, which
// fits the level-1 cache. boxes.go covers the group with boxes of exponents, and
// this file fills the boxes with tiles, using thinner ones at their faces.
//
// A row of tiles runs along the powers of 2, downwards. The step from y to
// y' = y/32 is Montgomery's, y' = (y + digit·p)/32, and then
//
//	cell' = 225·digit + ⌊cell/32⌋.

const (
	digitBits  = 5 // a tile's extent in powers of 2
	tileSide   = 3 // its extent in powers of 3, and of 5
	maxCells   = 225
	tileLanes  = 16
	wordDigits = 6
	maxBlock   = 16 // words
	rowSetUp   = 70 // look-ups that take as long as starting a row
)

// A tileKernel is the routines for the primes below some bound.
type tileKernel[E entry] struct {
	primeBound uint64
	// walk takes each lane of w through w.words words, in blocks of w.block. For
	// each digit it adds table[cell] times a weight to the lane's sum, and after
	// each block it multiplies the sum by w.horner. Sums are not reduced.
	walk   func(w *tileWalk[E])
	refine refiner[E]
}

// A tileWalk deals rows of tiles out to the lanes of a kernel.
type tileWalk[E entry] struct {
	*group
	tileTables[E]
	solver   *Solver
	kernel   *tileKernel[E]
	up, down [dimensions]point // the multipliers and their inverses

	block       uint64
	horner      scalar
	weights     [maxBlock * wordDigits]E // of the digits of a block
	lastWeights [maxBlock * wordDigits]E // the same, but zero past the end of a row

	words         uint64
	filled        int
	y, cell, sums [tileLanes]uint64
	chi           [tileLanes]scalar
}

// tileSum needs p > 5.
func (s *Solver) tileSum() uint64 {
	switch k := &s.kernels; {
	case s.group.p < k.narrow.primeBound:
		return sumOverGroup(s, &s.narrow, k.narrow)
	case s.group.p < k.wide.primeBound:
		return sumOverGroup(s, &s.wide, k.wide)
	}
	return sumOverGroup(s, &s.wide, &wideGeneric)
}

func sumOverGroup[E entry](s *Solver, reusable **tileWalk[E], kernel *tileKernel[E]) uint64 {
	if *reusable == nil {
		*reusable = &tileWalk[E]{group: &s.group, solver: s}
	}
	w := *reusable
	w.kernel = kernel
	w.begin()
	lattice, index := relations(s.logarithms(), w.order)
	lattice = lattice.cheapest(w.order / index)
	boxes, step := lattice.boxes(), w.cosetStep(index)

	var total uint64
	for threes := int64(1); threes <= tileSide; threes++ {
		for fives := int64(1); fives <= tileSide; fives++ {
			coset := w.origin()
			for i := uint64(0); i < index && !s.stopped(); i++ {
				for _, x := range boxes {
					total = w.add(total, w.sumOverBox(x, shape{threes, fives}, coset))
				}
				coset = w.move(coset, step)
			}
		}
	}
	return w.times(total, w.two.chi)
}

func (w *tileWalk[E]) begin() {
	w.shape = shape{}
	for i, y := range multipliers {
		w.up[i] = w.point(y)
		w.down[i] = point{w.invert(w.up[i].y), w.invert(w.up[i].chi)}
	}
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

// cut returns where the tiles of one thickness start on a side of a box, and how
// many there are: full ones first, and then one for the remainder.
func cut(side, thickness int64) (start, count int64) {
	switch thickness {
	case tileSide:
		return 0, side / tileSide
	case side % tileSide:
		return side - thickness, 1
	}
	return 0, 0
}

// sumOverBox sums the terms in the tiles of one shape.
func (w *tileWalk[E]) sumOverBox(x box, s shape, coset point) uint64 {
	start3, count3 := cut(x.size[1], s.threes)
	start5, count5 := cut(x.size[2], s.fives)
	if x.size[0] == 0 || count3 == 0 || count5 == 0 {
		return 0
	}
	if w.shape != s {
		w.build(w.group, s, w.up[1].chi, w.up[2].chi, w.kernel.refine)
	}
	corner := x.corner.plus(1, vector{0, start3, start5})
	digits, spare := x.size[0]/digitBits, x.size[0]%digitBits
	var total uint64
	if pieces := piecesFor(count3*count5, digits); pieces > 1 {
		total = w.sumOverRows(coset, corner, vector{pieces, count3, count5}, digits/pieces, 0)
		corner[0] += digits / pieces * pieces * digitBits
		digits %= pieces
	}
	total = w.add(total, w.sumOverRows(coset, corner, vector{1, count3, count5}, digits, spare))
	if x.negative {
		return w.sub(0, total)
	}
	return total
}

// piecesFor returns how many pieces to cut rows into, so that a few long ones
// do not leave lanes idle.
func piecesFor(rows, digits int64) int64 {
	cost := func(rows, digits int64) int64 { return (rows + tileLanes - 1) / tileLanes * (digits + rowSetUp) }
	best, least := int64(1), cost(rows, digits)
	for pieces := int64(2); pieces <= tileLanes; pieces++ {
		if c := cost(rows*pieces, digits/pieces) + cost(rows, digits%pieces); c < least {
			best, least = pieces, c
		}
	}
	return best
}

// sumOverRows sums a grid of rows that lie end to end and side by side. Each has
// some digits, and spare powers of 2 after them.
func (w *tileWalk[E]) sumOverRows(coset point, corner, counts vector, digits, spare int64) (total uint64) {
	scale := w.beginRows(uint64(digits))
	next2 := w.repeat(w.up[0], uint64(digits*digitBits))
	next3, next5 := w.repeat(w.up[1], tileSide), w.repeat(w.up[2], tileSide)
	piece := w.move(coset, w.pointAt(corner))
	for range counts[0] {
		piece = w.move(piece, next2)
		for first, left := piece, counts[2]; left > 0 && !w.solver.stopped(); first, left = w.move(first, next5), left-1 {
			for row, left := first, counts[1]; left > 0; row, left = w.move(row, next3), left-1 {
				if w.deal(row, uint64(spare)); w.filled == tileLanes {
					total = w.add(total, w.flush())
				}
			}
		}
	}
	return w.times(total+w.flush(), scale)
}

func (w *tileWalk[E]) pointAt(exponents vector) point {
	at := w.origin()
	for i, e := range exponents {
		if e >= 0 {
			at = w.move(at, w.repeat(w.up[i], uint64(e)))
		} else {
			at = w.move(at, w.repeat(w.down[i], uint64(-e)))
		}
	}
	return at
}

// beginRows sets up for rows of the given number of digits. It returns the
// factor that undoes the kernel's multiplications by w.horner.
func (w *tileWalk[E]) beginRows(digits uint64) scalar {
	perBlock := w.block * wordDigits
	blocks := (digits + perBlock - 1) / perBlock
	w.words = (digits + wordDigits - 1) / wordDigits
	w.lastWeights = w.weights
	clear(w.lastWeights[digits+perBlock-blocks*perBlock:])
	return w.pow(w.half.chi, blocks*perBlock*digitBits)
}

// deal starts a row. Its whole tiles lie below start, and the spare powers of 2
// from start upwards make one thinner tile.
func (w *tileWalk[E]) deal(start point, spare uint64) {
	lane, y := w.filled, w.plain(start.y)
	cell := y * w.cells << digitBits / w.p
	w.y[lane], w.cell[lane], w.chi[lane] = y, cell, start.chi
	w.sums[lane] = uint64(w.level(spare)[cell>>(digitBits-spare)])
	w.filled++
}

// flush walks the rows that are dealt.
func (w *tileWalk[E]) flush() uint64 {
	if w.filled > 0 && w.words > 0 {
		clear(w.cell[w.filled:]) // idle lanes must still index within the table
		w.kernel.walk(w)
	}
	total := w.times(w.dot(w.sums[:w.filled], w.chi[:]), w.one)
	w.filled = 0
	return total
}
