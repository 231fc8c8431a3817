package main

// IFMA multiplies the low 52 bits of its operands, and 4p < R = 2^52. A constant w
// is stored in Montgomery's form, c = w·R mod p, which is never 0.
//
// Products with a constant are Shoup's. Its quotient w' = ⌊w·R/p⌋ satisfies
// w'·p + c = w·R, so w' = −c·p^-1 mod R and w = ⌊w'·p/R⌋ + 1. For x < R and
// q = ⌊x·w'/R⌋, the difference x·w − q·p is in [0, 2p), and low halves give it.
//
// Other products are Montgomery's: if q = s·p^-1 mod R, then s and q·p agree in
// their low halves, and the difference of their high halves is s/R mod p.
//
// A wide residue is in [0, 4p), and a narrow one in [0, 2p).

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

type avx512 struct {
	p, twiceP, minusP, inverse vector
	mask52, mask50             vector
	gap                        vector // 2^50 − p
	mask                       operand.Mem
}

func newAVX512() *avx512 { return &avx512{mask: data("mask52", 1<<52-1)} }

func (*avx512) name() string   { return "AVX512" }
func (*avx512) lanes() int     { return 8 }
func (*avx512) vector() vector { return ZMM() }

func (a *avx512) setModulus(m operand.Mem) {
	a.p = broadcast(a, m.Offset(offsetOf("Modulus", "P")))
	a.inverse = broadcast(a, m.Offset(offsetOf("Modulus", "Inverse")))
	a.twiceP = a.plus(a.p, a.p)
	a.minusP = a.minus(a.zero(), a.p)
	a.mask52 = broadcast(a, a.mask)
	a.mask50 = a.shiftRight(a.mask52, 2)
	a.gap = apply(a, VPANDQ, a.minusP, a.mask50)
}

func (a *avx512) plus(x vector, y source) vector  { return apply(a, VPADDQ, x, y) }
func (a *avx512) minus(x vector, y source) vector { return apply(a, VPSUBQ, x, y) }

func (a *avx512) zero() vector {
	v := a.vector()
	VPXORQ(a.p, a.p, v)
	return v
}

func (a *avx512) shiftRight(x vector, n int) vector {
	z := a.vector()
	VPSRLQ(operand.U8(n), x, z)
	return z
}

// addLow and addHigh add half of x·y to sum.
func addLow(sum, x vector, y source) vector {
	VPMADD52LUQ(y, x, sum)
	return sum
}

func addHigh(sum, x vector, y source) vector {
	VPMADD52HUQ(y, x, sum)
	return sum
}

func (a *avx512) constant(c vector) constant {
	quotient := addLow(a.zero(), a.minus(a.zero(), c), a.inverse)
	return constant{addHigh(a.shiftRight(a.mask52, 51), quotient, a.p), quotient}
}

// below takes x in [0, 2·bound) to [0, bound).
func (a *avx512) below(x, bound vector) vector { return apply(a, VPMINUQ, x, a.minus(x, bound)) }

// add and sub take narrow residues to a narrow one.
func (a *avx512) add(x vector, y source) vector { return a.below(a.plus(x, y), a.twiceP) }

func (a *avx512) sub(x vector, y source) vector {
	difference := a.minus(x, y)
	return apply(a, VPMINUQ, difference, a.plus(difference, a.twiceP))
}

// wideSub takes narrow residues to a wide one.
func (a *avx512) wideSub(x vector, y source) vector { return a.minus(a.plus(x, a.twiceP), y) }

// cancel returns high − ⌊q·p/R⌋, where q = low·p^-1 mod R.
func (a *avx512) cancel(high, low vector) vector {
	return a.minus(high, addHigh(a.zero(), addLow(a.zero(), low, a.inverse), a.p))
}

func (a *avx512) mul(x source, c constant) vector {
	q, product := addHigh(a.zero(), c.quotient, x), addLow(a.zero(), c.value, x)
	return apply(a, VPANDQ, addLow(product, q, a.minusP), a.mask52)
}

func (a *avx512) scale(x source, c constant) vector { return a.below(a.mul(x, c), a.p) }
func (a *avx512) negate(x vector) vector            { return a.minus(a.p, x) }
func (a *avx512) tighten(x source) vector           { return load(a, x) }

func (a *avx512) sumAndDifference(x vector, y source) (vector, vector) {
	return a.plus(x, y), a.wideSub(x, y)
}

func (a *avx512) forward2(x, y source, w constant) (vector, vector) {
	return a.sumAndDifference(a.below(load(a, x), a.twiceP), a.mul(y, w))
}

func (a *avx512) inverse2(x, y source, w constant) (vector, vector) {
	u, v := load(a, x), load(a, y)
	return a.add(u, v), a.mul(a.wideSub(u, v), w)
}

