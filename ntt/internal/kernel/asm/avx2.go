package main

// AVX2 has no wide integer multiplier, so residues are signed integers held in
// doubles. All bounds below are in units of p < 2^50, and a constant is at most 1/2.
//
// To reduce an integer s = h + l, where h is a double near s and l is exact, take
// q = round(h/p). Then h − q·p is exact in one fused operation, and adding l gives
// a residue. Adding and subtracting 1.5·2^52 rounds any |h/p| ≤ 2^51. The quotient
// is off by at most 1/2 + 2^-52·|s|/p, from one rounding in h and one in 1/p, so
//
//	|s| ≤ k·p² with k ≤ 2   gives a residue of at most 1/2 + k/4.
//
// In particular mul takes A ≤ 4 to 1/2 + A/8, and reduce takes A ≤ 4 to 1/2.
//
//	forward4  B → 2 + 3B/8, so a wide residue is at most 3.2.
//	inverse4  multiplies sums of four, so a narrow residue is at most 1.
//	dot       of a leaf: k ≤ 1/4 + 6·(1/2)(9/16) < 2. Of digits: k ≤ 4·(1/2)·1.

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

type avx2 struct {
	p, reciprocal, rounder vector

	// Vectors in memory.
	rounders, raisers, splitters, lowExponent, highExponent, bothExponents operand.Mem
}

func newAVX2() *avx2 {
	doubles := func(name string, x float64) operand.Mem {
		return data(name, slices.Repeat([]uint64{math.Float64bits(x)}, 4)...)
	}
	return &avx2{
		rounders:      doubles("rounder", 0x1.8p52),
		raisers:       doubles("raiser", 0x1.8p52-4),
		splitters:     doubles("splitter", 0x1.8p102),
		lowExponent:   doubles("lowExponent", 0x1p52),
		highExponent:  doubles("highExponent", 0x1p100),
		bothExponents: doubles("bothExponents", 0x1p100+0x1p52),
	}
}

func (*avx2) name() string   { return "AVX2" }
func (*avx2) lanes() int     { return 4 }
func (*avx2) vector() vector { return YMM() }

func (a *avx2) setModulus(m operand.Mem) {
	a.p = broadcast(a, m.Offset(offsetOf("Modulus", "Float")))
	a.reciprocal = broadcast(a, m.Offset(offsetOf("Modulus", "Reciprocal")))
	a.rounder = load(a, a.rounders)
}

func (*avx2) constant(value vector) constant { return constant{value: value} }

func (a *avx2) plus(x vector, y operand.Op) vector  { return apply(a, VADDPD, x, y) }
func (a *avx2) minus(x vector, y operand.Op) vector { return apply(a, VSUBPD, x, y) }

func (a *avx2) sumAndDifference(x, y vector) (vector, vector) {
	return a.plus(x, y), a.minus(x, y)
}

// quotient overwrites x with round(x/p).
func (a *avx2) quotient(x vector) vector {
	VFMADD213PD(a.rounder, a.reciprocal, x)
	return a.minus(x, a.rounder)
}

func (a *avx2) reduce(x vector) vector {
	VFNMADD231PD(a.p, a.quotient(clone(a, x)), x)
	return x
}

func (a *avx2) mul(x vector, c constant) vector {
	high := apply(a, VMULPD, x, c.value)
	VFMSUB213PD(high, c.value, x)
	return a.plus(a.reduce(high), x)
}

func (a *avx2) scale(x vector, c constant) vector { return a.reduce(a.mul(x, c)) }
func (a *avx2) add(x, y vector) vector            { return a.reduce(a.plus(x, y)) }
func (a *avx2) sub(x, y vector) vector            { return a.reduce(a.minus(x, y)) }
func (a *avx2) tighten(x vector) vector           { return a.reduce(x) }
func (a *avx2) negate(x vector) vector            { return a.minus(a.minus(a.p, a.p), x) }

func (a *avx2) forward2(x, y vector, w constant) (vector, vector) {
	return a.sumAndDifference(a.reduce(x), a.mul(y, w))
}

func (a *avx2) inverse2(x, y vector, w constant) (vector, vector) {
	sum, difference := a.sumAndDifference(x, y)
	return a.reduce(sum), a.mul(difference, w)
}

