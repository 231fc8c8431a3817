package ntt

// The steps between the root and the rows combine only words of the same column, so
// they are made a slab at a time: one tile of every row.

import (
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

// readSlab lists the transfers that fill words with some tiles of every row of x.
func (s *staged) readSlab(x storage.Span, t tiles, words matrix) (list []transfer) {
	for r := range s.rowsOf(x.Len()) {
		list = appendOverlap(list, x, s.wordAt(r*s.allTiles().end+t.first), words.row(r)[:s.wordAt(t.count())], false)
	}
	return list
}

// slabSource returns the words that readSlab has brought, and the first time shows them to the check.
func (s *staged) slabSource(in input, t tiles, words matrix, first bool) matrix {
	list := s.readSlab(in.span, t, words)
	if first && s.check != nil {
		s.each(len(list), func(_, r int) { s.check.see(in.buffer, list[r].words, s.wordAt(r*s.allTiles().end+t.first)) })
	}
	if len(list) == 0 {
		return matrix{nil, words.pitch}
	}
	return matrix{words.words[:(len(list)-1)*words.pitch+len(list[len(list)-1].words)], words.pitch}
}

func (s *staged) fieldOf(prime int) *field { return s.primes[prime] }

// filingPass writes all the rows of a factor to its file.
func (s *staged) filingPass(in input) pass {
	return pass{
		steps: s.allTiles().end,
		load: func(step int, slot workspace) []transfer {
			return s.readSlab(in.span, tiles{step, step + 1}, s.slabIn(slot, s.rowCount()).words)
		},
		compute: func(step int, slot workspace) {
			b := s.slabIn(slot, s.rowCount())
			source := s.slabSource(in, tiles{step, step + 1}, b.words, true)
			s.eachStrip(len(s.primes), s.rowsLog, s.tile, s.fieldOf, func(w *walker, i, column, width int) {
				w.strip(b.residues[i].from(column), s.rowsLog, width).pack(source.from(int(s.format.wordsIn(int64(column)))), in)
			})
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
