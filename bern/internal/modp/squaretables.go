package modp

// The tables of tiles modulo p², built by levels as in tiletables.go. From one
// period of a face to the next, each n grows by 2d, so U gains a multiple of F.
// Taking y to p − y turns (F, U) into (−F, U − F), so only first halves are kept.

// A squareTile is F and U.
type squareTile struct{ sum, drift uint64 }

// A squareEntry has F = low + p·high, U, and U − F·digit/32, each at most p.
type squareEntry struct{ low, high, drift, driftBefore uint32 }

type squareTables struct {
	prime  *field
	shape  shape
	cells  uint64
	table  [maxCells << digitBits]squareEntry
	halves [maxCells << digitBits]squareTile
}

// split returns the digits of x < p² in base p.
func (t *squareTables) split(x uint64) (low, high uint64) {
	low = t.prime.times(x, t.prime.one)
	return low, (x - low) * t.prime.inverse
}

// firstHalf returns half of a level above 0.
func (t *squareTables) firstHalf(level uint64) []squareTile {
	return t.halves[t.cells<<(level-1) : t.cells<<level]
}

func (t *squareTables) mirror(g *group, x squareTile) squareTile {
	return squareTile{g.sub(0, x.sum), t.prime.sub(x.drift, t.prime.times(x.sum, t.prime.one))}
}

func (t *squareTables) tileAt(g *group, level, cell uint64) squareTile {
	if level == 0 {
		return squareTile{}
	}
	half := t.firstHalf(level)
	if count := uint64(len(half)); cell >= count {
		return t.mirror(g, half[2*count-1-cell])
	}
	return half[cell]
}

// build takes the multipliers as points modulo p², whose weight is d^(m−1).
func (t *squareTables) build(g *group, s shape, multipliers *[dimensions]point) {
	t.shape, t.cells = s, s.cells()
	p, two := *t.prime, multipliers[0]
	sumRatio, driftRatio := g.mul(two.chi, two.y), scalar(p.times(uint64(two.chi), p.one))

	// Each level scales the first half of the face, and mirrors it into the second.
	var face [2 * maxCells]struct{ sum, drift, gain uint64 }
	var gains [maxCells]uint64
	base := t.firstHalf(1)
	t.firstFace(g, base, multipliers)
	for i, x := range base {
		gains[i] = p.times(x.sum, p.one)
	}
	var scaled [maxCells]squareTile
	copy(scaled[:], base)
	period := face[:2*t.cells]
	for level := uint64(2); level <= digitBits; level++ {
		for i := range base {
			x := squareTile{g.times(scaled[i].sum, sumRatio), p.times(scaled[i].drift, driftRatio)}
			gain := p.times(gains[i], driftRatio)
			scaled[i], gains[i] = x, gain
			first, last := &period[i], &period[len(period)-1-i]
			first.sum, first.drift, first.gain = x.sum, x.drift, gain
			last.sum, last.drift, last.gain = g.sub(0, x.sum), p.sub(x.drift, gain), p.sub(0, gain)
		}
		square, coarse := g.field, t.firstHalf(level-1)
		for fine := t.firstHalf(level); len(fine) > 0; fine, coarse = fine[len(period):], coarse[len(base):] {
			for i := range period {
				f, c := &period[i], coarse[i>>1]
				fine[i] = squareTile{square.add(c.sum, f.sum), p.add(c.drift, f.drift)}
				f.drift = p.add(f.drift, f.gain)
			}
		}
	}
	t.fillTable()
}

// firstFace collects the jumps in the first half of level 1, and adds them up.
func (t *squareTables) firstFace(g *group, half []squareTile, multipliers *[dimensions]point) {
	p := t.prime
	quarter := p.pow(p.scalar((p.p+1)/2), 2)
	clear(half)
	for threes, first := int64(0), g.origin(); threes < t.shape.threes; threes, first = threes+1, g.move(first, multipliers[1]) {
		for fives, at := int64(0), first; fives < t.shape.fives; fives, at = fives+1, g.move(at, multipliers[2]) {
			d := shape{threes + 1, fives + 1}.cells()
			jump, unit := g.times(d, at.chi), p.plain(at.chi)
			half[0] = squareTile{g.add(half[0].sum, jump), p.add(half[0].drift, p.times(unit, quarter))}
			jump = g.add(jump, jump)
			for n, i := uint64(1), t.cells/d; n < d; n, i = n+1, i+t.cells/d {
				jump, unit = g.sub(0, jump), p.sub(0, unit)
				half[i] = squareTile{g.add(half[i].sum, jump), p.add(half[i].drift, p.times(n*unit, p.one))}
			}
		}
	}
	for i := 1; i < len(half); i++ {
		half[i] = squareTile{g.add(half[i].sum, half[i-1].sum), p.add(half[i].drift, half[i-1].drift)}
	}
}

// fillTable spreads the top level out into entries.
func (t *squareTables) fillTable() {
	p, half := *t.prime, t.firstHalf(digitBits)
	table := t.table[:2*len(half)]
	unit := p.pow(p.scalar((p.p+1)/2), digitBits)
	for i, share := 0, scalar(0); i < len(half); {
		next := scalar(p.add(uint64(share), uint64(unit)))
		for range t.cells {
			x := half[i]
			low := p.times(x.sum, p.one)
			high := (x.sum - low) * p.inverse
			table[i] = squareEntry{uint32(low), uint32(high), uint32(x.drift), uint32(p.sub(x.drift, p.times(low, share)))}
			table[len(table)-1-i] = squareEntry{
				uint32(p.p - low), uint32(p.p - 1 - high), uint32(p.sub(x.drift, low)), uint32(p.sub(x.drift, p.times(low, next))),
			}
			i++
		}
		share = next
	}
}