func (a *avx2) forward4(x [4]operand.Mem, w twiddles) (y [4]vector) {
	oddSum, odd := a.sumAndDifference(a.mul(load(a, x[1]), w(1)), a.mul(load(a, x[3]), w(3)))
	turned := a.mul(odd, w(0))
	evenSum, even := a.sumAndDifference(a.reduce(load(a, x[0])), a.mul(load(a, x[2]), w(2)))
	y[0], y[1] = a.sumAndDifference(evenSum, oddSum)
	y[2], y[3] = a.sumAndDifference(even, turned)
	return y
}

func (a *avx2) inverse4(y [4]operand.Mem, w twiddles) (x [4]vector) {
	highSum, high := a.sumAndDifference(load(a, y[3]), load(a, y[2]))
	turned := a.mul(high, w(0))
	lowSum, low := a.sumAndDifference(load(a, y[0]), load(a, y[1]))
	x[0], x[2] = a.inverse2(lowSum, highSum, w(2))
	x[1], x[3] = a.sumAndDifference(low, turned)
	x[1], x[3] = a.mul(x[1], w(1)), a.mul(x[3], w(3))
	return x
}

// dot adds the products to 1.5·2^102, which rounds each partial sum below 2^101
// to a multiple of 2^50. What each rounding drops is exact, and is summed apart.
func (a *avx2) dot(x []vector, y []operand.Mem) vector {
	if len(x) == 1 {
		return a.mul(load(a, y[0]), a.constant(x[0]))
	}
	var low vector
	splitter := load(a, a.splitters)
	sum := splitter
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
	high := a.minus(sum, a.splitters)
	VFNMADD231PD(a.p, a.quotient(a.plus(high, low)), high)
	return a.plus(high, low)
}

// digit relies on the bits of v + 1.5·2^52 being those of 1.5·2^52, plus v.
func (a *avx2) digit(v vector, offset operand.Mem, top bool) vector {
	if top {
		v = a.reduce(v)
	}
	v = apply(a, VPSUBQ, a.plus(v, a.rounder), a.rounder)
	return apply(a, VPADDQ, v, broadcast(a, offset))
}

// halves loads 16 bytes from each address.
func (a *avx2) halves(low, high operand.Mem) vector {
	v := a.vector()
	VBROADCASTF128(low, v)
	VINSERTF128(operand.U8(1), high, v, v)
	return v
}

func (a *avx2) transpose(rows []operand.Mem, put func(column int, v vector)) {
	for column := 0; column < 4; column += 2 {
		even := a.halves(rows[0].Offset(8*column), rows[2].Offset(8*column))
		odd := a.halves(rows[1].Offset(8*column), rows[3].Offset(8*column))
		put(column, apply(a, VUNPCKLPD, even, odd))
		put(column+1, apply(a, VUNPCKHPD, even, odd))
	}
}

// packer cuts a coefficient into its low 48 bits and the rest. Setting exponent
// bits turns them into the doubles 2^52 + low and 2^100 + high·2^48. The 2^52 is
// taken from the high part, so its quotient is raised by 4, which is near 2^52/p.
// The residue is at most 1/2 + 1/15 + 4/15.
func (a *avx2) packer(bytes int) func(src operand.Mem) vector {
	cut := a.cutter(bytes)
	return func(src operand.Mem) vector {
		low, high := cut(src)
		high = a.minus(apply(a, VORPD, high, a.highExponent), a.bothExponents)
		q := clone(a, high)
		VFMADD213PD(a.rounder, a.reciprocal, q)
		VFNMADD231PD(a.p, a.minus(q, a.raisers), high)
		return a.plus(high, apply(a, VORPD, low, a.lowExponent))
	}
}

// cutter loads the last two of four coefficients by their ends, so that it reads
// nothing beyond them.
func (a *avx2) cutter(bytes int) func(src operand.Mem) (low, high vector) {
	const zero, lowBytes = 0x80, 6
	slack := 16 - bytes
	pattern := slices.Repeat([]byte{zero}, 32)
	for b := range bytes {
		to := b + b/lowBytes*(8-lowBytes)
		pattern[to], pattern[16+to] = byte(b), byte(slack+b)
	}
	shuffle := load(a, byteData(numbered("cut", bytes), pattern))
	return func(src operand.Mem) (low, high vector) {
		even := apply(a, VPSHUFB, a.halves(src, src.Offset(2*bytes-slack)), shuffle)
		odd := apply(a, VPSHUFB, a.halves(src.Offset(bytes), src.Offset(3*bytes-slack)), shuffle)
		return apply(a, VUNPCKLPD, even, odd), apply(a, VUNPCKHPD, even, odd)
	}
}
