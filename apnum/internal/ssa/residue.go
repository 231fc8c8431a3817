package ssa

// A residue modulo 2^n + 1 is semi-normalised: m = n/64 words, and one more that
// holds the bit of weight 2^n. An operation gathers what spills over the m words
// as a small signed count, and since 2^n ≡ -1 subtracts it at the bottom, where
// it almost always changes one word. This leaves the top bit set only for 2^n itself.
//
// Roots of unity are named by their logarithm to the base √2, an angle in
// [0, 4n). They have that form because √2 ≡ 2^(3n/4) - 2^(n/4), which needs an
// even m to be cheap.

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// addSmall adds v to x and returns the signed carry.
func addSmall(x []uint64, v int64) int64 {
	if len(x) == 0 {
		return v
	}
	var carry uint64
	x[0], carry = bits.Add64(x[0], uint64(v), 0)
	if v = int64(carry) + v>>63; v == 0 {
		return 0
	}
	return ripple(x[1:], v)
}

// ripple is addSmall for v = ±1.
func ripple(x []uint64, v int64) int64 {
	if v > 0 {
		return int64(limb.Add1(x, x, 1))
	}
	return -int64(limb.Sub1(x, x, 1))
}

// settle makes x the residue of its low words plus spill·2^n.
func settle(x []uint64, spill int64) {
	m := len(x) - 1
	low := x[:m]
	x[m] = 0
	if spill = addSmall(low, -spill); spill == 0 {
		return
	}
	if spill < 0 || ripple(low, -1) < 0 {
		x[m] = uint64(ripple(low, 1))
	}
}

// shift sets z = x·2^s, for s < 64.
func shift(z, x []uint64, s uint) {
	m := len(x) - 1
	limb.Shl(z, x, s)
	var borrow uint64
	z[0], borrow = bits.Sub64(z[0], z[m], 0)
	settle(z, addSmall(z[1:m], -int64(borrow)))
}

// mulByOneMinusHalf multiplies x by 1 - H, for H = 2^(n/2):
// (lo + hi·H)(1 - H) ≡ (hi + lo) + (hi - lo)·H.
func mulByOneMinusHalf(x []uint64) {
	m := len(x) - 1
	lo, hi, top := x[:m/2], x[m/2:m], int64(x[m])
	carry, borrow := limb.SumDiff(lo, hi, hi, lo)
	settle(x, addSmall(hi, int64(carry)+top+addSmall(lo, -top))-int64(borrow))
}

// A root is ±β^words·2^bits, times 1 - 2^(n/2) if it is an odd power of √2.
type root struct {
	words         int
	bits          uint
	negative, odd bool
}

// rootAt returns √2^angle, for 0 ≤ angle ≤ 4n.
func rootAt(angle, m int) root {
	n := 64 * m
	r, exponent := root{odd: angle&1 != 0}, angle/2
	if r.odd {
		r.negative, exponent = true, exponent+n/4 // √2 ≡ -2^(n/4)·(1 - 2^(n/2))
	}
	for ; exponent >= n; exponent -= n {
		r.negative = !r.negative
	}
	r.words, r.bits = exponent/64, uint(exponent%64)
	return r
}

// butterfly sets (a, b) = (a + r·b, a - r·b), using t. The multiplication by
// β^d costs nothing: it only decides which words are added and which subtracted.
func (r root) butterfly(a, b, t []uint64) {
	if r.odd {
		mulByOneMinusHalf(b)
	}
	shift(t, b, r.bits)
	sum, diff := a, b
	if r.negative {
		sum, diff = b, a
	}
	m, d := len(a)-1, r.words
	aTop, tTop := int64(a[m]), int64(t[m])
	highCarry, highBorrow := limb.SumDiff(sum[d:m], diff[d:m], a[d:m], t)
	lowCarry, lowBorrow := limb.SumDiff(diff, sum, a[:d], t[m-d:])
	settle(sum, aTop+int64(highCarry)+addSmall(sum[d:m], -int64(lowBorrow)-tTop))
	settle(diff, aTop-int64(highBorrow)+addSmall(diff[d:m], int64(lowCarry)+tTop))
}

// inverseButterfly sets (a, b) = (a + b, (a - b)·r), using t.
func (r root) inverseButterfly(a, b, t []uint64) {
	p, q := a, b
	if r.negative {
		p, q = b, a
	}
	m, d := len(a)-1, r.words
	pTop, qTop := int64(p[m]), int64(q[m])
	lowCarry, lowBorrow := limb.SumDiff(a, t[d:], p[:m-d], q)
	highCarry, highBorrow := limb.SumDiff(a[m-d:], t, q[m-d:m], p[m-d:])
	settle(a, pTop+qTop+int64(highCarry)+addSmall(a[m-d:m], int64(lowCarry)))
	settle(t, addSmall(t[d:m], qTop-pTop-int64(highBorrow))-int64(lowBorrow))
	shift(b, t, r.bits)
	if r.odd {
		mulByOneMinusHalf(b)
	}
}

// negate sets z = -x.
func negate(z, x []uint64) {
	m := len(x) - 1
	top := int64(x[m])
	for i, word := range x[:m] {
		z[i] = ^word
	}
	settle(z, -2-top) // ^low = 2^n - 1 - low ≡ -2 - low
}
