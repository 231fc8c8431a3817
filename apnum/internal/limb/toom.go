package limb

// Toom's method cuts the factors into pieces of k words, three and three or four
// and two, and reads them as polynomials in X = 2^(64k). Their product c has
// degree 4 at most, so its values at 0, 1, -1, 2 and ∞ determine it: five
// products of about a third of the length. A factor's value is below 15·X and
// fits in k + 1 words. Every step of the interpolation leaves a sum of
// coefficients, which is never negative and fits in 2k + 1 words.

import "math/bits"

// toom sets z = x·y, for len(y) ≤ len(x) < 3·len(y).
func (t Thresholds) toom(z, x, y, scratch []uint64) {
	k := min((len(x)+2)/3, max((len(x)+3)/4, (len(y)+1)/2))
	take := func(words int) (taken []uint64) {
		taken, scratch = scratch[:words], scratch[words:]
		return taken
	}
	atOne, atMinusOne, atTwo := take(2*k+2), take(2*k+2), take(2*k+2)

	// The values of the factors wait in places that are filled only after their use.
	xs := toomValues{one: z[:k+1], minusOne: atOne[:k+1], two: take(k + 1)}
	ys := toomValues{one: z[k+1 : 2*k+2], minusOne: atOne[k+1:], two: take(k + 1)}
	xs.evaluate(x, k)
	if same(x, y) {
		ys = xs
	} else {
		ys.evaluate(y, k)
	}
	t.mulValues(atMinusOne, xs.minusOne, ys.minusOne, scratch)
	t.mulValues(atOne, xs.one, ys.one, scratch)
	t.mulValues(atTwo, xs.two, ys.two, scratch)
	t.Mul(z[:2*k], x[:k], y[:k], scratch)

	var atInfinity []uint64
	if xTop, yTop := (len(x)-1)/k, (len(y)-1)/k; xTop+yTop == 4 {
		atInfinity = z[4*k:]
		t.Mul(atInfinity, x[xTop*k:], y[yTop*k:], scratch)
	}
	interpolate(z, atOne[:2*k+1], atMinusOne[:2*k+1], atTwo[:2*k+1], atInfinity, xs.negative != ys.negative)
}

// mulValues multiplies values whose top words are often zero.
func (t Thresholds) mulValues(z, x, y, scratch []uint64) {
	x, y = Trim(x), Trim(y)
	clear(z[len(x)+len(y):])
	t.Mul(z, x, y, scratch)
}

// toomValues holds a factor's values at 1, -1 and 2.
type toomValues struct {
	one, minusOne, two []uint64
	negative           bool // the sign that goes with minusOne
}

func (v *toomValues) evaluate(x []uint64, k int) {
	piece := func(i int) []uint64 { return x[min(i*k, len(x)):min(i*k+k, len(x))] }
	even, odd := v.one, v.two
	setSum(even, piece(0), piece(2))
	setSum(odd, piece(1), piece(3))
	if v.negative = Cmp(even, odd) < 0; v.negative {
		even, odd = odd, even
	}
	SumDiff(v.one, v.minusOne, even, odd)

	// x(2) = x(1) + x1 + 3·x2 + 7·x3.
	setSum(v.two, v.one, piece(1))
	for i := 2; i*k < len(x); i++ {
		rest := v.two[len(piece(i)):]
		Add1(rest, rest, AddMul1(v.two, piece(i), 1<<i-1))
	}
}

// setSum sets z = x + y, for len(z) ≥ len(x) ≥ len(y). The sum must fit.
func setSum(z, x, y []uint64) {
	n := len(y)
	carry := Add1(z[n:len(x)], x[n:], add(z[:n], x[:n], y, 0))
	if len(z) > len(x) {
		clear(z[len(x):])
		z[len(x)] = carry
	}
}

// interpolate completes z, which holds c0 at its start and c4 at its end. It
// destroys the other three values; negative is the sign of the one at -1.
func interpolate(z, atOne, atMinusOne, atTwo, c4 []uint64, negative bool) {
	k := len(atOne) / 2
	c0, c1, c2, c3 := z[:2*k], atMinusOne, atOne, atTwo
	if negative {
		Add(c3, atTwo, atMinusOne)
		Add(c1, atOne, atMinusOne)
	} else {
		Sub(c3, atTwo, atMinusOne)
		Sub(c1, atOne, atMinusOne)
	}
	divideBy3(c3)   // c1 + c2 + 3·c3 + 5·c4
	Shr(c1, c1, 1)  // c1 + c3
	SubFrom(c2, c0) // c1 + c2 + c3 + c4
	Sub(c3, c3, c2) // 2·c3 + 4·c4
	Shr(c3, c3, 1)
	Sub(c2, c2, c1) // c2 + c4
	SubFrom(c2, c4)
	SubFrom(c3, c4)
	SubFrom(c3, c4)
	Sub(c1, c1, c3)

	gap := z[2*k : len(z)-len(c4)]
	filled := copy(gap, c2)
	clear(gap[filled:])
	AddTo(z[2*k+filled:], Trim(c2[filled:]))
	AddTo(z[k:], Trim(c1))
	AddTo(z[3*k:], Trim(c3))
}

// divideBy3 divides a multiple of 3 in place. With β = 2^64, the quotient q has
// q·(β - 1) = x·(β - 1)/3, so q = q·β - x·(β - 1)/3: each word follows from the
// one below by a subtraction, and no multiplication waits for another.
func divideBy3(x []uint64) {
	var q uint64
	for i, word := range x {
		hi, lo := bits.Mul64(word, (1<<64-1)/3)
		digit, borrow := bits.Sub64(q, lo, 0)
		q, _ = bits.Sub64(digit, hi, borrow)
		x[i] = digit
	}
}
