package modp

// A slice is one word for each lane.
type slice [sliceLanes]uint64

// A stripSum is Σ weight·slice = low + 2^sliceBits·high, for each lane.
type stripSum struct{ low, high slice }

// A stripWeight is a power of χ(3), the same times 2^sliceBits, and the sum of the lower powers.
type stripWeight struct{ weight, shifted, before uint64 }

// sliceMemory is what the kernels work on. The allocator aligns a block of its
// size to a page, and so its slices to cache lines.
type sliceMemory struct {
	strip           [longestRun + 2*64]slice // seed writes a square past the last word
	starts, heights slice
	rows            [64]slice
	sums            [mostSteps]stripSum
	threes          [mostSteps + 1]stripWeight
	weights         [sliceGroup + longestSide]uint64 // the first group is 0
}

// A sliceKernel is the routines for bit slices.
type sliceKernel struct {
	primesFrom uint64  // the least prime that pays for the set-up
	worth      float64 // terms that other routines sum in the time of one slice of every lane

	// place sets m.rows[i] to m.starts·v^i, or to 0 from m.heights on.
	place func(m *sliceMemory, v scalar, f *field)
	// seed makes the first strip, of so many times sliceBits slices, from m.rows.
	seed func(m *sliceMemory, words int64, f *field)
	// pass sums a strip, and triples it, longPass or shortPass times. The weights are
	// those of its last slices. Both lengths are multiples of sliceGroup.
	pass func(sums []stripSum, strip []slice, weights []uint64)
}

var slicesGeneric = sliceKernel{1 << 23, 150, placeRows, seedStrip, passStrip}

func placeRows(m *sliceMemory, v scalar, f *field) {
	y := m.starts
	for row := range uint64(sliceBits) {
		for lane := range y {
			if row == m.heights[lane] {
				y[lane] = 0
			}
			m.rows[row][lane], y[lane] = y[lane], f.times(y[lane], v)
		}
	}
}

func seedStrip(m *sliceMemory, words int64, f *field) {
	for word := range words {
		square := (*[64]slice)(m.strip[word*sliceBits:])
		for row := range sliceBits {
			for lane, y := range &m.rows[row] {
				parities := -y * f.inverse & (1<<sliceBits - 1)
				hi, lo := MulAdd(0, y, parities, f.p)
				square[row][lane], m.rows[row][lane] = parities, hi<<(64-sliceBits)|lo>>sliceBits
			}
		}
		clear(square[sliceBits:])
		transpose(square)
	}
}

// transpose mirrors each lane's square of bits, by swapping ever smaller blocks.
func transpose(square *[64]slice) {
	for size, mask := 32, uint64(1<<32-1); size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for row := 0; row < 64; row = (row + size + 1) &^ size {
			upper, lower := &square[row], &square[row+size]
			for lane := range sliceLanes {
				change := (upper[lane]>>(size&63) ^ lower[lane]) & mask
				upper[lane] ^= change << (size & 63)
				lower[lane] ^= change
			}
		}
	}
}

func passStrip(sums []stripSum, strip []slice, weights []uint64) {
	for step := range sums {
		for lane := range sliceLanes {
			hi, lo := tripleLane(strip, weights, lane)
			sums[step].low[lane], sums[step].high[lane] = lo&(1<<sliceBits-1), hi<<(64-sliceBits)|lo>>sliceBits
		}
	}
}

// tripleLane triples one lane of a strip, and returns its sum before that.
func tripleLane(strip []slice, weights []uint64, lane int) (hi, lo uint64) {
	var before, carry uint64
	triple := func(at *slice) uint64 {
		x := at[lane&(sliceLanes-1)]
		differ := x ^ before
		at[lane&(sliceLanes-1)], carry, before = differ^carry, x&before|differ&carry, x
		return x
	}
	runIn := len(strip) - len(weights)
	for i := range strip[:runIn] {
		triple(&strip[i])
	}
	strip = strip[runIn:][:len(weights)]
	for i, weight := range weights {
		hi, lo = MulAdd(hi, lo, triple(&strip[i]), weight)
	}
	return hi, lo
}
