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

	// narrowBound bounds the primes whose tables have 32-bit entries.
	narrowBound = 1 << 30
)

// A tileKernel walks each lane of w through w.words words, in blocks of w.block.
// For each digit it adds table[cell] times a weight to the lane's sum, and after
// each block it multiplies the sum by w.horner. Sums are congruent, not reduced.
type tileKernel[E entry] func(w *tileWalk[E])

// A tileWalk deals rows of tiles out to the lanes of a kernel.
type tileWalk[E entry] struct {
	*group
	tileTables[E]
	solver   *Solver
	kernel   tileKernel[E]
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
	if s.group.p < narrowBound {
		return sumOverGroup(s, &s.narrow, s.kernels.tiles)
	}
	return sumOverGroup(s, &s.wide, sumTiles[uint64])
}

func sumOverGroup[E entry](s *Solver, reusable **tileWalk[E], kernel tileKernel[E]) uint64 {
	if *reusable == nil {
		*reusable = &tileWalk[E]{group: &s.group, solver: s, kernel: kernel}
	}
	w := *reusable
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
	// A 64-bit sum starts a block below 2^33·p and gains at most p² per digit.
	w.block = maxBlock
	if w.p < narrowBound {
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
		w.build(w.group, s, w.up[1].chi, w.up[2].chi)
	}
	digits, spare := uint64(x.size[0])/digitBits, uint64(x.size[0])%digitBits
	scale := w.beginRows(digits)
	first := w.move(coset, w.pointAt(x.corner.plus(1, vector{int64(digits * digitBits), start3, start5})))
	next3, next5 := w.repeat(w.up[1], tileSide), w.repeat(w.up[2], tileSide)

	var total uint64
	for ; count5 > 0 && !w.solver.stopped(); count5-- {
		row := first
		for range count3 {
			if w.deal(row, spare); w.filled == tileLanes {
				total = w.add(total, w.flush())
			}
			row = w.move(row, next3)
		}
		first = w.move(first, next5)
	}
	total = w.times(total+w.flush(), scale)
	if x.negative {
		return w.sub(0, total)
	}
	return total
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
		w.kernel(w)
	}
	total := w.times(w.dot(w.sums[:w.filled], w.chi[:]), w.one)
	w.filled = 0
	return total
}
