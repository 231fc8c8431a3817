package main

// AVX2, NEON and AVX-512 without IFMA have no wide integer multiplier, so residues are signed integers held in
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
//	dot       in a leaf has k ≤ 1/4 + 8·(1/2)·(19/32) < 2.7; a leaf of more than nine
//	          takes two. For the four digits it has k ≤ 1, 1.5, 2 and 2.6, so they
//	          are at most 1.5.

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// doubleSet is where the instruction sets for doubles differ.
type doubleSet interface {
	instructionSet
	// overwritesAddend reports whether a fused multiply-add can only replace its addend, and not a factor.
	overwritesAddend() bool
	// cutter returns a function that loads a vector of coefficients, as their low 48 bits
	// under the given exponent, and the rest.
	cutter(bytes int) func(src operand.Mem, lowExponent vector) (low, high vector)
}

type doubles struct {
	doubleSet
	p, reciprocal vector

	// Vectors in memory.
	integerBias, splitter, lowExponent, highExponent, bothExponents, bitsBias, mask50 operand.Mem
}

func newDoubles(set doubleSet) *doubles {
	splat := func(name string, x float64) operand.Mem {
		return data(name+set.name(), slices.Repeat([]uint64{math.Float64bits(x)}, set.lanes())...)
	}
	return &doubles{
		doubleSet:     set,
		integerBias:   splat("integerBias", 0x1.8p52),
		splitter:      splat("splitter", 0x1.8p102),
		lowExponent:   splat("lowExponent", 0x1p52),
		highExponent:  splat("highExponent", 0x1p100),
		bothExponents: splat("bothExponents", 0x1p100+0x1p52),
		bitsBias:      splat("bitsBias", 0x1p52+0x1p49),
		mask50:        data("mask50"+set.name(), slices.Repeat([]uint64{1<<50 - 1}, set.lanes())...),
	}
}

func (a *doubles) setModulus(m operand.Mem) {
	a.p = broadcast(a, m.Offset(offsetOf("Modulus", "Float")))
	a.reciprocal = broadcast(a, m.Offset(offsetOf("Modulus", "Reciprocal")))
}

func (*doubles) constant(value vector) constant { return constant{value: value} }

func (a *doubles) plus(x vector, y source) vector  { return apply(a, VADDPD, x, y) }
func (a *doubles) minus(x vector, y source) vector { return apply(a, VSUBPD, x, y) }

func (a *doubles) sumAndDifference(x vector, y source) (vector, vector) {
	return a.plus(x, y), a.minus(x, y)
}

// multiplyAdd returns x·y + addend, and may overwrite x.
func (a *doubles) multiplyAdd(x, y vector, addend source) vector {
	if !a.overwritesAddend() {
		VFMADD213PD(addend, y, x)
		return x
	}
	z := clone(a, addend)
	VFMADD231PD(x, y, z)
	return z
}

// subtractMultiple returns x − round(q)·p, and overwrites q.
func (a *doubles) subtractMultiple(x source, q vector) vector {
	const toNearest = 8
	if a.lanes() == 8 {
		VRNDSCALEPD(operand.U8(toNearest), q, q)
	} else {
		VROUNDPD(operand.U8(toNearest), q, q)
	}
	if !a.overwritesAddend() {
		VFNMADD213PD(x, a.p, q)
		return q
	}
	z := clone(a, x)
	VFNMADD231PD(q, a.p, z)
	return z
}

func (a *doubles) reduce(x source) vector {
	return a.subtractMultiple(x, apply(a, VMULPD, a.reciprocal, x))
}

func (a *doubles) mul(x source, c constant) vector {
	if a.overwritesAddend() {
		x = load(a, x)
	}
	high := apply(a, VMULPD, c.value, x)
	reduced := a.reduce(high)
	if a.overwritesAddend() { // and cannot negate it
		VFNMADD231PD(x, c.value, high)
		return a.minus(reduced, high)
	}
	VFMSUB231PD(x, c.value, high)
	return a.plus(reduced, high)
}

func (a *doubles) scale(x source, c constant) vector { return a.reduce(a.mul(x, c)) }
func (a *doubles) add(x vector, y source) vector     { return a.reduce(a.plus(x, y)) }
func (a *doubles) sub(x vector, y source) vector     { return a.reduce(a.minus(x, y)) }
func (a *doubles) tighten(x source) vector           { return a.reduce(x) }
func (a *doubles) negate(x vector) vector            { return a.minus(a.minus(a.p, a.p), x) }

func (a *doubles) forward2(x, y source, w constant) (vector, vector) {
	return a.sumAndDifference(a.reduce(x), a.mul(y, w))
}

func (a *doubles) inverse2(x, y source, w constant) (vector, vector) {
	sum, difference := a.sumAndDifference(load(a, x), y)
	return a.reduce(sum), a.mul(difference, w)
}

func (a *doubles) forward4(x [4]operand.Mem, w twiddles) (y [4]vector) {
	oddSum, odd := a.sumAndDifference(a.mul(x[1], w[1]), a.mul(x[3], w[3]))
	turned := a.mul(odd, w[0])
	evenSum, even := a.forward2(x[0], x[2], w[2])
	y[0], y[1] = a.sumAndDifference(evenSum, oddSum)
	y[2], y[3] = a.sumAndDifference(even, turned)
	return y
}

func (a *doubles) inverse4(y [4]operand.Mem, w twiddles) (x [4]vector) {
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
func (a *doubles) dot(x []vector, y []operand.Mem) vector {
	const mostProducts = 9
	if len(x) == 1 {
		return a.mul(y[0], a.constant(x[0]))
	} else if half := len(x) / 2; len(x) > mostProducts {
		return a.add(a.dot(x[:half], y[:half]), a.dot(x[half:], y[half:]))
	}
	var low vector
	sum := load(a, a.splitter)
	for j := range x {
		next := a.multiplyAdd(load(a, y[j]), x[j], sum)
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
func (a *doubles) digitMaker(offset vector, top bool) func(v source) vector {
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
func (a *doubles) toBits(x source) vector {
	return apply(a, VANDPD, a.plus(a.reduce(x), a.bitsBias), a.mask50)
}

func (a *doubles) fromBits(x vector) vector {
	return a.minus(apply(a, VORPD, apply(a, VANDPD, x, a.mask50), a.lowExponent), a.bitsBias)
}

// packer cuts a coefficient into its low 48 bits and the rest. Setting exponent
// bits turns them into the doubles 2^52 + low and 2^100 + high·2^48. Only the
// high part needs reducing.
func (a *doubles) packer(bytes int) func(src operand.Mem) vector {
	cut := a.cutter(bytes)
	lack := a.negate(apply(a, VMULPD, a.reciprocal, a.highExponent))
	lowExponent := load(a, a.lowExponent)
	return func(src operand.Mem) vector {
		low, high := cut(src, lowExponent)
		q := apply(a, VORPD, high, a.highExponent)
		high = a.minus(q, a.bothExponents)
		return a.plus(a.subtractMultiple(high, a.multiplyAdd(q, a.reciprocal, lack)), low)
	}
}

// cutPattern returns the byte shuffle that spreads a coefficient, which starts so many bytes
// into 16, over two words: its low 48 bits, and the rest.
func cutPattern(bytes, start int) []byte {
	const zero, lowBytes = 0x80, 6
	pattern := slices.Repeat([]byte{zero}, 16)
	for b := range bytes {
		pattern[b+b/lowBytes*(8-lowBytes)] = byte(start + b)
	}
	return pattern
}
