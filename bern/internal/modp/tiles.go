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
	rowSetUp   = 70               // look-ups that take as long as starting a row
	longestRow = 800 * wordDigits // digits
)

// A shape is a tile's extent in powers of 3 and of 5.
type shape struct{ threes, fives int64 }

// cells returns the greatest odd multiplier in a tile, which is also the number
// of cells to a digit.
func (s shape) cells() uint64 {
	return [tileSide]uint64{1, 3, 9}[s.threes-1] * [tileSide]uint64{1, 5, 25}[s.fives-1]
}

// A rowAdder adds up the terms in rows of tiles.
type rowAdder interface {
	// beginRows is followed by rows of one kind. Each has whole tiles for some
	// digits below its start, and a thinner one for the spare powers of 2 from there up.
	beginRows(s shape, digits, spare uint64)
	addRow(start point)
	endRows() (total uint64)
}

// A tiler cuts the group into rows of tiles.
type tiler struct {
	*group   // of the points and totals, modulo p or p²
	solver   *Solver
	rows     rowAdder
	up, down [dimensions]point // the multipliers and their inverses
}

func (s *Solver) newTiler(g *group, rows rowAdder) tiler {
	t := tiler{group: g, solver: s, rows: rows}
	for i, y := range multipliers {
		t.up[i] = g.point(y)
		t.down[i] = point{g.invert(t.up[i].y), g.invert(t.up[i].chi)}
	}
	return t
}

// sumOverGroup needs p > 5.
func (t *tiler) sumOverGroup() (total uint64) {
	pairs := &t.solver.group
	var logs [dimensions]uint64
	t.solver.logarithms(logs[:])
	lattice, index := relations(logs, pairs.order)
	lattice = cheapestForTiles(lattice, pairs.order/index)
	boxes, step := lattice.boxes(), t.origin()
	if index > 1 {
		step = t.point(pairs.generator(index))
	}
	for threes := int64(1); threes <= tileSide; threes++ {
		for fives := int64(1); fives <= tileSide; fives++ {
			coset := t.origin()
			for i := uint64(0); i < index && !t.solver.stopped(); i++ {
				for _, x := range boxes {
					total = t.add(total, t.sumOverBox(x, shape{threes, fives}, coset))
				}
				coset = t.move(coset, step)
			}
		}
	}
	return total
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
func (t *tiler) sumOverBox(x box, s shape, coset point) (total uint64) {
	start3, count3 := cut(x.size[1], s.threes)
	start5, count5 := cut(x.size[2], s.fives)
	if x.size[0] == 0 || count3 == 0 || count5 == 0 {
		return 0
	}
	corner, digits := x.corner.plus(1, vector{0, start3, start5}), x.size[0]/digitBits
	take := func(pieces, length, spare int64) {
		if pieces > 0 && length+spare > 0 {
			first := t.move(coset, t.pointAt(corner, &t.up, &t.down))
			total = t.add(total, t.sumOverRows(s, first, vector{pieces, count3, count5}, length, spare))
			corner[0] += pieces * length * digitBits
			digits -= pieces * length
		}
	}
	take(digits/longestRow, longestRow, 0)
	if pieces := piecesFor(count3*count5, digits); pieces > 1 {
		take(pieces, digits/pieces, 0)
	}
	take(1, digits, x.size[0]%digitBits)
	if x.negative {
		return t.sub(0, total)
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

// sumOverRows sums a grid of rows that lie end to end and side by side.
func (t *tiler) sumOverRows(s shape, piece point, counts vector, digits, spare int64) uint64 {
	t.rows.beginRows(s, uint64(digits), uint64(spare))
	next2 := t.repeat(t.up[0], uint64(digits*digitBits))
	next3, next5 := t.repeat(t.up[1], tileSide), t.repeat(t.up[2], tileSide)
	for pieces := counts[0]; pieces > 0 && !t.solver.stopped(); pieces-- {
		piece = t.move(piece, next2)
		for first, left := piece, counts[2]; left > 0 && !t.solver.stopped(); first, left = t.move(first, next5), left-1 {
			for row, left := first, counts[1]; left > 0; row, left = t.move(row, next3), left-1 {
				t.rows.addRow(row)
			}
		}
	}
	return t.rows.endRows()
}
