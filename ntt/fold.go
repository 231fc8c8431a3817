package ntt

// Folding makes some rows of a factor without the others. A factor that fills only
// the first 2^h rows is already reduced modulo any node that spans so many, since
// the steps above such a node would only copy it. So each such node with a wanted row
// is packed straight from the factor, and only the steps towards wanted rows are made.
// A thread does that to one strip at a time, in a buffer that stays in its cache.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

// foldedLog returns h for a factor of so many words.
func (s *staging) foldedLog(words int64) int {
	return bits.Len64(uint64(max(words-1, 0) / s.coding.wordsIn(int64(s.rowLength()))))
}

// foldWidth returns the width of a strip of 2^h rows.
func (j *job) foldWidth(h, tile int) int {
	width := tile
	for width<<h > int(j.cfg.CacheL2size/8/8) && width%(2*kernel.Granule) == 0 {
		width /= 2
	}
	return width
}

// foldPitch keeps the rows of a wide strip in different sets of the cache.
func foldPitch(width int) int { return width + width/pageWords*kernel.Granule }

// fold puts the rows of a fresh factor from first up to end in their slots.
func (s *staged) fold(factor, first, end int) error {
	in, x := s.fresh[factor], s.resident[factor]
	steps := s.allTiles().end
	if s.rowsLog == 0 && in.half {
		steps /= 2
	}
	if s.feeds[factor] == resident {
		whole := matrix{x.Words(), int(s.wordAt(s.allTiles().end))}
		s.foldTiles(in, whole, tiles{0, steps}, first, end)
		return nil
	}
	// A step takes as many tiles as its slot has room for.
	span := max(min(s.rereadWords/s.rowsOf(x.Len())/s.numberPitch(), steps/4), 1)
	tilesOf := func(step int) tiles { return tiles{step * span, min((step+1)*span, steps)} }
	wordsIn := func(slot workspace) matrix { return matrix{slot, span * s.numberPitch()} }
	return s.runPass(pass{
		steps: ceilDiv(steps, span),
		load:  func(step int, slot workspace) []transfer { return s.readSlab(x, tilesOf(step), wordsIn(slot)) },
		compute: func(step int, slot workspace) {
			s.foldTiles(in, s.slabSource(in, tilesOf(step), wordsIn(slot), first == 0), tilesOf(step), first, end)
		},
	}, s.slabSlots(s.foldStart+s.foldWords, s.rereadWords))
}

// rowsOf returns how many rows a number of so many words reaches into.
func (s *staging) rowsOf(words int64) int {
	return int(max(ceilDiv(words, s.coding.wordsIn(int64(s.rowLength()))), 1))
}

// foldTiles makes some tiles of the rows from first up to end. The source starts at the first tile.
func (s *staged) foldTiles(in input, source matrix, t tiles, first, end int) {
	h := s.foldedLog(in.span.Len())
	width := s.foldWidth(h, s.tile)
	strips := t.count() * s.tile / width
	runs := min(strips, runsPerThread*s.threads)
	s.each(runs, func(worker, run int) {
		buffer := matrix{s.space[s.foldStart+worker*s.foldWords/s.threads:], foldPitch(width)}
		for i := run * strips / runs; i < (run+1)*strips/runs; i++ {
			from, column := source.from(int(s.format.wordsIn(int64(i*width)))), t.first*s.tile+i*width
			for row := first; row < end; row = (row>>h + 1) << h {
				s.withWalker(s.fieldOfRow(row), func(w *walker) {
					s.foldStrip(w.strip(buffer, h, width), from, in.buffer, column, row, min(end, (row>>h+1)<<h))
				})
			}
		}
	})
}

// foldStrip makes some columns of the rows from first up to end, which lie under one node.
func (s *staged) foldStrip(strip *strip, source matrix, buffer, column, first, end int) {
	target := func(row int) []uint64 {
		return s.matrixOf(buffer, row).row(column / s.row.length)[column%s.row.length:][:strip.width]
	}
	h := strip.rowsLog
	if h == 0 {
		strip.walker.pack(target(first), source.words)
		return
	}
	for r := range 1 << h {
		strip.walker.pack(strip.x.row(r)[:strip.width], source.row(r))
	}
	top := first >> h << h
	strip.firstRow, strip.endRow = first-top, end-top
	strip.fetchSource(source)
	strip.forward(s.root().child(s.rowsLog-h, first%s.rowCount()>>h))
	for row := first; row < end; row++ {
		copy(target(row), strip.x.row(row-top))
	}
}
