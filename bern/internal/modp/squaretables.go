package modp

// The tables of tiles modulo p², built by levels as in tiletables.go. From one
// period of a face to the next, each n grows by 2d, so U gains a multiple of F.
// Taking y to p − y turns (F, U) into (−F, U − F), so levels keep only their first half.

// A squareEntry has F = low + p·high and U, each part at most p. In the finished
// table, extra is U − F·digit/32. In a face, it is what U gains in a period.
type squareEntry struct{ low, high, drift, extra uint32 }

// A squareKernel is the routines for tiles modulo p².
type squareKernel struct {
	// walk adds w.words words to the sums of each lane.
	walk func(w *squareWalk)
	// refine sets fine[i] = coarse[i/2] + face[i], and moves the face on by a period.
	refine func(fine, coarse, face []squareEntry, p *field)
	// spread finishes the entries of one digit from source. It writes them to
	// forward, and their mirror images to backward, from its end.
	spread func(forward, backward, source []squareEntry, share, mirrorShare scalar, p *field)
}

var squaresGeneric = squareKernel{walkSquares, refineSquares, spreadSquares}

type squareTables struct {
	prime  *field
	kernel *squareKernel
	shape  shape
	cells  uint64
	face   [2 * maxCells]squareEntry
	table  [maxCells << digitBits]squareEntry
	halves [maxCells << digitBits]squareEntry
}

// split returns the digits of x < p² in base p.
func (f *field) split(x uint64) (low, high uint32) {
	rest := f.times(x, f.one)
	return uint32(rest), uint32((x - rest) * f.inverse)
}

// mirror takes y to p − y, which takes gain from U. For a whole tile, that is F.
func (x squareEntry) mirror(f *field, gain uint32) squareEntry {
	p := uint32(f.p)
	return squareEntry{p - x.low, p - 1 - x.high, uint32(f.sub(uint64(x.drift), uint64(gain))), p - gain}
}

// firstHalf returns half of a level above 0.
func (t *squareTables) firstHalf(level uint64) []squareEntry {
	return t.halves[t.cells<<(level-1) : t.cells<<level]
}

func (t *squareTables) entryAt(level, cell uint64) squareEntry {
	if level == 0 {
		return squareEntry{}
	}
	half := t.firstHalf(level)
	if count := uint64(len(half)); cell >= count {
		x := half[2*count-1-cell]
		return x.mirror(t.prime, x.low)
	}
	return half[cell]
}

// A facePoint is F, U and its gain in a period, for the multipliers with one power of 2.
type facePoint struct{ sum, drift, gain uint64 }

// build takes the multipliers as points modulo p², whose weight is d^(m−1).
func (t *squareTables) build(g *group, s shape, multipliers *[dimensions]point) {
	t.shape, t.cells = s, s.cells()
	var points [maxCells]facePoint
	p, two, half, face := t.prime, multipliers[0], points[:t.cells], t.face[:2*t.cells]
	sumRatio, driftRatio := g.mul(two.chi, two.y), scalar(p.times(uint64(two.chi), p.one))

	t.firstFace(g, half, multipliers)
	for level := uint64(1); level <= digitBits; level++ {
		for i, x := range half {
			low, high := p.split(x.sum)
			face[i] = squareEntry{low, high, uint32(x.drift), uint32(x.gain)}
			face[len(face)-1-i] = face[i].mirror(p, face[i].extra)
			half[i] = facePoint{g.times(x.sum, sumRatio), p.times(x.drift, driftRatio), p.times(x.gain, driftRatio)}
		}
		if level == 1 {
			copy(t.firstHalf(1), face)
			continue
		}
		coarse, fine := t.firstHalf(level-1), t.firstHalf(level)
		for start := 0; start < len(fine); start += len(face) {
			t.kernel.refine(fine[start:], coarse[start/2:], face, p)
		}
	}

	top, unit, share := t.firstHalf(digitBits), p.pow(p.scalar((p.p+1)/2), digitBits), scalar(0)
	for start, end := 0, 2*len(top); start < end; start, end = start+len(half), end-len(half) {
		next := scalar(p.add(uint64(share), uint64(unit)))
		t.kernel.spread(t.table[start:], t.table[:end], top[start:start+len(half)], share, next, p)
		share = next
	}
}

// firstFace collects the jumps in the first half of a face, and adds them up.
func (t *squareTables) firstFace(g *group, half []facePoint, multipliers *[dimensions]point) {
	p := t.prime
	quarter := p.pow(p.scalar((p.p+1)/2), 2)
	add := func(i, sum, drift uint64) {
		half[i].sum, half[i].drift = g.add(half[i].sum, sum), p.add(half[i].drift, drift)
	}
	for threes, first := int64(1), g.origin(); threes <= t.shape.threes; threes, first = threes+1, g.move(first, multipliers[1]) {
		for fives, at := int64(1), first; fives <= t.shape.fives; fives, at = fives+1, g.move(at, multipliers[2]) {
			d := shape{threes, fives}.cells()
			jump, unit := g.times(d, at.chi), p.plain(at.chi)
			add(0, jump, p.times(unit, quarter))
			jump = g.add(jump, jump)
			for n, gap := uint64(1), t.cells/d; n < d; n++ {
				jump, unit = g.sub(0, jump), p.sub(0, unit)
				add(n*gap, jump, p.times(n*unit, p.one))
			}
		}
	}
	var before facePoint
	for i := range t.cells {
		add(i, before.sum, before.drift)
		half[i].gain = p.times(half[i].sum, p.one)
		before = half[i]
	}
}

func refineSquares(fine, coarse, face []squareEntry, f *field) {
	p := uint32(f.p)
	reduce := func(x uint32) uint32 { return min(x, x-p) }
	for i := range face {
		x, y := coarse[i/2], &face[i]
		carry := (p - 1 - x.low - y.low) >> 31
		fine[i] = squareEntry{reduce(x.low + y.low), reduce(x.high + y.high + carry), reduce(x.drift + y.drift), 0}
		y.drift = reduce(y.drift + y.extra)
	}
}

func spreadSquares(forward, backward, source []squareEntry, share, mirrorShare scalar, p *field) {
	for i, x := range source {
		less := func(share scalar) uint32 { return uint32(p.sub(uint64(x.drift), p.times(uint64(x.low), share))) }
		image := x.mirror(p, x.low)
		x.extra, image.extra = less(share), less(mirrorShare)
		forward[i], backward[len(backward)-1-i] = x, image
	}
}
