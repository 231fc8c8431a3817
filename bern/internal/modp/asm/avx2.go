package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lowHalves gathers the low halves of the 64-bit lanes of a and b, in the order
// a0 a1 b0 b1 a2 a3 b2 b3.
func (f *frame) lowHalves(a, b Op) reg.VecVirtual { return f.apply(VSHUFPS, U8(0x88), b, a) }

// fold returns a 64-bit value congruent to x·c, given low = c and high = 2^32·c mod p.
func (f *frame) fold(x, low, high Op) reg.VecVirtual {
	top := f.apply(VPSRLQ, U8(32), x)
	VPMULUDQ(high, top, top)
	VPADDQ(f.apply(VPMULUDQ, low, x), top, top)
	return top
}

func tablesAVX2() {
	open("tablesAVX2", "func(tables *byte, seeds *uint64, words, planes, p, ratio, fraction uint64)",
		"tablesAVX2 writes the planes of two 16-entry tables for each word. They start",
		"as seeds, and are multiplied by ratio each time. fraction is ⌊ratio·2^32/p⌋.")
	f := &frame{width: 32}
	tables, seeds := pointer("tables"), pointer("seeds")
	var entries [4]reg.VecVirtual // four of the first table and four of the second
	for i := range entries {
		mixed := f.lowHalves(f.load(seeds.Offset(32*i)), seeds.Offset(128+32*i))
		entries[i] = YMM()
		VPERMQ(U8(0b11_01_10_00), mixed, entries[i])
	}
	p, ratio, fraction := YMM(), YMM(), f.broadcast("fraction")
	VPSHUFD(U8(0), f.broadcast("p"), p)
	VPSHUFD(U8(0), f.broadcast("ratio"), ratio)
	planeMask := f.constant(0x3f_0000003f)

	countDown("word", argument("words"), 1, func() {
		var rest [4]reg.VecVirtual
		for i, x := range entries {
			rest[i] = f.load(x)
			f.mulShoup32(x, ratio, fraction, p)
		}
		countDown("plane", argument("planes"), 1, func() {
			var pairs [2]Op
			for i := range pairs {
				a, b := YMM(), YMM()
				VPAND(planeMask, rest[2*i], a)
				VPAND(planeMask, rest[2*i+1], b)
				pairs[i] = f.apply(VPACKUSDW, b, a)
			}
			VMOVDQU(f.apply(VPACKUSWB, pairs[1], pairs[0]), tables)
			ADDQ(U8(32), tables.Base)
			for _, x := range rest {
				VPSRLD(U8(planeBits), x, x)
			}
		})
	})
	leave()
}

// mulShoup32 sets x = x·c mod p in 32-bit lanes.
func (f *frame) mulShoup32(x, c, fraction, p Op) {
	even := f.apply(VPSRLQ, U8(32), f.apply(VPMULUDQ, fraction, x))
	quotient := f.apply(VPMULUDQ, fraction, f.apply(VPSRLQ, U8(32), x))
	VPBLENDD(U8(0x55), even, quotient, quotient)
	VPMULLD(c, x, x)
	VPSUBD(f.apply(VPMULLD, p, quotient), x, x)
	f.reduce(x, p)
}

