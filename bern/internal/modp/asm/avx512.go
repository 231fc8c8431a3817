package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// shoup52 multiplies 52-bit lanes by a constant modulo p.
type shoup52 struct {
	*frame
	factor, fraction, minusP, mask reg.VecVirtual
}

func newShoup52(f *frame, factor string) shoup52 {
	minusP := f.apply(VPSUBQ, f.broadcast("p"), f.zero())
	return shoup52{f, f.broadcast(factor), f.broadcast("fraction"), minusP, f.constant(1<<52 - 1)}
}

// mulAdd adds to sum a value below 2p that is congruent to x·factor.
func (s shoup52) mulAdd(sum, x Op) {
	quotient := s.zero()
	VPMADD52HUQ(s.fraction, x, quotient)
	VPMADD52LUQ(s.factor, x, sum)
	VPMADD52LUQ(s.minusP, quotient, sum)
	VPANDQ(s.mask, sum, sum)
}

// multiply replaces x with x·factor mod p.
func (s shoup52) multiply(x Op) {
	product := s.zero()
	s.mulAdd(product, x)
	VPMINUQ(s.apply(VPANDQ, s.mask, s.apply(VPADDQ, s.minusP, product)), product, x)
}

// sixBitFields is the control of a VPMULTISHIFTQB that spreads the six-bit
// fields of a lane, from bit first on, over its bytes.
func sixBitFields(first uint64) (control uint64) {
	for i := range uint64(8) {
		control |= (first + planeBits*i) << (8 * i)
	}
	return control
}

func tablesAVX512() {
	open("tablesAVX512", "func(tables *byte, seeds *uint64, words, planes, p, ratio, fraction uint64)",
		"tablesAVX512 writes the planes of a 64-entry table for each word. It starts as",
		"seeds, and is multiplied by ratio each time. fraction is ⌊ratio·2^52/p⌋.")
	f := &frame{width: 64}
	tables, seeds := pointer("tables"), pointer("seeds")
	var entries [8]reg.VecVirtual
	var eighths [8]reg.OpmaskVirtual // where each vector of entries goes in a plane
	for i := range entries {
		entries[i] = f.load(seeds.Offset(64 * i))
		if i > 0 {
			bytes := GP64()
			MOVQ(U64(0xff<<(8*i)), bytes)
			eighths[i] = K()
			KMOVQ(bytes, eighths[i])
		}
	}
	byRatio := newShoup52(f, "ratio")
	fields, planeMask := f.constant(sixBitFields(0)), f.constant(0x3f3f3f3f_3f3f3f3f)
	firstBytes, nextByte := f.constant(0x38302820_18100800), f.constant(0x01010101_01010101)

	countDown("word", argument("words"), 1, func() {
		var spread [8]reg.VecVirtual
		for i, x := range entries {
			spread[i] = f.apply(VPMULTISHIFTQB, x, fields)
			byRatio.multiply(x)
		}
		pick := f.load(firstBytes)
		countDown("plane", argument("planes"), 1, func() {
			plane := f.apply(VPERMB, spread[0], pick)
			for i := 1; i < len(spread); i++ {
				VPERMB(spread[i], pick, eighths[i], plane)
			}
			VMOVDQU64(f.apply(VPANDQ, planeMask, plane), tables)
			ADDQ(U8(64), tables.Base)
			VPADDB(nextByte, pick, pick)
		})
	})
	leave()
}

