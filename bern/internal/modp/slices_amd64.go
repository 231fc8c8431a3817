//go:build amd64 && !purego

package modp

import "math/bits"

var slicesAVX512 = sliceKernel{
	primesFrom: 22e6, primeBound: MaxPrime, worth: 90, lanes: sliceLanes, height: sliceBits,
	whole: wholePasses,
	place: func(w *sliceWalk) {
		m, v := w.memory, w.plain(w.up[2].y)
		placeRowsAVX512(&m.rows[0][0], &m.starts[0], &m.heights[0], w.p, v, fraction52(v, w.p))
	},
	seed: func(w *sliceWalk, words int64) {
		seedStripAVX512(&w.memory.strip[0][0], &w.memory.rows[0][0], words, w.p, -w.inverse)
	},
	sum: inPasses(func(sums []stripSum, strip []slice, weights []uint64) {
		pass := longPassAVX512
		if len(sums) == shortPass {
			pass = shortPassAVX512
		}
		pass(&sums[0].low[0], &strip[0][0], &weights[0], len(strip)-len(weights), len(weights))
	}),
}

// slicesAVX2 multiplies each half of a word, less 2^31, by a weight between −p/2
// and p/2. The signs let four times as many products add up within a word. From
// 2^32 on, it multiplies each quarter, less 2^15, by three pieces of such a weight.
var slicesAVX2 = sliceKernel{
	primesFrom: 1 << 23, primeBound: 1 << 35, worth: 70, lanes: 4, height: 64,
	whole: func(steps int64) int64 { return steps },
	weigh: func(w *sliceWalk, from, to int64) {
		if w.takesQuarters() {
			weighQuarters(w, from, to)
		} else {
			weighHalves(w, from, to)
		}
	},
	place: func(w *sliceWalk) {
		if m, v := w.memory, w.plain(w.up[2].y); w.takesQuarters() {
			placeRows(w)
		} else {
			placeRowsAVX2(&m.rows[0][0], &m.starts[0], &m.heights[0], w.p, v, v<<32/w.p)
		}
	},
	seed: func(w *sliceWalk, words int64) {
		seed := seedStripAVX2
		if w.takesQuarters() {
			seed = seedWideStripAVX2
		}
		seed(&w.memory.strip[0][0], &w.memory.rows[0][0], words, w.p, -w.inverse)
	},
	sum: sumSigned,
}

func (f *field) takesQuarters() bool { return f.p >= 1<<32 }

func weighHalves(w *sliceWalk, from, to int64) {
	f, halves, shift := w.field, w.memory.halves[from:to], w.scalar(1<<32)
	for i, weight := range w.memory.weights[from:to] {
		halves[i] = [2]int32{int32(f.signed(weight)), int32(f.signed(f.times(weight, shift)))}
	}
}

// weighQuarters cuts the weight of each quarter into pieces of 12 bits, from −2047 to 2048.
func weighQuarters(w *sliceWalk, from, to int64) {
	const pieceBits = 12
	if w.quarters == nil {
		w.quarters = make([][3][4]int16, len(w.memory.weights))
	}
	f, shift := w.field, w.scalar(1<<16)
	for i := from; i < to; i++ {
		for quarter, weight := 0, w.memory.weights[i]; quarter < 4; quarter, weight = quarter+1, f.times(weight, shift) {
			rest := f.signed(weight)
			for piece := range w.quarters[i] {
				above := (rest + 1<<(pieceBits-1) - 1) >> pieceBits
				w.quarters[i][piece][quarter], rest = int16(rest-above<<pieceBits), above
			}
		}
	}
}

// sumsOfHalves has the kernels for primes of up to 29, 30, 31 and 32 bits.
var sumsOfHalves = [...]func(sums, strip *uint64, weights *int32, runIn, length, steps int64, addLow, addHigh uint64){
	sumHalves29AVX2, sumHalves30AVX2, sumHalves31AVX2, sumHalves32AVX2,
}

func sumSigned(w *sliceWalk, steps int64) {
	const lift = 1 << 23 // makes the high part of any sum positive
	m := w.memory
	from, to := w.weighedGroups()
	missing := func(topBits uint64) uint64 {
		return w.sub(w.times(topBits, w.scalar(w.sideWeight)), w.times(1<<sliceBits, w.scalar(lift)))
	}
	sums, strip, runIn, length := &m.sums[0].low[0], &m.strip[0][0], w.runIn/sliceGroup, (to-from)/sliceGroup
	if clear(m.sums[:steps]); w.takesQuarters() {
		sumQuartersAVX2(sums, strip, &w.quarters[from][0][0], runIn, length, steps, missing(0x8000_8000_8000_8000), lift)
	} else {
		sumsOfHalves[max(bits.Len64(w.p)-29, 0)](sums, strip, &m.halves[from][0], runIn, length, steps, missing(1<<63+1<<31), lift)
	}
}
