package ntt

// The steps between the root and the rows combine only words of the same column, so
// they are made a slab at a time: one tile of every row.

import (
	"fmt"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// slab is some tiles in a slot: their residues, and the words that they stand for.
type slab struct {
	residues [kernel.MaxPrimes]matrix
	words    matrix
}

// slabIn divides a slot among so many tiles for each prime.
func (s *staged) slabIn(slot workspace, height int) (b slab) {
	for i := range s.primes {
		b.residues[i] = matrix{slot.take(height * s.tile), s.tile}
	}
	b.words = matrix{slot.take(height * s.numberPitch()), s.numberPitch()}
	return b
}

func (s *staged) slabSlots(start, words int) []workspace {
	space, slots := s.space[start:], make([]workspace, s.slabsAtOnce)
	for i := range slots {
		slots[i] = space.take(words)
	}
	return slots
}

// wordAt returns the word of a number at which a tile starts, counting through the rows.
func (s *staged) wordAt(tile int) int64 { return s.format.wordsIn(int64(tile) * int64(s.tile)) }

// tileNumber returns the part of a slab's row that holds the words of a tile.
func (s *staged) tileNumber(words matrix, r int) []uint64 { return words.row(r)[:s.wordAt(1)] }

// readSlab lists the transfers that fill words with a slab of x.
func (s *staged) readSlab(x storage.Span, step int, words matrix) (list []transfer) {
	for r := 0; r < s.rowCount() && s.wordAt(r*s.allTiles().end+step) < x.Len(); r++ {
		list = appendOverlap(list, x, s.wordAt(r*s.allTiles().end+step), s.tileNumber(words, r), false)
	}
	return list
}

// slabSource returns the words that readSlab has brought, and shows them to the check if asked.
func (s *staged) slabSource(in input, step int, words matrix, first bool) matrix {
	list := s.readSlab(in.span, step, words)
	if first && s.check != nil {
		s.each(len(list), func(_, r int) { s.check.see(in.buffer, list[r].words, s.wordAt(r*s.allTiles().end+step)) })
	}
	if len(list) == 0 {
		return matrix{nil, words.pitch}
	}
	return matrix{words.words[:(len(list)-1)*words.pitch+len(list[len(list)-1].words)], words.pitch}
}

// packSlab packs a slab for some primes, and takes it down to the rows from first up
// to end. Each strip is shown to done while it is still in the cache.
func (s *staged) packSlab(in input, source matrix, x []matrix, first, end int, done func(prime, column, width int)) {
	lowest := first >> s.rowsLog
	fieldOf := func(i int) *field { return s.primes[lowest+i] }
	s.eachStrip(len(x), s.rowsLog, s.tile, fieldOf, func(w *walker, i, column, width int) {
		strip := w.strip(x[i].from(column), s.rowsLog, width)
		strip.firstRow, strip.endRow = first-(lowest+i)<<s.rowsLog, end-(lowest+i)<<s.rowsLog
		strip.pack(source.from(int(s.format.wordsIn(int64(column)))), in)
		if done != nil {
			done(lowest+i, column, width)
		}
	})
}

// filingPass writes all the rows of a factor to its file.
func (s *staged) filingPass(in input) pass {
	return pass{
		steps: s.allTiles().end,
		load: func(step int, slot workspace) []transfer {
			return s.readSlab(in.span, step, s.slabIn(slot, s.rowCount()).words)
		},
		compute: func(step int, slot workspace) {
			b := s.slabIn(slot, s.rowCount())
			s.packSlab(in, s.slabSource(in, step, b.words, true), b.residues[:len(s.primes)], 0, s.allRows(), nil)
			s.each(s.allRows(), func(_, row int) {
				tile := b.residues[row>>s.rowsLog].row(row % s.rowCount())[:s.tile]
				s.withWalker(s.fieldOfRow(row), func(w *walker) { w.compress(tile, tile) })
			})
		},
		store: func(step int, slot workspace) (list []transfer) {
			b := s.slabIn(slot, s.rowCount())
			for row := range s.allRows() {
				tile := b.residues[row>>s.rowsLog].row(row % s.rowCount())[:s.tileWords()]
				list = append(list, transfer{s.waitingPlace(in.buffer, row, tiles{step, step + 1}, false), tile, true})
			}
			return list
		},
	}
}

// fold puts the rows of a fresh factor from first up to end in their slots.
func (s *staged) fold(factor, first, end int) error {
	in, x := s.fresh[factor], s.resident[factor]
	p := pass{steps: s.allTiles().end}
	if s.rowsLog == 0 && in.half {
		p.steps /= 2
	}
	if s.feeds[factor] == reread {
		p.load = func(step int, slot workspace) []transfer { return s.readSlab(x, step, matrix{slot, s.numberPitch()}) }
	}
	p.compute = func(step int, slot workspace) {
		source := matrix{x.Words(), int(s.wordAt(s.allTiles().end))}.from(int(s.wordAt(step)))
		if p.load != nil {
			source = s.slabSource(in, step, matrix{slot, s.numberPitch()}, first == 0)
		}
		for row := first; row < end; row += s.rowCount() - row%s.rowCount() {
			s.foldSlab(in, source, step, row, min(end, row+s.rowCount()-row%s.rowCount()))
		}
	}
	return s.runPass(p, s.slabSlots(s.foldStart+s.foldWords, s.rereadWords))
}

// foldSlab makes one tile of some rows, all modulo the same prime.
func (s *staged) foldSlab(in input, source matrix, tile, first, end int) {
	if s.rowsLog == 0 {
		in.half = false
		s.packSlab(in, source, []matrix{{s.tileIn(s.matrixOf(in.buffer, first), tile), s.tile}}, first, end, nil)
		return
	}
	x, rows := matrix{s.space[s.foldStart:][:s.foldWords], s.tile}, make([][]uint64, end-first)
	for i := range rows {
		rows[i] = s.tileIn(s.matrixOf(in.buffer, first+i), tile)
	}
	s.packSlab(in, source, []matrix{x}, first, end, func(_, column, width int) {
		for i, row := range rows {
			copy(row[column:column+width], x.row((first + i) % s.rowCount())[column:])
		}
	})
}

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
	if c := s.check; c != nil && (c.value(s.format, p.below)+c.value(s.format, p.ofInto))%c.P != c.expected(p.out.terms) {
		return fmt.Errorf("%w: a product is wrong modulo a prime; suspect the memory or the disk", ErrWrongResult)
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
		p.eachStrip(len(p.primes), p.rowsLog, p.tile, func(i int) *field { return p.primes[i] }, func(w *walker, i, column, width int) {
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
