package modp

var (
	narrowGeneric = tileKernel[uint32]{1 << 32, sumTiles[uint32], refine[uint32]}
	wideGeneric   = tileKernel[uint64]{MaxPrime, sumTiles[uint64], refine[uint64]}
)

// sumTiles walks rows of tiles in plain Go. Its sums have two words.
func sumTiles[E entry](w *tileWalk[E]) {
	wrapped := w.mul(w.horner, w.radix)
	var buffer [maxBlock * wordDigits]uint16
	for lane := range w.filled {
		y, cell, sum := w.y[lane], w.cell[lane], w.sums[lane]
		for left := w.words; left > 0; left -= min(left, w.block) {
			weights, cells := &w.weights, buffer[:min(left, w.block)*wordDigits]
			if left <= w.block {
				weights = &w.lastWeights
			}
			y, cell = w.nextCells(cells, y, cell, w.cells)
			hi, lo := weighCells(cells, weights[:], w.table)
			sum = w.times(hi, wrapped) + w.times(lo, w.horner) + w.times(sum, w.horner)
		}
		w.sums[lane] = sum
	}
}

// nextCells fills list with the cells that follow cell along a row, for tiles
// with m cells to a digit. It returns the state to go on from.
func (f *field) nextCells(list []uint16, y, cell, m uint64) (nextY, lastCell uint64) {
	const wordBits, digit = wordDigits * digitBits, 1<<digitBits - 1
	for ; len(list) >= wordDigits; list = list[wordDigits:] {
		word := -y * f.inverse & (1<<wordBits - 1)
		hi, lo := MulAdd(0, y, word, f.p)
		y = hi<<(64-wordBits) | lo>>wordBits
		for i := 0; i < wordDigits; i += 2 {
			cell = m*(word&digit) + cell>>digitBits
			list[i] = uint16(cell)
			cell = m*(word>>digitBits&digit) + cell>>digitBits
			list[i+1] = uint16(cell)
			word >>= 2 * digitBits
		}
	}
	return y, cell
}

// weighCells returns Σ table[cell]·weight. It is kept out of line so that its
// loop has the registers to itself.
//
//go:noinline
func weighCells[E entry](cells []uint16, weights, table []E) (hi, lo uint64) {
	weights = weights[:len(cells)]
	for i, cell := range cells {
		hi, lo = MulAdd(hi, lo, uint64(table[cell]), uint64(weights[i]))
	}
	return hi, lo
}
