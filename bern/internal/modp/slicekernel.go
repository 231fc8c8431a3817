package modp

// A slice is one word for each lane.
type slice [sliceLanes]uint64

// A stripSum has low + 2^sliceBits·high ≡ Σ weight·slice, for each lane.
type stripSum struct{ low, high slice }

func (s *stripSum) set(lane int, hi, lo uint64) {
	s.low[lane], s.high[lane] = lo&(1<<sliceBits-1), hi<<(64-sliceBits)|lo>>sliceBits
}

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
	weights         [sliceGroup + longestSide]uint64   // the first group is 0
	halves          [sliceGroup + longestSide][2]int32 // the weights again, for a kernel that takes each in two parts
}

// A sliceKernel is the routines for bit slices.
type sliceKernel struct {
	primesFrom, primeBound uint64  // the least prime that pays for the set-up, and a bound on all
	worth                  float64 // terms that other routines sum in the time of one slice of every lane
	lanes, height          int64   // words in use in a slice, and bits in each

	// whole rounds a number of strips up to one that sum takes.
	whole func(steps int64) int64
	// weigh, if there is one, puts a range of new weights into the form that sum takes.
	weigh func(w *sliceWalk, from, to int64)
	// place sets rows[i] to starts·v^i, or to 0 from heights on.
	place func(w *sliceWalk)
	// seed makes the first strip, of so many times height slices, from the rows.
	seed func(w *sliceWalk, words int64)
	// sum sets the sums of so many strips: the first, and its triples in turn.
	sum func(w *sliceWalk, steps int64)
}

var slicesGeneric = sliceKernel{
	primesFrom: 1 << 23, primeBound: MaxPrime, worth: 150, lanes: sliceLanes, height: sliceBits,
	whole: wholePasses, place: placeRows, seed: seedStrip, sum: inPasses(passStrip),
}

// wholePasses rounds a number of strips up to long passes and then short ones.
func wholePasses(steps int64) int64 {
	return steps - steps%longPass + ceilDiv(steps%longPass, shortPass)*shortPass
}

// inPasses makes a kernel's sum from a pass, which sums a strip, and triples it,
// longPass or shortPass times. The weights are those of the strip's last slices.
// Both lengths are multiples of sliceGroup.
func inPasses(pass func(sums []stripSum, strip []slice, weights []uint64)) func(*sliceWalk, int64) {
	return func(w *sliceWalk, steps int64) {
		from, to := w.weighedGroups()
		sums, strip, weights := w.memory.sums[:steps], w.memory.strip[:w.runIn+w.side], w.memory.weights[from:to]
		for ; len(sums) >= longPass; sums = sums[longPass:] {
			pass(sums[:longPass], strip, weights)
			strip = strip[sliceGroup:] // the error has passed these
		}
		for ; len(sums) > 0; sums = sums[shortPass:] {
			pass(sums[:shortPass], strip, weights)
		}
	}
}

func placeRows(w *sliceWalk) {
	m, f, v := w.memory, &w.field, w.up[2].y
	y := m.starts
	for row := range uint64(w.kernel.height) {
		for lane := range y[:w.kernel.lanes] {
			if row == m.heights[lane] {
				y[lane] = 0
			}
			m.rows[row][lane], y[lane] = y[lane], f.times(y[lane], v)
		}
	}
}

func seedStrip(w *sliceWalk, words int64) {
	m, f, height := w.memory, w.field, uint(w.kernel.height)
	var square [64]uint64
	for word := range words {
		for lane := range w.kernel.lanes {
			for row := range height {
				y := &m.rows[row%64][lane%sliceLanes]
				parities := -*y * f.inverse & (1<<height - 1)
				hi, lo := MulAdd(0, *y, parities, f.p)
				square[row%64], *y = parities, hi<<(64-height)|lo>>height
			}
			clear(square[height:])
			transpose(&square)
			strip := (*[64]slice)(m.strip[word*int64(height):])
			for i, x := range &square {
				strip[i][lane%sliceLanes] = x
			}
		}
	}
}

// transpose mirrors a square of bits, by swapping ever smaller blocks.
func transpose(square *[64]uint64) {
	for size, mask := uint(32), uint64(1<<32-1); size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for row := uint(0); row < 64; row = (row + size + 1) &^ size {
			upper, lower := &square[row], &square[(row+size)%64]
			change := (*upper>>(size%64) ^ *lower) & mask
			*upper ^= change << (size % 64)
			*lower ^= change
		}
	}
}

func passStrip(sums []stripSum, strip []slice, weights []uint64) {
	for step := range sums {
		for lane := range sliceLanes {
			hi, lo := tripleLane(strip, weights, lane)
			sums[step].set(lane, hi, lo)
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
