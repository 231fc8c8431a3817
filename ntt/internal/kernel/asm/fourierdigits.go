package main

// The digits of package fft are cut and joined with AVX2, whatever the length of a line.
// Their constants are described with its type cut.

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// digits emits the routines for lines of so many lanes. Each takes eight digits at a time.
type digits struct {
	vectors
	lineLanes int
}

func generateDigits(lineLanes int) {
	d := digits{vectors{avx2{}}, lineLanes}
	d.packRoutine()
	d.carryRoutine()
}

const bytesOfEightColumns = 2 * 8 * 8

// place returns the address of one of eight columns, in the lower or the upper half of a real node.
func (d digits) place(lines operand.Mem, half, column int) operand.Mem {
	return lines.Offset(8 * ((2*(column/d.lineLanes)+half)*d.lineLanes + column%d.lineLanes))
}

// halves loads 16 bytes from each address.
func (d digits) halves(low, high operand.Mem) vector {
	v := d.vector()
	VBROADCASTF128(low, v)
	VINSERTF128(operand.U8(1), high, v, v)
	return v
}

func upperHalf(v vector) vector {
	x := XMM()
	VEXTRACTI128(operand.U8(1), v, x)
	return x
}

func (d digits) packRoutine() {
	TEXT(numbered("pack", d.lineLanes), NOSPLIT, "func(z, twin []float64, low, high []uint64, bits int, fields *[3][8]uint32) float64")
	Pragma("noescape")
	z, twin, sources, bytes, fields := start("z"), start("twin"), []operand.Mem{start("low"), start("high")}, integer("bits"), pointer("fields")
	second := integer("bits")
	SHRQ(operand.U8(1), second)
	shuffle, up, down := load(d, fields), load(d, d.at(fields, 1)), load(d, d.at(fields, 2))
	minusOne := apply(d, VPCMPEQD, up, up)
	var squares [4]vector
	for i := range squares {
		squares[i] = d.vector()
		VXORPD(up, up, squares[i])
	}
	repeat("eight", z, end("z", z), func() {
		for half, src := range sources {
			const byteBefore = 7
			v := apply(d, VPSHUFB, d.halves(src.Offset(byteBefore), src.Idx(second, 1).Offset(byteBefore)), shuffle)
			VPSLLVD(up, v, v)
			VPSRAVD(down, v, v)
			VPSUBD(minusOne, v, v)
			VPSRAD(operand.U8(1), v, v)
			for i, four := range []operand.Op{v.AsX(), upperHalf(v)} {
				x := d.vector()
				VCVTDQ2PD(four, x)
				store(x, d.place(z, half, 4*i))
				store(x, d.place(twin, half, 4*i))
				VFMADD231PD(x, x, squares[2*half+i])
			}
		}
		ADDQ(bytes, sources[0].Base)
		ADDQ(bytes, sources[1].Base)
		advance(z, bytesOfEightColumns)
		advance(twin, bytesOfEightColumns)
	})
	total := apply(d, VADDPD, apply(d, VADDPD, squares[0], squares[1]), apply(d, VADDPD, squares[2], squares[3]))
	sum := upperHalf(total)
	VADDPD(total.AsX(), sum, sum)
	VHADDPD(sum, sum, sum)
	VMOVSD(sum, addressOf(ReturnIndex(0)))
	finish()
}

// carryRoutine gives each lane one of the four numbers.
func (d digits) carryRoutine() {
	const rounder, bias, mask, toPair, pair1, pair2, pair1Down, pair2Up, pair2Down, pair3Up, pair3Down = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
	declare(numbered("carry", d.lineLanes), "z []uint64, pitch int, x, y []float64, scale float64, carries *[4]int64, bits int, shifts *[11][4]int64")
	z, pitch, x, y, bytes, table := start("z"), inBytes("pitch"), start("x"), start("y"), integer("bits"), pointer("shifts")
	rows, state := quarters(z, pitch, triple(pitch)), pointer("carries")
	scale, carry := broadcast(d, address("scale")), apply(d, VPADDQ, load(d, state), d.at(table, bias))
	round, low, bits := load(d, d.at(table, rounder)), load(d, d.at(table, mask)), load(d, d.at(table, toPair))
	digit := func(v vector) vector {
		VFMADD213PD(round, scale, v)
		VPADDQ(carry, v, v)
		VPSRLVQ(bits, v, carry)
		return apply(d, VANDPD, v, low)
	}
	up := func(v vector, count int) vector { return apply(d, VPSLLVQ, v, d.at(table, count)) }
	down := func(v vector, count int) vector { return apply(d, VPSRLVQ, v, d.at(table, count)) }
	or := func(v vector, others ...vector) vector {
		for _, other := range others {
			v = apply(d, VORPD, v, other)
		}
		return v
	}
	repeat("eight", x, end("x", x), func() {
		var pairs [4]vector
		for i := range pairs {
			even, odd := d.halves(d.place(x, 0, 2*i), d.place(x, 1, 2*i)), d.halves(d.place(y, 0, 2*i), d.place(y, 1, 2*i))
			first := digit(apply(d, VUNPCKLPD, even, odd))
			pairs[i] = or(first, apply(d, VPSLLVQ, digit(apply(d, VUNPCKHPD, even, odd)), bits))
		}
		word0 := or(pairs[0], up(pairs[1], pair1), up(pairs[2], pair2))
		word1 := or(down(pairs[1], pair1Down), up(pairs[2], pair2Up), down(pairs[2], pair2Down), up(pairs[3], pair3Up))
		word2 := down(pairs[3], pair3Down)
		for i, unpack := range []func(...operand.Op){VUNPCKLPD, VUNPCKHPD} {
			two := apply(d, unpack, word0, word1)
			VMOVUPD(two.AsX(), rows[i])
			VEXTRACTF128(operand.U8(1), two, rows[2+i])
		}
		for i, two := range []operand.Op{word2.AsX(), upperHalf(word2)} {
			VMOVLPD(two, rows[2*i].Offset(16))
			VMOVHPD(two, rows[2*i+1].Offset(16))
		}
		ADDQ(bytes, z.Base)
		advance(x, bytesOfEightColumns)
		advance(y, bytesOfEightColumns)
	})
	store(apply(d, VPSUBQ, carry, d.at(table, bias)), state)
	finish()
}