func (a *avx512) forward4(x [4]operand.Mem, w twiddles) [4]vector {
	x1, x3 := a.mul(x[1], w[1]), a.mul(x[3], w[3])
	oddSum, turned := a.add(x1, x3), a.mul(a.wideSub(x1, x3), w[0])
	x0, x2 := a.below(load(a, x[0]), a.twiceP), a.mul(x[2], w[2])
	evenSum, even := a.add(x0, x2), a.sub(x0, x2)
	return [4]vector{a.plus(evenSum, oddSum), a.wideSub(evenSum, oddSum), a.plus(even, turned), a.wideSub(even, turned)}
}

func (a *avx512) inverse4(y [4]operand.Mem, w twiddles) (x [4]vector) {
	y2, y3 := load(a, y[2]), load(a, y[3])
	highSum, turned := a.add(y2, y3), a.mul(a.wideSub(y3, y2), w[0])
	y0, y1 := load(a, y[0]), load(a, y[1])
	lowSum, low := a.add(y0, y1), a.sub(y0, y1)
	x[0], x[2] = a.inverse2(lowSum, highSum, w[2])
	x[1], x[3] = a.mul(a.plus(low, turned), w[1]), a.mul(a.wideSub(low, turned), w[3])
	return x
}

// dot of at most 14 wide pairs has a quotient by R below 57·2^50. Folding the
// bits above 2^50 back in, with a gap below 2^44, leaves less than 1.9·2^50 < 2p.
// For the four narrow pairs of a digit, it leaves less than 1.1p.
func (a *avx512) dot(x []vector, y []operand.Mem) vector {
	low, high := a.zero(), clone(a, a.p)
	for j := range x {
		right := load(a, y[j])
		low, high = addLow(low, x[j], right), addHigh(high, x[j], right)
	}
	sum := a.cancel(a.plus(high, a.shiftRight(low, 52)), low)
	return addLow(apply(a, VPANDQ, sum, a.mask50), a.shiftRight(sum, 50), a.gap)
}

func (a *avx512) digitMaker(offset vector, top bool) func(v source) vector {
	return func(v source) vector {
		if top {
			return a.below(a.plus(offset, v), a.p)
		}
		return a.plus(offset, v)
	}
}

func (a *avx512) toBits(x source) vector   { return a.below(a.below(load(a, x), a.twiceP), a.p) }
func (a *avx512) fromBits(x vector) vector { return apply(a, VPANDQ, x, a.mask50) }

// halves loads 32 bytes from each address.
func (a *avx512) halves(low, high operand.Mem) vector {
	v := a.vector()
	VBROADCASTF64X4(low, v)
	VINSERTF64X4(operand.U8(1), high, v, v)
	return v
}

func (a *avx512) transpose(rows []operand.Mem, put func(column int, v vector)) {
	const evenPairs, oddPairs = 0x88, 0xdd
	for left := 0; left < 8; left += 4 {
		var h [4]vector
		for j, row := range []int{0, 1, 4, 5} {
			h[j] = a.halves(rows[row].Offset(8*left), rows[row+2].Offset(8*left))
		}
		for column, unpack := range []func(...operand.Op){VUNPCKLPD, VUNPCKHPD} {
			top, bottom := apply(a, unpack, h[0], h[1]), apply(a, unpack, h[2], h[3])
			for j, pairs := range []operand.U8{evenPairs, oddPairs} {
				v := a.vector()
				VSHUFF64X2(pairs, bottom, top, v)
				put(left+column+2*j, v)
			}
		}
	}
}

// packer cuts a coefficient at bit 52 and divides it by R.
func (a *avx512) packer(bytes int) func(src operand.Mem) vector {
	low, high := a.gatherer("low", bytes, 0, 7), a.gatherer("high", bytes, 6, bytes)
	return func(src operand.Mem) vector {
		first, last := load(a, src), load(a, src.Offset(8*bytes-64))
		return a.cancel(a.plus(a.shiftRight(high(first, last), 4), a.p), low(first, last))
	}
}

// gatherer picks bytes [from, to) of eight coefficients out of their first and
// last 64 bytes.
func (a *avx512) gatherer(name string, bytes, from, to int) func(first, last vector) vector {
	pattern, used := make([]byte, 64), uint64(0)
	for lane := range 8 {
		for b := from; b < to; b++ {
			source, target := lane*bytes+b, 8*lane+b-from
			if source >= 64 {
				source += 128 - 8*bytes
			}
			pattern[target] = byte(source)
			used |= 1 << target
		}
	}
	indices, bits, mask := load(a, byteData(numbered(name, bytes), pattern)), GP64(), K()
	MOVQ(operand.U64(used), bits)
	KMOVQ(bits, mask)
	return func(first, last vector) vector {
		v := clone(a, indices)
		VPERMI2B_Z(last, first, mask, v)
		return v
	}
}
