package main

// The sums of bit slices for AVX2, which multiplies a half or a quarter of a word at a time.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// What a stripSum holds while its strip is summed. The adder's state takes the
// place of the unused lanes.
const (
	wrappedAt = 32 * iota // the sum modulo 2^64
	beforeAt              // the slice before
	topsAt                // in the upper half of each word, the sum of its parts from 2^sliceBits on
	flipAt                // the slice before, exclusive or the carry
	stripSumBytes
)

// A groupWalk keeps a group of slices in registers, and takes it through one
// strip after another.
type groupWalk struct {
	*frame
	slices  [sliceGroup]reg.VecVirtual
	weights []Mem // of the group, each in all lanes
}

// A weighing is a way to multiply slices by their weights.
type weighing struct {
	topBits        uint64 // of the parts of a word
	weights, bytes int    // of a slice, and of each weight

	// begin returns the step for slice i of a group. That hands its sum to flush
	// before it can outgrow a signed word.
	begin func(h *groupWalk, flush func(part reg.VecVirtual)) func(i int)
}

func sumHalves(primeBits int) {
	batch := 1 << (32 - primeBits) // slices whose products add up within a signed word
	sumStrips(fmt.Sprintf("sumHalves%dAVX2", primeBits), primeBits, weighing{
		topBits: 1<<63 + 1<<31, weights: 2, bytes: 4,
		begin: func(h *groupWalk, flush func(reg.VecVirtual)) func(int) {
			var part reg.VecVirtual
			return func(i int) {
				x := h.slices[i]
				both := h.apply(VPADDQ, h.apply(VPMULDQ, h.weights[2*i], x), h.apply(VPMULDQ, h.weights[2*i+1], h.apply(VPSRLQ, U8(32), x)))
				if part = h.accumulate(VPADDQ, part, both); (i+1)%batch == 0 {
					flush(part)
					part = nil
				}
			}
		},
	})
}

// sumQuarters takes quarters from −2^15 up to 2^15, times pieces from −2047 to 2^11. So
// the 32 products of a group add up within 32 bits.
func sumQuarters() {
	const pieces, pieceBits = 3, 12
	scales := GLOBL("pieceScales", RODATA|NOPTR)
	for i := range 4 * pieces {
		DATA(8*i, U64(1<<(i/4*pieceBits)))
	}
	sumStrips("sumQuartersAVX2", 35, weighing{
		topBits: 0x8000_8000_8000_8000, weights: pieces, bytes: 8,
		begin: func(h *groupWalk, flush func(reg.VecVirtual)) func(int) {
			var sums [pieces]reg.VecVirtual
			return func(i int) {
				for piece, sum := range sums {
					sums[piece] = h.accumulate(VPADDD, sum, h.apply(VPMADDWD, h.weights[pieces*i+piece], h.slices[i]))
				}
				if i < sliceGroup-1 {
					return
				}
				var part reg.VecVirtual
				for piece, sum := range sums {
					VPADDD(h.apply(VPSRLQ, U8(32), sum), sum, sum)
					part = h.accumulate(VPADDQ, part, h.apply(VPMULDQ, scales.Offset(32*piece), sum))
				}
				flush(part)
			}
		},
	})
}

// accumulate adds x to a sum, which is nil if it has no terms yet.
func (f *frame) accumulate(add func(...Op), sum, x reg.VecVirtual) reg.VecVirtual {
	if sum == nil {
		return x
	}
	add(x, sum, sum)
	return sum
}

// fetch loads the next group. Flipping the top bit of a part centres its
// signed value on 0, and the flipped fraction, that of −y, triples like any other.
func (h *groupWalk) fetch(strip, topBits Mem) {
	for i, x := range h.slices {
		h.move(strip.Offset(i*sliceBytes), x)
		VPXOR(topBits, x, x)
	}
	ADDQ(U32(sliceGroup*sliceBytes), strip.Base)
}

// eachStrip emits a loop over the first count sums.
func (h *groupWalk) eachStrip(label string, count reg.Register, body func(sum Mem)) {
	sum := pointer("sums")
	countDown(label, count, 1, func() {
		body(sum)
		SUBQ(I8(-stripSumBytes), sum.Base)
	})
}

// triple adds the group to itself shifted by one slice, and shows each slice to
// visit first. With flip = before ^ carry, a full adder takes three operations.
func (h *groupWalk) triple(sum Mem, visit func(i int)) {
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
func (h *groupWalk) sumAndTriple(sum Mem, way weighing) {
	var wrapped, tops Op = sum.Offset(wrappedAt), sum.Offset(topsAt)
	h.triple(sum, way.begin(h, func(part reg.VecVirtual) {
		wrapped, tops = h.apply(VPADDQ, wrapped, part), h.apply(VPADDD, tops, h.apply(VPSRAD, U8(sliceBits-32), part))
	}))
	h.move(wrapped, sum.Offset(wrappedAt))
	h.move(tops, sum.Offset(topsAt))
}

// sumStrips emits the kernel for primes of up to so many bits.
func sumStrips(name string, primeBits int, way weighing) {
	const joining = 6 // strips in which the error gains more than a group
	element, spread := "int32", VPBROADCASTD
	if way.bytes == 8 {
		element, spread = "int16", VPBROADCASTQ
	}
	open(name, "func(sums, strip *uint64, weights *"+element+", runIn, length, steps int64, addLow, addHigh uint64)",
		fmt.Sprintf("%s sums so many strips for p < 2^%d, over runIn groups of slices and", name, primeBits),
		"then length groups with weights. None is 0. It needs cleared sums, and adds to both their parts.")
	h := &groupWalk{frame: newFrame(way.weights*sliceGroup+1, 32)}
	for i := range h.slices {
		h.slices[i] = h.vector()
		for range way.weights {
			h.weights = append(h.weights, h.slot())
		}
	}
	strip, weights, topBits := pointer("strip"), pointer("weights"), h.spill(h.constant(way.topBits))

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
			h.move(h.apply(spread, weights.Offset(way.bytes*i)), slot)
		}
		ADDQ(U32(way.bytes*len(h.weights)), weights.Base)
		h.eachStrip("weighed", argument("steps"), func(sum Mem) { h.sumAndTriple(sum, way) })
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
