package ntt

// A row waits as a series of tiles, each as wide as a slab. A tile is compressed to
// 50 bits a residue and rounded up to whole pages, so that it can be moved alone. In
// a slot a row is itself a matrix; here its rows are called lines, and a tile lies
// within one.

import (
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// tiles is a range of the tiles in a row.
type tiles struct{ first, end int }

func (t tiles) count() int { return max(t.end-t.first, 0) }

func (t tiles) within(bounds tiles) tiles {
	return tiles{max(t.first, bounds.first), min(t.end, bounds.end)}
}

// storedTiles returns the part of each row of a buffer that is worth keeping.
func (s *staged) storedTiles(buffer int) tiles {
	if sum := s.sumIn(buffer); sum >= 0 {
		return s.wanted[sum]
	}
	return s.allTiles()
}

func (s *staging) tilesOfLine(line int) tiles {
	perLine := s.row.length / s.tile
	return tiles{line * perLine, (line + 1) * perLine}
}

// tileIn returns a tile of a row in its slot.
func (s *staging) tileIn(x matrix, tile int) []uint64 {
	at := tile * s.tile
	return x.row(at / s.row.length)[at%s.row.length:][:s.tile]
}

// waitingPlace returns where some tiles of a row wait, in the file or in the workspace.
func (s *staged) waitingPlace(buffer, row int, t tiles, finished bool) storage.Span {
	stored := s.storedTiles(buffer)
	var all storage.Span
	if finished && row >= s.spilled {
		start := int64(0)
		for _, wanted := range s.wanted[:s.sumIn(buffer)] {
			start += int64(s.held) * s.compressedWords(wanted)
		}
		all, row = storage.SpanOf(s.space[start:]), row-s.spilled
	} else {
		all = s.files[buffer].Span()
	}
	at := int64(row)*s.compressedWords(stored) + s.compressedWords(tiles{stored.first, t.first})
	return all.Slice(at, at+s.compressedWords(t))
}

// moveRow lists the transfers between a file and the starts of a row's lines.
func (s *staged) moveRow(list []transfer, buffer, row int, write bool) []transfer {
	x := s.matrixOf(buffer, row)
	for line := range 1 << s.row.rowsLog {
		if t := s.tilesOfLine(line).within(s.storedTiles(buffer)); t.count() > 0 {
			list = append(list, transfer{s.waitingPlace(buffer, row, t, false), x.row(line)[:s.compressedWords(t)], write})
		}
	}
	return list
}

func (s *staged) loadRow(row int) (list []transfer) {
	for i, in := range s.fresh {
		if s.feeds[i] == filed && row < s.allRows() {
			list = s.moveRow(list, in.buffer, row, false)
		}
	}
	return list
}

func (s *staged) storeRow(row int) (list []transfer) {
	for _, out := range s.sums {
		if row < s.spilled {
			list = s.moveRow(list, out.buffer, row, true)
		}
	}
	return list
}

// expandRow undoes the compression of a row that has been loaded.
func (s *staged) expandRow(f *field, x matrix) {
	s.each(1<<s.row.rowsLog, func(_, line int) {
		s.withWalker(f, func(w *walker) {
			for i := s.tilesOfLine(line).count() - 1; i >= 0; i-- {
				w.expand(x.row(line)[i*s.tile:][:s.tile], x.row(line)[i*s.tileWords():])
			}
		})
	})
}

// compressRow compresses a finished row: to its place if that is in the workspace,
// and otherwise to the starts of its lines.
func (s *staged) compressRow(f *field, buffer, row int) {
	x := s.matrixOf(buffer, row)
	s.each(1<<s.row.rowsLog, func(_, line int) {
		t, dst := s.tilesOfLine(line).within(s.storedTiles(buffer)), x.row(line)
		if t.count() > 0 && row >= s.spilled {
			dst = s.waitingPlace(buffer, row, t, true).Words()
		}
		s.withWalker(f, func(w *walker) {
			for i := range t.count() {
				w.compress(dst[i*s.tileWords():], s.tileIn(x, t.first+i))
			}
		})
	})
}

// compressionPiece is how many residues pass through a walker's spare words at once.
const compressionPiece = spareWords / kernel.Group * kernel.Group

// compress stores a tile in dst, which may overlap it if it starts no later. A tile
// that is too narrow for whole groups stays as it is.
func (w *walker) compress(dst, tile []uint64) {
	if len(tile)%kernel.Group != 0 {
		copy(dst, tile)
		return
	}
	for at := 0; at < len(tile); at += compressionPiece {
		piece := tile[at:min(at+compressionPiece, len(tile))]
		w.set.Compress(&w.field.Modulus, w.spare[:], piece)
		copy(dst[compressed(at):], w.spare[:compressed(len(piece))])
	}
}

// expand is the inverse of compress.
func (w *walker) expand(tile, src []uint64) {
	if len(tile)%kernel.Group != 0 {
		copy(tile, src)
		return
	}
	for at := (len(tile) - 1) / compressionPiece * compressionPiece; at >= 0; at -= compressionPiece {
		piece := tile[at:min(at+compressionPiece, len(tile))]
		copy(w.spare[:compressed(len(piece))], src[compressed(at):])
		w.set.Expand(&w.field.Modulus, piece, w.spare[:])
	}
}

// compressed returns the words that so many residues take, in whole groups.
func compressed(residues int) int { return residues / kernel.Group * kernel.GroupWords }