// walkAVX512 emits the run routine of a lookupKernel. Two vectors of lanes take
// turns: one makes its indices while the other looks its own up, which hides the latency
// of the two multiplications per word. For thirds, two more hold ζy, and the bits are
// the carries between the two words.
func walkAVX512(planes int, thirds bool) {
	const vectors, granule = 2, 4
	name, registers, ys := fmt.Sprintf("walk%dPlanesAVX512", planes), 8, make([]reg.VecVirtual, vectors)
	if thirds {
		name, registers, ys = fmt.Sprintf("walk%dPlanesOfThirdsAVX512", planes), 7, make([]reg.VecVirtual, 2*vectors)
	}
	open(name, "func(y, sums *uint64, tables *byte, words, block, p, inverse, horner, fraction uint64)",
		name+" walks 16 lanes. inverse is −16/p mod 2^52, and fraction is",
		"⌊horner·2^52/p⌋.")
	f := newFrame(vectors*2*planes+2, 64)
	lanes := pointer("y")
	one, sixteen := f.spill(f.constant(1)), f.spill(f.constant(16))

	eachBlock(func(length, _ reg.Register) {
		tables := pointer("tables")
		p, inverse, fields := f.broadcast("p"), f.broadcast("inverse"), f.constant(sixBitFields(4))
		var sums [vectors]*planeSums
		for v := range sums {
			sums[v] = newPlaneSums(f, planes, registers)
		}
		for v := range ys {
			ys[v] = f.load(lanes.Offset(64 * v))
		}
		nextWord := func(y reg.VecVirtual) reg.VecVirtual {
			Comment("word = 16·(−y/p mod 2^48), and y = ⌊word·p/2^52⌋ + 1")
			word := f.zero()
			VPMADD52LUQ(inverse, y, word)
			VMOVDQU64(one, y)
			VPMADD52HUQ(p, word, y)
			return word
		}
		nextCarries := func(y, turned reg.VecVirtual) reg.VecVirtual {
			passes := K()
			VPCMPQ(U8(compareNotLess), p, f.apply(VPADDQ, y, turned), passes)
			a, b := nextWord(y), nextWord(turned)
			sum := f.apply(VPADDQ, a, b)
			VPADDQ(sixteen, sum, passes, sum)
			VPTERNLOGQ(U8(inPlace^second^first), a, b, sum)
			return sum
		}
		var indices [vectors][granule]reg.VecVirtual
		makeIndex := func(v, word int) {
			if indices[v][word] == nil {
				indices[v][word] = f.vector()
			}
			if thirds {
				VPMULTISHIFTQB(nextCarries(ys[v], ys[vectors+v]), fields, indices[v][word])
			} else {
				VPMULTISHIFTQB(nextWord(ys[v]), fields, indices[v][word])
			}
		}
		lookUp := func(v, plane int) {
			sums[v].add(plane, f.permuteAndAdd(indices[v][:], tables.Offset(64*plane), 64*planes))
		}
		turn := func(making, looking int) {
			for i := range planes {
				if i < granule {
					makeIndex(making, i)
				}
				lookUp(looking, i)
			}
		}
		for word := range granule {
			makeIndex(0, word)
		}
		Label("granule")
		turn(1, 0)
		SUBQ(U8(granule), length)
		JLS(LabelRef("last"))
		turn(0, 1)
		ADDQ(U32(granule*64*planes), tables.Base)
		JMP(LabelRef("granule"))
		Label("last")
		for plane := range planes {
			lookUp(1, plane)
		}
		for v, y := range ys {
			VMOVDQU64(y, lanes.Offset(64*v))
		}
		for _, s := range sums {
			s.settle()
		}
		joinAVX512(f, sums[:], planes)
	})
	leave()
}

// permuteAndAdd looks up the indices of successive words in one plane.
func (f *frame) permuteAndAdd(indices []reg.VecVirtual, tables Mem, wordStride int) reg.VecVirtual {
	sum := f.apply(VPERMB, tables, indices[0])
	for i := 1; i < len(indices); i++ {
		VPADDB(f.apply(VPERMB, tables.Offset(i*wordStride), indices[i]), sum, sum)
	}
	return sum
}

// joinAVX512 takes a step of Horner's rule. A block's sum is below 96·2^36, so
// the result stays within 52 bits.
func joinAVX512(f *frame, sums []*planeSums, planes int) {
	Comment("sums = sums·horner + Σ plane·64^i")
	out, byHorner, fieldMask := pointer("sums"), newShoup52(f, "horner"), f.constant(0xffff)
	var planeWeights []reg.VecVirtual
	for plane := range planes {
		planeWeights = append(planeWeights, f.constant(1<<(planeBits*plane)))
	}
	for v, s := range sums {
		for position := range 8 {
			sum := f.zero()
			for plane, weight := range planeWeights {
				field := f.apply(VPSRLQ, U8(position/2*16), s.holding(plane, position))
				VPMADD52LUQ(weight, f.apply(VPANDQ, fieldMask, field), sum)
			}
			slot := out.Offset(64 * (position*len(sums) + v))
			byHorner.mulAdd(sum, f.load(slot))
			VMOVDQU64(sum, slot)
		}
	}
}
