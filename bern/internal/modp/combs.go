package modp

// Combs: bit slices with next to no set-up, for primes of up to 24 bits.
//
// As in slices.go, χ(v) = 2, so the parities of y, y·v, … y·v^15 are the bits of a number
// that is the sum of their weights. A comb is those 16 rows with 32 halvings of each. A kernel
// makes each row as one word, transposes the bits, and multiplies the 32 numbers by their weights.
//
// The word at y = a·b mod p is −y/p ≡ a·(−b/p) + ⌊a·b/p⌋ (mod 2^32). In doubles, a·(b/p) is off
// by under p·2^−51, and a·b/p is at least 1/p from any integer, so rounding down gives the floor.
//
// Let halving have an orbit of m pairs, in which v is s halvings. If h₂·s ≡ l₁ and h₁·s ≡ −l₂
// (mod m), and h₁·l₁ + h₂·l₂ = m, then two boxes cover the orbit: h₁ rows of l₁ halvings, and below
// them h₂ rows of l₂. That is the theorem of three distances, in the case that has two. Euclid's
// algorithm on m and s passes through such boxes, and the cheapest are taken.

import (
	"math"

	"github.com/bigspill/bigspill/ntt/modword"
)

const (
	combRows, combColumns = 16, 32
	combLanes             = 8   // combs side by side
	combPieceBits         = 12  // a weight has two such pieces
	combsAtOnce           = 64  // below each other, lest their sum overflow
	mostCombVectors       = 128 // in the width of a box
	combPrimeBound        = 1 << (2 * combPieceBits)
)

// A comb is the a of each row, and its weight and 2^combPieceBits times that, between −p/2 and p/2.
// The last row has −a, which flips the top bit and so makes the numbers signed.
type comb struct {
	floats  [combRows]float64
	ints    [combRows]int32
	weights [2]int32
}

// combVector is the b of each lane, as b/p and as −b/p mod 2^32, and what the kernel has summed there.
type combVector struct {
	floats [combLanes]float64 // in the order 0, 1, 4, 5, 2, 3, 6, 7, as are the sums
	sums   [combLanes]int64
	ints   [combLanes]uint32
	mask   [combLanes]uint32 // of the columns that count, in the last vector
}

// A combKernel sums some combs at each of some vectors. Of the weights of a word's columns, it
// takes each piece of those at s, s + 8, s + 16 and s + 24 together.
type combKernel func(vectors []combVector, combs []comb, weights *[8][2][4]int16)

type combWalk struct {
	*group
	kernel  combKernel
	vectors [mostCombVectors]combVector
	combs   [combsAtOnce]comb
	filled  int

	powers  [combRows]struct{ value, fraction uint64 } // of v, and 2^32 times them over p
	down    point                                      // v^combRows
	columns bitWeights
	weights [8][2][4]int16
}

// A combBox is so many rows of so many halvings.
type combBox struct{ height, length uint64 }

// cost is in combs for all lanes, for so many orbits.
func (b combBox) cost(orbits uint64) float64 {
	const perComb, perVector = 0.7, 1.3
	combs, vectors := float64((b.height+combRows-1)/combRows*orbits), float64((b.length+255)/(combLanes*combColumns))
	if vectors > mostCombVectors {
		return math.Inf(1)
	}
	return combs*(vectors+perComb) + perVector*vectors
}

func cheapestCombBoxes(orbits cosets, step uint64) (best [2]combBox, least float64) {
	least = math.Inf(1)
	for b := [2]combBox{{1, step}, {1, orbits.length - step}}; b[0].length > 0 && b[1].length > 0; {
		if cost := b[0].cost(orbits.count) + b[1].cost(orbits.count); cost < least {
			best, least = b, cost
		}
		long, short := &b[0], &b[1]
		if long.length < short.length {
			long, short = short, long
		}
		if short.height > 4*orbits.length/(combLanes*combColumns) {
			break
		}
		// Each subtraction gives boxes. Of a long run of them, every doubling is enough to try.
		times := max(min(long.length/short.length/2, short.height/long.height), 1)
		long.length, short.height = long.length-times*short.length, short.height+times*long.height
	}
	return best, least
}

// combSum returns the sum, unless there is no v or it would cost more than the limit, in combs.
func (s *Solver) combSum(limit float64) (sum uint64, ok bool) {
	g := &s.group
	orbits := g.cosets()
	if orbits.length < 2 || GCD(g.exponent, orbits.length) != 1 {
		return 0, false
	}
	root := modword.Inverse(g.exponent, orbits.length)
	boxes, cost := cheapestCombBoxes(orbits, orbits.length-root)
	if !(cost <= limit) || math.IsInf(cost, 1) {
		return 0, false
	}
	if s.combs == nil {
		s.combs = &combWalk{group: g, kernel: s.kernels.combs}
	}
	w, v := s.combs, g.rootOfTwo(root)
	w.begin(v)
	sum = w.sumOverBox(g.origin(), boxes[0], orbits)
	return g.add(sum, w.sumOverBox(g.repeat(v, boxes[0].height), boxes[1], orbits)), true
}

func (w *combWalk) begin(v point) {
	power, reciprocal := uint64(1), math.MaxUint64/w.p
	for i := range w.powers {
		w.powers[i].value, w.powers[i].fraction, power = power, power*reciprocal>>32, w.times(power, v.y)
	}
	w.down = point{w.scalar(power), w.scalar(1 << combRows)}
	w.columns.fill(w.group)
	for t, weight := range w.columns[:combColumns] {
		whole := w.signed(w.plain(weight))
		high := (whole + 1<<(combPieceBits-1) - 1) >> combPieceBits
		w.weights[t%8][0][t/8], w.weights[t%8][1][t/8] = int16(whole-high<<combPieceBits), int16(high)
	}
}

