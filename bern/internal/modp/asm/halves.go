package main

// Bit slices for AVX2, which multiplies half a word at a time. The kernels use
// the first four lanes of a slice.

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
func swapBlocksAVX2(f *frame, masks map[int]Mem, unit int, rows *[8]reg.VecVirtual) {
	for gap := 4; gap > 0; gap /= 2 {
		size := gap * unit
		for row := 0; row < len(rows); row = (row + gap + 1) &^ gap {
			upper, lower := rows[row], rows[row+gap]
			change := f.and(masks[size], f.xor(lower, f.apply(VPSRLQ, U8(size), upper)))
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

func seedStripAVX2() {
	open("seedStripAVX2", "func(strip, rows *uint64, words int64, p, inverse uint64)",
		"seedStripAVX2 is seedStrip for words of 64 bits, and p < 2^32. inverse is −1/p mod 2^32.")
	f, masks := newFrame(6, 32), map[int]Mem{}
	for size := 1; size < 64; size *= 2 {
		masks[size] = f.spill(f.constant(lowerBlocks(size)))
	}
	strip, starts := pointer("strip"), pointer("rows")
	p, inverse := f.broadcast("p"), f.broadcast("inverse")
	nextHalf := func(y reg.VecVirtual) reg.VecVirtual {
		Comment("half = −y/p mod 2^32, and y = (y + half·p)/2^32")
		half := f.apply(VPMULUDQ, inverse, y)
		VPADDQ(f.apply(VPMULUDQ, p, half), y, y)
		VPSRLQ(U8(32), y, y)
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
			swapBlocksAVX2(f, masks, 8, &rows)
			for i, row := range rows {
				f.move(row, at(strip, i))
			}
		})
		MOVQ(U32(8), offset)
		countDown("fine", offset, 1, func() {
			for i := range rows {
				rows[i] = f.load(strip.Offset(i * sliceBytes))
			}
			swapBlocksAVX2(f, masks, 1, &rows)
			for i, row := range rows {
				f.move(row, strip.Offset(i*sliceBytes))
			}
			ADDQ(U32(8*sliceBytes), strip.Base)
		})
	})
	leave()
}

// What a stripSum holds while its strip is summed. The adder's state takes the
// place of the unused lanes.
const (
	wrappedAt = 32 * iota // the sum modulo 2^64
	beforeAt              // the slice before
	topsAt                // in the upper half of each word, the sum of its parts from 2^sliceBits on
	flipAt                // the slice before, exclusive or the carry
	stripSumBytes
)

// A halvesWalk keeps a group of slices in registers, and takes it through one
// strip after another.
type halvesWalk struct {
	*frame
	slices  [sliceGroup]reg.VecVirtual
	weights [2 * sliceGroup]Mem
	batch   int // slices whose products add up within a signed word
}

// fetch loads the next group. Flipping the top bit of a half takes 2^31 from its
// signed value, and the flipped fraction, that of −y, triples like any other.
func (h *halvesWalk) fetch(strip, topBits Mem) {
	for i, x := range h.slices {
		h.move(strip.Offset(i*sliceBytes), x)
		VPXOR(topBits, x, x)
	}
	ADDQ(U32(sliceGroup*sliceBytes), strip.Base)
}

// eachStrip emits a loop over the first count sums.
func (h *halvesWalk) eachStrip(label string, count reg.Register, body func(sum Mem)) {
	sum := pointer("sums")
	countDown(label, count, 1, func() {
		body(sum)
		SUBQ(I8(-stripSumBytes), sum.Base)
	})
}

// triple adds the group to itself shifted by one slice, and shows each slice to
// visit first. With flip = before ^ carry, a full adder takes three operations.
func (h *halvesWalk) triple(sum Mem, visit func(i int)) {
	flip, change := h.load(sum.Offset(flipAt)), h.xor(sum.Offset(beforeAt), h.slices[0])
	h.move(h.slices[sliceGroup-1], sum.Offset(beforeAt))
	for i, x := range h.slices {
		next := h.vector()
		VPANDN(change, flip, next)
		if i+1 < sliceGroup {
			change = h.xor(x, h.slices[i+1])
		}
		visit(i)
		VPXOR(flip, x, x)
		flip = next
	}
	h.move(flip, sum.Offset(flipAt))
}

// sumAndTriple is triple, adding the weighted slices to the sum.
func (h *halvesWalk) sumAndTriple(sum Mem) {
	var wrapped, tops Op = sum.Offset(wrappedAt), sum.Offset(topsAt)
	var part reg.VecVirtual
	h.triple(sum, func(i int) {
		x := h.slices[i]
		both := h.apply(VPADDQ, h.apply(VPMULDQ, h.weights[2*i], x), h.apply(VPMULDQ, h.weights[2*i+1], h.apply(VPSRLQ, U8(32), x)))
		if i%h.batch == 0 {
			part = both
		} else {
			VPADDQ(both, part, part)
		}
		if (i+1)%h.batch == 0 {
			wrapped, tops = h.apply(VPADDQ, wrapped, part), h.apply(VPADDD, tops, h.apply(VPSRAD, U8(sliceBits-32), part))
		}
	})
	h.move(wrapped, sum.Offset(wrappedAt))
	h.move(tops, sum.Offset(topsAt))
}

// sumHalves emits the kernel for primes of up to so many bits.
func sumHalves(name string, primeBits int) {
	const joining = 6 // strips in which the error gains more than a group
	open(name, "func(sums, strip *uint64, halves *int32, runIn, length, steps int64, addLow, addHigh uint64)",
		fmt.Sprintf("%s sums so many strips for p < 2^%d, over runIn groups of slices and", name, primeBits),
		"then length groups with weights. None is 0. It needs cleared sums, and adds to both their parts.")
	h := &halvesWalk{frame: newFrame(2*sliceGroup+1, 32), batch: 1 << (32 - primeBits)}
	for i := range h.slices {
		h.slices[i] = h.vector()
		h.weights[2*i], h.weights[2*i+1] = h.slot(), h.slot()
	}
	strip, halves, topBits := pointer("strip"), pointer("halves"), h.spill(h.constant(1<<63+1<<31))

	begun := GP64()
	XORQ(begun, begun)
	countDown("runIn", argument("runIn"), 1, func() {
		h.fetch(strip, topBits)
		Comment("A strip begins only where the error has left it right.")
		count := argument("steps")
		ADDQ(U8(joining), begun)
		CMPQ(begun, count)
		CMOVQCS(begun, count)
		h.eachStrip("idle", count, func(sum Mem) { h.triple(sum, func(int) {}) })
	})
	countDown("group", argument("length"), 1, func() {
		h.fetch(strip, topBits)
		for i, slot := range h.weights {
			h.move(h.apply(VPBROADCASTD, halves.Offset(4*i)), slot)
		}
		ADDQ(U8(4*len(h.weights)), halves.Base)
		h.eachStrip("weighed", argument("steps"), h.sumAndTriple)
	})

	addLow, addHigh := h.broadcast("addLow"), h.broadcast("addHigh")
	h.eachStrip("settle", argument("steps"), func(sum Mem) {
		high := h.apply(VPSRLQ, U8(32), h.load(sum.Offset(topsAt)))
		low := h.apply(VPSUBQ, h.apply(VPSLLQ, U8(sliceBits), high), h.load(sum.Offset(wrappedAt)))
		h.move(h.apply(VPADDQ, addLow, low), sum.Offset(wrappedAt))
		h.move(h.apply(VPADDD, addHigh, high), sum.Offset(topsAt))
	})
	leave()
}
