package limb

// Division by one word multiplies by a reciprocal instead (Möller and Granlund,
// "Improved division by invariant integers"). Each step waits for the remainder
// of the last, so a long remainder is found another way: with β = 2^64, a block
// of words is congruent to its dot product with the powers β^i mod d, and those
// products are independent. Nineteen of them stay far below β³.

import "math/bits"

const (
	foldWords   = 16      // words in a block
	longestCall = 1 << 16 // words in a call of the assembly, which the scheduler cannot interrupt

	// Below these lengths the reciprocal, the powers, or a second chain cost more than they save.
	reciprocalThreshold = 4
	foldThreshold       = 40
	twoChainsThreshold  = 128
)

// A wordDivisor is a word shifted until its top bit is set, with its reciprocal.
// Remainders are kept shifted likewise.
type wordDivisor struct {
	d, inverse uint64 // inverse = (β² - 1)/d - β
	shift      uint
}

func newWordDivisor(d uint64) wordDivisor {
	shift := uint(bits.LeadingZeros64(d))
	d <<= shift
	inverse, _ := bits.Div64(^d, ^uint64(0), d)
	return wordDivisor{d, inverse, shift}
}

// divide divides hi·β + lo by w.d, for hi < w.d.
func (w wordDivisor) divide(hi, lo uint64) (q, rem uint64) {
	q, fraction := bits.Mul64(hi, w.inverse)
	fraction, carry := bits.Add64(fraction, lo, 0)
	q, _ = bits.Add64(q, hi, carry)
	rem = lo - w.d - q*w.d
	_, over := bits.Sub64(fraction, rem, 0)
	q, rem = q+1-over, rem+w.d&-over
	if rem >= w.d {
		return q + 1, rem - w.d
	}
	return q, rem
}

// align appends a word to a shifted remainder.
func (w wordDivisor) align(rem, word uint64) (hi, lo uint64) {
	return rem | word>>1>>(^w.shift&63), word << (w.shift & 63)
}

// remainder continues the shifted remainder rem down through x.
func (w wordDivisor) remainder(x []uint64, rem uint64) uint64 {
	for i := len(x) - 1; i >= 0; i-- {
		_, rem = w.divide(w.align(rem, x[i]))
	}
	return rem
}

// Div1 sets q = (rem·2^(64·len(x)) + x) / d, for rem < d, and returns the
// remainder. q may be x.
func Div1(q, x []uint64, d, rem uint64) uint64 {
	q = q[:len(x)]
	if len(x) < reciprocalThreshold {
		for i := len(x) - 1; i >= 0; i-- {
			q[i], rem = bits.Div64(rem, x[i], d)
		}
		return rem
	}
	w, half := newWordDivisor(d), 0
	if len(x) >= twoChainsThreshold {
		half = len(x) / 2
	}
	rem <<= w.shift
	for i := len(x) - 1; i >= 2*half; i-- {
		q[i], rem = w.divide(w.align(rem, x[i]))
	}
	if half == 0 {
		return rem >> w.shift
	}
	// Knowing the remainder halfway lets the two halves hide each other's latency.
	upper := rem
	lower := Mod1(x[half:2*half], d, rem>>w.shift) << w.shift
	for i := half - 1; i >= 0; i-- {
		q[half+i], upper = w.divide(w.align(upper, x[half+i]))
		q[i], lower = w.divide(w.align(lower, x[i]))
	}
	return lower >> w.shift
}

// Mod1 returns (rem·2^(64·len(x)) + x) mod d, for rem < d.
func Mod1(x []uint64, d, rem uint64) uint64 {
	if len(x) < reciprocalThreshold {
		var q [reciprocalThreshold]uint64
		return Div1(q[:], x, d, rem)
	}
	w := newWordDivisor(d)
	if len(x) < foldThreshold {
		return w.remainder(x, rem<<w.shift) >> w.shift
	}
	var powers [foldWords + 3]uint64
	power := w.remainder([]uint64{1}, 0)
	for i := 1; i < len(powers); i++ {
		_, power = w.divide(power, 0)
		powers[i] = power >> w.shift
	}
	sum := [3]uint64{rem}
	for len(x) >= foldWords {
		rest := len(x) - min(len(x), longestCall)/foldWords*foldWords
		fold(&sum, x[rest:], &powers)
		x = x[:rest]
	}
	return w.remainder(x, w.remainder(sum[:], 0)) >> w.shift
}
