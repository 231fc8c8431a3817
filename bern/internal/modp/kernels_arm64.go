//go:build arm64 && !purego

package modp

import "github.com/bigspill/bigspill/config"

func selectKernels(kernel config.Kernel) kernels {
	k := genericKernels
	if kernel == config.KernelNEON {
		k.lookup, k.slices, k.tilesFrom = &lookupNEON, &slicesNEON, 1<<24
	}
	return k
}

// lookupNEON indexes TBL by nibbles. The tables are made, and the blocks joined, in Go.
var lookupNEON = lookupKernel{
	lanes: 4, wordBits: 32, positions: 4, granule: 2, planeBytes: 32,
	minPlanes: 3, maxPlanes: 4, maxBlock: 128,
	prepare: fillNibbleTables, run: walkNibbles,
}

func fillNibbleTables(w *lookupWalk) {
	entries, f, ratio := w.prepareNibbles(), w.field, w.weights[32]
	for word := range w.block {
		planes := (*[4 * 32]byte)(w.tables[word*w.planes*32:]) // if there are three, the next word overwrites the fourth
		for i, x := range &entries {
			planes[i], planes[32+i] = byte(x&planeMask), byte(x>>planeBits&planeMask)
			planes[64+i], planes[96+i] = byte(x>>(2*planeBits)&planeMask), byte(x>>(3*planeBits))
			entries[i] = f.times(x, ratio)
		}
	}
}

const planeMask = 1<<planeBits - 1

func walkNibbles(w *lookupWalk, words uint64) {
	const lanes = 4
	var y [lanes]uint32
	var planes [4][4 * lanes]uint16
	for lane := range y {
		y[lane] = uint32(w.y[lane])
	}
	for f := w.field; words > 0; words -= min(words, w.block) {
		if pairs := min(words, w.block) / 2; w.planes == 3 {
			walk3PlanesNEON(&y, &planes, &w.tables[0], &w.digits[0], pairs)
		} else {
			walk4PlanesNEON(&y, &planes, &w.tables[0], &w.digits[0], pairs)
		}
		for lane, last := range y {
			y[lane] = uint32((uint64(last)*f.p + 1<<32 - 1) >> 32)
		}
		for i := range 4 * lanes {
			sum := &w.sums[i%4*lanes+i/4]
			*sum = f.times(*sum, w.horner) + uint64(planes[0][i]) + uint64(planes[1][i])<<planeBits +
				uint64(planes[2][i])<<(2*planeBits) + uint64(planes[3][i])<<(3*planeBits)
		}
	}
	for lane := range y {
		w.y[lane] = uint64(y[lane])
	}
}

// slicesNEON multiplies each half of a word by two pieces of a weight. Those have 20
// bits, so the longest strip adds up within a word.
var slicesNEON = sliceKernel{
	primesFrom: 1 << 22, primeBound: 1 << (2 * pieceBits), worth: 55, lanes: 2, height: 64,
	whole: func(steps int64) int64 { return ceilDiv(steps, passStrips) * passStrips },
	weigh: func(w *sliceWalk, from, to int64) {
		for i := from; i < to; i++ {
			weight := w.memory.weights[i]
			w.memory.halves[i] = [2]int32{int32(weight & (1<<pieceBits - 1)), int32(weight >> pieceBits)}
		}
	},
	place: placeRows, seed: seedStrip, sum: sumPieces,
}

const pieceBits, passStrips = 20, 4

func sumPieces(w *sliceWalk, steps int64) {
	m := w.memory
	from, to := w.weighedGroups()
	runIn := w.runIn + w.side - (to - from)
	var parts [passStrips][2][2][2]uint64
	for done := int64(0); done < steps; done += passStrips {
		skip := done // the error has passed more slices than there were strips
		passNEON(&parts, &m.strip[skip][0], &m.halves[from][0], (runIn-skip)/2, (to-from)/2)
		for i := range parts {
			for lane, part := range &parts[i] {
				hi, lo := MulAdd(0, part[0][0], part[0][1], 1<<32)
				hi, lo = MulAdd(hi, lo, part[1][0], 1<<pieceBits)
				hi, lo = MulAdd(hi, lo, part[1][1], 1<<(32+pieceBits))
				m.sums[done+int64(i)].set(lane, hi, lo)
			}
		}
	}
}
