package main

// The seeds of bit slices for AVX2. Its kernels use the first four lanes of a slice.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (f *frame) xor(x, y Op) reg.VecVirtual {
	v := f.vector()
	VPXOR(x, y, v)
	return v
}

// swapBlocksAVX2 applies the stages for blocks of 4, 2 and 1 times unit bits to eight rows.
func swapBlocksAVX2(f *frame, maskOf func(size int) Op, unit int, rows *[8]reg.VecVirtual) {
	for gap := 4; gap > 0; gap /= 2 {
		size := gap * unit
		mask := maskOf(size)
		for row := 0; row < len(rows); row = (row + gap + 1) &^ gap {
			upper, lower := rows[row], rows[row+gap]
			change := f.and(mask, f.xor(lower, f.apply(VPSRLQ, U8(size), upper)))
			VPXOR(change, lower, lower)
			VPXOR(f.apply(VPSLLQ, U8(size), change), upper, upper)
		}
	}
}

func placeRowsAVX2() {
	open("placeRowsAVX2", "func(rows, starts, heights *uint64, p, v, fraction uint64)",
		"placeRowsAVX2 is placeRows for 64 rows, and p < 2^32. fraction is ⌊v·2^32/p⌋.")
	f := &frame{width: 32}
	rows, y, heights := pointer("rows"), f.load(pointer("starts")), f.load(pointer("heights"))
	p, v, fraction := f.broadcast("p"), f.broadcast("v"), f.broadcast("fraction")
	row, one, count := f.zero(), f.constant(1), GP64()
	MOVQ(U32(64), count)
	countDown("row", count, 1, func() {
		f.move(f.and(y, f.apply(VPCMPGTQ, row, heights)), rows)
		quotient := f.apply(VPSRLQ, U8(32), f.apply(VPMULUDQ, fraction, y))
		VPSUBQ(f.apply(VPMULUDQ, p, quotient), f.apply(VPMULUDQ, v, y), y)
		less := f.apply(VPSUBQ, p, y)
		VBLENDVPD(less, y, less, y)
		VPADDQ(one, row, row)
		ADDQ(U8(sliceBytes), rows.Base)
	})
	leave()
}

func seedStripAVX2(name string, primeBits int) {
	open(name, "func(strip, rows *uint64, words int64, p, inverse uint64)",
		fmt.Sprintf("%s is seedStrip for words of 64 bits, and p < 2^%d. inverse is −1/p mod 2^32.", name, primeBits))
	f, masks := newFrame(7, 32), map[int]Mem{}
	for size := 1; size < 64; size *= 2 {
		masks[size] = f.spill(f.constant(lowerBlocks(size)))
	}
	maskOf := func(size int) Op { return masks[size] }
	strip, starts := pointer("strip"), pointer("rows")
	p, inverse := f.broadcast("p"), f.broadcast("inverse")
	var upper Mem // half of p
	if primeBits > 32 {
		upper = f.spill(f.apply(VPSRLQ, U8(32), p))
	}
	nextHalf := func(y reg.VecVirtual) reg.VecVirtual {
		Comment("half = −y/p mod 2^32, and y = (y + half·p)/2^32")
		half := f.apply(VPMULUDQ, inverse, y)
		var above reg.VecVirtual
		if primeBits > 32 {
			above = f.apply(VPADDQ, f.apply(VPMULUDQ, upper, half), f.apply(VPSRLQ, U8(32), y))
			VPAND(masks[32], y, y)
		}
		VPADDQ(f.apply(VPMULUDQ, p, half), y, y)
		if VPSRLQ(U8(32), y, y); above != nil {
			VPADDQ(above, y, y)
		}
		return half
	}
	var rows [8]reg.VecVirtual
	countDown("word", argument("words"), 1, func() {
		offset := GP64()
		MOVQ(U32(8*sliceBytes), offset)
		countDown("coarse", offset, sliceBytes, func() {
			at := func(base Mem, i int) Mem { return base.Idx(offset, 1).Offset((8*i - 1) * sliceBytes) }
			for i := range rows {
				y := f.load(at(starts, i))
				rows[i] = nextHalf(y)
				VPBLENDD(U8(0xaa), f.apply(VPSLLQ, U8(32), nextHalf(y)), rows[i], rows[i])
				f.move(y, at(starts, i))
			}
			swapBlocksAVX2(f, maskOf, 8, &rows)
			for i, row := range rows {
				f.move(row, at(strip, i))
			}
		})
		MOVQ(U32(8), offset)
		countDown("fine", offset, 1, func() {
			for i := range rows {
				rows[i] = f.load(strip.Offset(i * sliceBytes))
			}
			swapBlocksAVX2(f, maskOf, 1, &rows)
			for i, row := range rows {
				f.move(row, strip.Offset(i*sliceBytes))
			}
			ADDQ(U32(8*sliceBytes), strip.Base)
		})
	})
	leave()
}
