package apnum

// The direct path of direct.go, for the four operations on short floats. The
// exact result fits on the stack, so it is formed whole and then rounded. For a
// quotient, two more bits and whether the remainder is 0 do as well.

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// floatLimbs bounds the operands, their distance, and the precision of a quotient.
const floatLimbs = 16

func (x short) bitLen() int64 {
	if len(x.abs) == 0 {
		return 0
	}
	return int64(64*len(x.abs) - bits.LeadingZeros64(x.abs[len(x.abs)-1]))
}

// trailingZeros needs a number other than 0.
func (x short) trailingZeros() int64 {
	i := 0
	for x.abs[i] == 0 {
		i++
	}
	return int64(64*i + bits.TrailingZeros64(x.abs[i]))
}

// shortFloats is onHeap for floats. Their exponents are far from overflow.
func shortFloats(x, y *Float) (e *Engine, a, b short) {
	e, a, b = onHeap(x.mant, y.mant)
	if e == nil || max(len(a.abs), len(b.abs)) > floatLimbs || e.values.heap.longest <= 2*floatLimbs ||
		magnitude(x.exp)|magnitude(y.exp) >= 1<<60 {
		return nil, a, b
	}
	return e, a, b
}

// round returns x·2^exp rounded to precision p, and overwrites x. If sticky, the
// true value is larger by less than the last bit, which lies below the rounding bit.
func (e *Engine) round(x short, exp int64, sticky bool, p Precision) Float {
	if x.abs = limb.Trim(x.abs); len(x.abs) == 0 {
		return Float{mant: e.word(0, false), prec: p}
	}
	drop, twos := x.bitLen()-int64(p), x.trailingZeros()
	rounded := drop > twos || sticky
	if rounded {
		bit := func(i int64) bool { return x.abs[i>>6]>>(i&63)&1 != 0 }
		up := bit(drop-1) && (sticky || twos < drop-1 || bit(drop))
		x.abs, exp = x.abs[drop>>6:], exp+drop&^63
		unit := uint64(1) << (drop & 63)
		if x.abs[0] &^= unit - 1; up && limb.Add1(x.abs, x.abs, unit) != 0 {
			return Float{e.word(1, x.neg), exp + 64*int64(len(x.abs)), p, true}
		}
		twos = x.trailingZeros()
	}
	x.abs = x.abs[twos>>6:]
	v, z := e.allocate(len(x.abs))
	limb.Shr(z, x.abs, uint(twos&63))
	return Float{v.set(short{z, x.neg}), exp + twos, p, rounded}
}

func (x Float) roundShort(p Precision) (Float, bool) {
	e, a, _ := shortFloats(&x, &x)
	if e == nil || p < 1 || p > maxPrecision && p != Exact {
		return Float{}, false
	}
	var z [floatLimbs]uint64
	return e.round(short{z[:copy(z[:], a.abs)], a.neg}, x.exp, false, p), true
}

func (x Float) addShort(y Float, subtract bool) (Float, bool) {
	e, a, b := shortFloats(&x, &y)
	gap := x.exp - y.exp
	if b.neg = b.neg != subtract; gap < 0 {
		a, b, gap = b, a, -gap
	}
	if e == nil || gap > 64*floatLimbs {
		return Float{}, false
	}
	var aligned, z [2*floatLimbs + 2]uint64
	sum := a.shifted(aligned[:], gap).trimmed().sum(z[:], b)
	return e.round(sum, min(x.exp, y.exp), false, min(x.precision(), y.precision())), true
}

func (x Float) mulShort(y Float) (Float, bool) {
	e, a, b := shortFloats(&x, &y)
	if e == nil {
		return Float{}, false
	}
	var z [2 * floatLimbs]uint64
	return e.round(e.product(z[:len(a.abs)+len(b.abs)], a, b), x.exp+y.exp, false, min(x.precision(), y.precision())), true
}

func (x Float) quoShort(y Float) (Float, bool) {
	e, a, b := shortFloats(&x, &y)
	p := min(x.precision(), y.precision())
	if e == nil || p > 64*floatLimbs || len(a.abs) == 0 || len(b.abs) == 0 {
		return Float{}, false
	}
	var aligned [2*floatLimbs + 3]uint64
	shift := max(int64(p)+2+b.bitLen()-a.bitLen(), 0)
	q, exp := a.shifted(aligned[:], shift).trimmed(), x.exp-y.exp-shift
	if len(b.abs) == 1 {
		q.neg = a.neg != b.neg
		return e.round(q, exp, limb.Div1(q.abs, q.abs, b.abs[0], 0) != 0, p), true
	}
	var scratch [7 * floatLimbs]uint64
	if e.divisionScratch(len(q.abs), len(b.abs)) > len(scratch) {
		return Float{}, false
	}
	q, r := e.quoRem(scratch[:], q, b, nil, wantQuotient)
	return e.round(q, exp, len(r.abs) > 0, p), true
}
