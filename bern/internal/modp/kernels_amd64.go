//go:build amd64 && !purego

package modp

import (
	"math/bits"
	"unsafe"

	"github.com/bigspill/bigspill/config"
)

func selectKernels(kernel config.Kernel) kernels {
	switch kernel {
	case config.KernelAVX512:
		return kernels{lookup: &lookupAVX512, thirds: &thirdsAVX512, narrow: &narrowAVX2, wide: &wideAVX2, squares: &squaresAVX512, slices: &slicesAVX512, thirdsTo: 100e6, tilesFrom: 1 << 26, race: true}
	case config.KernelAVX512F:
		k := selectKernels(config.KernelAVX2)
		k.squares = &squaresAVX512
		return k
	case config.KernelAVX2:
		return kernels{lookup: &lookupAVX2, thirds: &thirdsAVX2, combs: combsAVX2, narrow: &narrowAVX2, wide: &wideAVX2, squares: &squaresAVX2, slices: &slicesAVX2, thirdsTo: 35e6, tilesFrom: 1 << 24}
	default:
		return genericKernels
	}
}

// lookupAVX2 indexes VPSHUFB by nibbles. A word has one table for the low
// nibbles of its bytes and one for the high ones.
var lookupAVX2 = lookupKernel{
	lanes: 8, wordBits: 32, positions: 4, granule: 2, planeBytes: 32,
	minPlanes: 3, maxPlanes: 4, maxBlock: 128,
	prepare: prepareAVX2, run: runAVX2(walk3PlanesAVX2, walk4PlanesAVX2),
}

var thirdsAVX2 = lookupKernel{
	lanes: 8, wordBits: 32, positions: 4, granule: 2, planeBytes: 32,
	minPlanes: 3, maxPlanes: 5, maxBlock: 128,
	prepare: prepareAVX2, run: runAVX2(walk3PlanesOfThirdsAVX2, walk4PlanesOfThirdsAVX2, walk5PlanesOfThirdsAVX2),
}

func prepareAVX2(w *lookupWalk) {
	seeds, ratio := w.prepareNibbles(), w.plain(w.weights[32])
	tablesAVX2(&w.tables[0], &seeds[0], w.block, w.planes, w.p, ratio, ratio<<32/w.p)
}

// runAVX2 takes the routines from the least number of planes on.
func runAVX2(walks ...func(y, sums *uint64, tables *byte, digits *uint32, words, block, p, low, high uint64)) func(*lookupWalk, uint64) {
	return func(w *lookupWalk, words uint64) {
		walk := walks[w.planes-w.kernel.minPlanes]
		walk(&w.y[0], &w.sums[0], &w.tables[0], &w.digits[0], words, w.block, w.p, w.plain(w.horner), w.times(1<<32, w.horner))
	}
}

func combsAVX2(vectors []combVector, combs []comb, weights *[8][2][4]int16) {
	last, rows := len(vectors)-1, (*byte)(unsafe.Pointer(&combs[0]))
	if last > 0 {
		sumCombsAVX2((*byte)(unsafe.Pointer(&vectors[0])), rows, last, len(combs), &weights[0][0][0])
	}
	sumMaskedCombsAVX2((*byte)(unsafe.Pointer(&vectors[last])), rows, 1, len(combs), &weights[0][0][0])
}

// lookupAVX512 indexes VPERMB by six parities.
var lookupAVX512 = lookupKernel{
	lanes: 16, wordBits: 48, positions: 8, granule: 4, planeBytes: 64,
	minPlanes: 4, maxPlanes: 6, maxBlock: 96,
	prepare: prepareAVX512, run: runAVX512(walk4PlanesAVX512, walk5PlanesAVX512, walk6PlanesAVX512),
}

var thirdsAVX512 = lookupKernel{
	lanes: 16, wordBits: 48, positions: 8, granule: 4, planeBytes: 64,
	minPlanes: 4, maxPlanes: 6, maxBlock: 96,
	prepare: prepareAVX512, run: runAVX512(walk4PlanesOfThirdsAVX512, walk5PlanesOfThirdsAVX512, walk6PlanesOfThirdsAVX512),
}

func prepareAVX512(w *lookupWalk) {
	var seeds [64]uint64
	w.signedSums(seeds[:], 0)
	ratio := w.plain(w.weights[48])
	tablesAVX512(&w.tables[0], &seeds[0], w.block, w.planes, w.p, ratio, fraction52(ratio, w.p))
}

func runAVX512(walks ...func(y, sums *uint64, tables *byte, words, block, p, inverse, horner, fraction uint64)) func(*lookupWalk, uint64) {
	return func(w *lookupWalk, words uint64) {
		walk, horner := walks[w.planes-w.kernel.minPlanes], w.plain(w.horner)
		walk(&w.y[0], &w.sums[0], &w.tables[0], words, w.block, w.p, -w.inverse<<4, horner, fraction52(horner, w.p))
	}
}

// fraction52 returns ⌊x·2^52/p⌋ for x < p.
func fraction52(x, p uint64) uint64 {
	q, _ := bits.Div64(x, 0, p)
	return q >> 12
}

var (
	narrowAVX2 = tileKernel[uint32]{1 << 30, vectorTiles(narrowTilesAVX2), func(fine, coarse, face []uint32, p uint64) {
		refineAVX2(&fine[0], &coarse[0], &face[0], uint64(len(fine)), uint64(len(face)), p)
	}}
	wideAVX2 = tileKernel[uint64]{1 << 43, vectorTiles(wideTilesAVX2), refine[uint64]}
)

func vectorTiles[E entry](walk func(y, cell, sums *uint64, table, weights, lastWeights *E, words, block, p, inverse, cells, low, high uint64)) func(*tileWalk[E]) {
	return func(w *tileWalk[E]) {
		walk(&w.y[0], &w.cell[0], &w.sums[0], &w.table[0], &w.weights[0], &w.lastWeights[0],
			w.words, w.block, w.p, -w.inverse<<2, w.cells, w.plain(w.horner), w.times(1<<32, w.horner))
	}
}

var (
	squaresAVX2   = squareKernel{vectorSquares(squareTilesAVX2), vectorRefine, vectorSpread}
	squaresAVX512 = squareKernel{vectorSquares(squareTilesAVX512), vectorRefine, vectorSpread}
)

func vectorSquares(walk func(y, cell, sums *uint64, table, weights *uint32, words, block, p, inverse, cells, limit uint64)) func(*squareWalk) {
	return func(w *squareWalk) {
		walk(&w.y[0], &w.cell[0], &w.sums.low[0], &w.table[0].low, &w.weights[0].low,
			w.words, w.block, w.prime.p, -w.prime.inverse<<2, w.cells, w.limit)
	}
}

func vectorRefine(fine, coarse, face []squareEntry, p *field) {
	refineSquaresAVX2(&fine[0].low, &coarse[0].low, &face[0].low, uint64(len(face)/2), p.p)
}

func vectorSpread(forward, backward, source []squareEntry, share, mirrorShare scalar, p *field) {
	factors := [8]uint32{3: uint32(p.plain(share)), 6: 1, 7: uint32(p.plain(mirrorShare))}
	var fractions [8]uint32
	for _, i := range [...]int{3, 6, 7} {
		fractions[i] = uint32(uint64(factors[i]) << 32 / p.p)
	}
	spreadSquaresAVX2(&forward[0].low, &backward[len(backward)-1].low, &source[0].low,
		&factors[0], &fractions[0], uint64(len(source)), p.p)
}
