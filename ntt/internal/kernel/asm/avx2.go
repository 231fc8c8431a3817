package main

// AVX2 has no wide integer multiplier, so residues are signed integers held in
// doubles. All bounds below are in units of p < 2^50, so a double holds any
// integer up to 8. A constant is at most 1/2.
//
// To reduce an integer s = h + l, where h is s rounded and l is exact, take
// q = round(h/p). Then h − q·p is exact in one fused operation, and adding l gives
// a residue. The roundings of h, 1/p and their product leave q off by at most
// 1/2 + 3·2^-53·|s|/p, so
//
//	|s| ≤ k·p²  gives a residue of at most 1/2 + 3k/8.
//
// So mul takes A to 1/2 + 3A/16, and reduce takes any A ≤ 8 to 1/2. The few units
// by which it may pass that are covered by p being 2^38 short of 2^50.
//
//	forward4  takes B to 2 + 9B/16, so a wide residue is at most 4.6.
//	inverse4  multiplies sums of four, so a narrow residue is at most 2.
//	dot       in a leaf has k ≤ 1/4 + 8·(1/2)·(19/32) < 2.7. For the four digits
//	          it has k ≤ 1, 1.5, 2 and 2.6, so they are at most 1.5.

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

type avx2 struct {
	p, reciprocal vector

	// Vectors in memory.
	integerBias, splitter, lowExponent, highExponent, bothExponents, bitsBias, mask50 operand.Mem
}

func newAVX2() *avx2 {
	doubles := func(name string, x float64) operand.Mem {
		return data(name, slices.Repeat([]uint64{math.Float64bits(x)}, 4)...)
	}
	return &avx2{
		integerBias:   doubles("integerBias", 0x1.8p52),
		splitter:      doubles("splitter", 0x1.8p102),
		lowExponent:   doubles("lowExponent", 0x1p52),
		highExponent:  doubles("highExponent", 0x1p100),
		bothExponents: doubles("bothExponents", 0x1p100+0x1p52),
		bitsBias:      doubles("bitsBias", 0x1p52+0x1p49),
		mask50:        data("mask50", slices.Repeat([]uint64{1<<50 - 1}, 4)...),
	}
}

func (*avx2) name() string   { return "AVX2" }
func (*avx2) lanes() int     { return 4 }
func (*avx2) vector() vector { return YMM() }

func (a *avx2) setModulus(m operand.Mem) {
	a.p = broadcast(a, m.Offset(offsetOf("Modulus", "Float")))
	a.reciprocal = broadcast(a, m.Offset(offsetOf("Modulus", "Reciprocal")))
}

func (*avx2) constant(value vector) constant { return constant{value: value} }

func (a *avx2) plus(x vector, y source) vector  { return apply(a, VADDPD, x, y) }
func (a *avx2) minus(x vector, y source) vector { return apply(a, VSUBPD, x, y) }

func (a *avx2) sumAndDifference(x vector, y source) (vector, vector) {
	return a.plus(x, y), a.minus(x, y)
}

// subtractMultiple returns x − round(q)·p in the register of q.
func (a *avx2) subtractMultiple(x source, q vector) vector {
	const toNearest = 8
	VROUNDPD(operand.U8(toNearest), q, q)
	VFNMADD213PD(x, a.p, q)
	return q
}

func (a *avx2) reduce(x source) vector {
	return a.subtractMultiple(x, apply(a, VMULPD, a.reciprocal, x))
}

func (a *avx2) mul(x source, c constant) vector {
	high := apply(a, VMULPD, c.value, x)
	reduced := a.reduce(high)
	VFMSUB231PD(x, c.value, high)
	return a.plus(reduced, high)
}

func (a *avx2) scale(x source, c constant) vector { return a.reduce(a.mul(x, c)) }
func (a *avx2) add(x vector, y source) vector     { return a.reduce(a.plus(x, y)) }
func (a *avx2) sub(x vector, y source) vector     { return a.reduce(a.minus(x, y)) }
func (a *avx2) tighten(x source) vector           { return a.reduce(x) }
func (a *avx2) negate(x vector) vector            { return a.minus(a.minus(a.p, a.p), x) }

func (a *avx2) forward2(x, y source, w constant) (vector, vector) {
	return a.sumAndDifference(a.reduce(x), a.mul(y, w))
}

func (a *avx2) inverse2(x, y source, w constant) (vector, vector) {
	sum, difference := a.sumAndDifference(load(a, x), y)
	return a.reduce(sum), a.mul(difference, w)
}

func (a *avx2) forward4(x [4]operand.Mem, w twiddles) (y [4]vector) {
	oddSum, odd := a.sumAndDifference(a.mul(x[1], w[1]), a.mul(x[3], w[3]))
	turned := a.mul(odd, w[0])
	evenSum, even := a.forward2(x[0], x[2], w[2])
	y[0], y[1] = a.sumAndDifference(evenSum, oddSum)
	y[2], y[3] = a.sumAndDifference(even, turned)
	return y
}