// walkAVX2 emits the run routine of a lookupKernel. Within a block, the words of
// −y/p come from multiplying y by those of −1/p, which has a short carry chain. For
// thirds, eight more lanes hold ζy, and the bits are the carries between the two.
func walkAVX2(planes int, thirds bool) {
	name, vectors, registers := fmt.Sprintf("walk%dPlanesAVX2", planes), 2, 7
	if thirds {
		name, vectors, registers = fmt.Sprintf("walk%dPlanesOfThirdsAVX2", planes), 4, 4
	}
	open(name, "func(y, sums *uint64, tables *byte, digits *uint32, words, block, p, low, high uint64)",
		name+" walks 8 lanes. Horner's factor is low, and high is 2^32·low mod p.")
	f := newFrame(2*planes+1, 32)
	y := pointer("y")
	nibbleMask := f.spill(f.constant(0x0f0f0f0f_0f0f0f0f))

	eachBlock(func(length, _ reg.Register) {
		tables, digits := pointer("tables"), pointer("digits")
		sums := newPlaneSums(f, planes, registers)
		products := make([]reg.VecVirtual, vectors)
		for i := range products {
			products[i] = f.zero()
		}
		var carry reg.VecVirtual // 0 or −1
		if thirds {
			both := f.apply(VPADDD, f.lowHalves(f.load(y), y.Offset(32)), f.lowHalves(f.load(y.Offset(64)), y.Offset(96)))
			carry = f.apply(VPCMPGTD, f.apply(VPBROADCASTD, argumentSlot("p")), both)
		}
		mask := f.load(nibbleMask)
		countDown("pair", length, 2, func() {
			var nibbles []reg.VecVirtual
			for word := range 2 {
				Comment("product = y·digit + carry; its low half is the next 32 parities")
				digit := f.apply(VPBROADCASTD, digits.Offset(4*word))
				for i, product := range products {
					VPSRLQ(U8(32), product, product)
					VPADDQ(f.apply(VPMULUDQ, y.Offset(32*i), digit), product, product)
				}
				low := f.lowHalves(products[0], products[1])
				if thirds {
					low = f.carries(low, f.lowHalves(products[2], products[3]), carry)
				}
				high := f.apply(VPSRLW, U8(4), low)
				VPAND(mask, low, low)
				VPAND(mask, high, high)
				nibbles = append(nibbles, low, high)
			}
			for plane := range planes {
				sums.add(plane, f.shuffleAndAdd(nibbles, tables.Offset(32*plane), 32*planes))
			}
			ADDQ(U32(64*planes), tables.Base)
			ADDQ(U8(8), digits.Base)
		})
		sums.settle()
		Comment("y = ⌈last word·p/2^32⌉")
		for i, product := range products {
			VPMULUDQ(f.broadcast("p"), product, product)
			VPADDQ(f.constant(1<<32-1), product, product)
			VMOVDQU(f.apply(VPSRLQ, U8(32), product), y.Offset(32*i))
		}
		joinAVX2(sums, planes)
	})
	leave()
}

// carries returns the carry into each bit of a + b − carry, and replaces carry with minus the one
// that leaves. That is the carry into the top bit if a and b differ there, and otherwise their own.
func (f *frame) carries(a, b, carry reg.VecVirtual) reg.VecVirtual {
	differ := f.xor(a, b)
	VPADDD(a, b, b)
	VPSUBD(carry, b, b)
	VPXOR(differ, b, b)
	VBLENDVPS(differ, b, a, carry)
	VPSRAD(U8(31), carry, carry)
	return b
}

// shuffleAndAdd looks up the low and high nibbles of two words in one plane.
func (f *frame) shuffleAndAdd(nibbles []reg.VecVirtual, tables Mem, wordStride int) (sum reg.VecVirtual) {
	for i, index := range nibbles {
		found := YMM()
		VBROADCASTI128(tables.Offset(i/2*wordStride+i%2*16), found)
		VPSHUFB(index, found, found)
		if i == 0 {
			sum = found
		} else {
			VPADDB(found, sum, sum)
		}
	}
	return sum
}

// joinAVX2 takes a step of Horner's rule. Three planes of a block fit 32 bits, and so do
// four if it has up to 128 words.
func joinAVX2(s *planeSums, planes int) {
	Comment("sums = sums·horner + Σ plane·64^i")
	out, low, high := pointer("sums"), s.broadcast("low"), s.broadcast("high")
	zero, halfMask := s.zero(), s.constant(0xffff_0000ffff)
	parts := [][2]int{{0, planes}}
	if planes > 4 {
		parts = [][2]int{{0, 3}, {3, planes}}
	}
	for position := range 4 {
		joined := make([]reg.VecVirtual, len(parts))
		for i, part := range parts {
			for plane := part[0]; plane < part[1]; plane++ {
				x := s.load(s.holding(plane, position))
				if position < 2 {
					VPAND(halfMask, x, x)
				} else {
					VPSRLD(U8(16), x, x)
				}
				if plane > part[0] {
					VPSLLD(U8(planeBits*(plane-part[0])), x, x)
				}
				joined[i] = s.frame.accumulate(VPADDD, joined[i], x)
			}
		}
		for half, widen := range []func(...Op){VPUNPCKLDQ, VPUNPCKHDQ} {
			slot := out.Offset(64*position + 32*half)
			sum := s.fold(s.load(slot), low, high)
			for i, part := range parts {
				x := s.apply(widen, zero, joined[i])
				if part[0] > 0 {
					VPSLLQ(U8(planeBits*part[0]), x, x)
				}
				VPADDQ(x, sum, sum)
			}
			VMOVDQU(sum, slot)
		}
	}
}
