package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const entryBytes = 16

// inFields returns a vector with p in the fields of two entries that mask
// selects, and with other in the rest.
func (f *frame) inFields(mask uint8, p, other Op) reg.VecVirtual {
	v := YMM()
	VPBLENDD(U8(mask), p, other, v)
	return v
}

func (f *frame) broadcast32(name string) reg.VecVirtual {
	return f.apply(VPBROADCASTD, argumentSlot(name))
}

// reduce takes each 32-bit lane below p, from below 2p.
func (f *frame) reduce(x, p Op) { VPMINUD(f.apply(VPSUBD, p, x), x, x) }

func refineSquaresAVX2() {
	open("refineSquaresAVX2", "func(fine, coarse, face *uint32, pairs, p uint64)",
		"refineSquaresAVX2 is refineSquares for a face of so many pairs of entries.")
	const lows, drifts = 0x11 << entryLow, 0x11 << entryDrift
	f := &frame{width: 32}
	fine, coarse, face, p := pointer("fine"), pointer("coarse"), pointer("face"), f.broadcast32("p")
	carryAbove := f.inFields(lows, f.apply(VPSUBD, f.constant(1), p), f.constant(math.MaxInt32<<32|math.MaxInt32))
	countDown("pair", argument("pairs"), 1, func() {
		sum, pair := YMM(), f.load(face)
		VBROADCASTI128(coarse, sum)
		VPADDD(pair, sum, sum)
		VPSUBD(f.apply(VPSLLQ, U8(32), f.apply(VPCMPGTD, carryAbove, sum)), sum, sum)
		f.reduce(sum, p)
		VMOVDQU(sum, fine)
		moved := f.apply(VPADDD, f.apply(VPSRLQ, U8(32), pair), pair)
		f.reduce(moved, p)
		VMOVDQU(f.inFields(drifts, moved, pair), face)
		ADDQ(U8(entryBytes), coarse.Base)
		ADDQ(U8(2*entryBytes), face.Base)
		ADDQ(U8(2*entryBytes), fine.Base)
	})
	leave()
}

// spreadSquaresAVX2 works on an entry in the lower half of a vector, and on its
// mirror image in the upper.
func spreadSquaresAVX2() {
	open("spreadSquaresAVX2", "func(forward, backward, source, factors, fractions *uint32, count, p uint64)",
		"spreadSquaresAVX2 is spreadSquares. From each field of an entry and of its",
		"image it takes low times a factor, whose fraction is ⌊factor·2^32/p⌋.")
	const negated = 0x10<<entryLow | 0x10<<entryHigh
	f := &frame{width: 32}
	forward, backward, source, p := pointer("forward"), pointer("backward"), pointer("source"), f.broadcast32("p")
	factors, fractions := f.load(pointer("factors")), f.load(pointer("fractions"))
	oddFractions := f.apply(VPSRLQ, U8(32), fractions)
	bounds := f.apply(VPSUBD, f.constant(1<<32), p) // p for low, and p − 1 for high
	countDown("entry", argument("count"), 1, func() {
		entry := YMM()
		VBROADCASTI128(source, entry)
		low := f.apply(VPSHUFD, U8(0x55*entryLow), entry)
		quotient := f.inFields(0xaa, f.apply(VPMULUDQ, oddFractions, low), f.apply(VPSRLQ, U8(32), f.apply(VPMULUDQ, fractions, low)))
		product := f.apply(VPSUBD, f.apply(VPMULLD, p, quotient), f.apply(VPMULLD, factors, low))
		f.reduce(product, p)
		VPSHUFD(U8(entryDrift<<6|entryDrift<<4|entryHigh<<2|entryLow), entry, entry)
		result := f.apply(VPSUBD, product, f.inFields(negated, f.apply(VPSUBD, entry, bounds), entry))
		VPMINUD(f.apply(VPADDD, p, result), result, result)
		VMOVDQU(result.AsX(), forward)
		VEXTRACTI128(U8(1), result, backward)
		ADDQ(U8(entryBytes), source.Base)
		ADDQ(U8(entryBytes), forward.Base)
		SUBQ(U8(entryBytes), backward.Base)
	})
	leave()
}