func (a *avx2) inverse4(y [4]operand.Mem, w twiddles) (x [4]vector) {
	highSum, high := a.sumAndDifference(load(a, y[3]), y[2])
	turned := a.mul(high, w[0])
	lowSum, low := a.sumAndDifference(load(a, y[0]), y[1])
	x[0], x[2] = a.inverse2(lowSum, highSum, w[2])
	x[1], x[3] = a.sumAndDifference(low, turned)
	x[1], x[3] = a.mul(x[1], w[1]), a.mul(x[3], w[3])
	return x
}

// dot adds the products to 1.5·2^102. For k ≤ 4 that rounds each partial sum to a
// multiple of 2^49, and drops at most 2^49, or 2^50 once k passes 2. What is
// dropped is exact, and its sum is at most 6·2^50. So high − q·p is exact too.
func (a *avx2) dot(x []vector, y []operand.Mem) vector {
	if len(x) == 1 {
		return a.mul(y[0], a.constant(x[0]))
	}
	var low vector
	sum := load(a, a.splitter)
	for j := range x {
		next := load(a, y[j])
		VFMADD213PD(sum, x[j], next)
		dropped := a.minus(sum, next)
		VFMADD231PD(y[j], x[j], dropped)
		if sum = next; j == 0 {
			low = dropped
		} else {
			low = a.plus(low, dropped)
		}
	}
	high := a.minus(sum, a.splitter)
	q := apply(a, VMULPD, a.plus(high, low), a.reciprocal)
	return a.plus(a.subtractMultiple(high, q), low)
}

// digitMaker relies on the bits of v + 1.5·2^52 being those of 1.5·2^52, plus v.
func (a *avx2) digitMaker(offset vector, top bool) func(v source) vector {
	bias := load(a, a.integerBias)
	offset = apply(a, VPSUBQ, offset, bias)
	return func(v source) vector {
		if top {
			v = a.reduce(v)
		}
		return apply(a, VPADDQ, a.plus(bias, v), offset)
	}
}

// toBits relies on the low bits of r + 2^52 + 2^49 being r + 2^49, for a reduced r.
func (a *avx2) toBits(x source) vector {
	return apply(a, VANDPD, a.plus(a.reduce(x), a.bitsBias), a.mask50)
}

func (a *avx2) fromBits(x vector) vector {
	return a.minus(apply(a, VORPD, apply(a, VANDPD, x, a.mask50), a.lowExponent), a.bitsBias)
}

func (a *avx2) transpose(rows []operand.Mem, put func(column int, v vector)) {
	const lowHalves, highHalves = 0x20, 0x31
	first, second := load(a, rows[0]), load(a, rows[1])
	for half, choice := range []operand.U8{lowHalves, highHalves} {
		even, odd := a.vector(), a.vector()
		VPERM2F128(choice, rows[2], first, even)
		VPERM2F128(choice, rows[3], second, odd)
		put(2*half, apply(a, VUNPCKLPD, even, odd))
		put(2*half+1, apply(a, VUNPCKHPD, even, odd))
	}
}

// packer cuts a coefficient into its low 48 bits and the rest. Setting exponent
// bits turns them into the doubles 2^52 + low and 2^100 + high·2^48. Only the
// high part needs reducing.
func (a *avx2) packer(bytes int) func(src operand.Mem) vector {
	cut := a.cutWord
	if bytes > 8 {
		cut = a.cutter(bytes)
	}
	excess := apply(a, VMULPD, a.reciprocal, a.highExponent)
	lowExponent := load(a, a.lowExponent)
	return func(src operand.Mem) vector {
		low, high := cut(src, lowExponent)
		q := apply(a, VORPD, high, a.highExponent)
		high = a.minus(q, a.bothExponents)
		VFMSUB213PD(excess, a.reciprocal, q)
		return a.plus(a.subtractMultiple(high, q), low)
	}
}

func (a *avx2) cutWord(src operand.Mem, lowExponent vector) (low, high vector) {
	const topQuarters = 0x88
	low, high = a.vector(), load(a, src)
	VPBLENDW(operand.U8(topQuarters), lowExponent, high, low)
	VPSRLQ(operand.U8(48), high, high)
	return low, high
}

// cutter loads the last two of four coefficients by their ends, so that it reads
// nothing beyond them.
func (a *avx2) cutter(bytes int) func(src operand.Mem, lowExponent vector) (low, high vector) {
	const zero, lowBytes = 0x80, 6
	slack := 16 - bytes
	pattern := slices.Repeat([]byte{zero}, 32)
	for b := range bytes {
		to := b + b/lowBytes*(8-lowBytes)
		pattern[to], pattern[16+to] = byte(b), byte(slack+b)
	}
	shuffle := load(a, byteData(numbered("cut", bytes), pattern))
	alternate := func(src operand.Mem) vector {
		v := a.vector()
		VBROADCASTF128(src, v)
		VINSERTF128(operand.U8(1), src.Offset(2*bytes-slack), v, v)
		return apply(a, VPSHUFB, v, shuffle)
	}
	return func(src operand.Mem, lowExponent vector) (low, high vector) {
		even, odd := alternate(src), alternate(src.Offset(bytes))
		return apply(a, VORPD, apply(a, VUNPCKLPD, even, odd), lowExponent), apply(a, VUNPCKHPD, even, odd)
	}
}