// floatLane returns where a lane lies among the floats and the sums.
func floatLane(lane uint64) uint64 { return lane&1 | lane&2<<1 | lane&4>>1 }

// placeColumns returns the vectors for so many halvings.
func (w *combWalk) placeColumns(length uint64) []combVector {
	vectors := w.vectors[:(length+255)/(combLanes*combColumns)]
	b, reciprocal := uint64(1), 1/float64(w.p)
	for i := range vectors {
		x := &vectors[i]
		x.sums = [combLanes]int64{}
		for lane := range uint64(combLanes) {
			word := -uint32(b) * uint32(w.inverse)
			x.floats[floatLane(lane)], x.ints[lane] = float64(int64(b))*reciprocal, word
			b = (b + uint64(word)*w.p) >> combColumns
		}
	}
	last, left := &vectors[len(vectors)-1], (length-1)%(combLanes*combColumns)+1
	for lane := range last.mask {
		last.mask[lane], left = uint32(uint64(1)<<min(left, combColumns)-1), left-min(left, combColumns)
	}
	return vectors
}

// placeRows multiplies y by the powers of v in Shoup's way, which leaves each a below 2p.
func (w *combWalk) placeRows(c *comb, y uint64) {
	p := w.p
	for i := range w.powers {
		a := int32(y*w.powers[i].value - y*w.powers[i].fraction>>32*p)
		c.ints[i], c.floats[i] = a, float64(a)
	}
}

// sumOverBox sums the terms in a box and in its images in the other orbits. A whole comb whose
// signed number is x has the terms −1 − 2x, and one of h rows has 2^h − 1 − 2x.
func (w *combWalk) sumOverBox(corner point, box combBox, orbits cosets) uint64 {
	vectors := w.placeColumns(box.length)
	shift := w.scalar(1 << combPieceBits)
	var constants, odd uint64
	for range orbits.count {
		for at, left := corner, int64(box.height); left > 0; at, left = w.move(at, w.down), left-combRows {
			c, y, weight := &w.combs[w.filled], w.plain(at.y), w.plain(at.chi)
			w.placeRows(c, y)
			if left >= combRows {
				c.ints[combRows-1], c.floats[combRows-1] = -c.ints[combRows-1], -c.floats[combRows-1]
				constants = w.sub(constants, weight)
			} else {
				clear(c.ints[left:])
				clear(c.floats[left:])
				constants = w.add(constants, w.times(1<<left-1, at.chi))
			}
			c.weights = [2]int32{int32(w.signed(weight)), int32(w.signed(w.times(weight, shift)))}
			if w.filled++; w.filled == combsAtOnce {
				w.flush(vectors, true)
			}
		}
		corner = w.move(corner, orbits.step)
	}
	w.flush(vectors, false)

	var lanes [combLanes]scalar
	ratio := w.one
	for lane := range uint64(combLanes) {
		lanes[floatLane(lane)], ratio = ratio, w.mul(ratio, w.columns[combColumns])
	}
	for i := len(vectors) - 1; i >= 0; i-- {
		var sums [combLanes]uint64
		for lane, x := range &vectors[i].sums {
			sums[lane] = w.positive(x)
		}
		odd = w.times(odd, ratio) + w.dot(sums[:], lanes[:])
	}
	return w.sub(w.times(constants, w.geometricSum(box.length)), w.times(2*odd, w.one))
}

// flush sums the combs that are filled, and reduces the sums if more are to come.
func (w *combWalk) flush(vectors []combVector, more bool) {
	if w.filled > 0 {
		w.kernel(vectors, w.combs[:w.filled], &w.weights)
	}
	for w.filled = 0; more && len(vectors) > 0; vectors = vectors[1:] {
		for lane, x := range &vectors[0].sums {
			vectors[0].sums[lane] = int64(w.times(w.positive(x), w.one))
		}
	}
}

// positive returns a word congruent to a sum. Each comb adds less than 2^31·p to one.
func (w *combWalk) positive(sum int64) uint64 { return uint64(sum) + w.p*2*combsAtOnce<<31 }

// geometricSum returns the sum of the weights of so many halvings, by doubling.
func (w *combWalk) geometricSum(length uint64) (sum scalar) {
	block, ratio := w.one, w.half.chi
	for ; length > 0; length >>= 1 {
		if length&1 == 1 {
			sum = scalar(w.add(uint64(block), uint64(w.mul(sum, ratio))))
		}
		block, ratio = scalar(w.add(uint64(block), uint64(w.mul(block, ratio)))), w.mul(ratio, ratio)
	}
	return sum
}

// sumCombs is the plain Go kernel.
func sumCombs(vectors []combVector, combs []comb, weights *[8][2][4]int16) {
	for i := range vectors {
		x := &vectors[i]
		for lane := range uint64(combLanes) {
			for _, c := range combs {
				var numbers [combColumns]int16
				for row, a := range c.ints {
					word := uint32(a)*x.ints[lane] + uint32(int32(math.Floor(c.floats[row]*x.floats[floatLane(lane)])))
					if i == len(vectors)-1 {
						word &= x.mask[lane]
					}
					for t := range numbers {
						numbers[t] |= int16(word>>t&1) << row
					}
				}
				for t, number := range numbers {
					for piece, weight := range c.weights {
						x.sums[floatLane(lane)] += int64(number) * int64(weights[t%8][piece][t/8]) * int64(weight)
					}
				}
			}
		}
	}
}
