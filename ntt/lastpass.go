package ntt

import "github.com/bigspill/bigspill/ntt/internal/kernel"

// lastPass is the pass that makes one sum of its finished rows. It cuts the tiles
// into bands, and takes one tile of each band at a step. The bands are the rows, or if
// there is only one row, equal parts of it for the threads to share.
type lastPass struct {
	*staged
	out            *output
	wanted         tiles // counting through the rows
	bandTiles      int
	below, ofInto  []run // the runs that only the check needs, and the others
	first, end, to int64 // coefficients: the first for Into, and the ends for it and for the check
}

// deliver puts a sum together, and checks it.
func (s *staged) deliver(sum int) error {
	p := &lastPass{staged: s, out: &s.sums[sum], wanted: s.wanted[sum], bandTiles: s.allTiles().end}
	if s.rowsLog == 0 {
		p.bandTiles = ceilDiv(p.wanted.count(), s.bands)
	} else {
		p.wanted.end <<= s.rowsLog
	}
	p.first, p.end = s.coefficientsFor(p.out)
	if p.to = p.end; s.check != nil {
		p.to = s.coefficientsToCheck(p.out)
		p.below = p.runs(0, p.first)
	}
	p.ofInto = p.runs(p.first, p.to)
	steps := pass{steps: p.bandTiles, load: p.load, compute: p.compute, store: p.store}
	if err := s.runPass(steps, s.slabSlots(s.lastPassStart, s.slabWords(s.bands))); err != nil {
		return err
	}
	if c := s.check; c != nil {
		if err := c.compare(c.value(s.format, p.below)+c.value(s.format, p.ofInto), p.out.terms); err != nil {
			return err
		}
	}
	return s.joinRuns(p.out.into, p.out.from, p.ofInto)
}

// runs cuts the coefficients from first up to end where the bands begin.
func (p *lastPass) runs(first, end int64) (runs []run) {
	band, origin := int64(p.bandTiles)*int64(p.tile), int64(p.wanted.first)*int64(p.tile)
	for at := first; at < end; at += band - (at-origin)%band {
		r := p.newRun(at, first)
		r.end = min(end, at+band-(at-origin)%band)
		runs = append(runs, r)
	}
	return runs
}

// tileOf returns the tile that a step takes from a band, and whether there is one.
func (p *lastPass) tileOf(step, band int) (int, bool) {
	tile := p.wanted.first + band*p.bandTiles + step
	return tile, tile < p.wanted.end
}

// eachTile shows visit where each of a step's tiles belongs, and which tile of which row it is.
func (p *lastPass) eachTile(step int, b slab, visit func(dst []uint64, row, tile int)) {
	for prime := range p.primes {
		for band := range p.bands {
			if tile, ok := p.tileOf(step, band); ok {
				visit(b.residues[prime].row(band)[:p.tile], prime<<p.rowsLog+tile/p.allTiles().end, tile%p.allTiles().end)
			}
		}
	}
}

func (p *lastPass) load(step int, slot workspace) (list []transfer) {
	p.eachTile(step, p.slabIn(slot, p.bands), func(dst []uint64, row, tile int) {
		if row < p.spilled {
			list = append(list, transfer{p.waitingPlace(p.out.buffer, row, tiles{tile, tile + 1}, true), dst[:p.tileWords()], false})
		}
	})
	return list
}

// fetch expands or copies a tile of a finished row to dst.
func (p *lastPass) fetch(dst []uint64, row, tile int) {
	if row >= p.spilled+p.held {
		copy(dst, p.tileIn(p.matrixOf(p.out.buffer, row), tile))
		return
	}
	src := dst
	if row >= p.spilled {
		src = p.waitingPlace(p.out.buffer, row, tiles{tile, tile + 1}, true).Words()
	}
	p.withWalker(p.fieldOfRow(row), func(w *walker) { w.expand(dst, src) })
}

func (p *lastPass) compute(step int, slot workspace) {
	b := p.slabIn(slot, p.bands)
	var fetches []func()
	p.eachTile(step, b, func(dst []uint64, row, tile int) {
		fetches = append(fetches, func() { p.fetch(dst, row, tile) })
	})
	p.each(len(fetches), func(_, i int) { fetches[i]() })
	if p.rowsLog > 0 {
		p.eachStrip(len(p.primes), p.rowsLog, p.tile, p.fieldOf, func(w *walker, i, column, width int) {
			w.strip(b.residues[i].from(column), p.rowsLog, width).inverse(p.root())
		})
	}
	p.each(p.bands, func(_, band int) {
		if tile, ok := p.tileOf(step, band); ok {
			p.addUpTile(p.below, b, band, tile)
			p.addUpTile(p.ofInto, b, band, tile)
		}
	})
}

// addUpTile extends whichever of the runs passes through a tile.
func (p *lastPass) addUpTile(runs []run, b slab, band, tile int) {
	start := int64(tile) * int64(p.tile)
	var residues kernel.Residues
	for i := range p.primes {
		residues[i] = b.residues[i].row(band)
	}
	dst := window{p.tileNumber(b.words, band), p.wordAt(tile)}
	for i := range runs {
		// Other threads are at work on the other runs, of which only the ends may be read.
		r := &runs[i]
		lo, hi := max(r.start, start), min(r.end, start+int64(p.tile))
		if lo >= hi {
			continue
		}
		p.addUpStretch(r, dst, residues, start, hi)
		if c := p.check; c != nil {
			from, to := p.format.wordsIn(lo), p.format.wordsIn(hi)
			r.residue = (r.residue + c.residue(dst.words[from-dst.from:to-dst.from], from)) % c.P
		}
	}
}

func (p *lastPass) store(step int, slot workspace) (list []transfer) {
	words := p.slabIn(slot, p.bands).words
	for band := range p.bands {
		if tile, ok := p.tileOf(step, band); ok {
			list = appendOverlap(list, p.out.into, p.wordAt(tile)-p.out.from, p.tileNumber(words, band), true)
		}
	}
	return list
}
