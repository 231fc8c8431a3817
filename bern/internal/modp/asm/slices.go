package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	sliceBits  = 52
	sliceBytes = 64
	sliceGroup = 8

	compareNotLess = 5
)

// Truth tables for VPTERNLOGQ are expressions in those of its destination and
// of its other two operands, from last to first.
const inPlace, second, first = 0xf0, 0xcc, 0xaa

// A blockSwap is one stage of transposing a square of bits.
type blockSwap struct {
	size int
	mask reg.VecVirtual
}

// lowerBlocks has the bits of the lower block of each pair.
func lowerBlocks(size int) uint64 { return (1<<64 - 1) / (uint64(1)<<size + 1) }

func newBlockSwaps(f *frame, sizes ...int) (list []blockSwap) {
	for _, size := range sizes {
		list = append(list, blockSwap{size, f.constant(lowerBlocks(size))})
	}
	return list
}

// swapBlocks applies three stages to eight rows.
func swapBlocks(f *frame, stages []blockSwap, rows *[8]reg.VecVirtual) {
	for i, stage := range stages {
		gap := 4 >> i
		for row := 0; row < len(rows); row = (row + gap + 1) &^ gap {
			upper, lower := rows[row], rows[row+gap]
			raised, lowered := f.apply(VPSLLQ, U8(stage.size), lower), f.apply(VPSRLQ, U8(stage.size), upper)
			VPTERNLOGQ(U8(inPlace&first|second&^first), stage.mask, raised, upper)
			VPTERNLOGQ(U8(second&first|inPlace&^first), stage.mask, lowered, lower)
		}
	}
}

func placeRowsAVX512() {
	open("placeRowsAVX512", "func(rows, starts, heights *uint64, p, v, fraction uint64)",
		"placeRowsAVX512 is placeRows. fraction is ⌊v·2^52/p⌋.")
	f := &frame{width: sliceBytes}
	rows, y, left := pointer("rows"), f.load(pointer("starts")), f.load(pointer("heights"))
	byV, one, count := newShoup52(f, "v"), f.constant(1), GP64()
	MOVQ(U32(sliceBits), count)
	countDown("row", count, 1, func() {
		active := K()
		VPCMPQ(U8(compareNotLess), one, left, active)
		VMOVDQA64_Z(y, active, y)
		f.move(y, rows)
		byV.multiply(y)
		VPSUBQ(one, left, left)
		ADDQ(U8(sliceBytes), rows.Base)
	})
	leave()
}

func seedStripAVX512() {
	open("seedStripAVX512", "func(strip, rows *uint64, words int64, p, inverse uint64)",
		"seedStripAVX512 is seedStrip. inverse is −1/p mod 2^52.")
	const groups = (sliceBits + 7) / 8 // of eight rows or slices that are not all 0
	f := &frame{width: sliceBytes}
	strip, starts := pointer("strip"), pointer("rows")
	p, inverse, one := f.broadcast("p"), f.broadcast("inverse"), f.constant(1)
	coarse, fine := newBlockSwaps(f, 32, 16, 8), newBlockSwaps(f, 4, 2, 1)
	var rows [8]reg.VecVirtual
	countDown("word", argument("words"), 1, func() {
		offset := GP64()
		MOVQ(U32(8*sliceBytes), offset)
		countDown("coarse", offset, sliceBytes, func() {
			at := func(base Mem, i int) Mem { return base.Idx(offset, 1).Offset((8*i - 1) * sliceBytes) }
			for i := range rows {
				if rows[i] = f.zero(); i < groups {
					Comment("word = −y/p mod 2^52, and y = (y + word·p)/2^52")
					y := f.load(at(starts, i))
					VPMADD52LUQ(inverse, y, rows[i])
					VPMINUQ(one, y, y)
					VPMADD52HUQ(p, rows[i], y)
					f.move(y, at(starts, i))
				}
			}
			swapBlocks(f, coarse, &rows)
			for i, row := range rows[:groups] {
				f.move(row, at(strip, i))
			}
		})
		MOVQ(U32(groups), offset)
		countDown("fine", offset, 1, func() {
			for i := range rows {
				rows[i] = f.load(strip.Offset(i * sliceBytes))
			}
			swapBlocks(f, fine, &rows)
			for i, row := range rows {
				f.move(row, strip.Offset(i*sliceBytes))
			}
			ADDQ(U32(8*sliceBytes), strip.Base)
		})
		SUBQ(U32((8*groups-sliceBits)*sliceBytes), strip.Base)
	})
	leave()
}

// A tripler is the state of one step of a pass.
type tripler struct{ before, carry, low, high reg.VecVirtual }

// passAVX512 emits a pass over so many strips, one less than a divisor of sliceGroup.
func passAVX512(name string, strips int) {
	open(name, "func(sums, strip, weights *uint64, runIn, length int)",
		name+" is passStrip, for runIn slices and then length with weights.",
		"Neither is 0.")
	f := &frame{width: sliceBytes}
	strip, weights := pointer("strip"), pointer("weights")
	steps := make([]tripler, strips)
	for i := range steps {
		steps[i] = tripler{f.zero(), f.zero(), f.zero(), f.zero()}
	}
	// A sum overwrites the slice before, so the registers move on by one step with
	// each slice. After a group they are back in their places.
	x := f.vector()
	group := func(weighed bool) {
		for i := range sliceGroup {
			var weight reg.VecVirtual
			if weighed {
				weight = f.apply(VPBROADCASTQ, weights.Offset(8*i))
			}
			f.move(strip.Offset(i*sliceBytes), x)
			for j := range steps {
				s := &steps[j]
				if weighed {
					VPMADD52LUQ(weight, x, s.low)
					VPMADD52HUQ(weight, x, s.high)
				}
				sum := s.before
				VPTERNLOGQ(U8(inPlace^second^first), x, s.carry, sum)
				VPTERNLOGQ(U8(inPlace&first|(inPlace^first)&^second), x, sum, s.carry)
				s.before, x = x, sum
			}
			f.move(x, strip.Offset(i*sliceBytes))
		}
		ADDQ(U32(sliceGroup*sliceBytes), strip.Base)
	}
	countDown("runIn", argument("runIn"), sliceGroup, func() { group(false) })
	countDown("weighed", argument("length"), sliceGroup, func() {
		group(true)
		ADDQ(U8(8*sliceGroup), weights.Base)
	})
	sums := pointer("sums")
	for i, s := range steps {
		f.move(s.low, sums.Offset(2*i*sliceBytes))
		f.move(s.high, sums.Offset((2*i+1)*sliceBytes))
	}
	leave()
}
