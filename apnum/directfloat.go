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

// A shortFloat is mant·2^exp.
type shortFloat struct {
	short
	exp int64
}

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
func shortFloats(x, y Float) (e *Engine, a, b shortFloat) {
	e, a.short, b.short = onHeap(x.mant, y.mant)
	a.exp, b.exp = x.exp, y.exp
	if e == nil || max(len(a.abs), len(b.abs)) > floatLimbs || e.values.heap.longest <= 2*floatLimbs ||
		magnitude(a.exp)|magnitude(b.exp) >= 1<<60 {
		return nil, a, b
	}
	return e, a, b
}

// round returns x rounded to precision p, and overwrites its limbs. If sticky, the
// true value is larger by less than the last bit, which lies below the rounding bit.
func (e *Engine) round(x shortFloat, sticky bool, p Precision) Float {
	if x.short = x.trimmed(); len(x.abs) == 0 {
		return Float{mant: e.word(0, false), prec: p}
	}
	drop, twos := x.bitLen()-int64(p), x.trailingZeros()
	rounded := drop > twos || sticky
	if rounded {
		bit := func(i int64) bool { return x.abs[i/64]>>(i%64)&1 != 0 }
		up := bit(drop-1) && (sticky || twos < drop-1 || bit(drop))
		x.abs, x.exp = x.abs[drop/64:], x.exp+drop/64*64
		unit := uint64(1) << (drop % 64)
		if x.abs[0] &^= unit - 1; up && limb.Add1(x.abs, x.abs, unit) != 0 {
			return Float{e.word(1, x.neg), x.exp + 64*int64(len(x.abs)), p, true}
		}
		twos = x.trailingZeros()
	}
	v, z := e.allocate(x.shiftedLimbs(-twos))
	return Float{v.set(x.shifted(z, -twos)), x.exp + twos, p, rounded}
}

func (x Float) roundShort(p Precision) (Float, bool) {
	e, a, _ := shortFloats(x, x)
	if e == nil || p < 1 || p > maxPrecision && p != Exact {
		return Float{}, false
	}
	var z [floatLimbs]uint64
	return e.round(shortFloat{short{z[:copy(z[:], a.abs)], a.neg}, a.exp}, false, p), true
}

func (x Float) addShort(y Float, subtract bool) (Float, bool) {
	e, a, b := shortFloats(x, y)
	if b.neg = b.neg != subtract; a.exp < b.exp {
		a, b = b, a
	}
	if e == nil || a.exp-b.exp > 64*floatLimbs {
		return Float{}, false
	}
	var aligned, z [2*floatLimbs + 2]uint64
	sum := a.shifted(aligned[:], a.exp-b.exp).trimmed().sum(z[:], b.short)
	return e.round(shortFloat{sum, b.exp}, false, min(x.precision(), y.precision())), true
}

func (x Float) mulShort(y Float) (Float, bool) {
	e, a, b := shortFloats(x, y)
	if e == nil {
		return Float{}, false
	}
	var z [2 * floatLimbs]uint64
	product := e.product(z[:len(a.abs)+len(b.abs)], a.short, b.short)
	return e.round(shortFloat{product, a.exp + b.exp}, false, min(x.precision(), y.precision())), true
}

func (x Float) quoShort(y Float) (Float, bool) {
	e, a, b := shortFloats(x, y)
	p := min(x.precision(), y.precision())
	if e == nil || p > 64*floatLimbs || len(a.abs) == 0 {
		return Float{}, false
	}
	var aligned [2*floatLimbs + 3]uint64
	var scratch [7 * floatLimbs]uint64
	shift := max(int64(p)+2+b.bitLen()-a.bitLen(), 0)
	dividend := a.shifted(aligned[:], shift).trimmed()
	if e.divisionScratch(len(dividend.abs), len(b.abs)) > len(scratch) {
		return Float{}, false
	}
	q, r := e.quoRem(scratch[:], dividend, b.short, nil, wantQuotient)
	return e.round(shortFloat{q, a.exp - b.exp - shift}, len(r.abs) > 0, p), true
}
