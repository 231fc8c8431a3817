//go:build amd64 && !purego

package modp

var slicesAVX512 = sliceKernel{
	primesFrom: 1 << 24, primeBound: MaxPrime, worth: 75, lanes: sliceLanes, height: sliceBits,
	whole: wholePasses,
	place: func(w *sliceWalk) {
		m, v := w.memory, w.plain(w.up[2].y)
		placeRowsAVX512(&m.rows[0][0], &m.starts[0], &m.heights[0], w.p, v, fraction52(v, w.p))
	},
	seed: func(m *sliceMemory, words int64, f *field) {
		seedStripAVX512(&m.strip[0][0], &m.rows[0][0], words, f.p, -f.inverse)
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
// and p/2. The signs let four times as many products add up within a word.
var slicesAVX2 = sliceKernel{
	primesFrom: 1 << 23, primeBound: 1 << 32, worth: 70, lanes: 4, height: 64,
	whole: func(steps int64) int64 { return steps },
	weigh: weighHalves,
	place: func(w *sliceWalk) {
		m, v := w.memory, w.plain(w.up[2].y)
		placeRowsAVX2(&m.rows[0][0], &m.starts[0], &m.heights[0], w.p, v, v<<32/w.p)
	},
	seed: func(m *sliceMemory, words int64, f *field) {
		seedStripAVX2(&m.strip[0][0], &m.rows[0][0], words, f.p, -f.inverse)
	},
	sum: sumHalves,
}

func weighHalves(w *sliceWalk, from, to int64) {
	f, halves, shift := w.field, w.memory.halves[from:to], w.scalar(1<<32)
	signed := func(x uint64) int32 { return int32(x - f.p&uint64(int64(f.p/2-x)>>63)) }
	for i, weight := range w.memory.weights[from:to] {
		halves[i] = [2]int32{signed(weight), signed(f.times(weight, shift))}
	}
}

func sumHalves(w *sliceWalk, steps int64) {
	const lift = 1 << 23 // makes the high part of any sum positive
	sum := sumNarrowHalvesAVX2
	if w.p >= 1<<29 {
		sum = sumWideHalvesAVX2
	}
	m := w.memory
	from, to := w.weighedGroups()
	missing := w.sub(w.times(1<<63+1<<31, w.scalar(w.sideWeight)), w.times(1<<sliceBits, w.scalar(lift)))
	clear(m.sums[:steps])
	sum(&m.sums[0].low[0], &m.strip[0][0], &m.halves[from][0], w.runIn/sliceGroup, (to-from)/sliceGroup, steps, missing, lift)
}
