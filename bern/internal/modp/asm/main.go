// Command asm generates the amd64 kernels of package modp.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

func main() {
	ConstraintExpr("amd64,!purego")
	tablesAVX2()
	for planes := 3; planes <= 4; planes++ {
		walkAVX2(planes, false)
	}
	for planes := 3; planes <= 5; planes++ {
		walkAVX2(planes, true)
	}
	sumCombsAVX2("sumCombsAVX2", false)
	sumCombsAVX2("sumMaskedCombsAVX2", true)
	tablesAVX512()
	for planes := 4; planes <= 6; planes++ {
		walkAVX512(planes, false)
		walkAVX512(planes, true)
	}
	tilesAVX2("narrowTilesAVX2", 4, newNarrow)
	tilesAVX2("wideTilesAVX2", 8, newWide)
	refineAVX2()
	squareTiles("squareTilesAVX2", 32)
	squareTiles("squareTilesAVX512", 64)
	refineSquaresAVX2()
	spreadSquaresAVX2()
	placeRowsAVX2()
	seedStripAVX2("seedStripAVX2", 32)
	seedStripAVX2("seedWideStripAVX2", 64)
	for primeBits := 29; primeBits <= 32; primeBits++ {
		sumHalves(primeBits)
	}
	sumQuarters()
	placeRowsAVX512()
	seedStripAVX512()
	passAVX512("longPassAVX512", 6)
	passAVX512("shortPassAVX512", 3)
	Generate()
}

const planeBits = 6

// open starts a kernel.
func open(name, signature string, doc ...string) {
	TEXT(name, 0, signature)
	Pragma("noescape")
	Doc(doc...)
}

func leave() {
	VZEROUPPER()
	RET()
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }
func pointer(name string) Mem           { return Mem{Base: argument(name)} }

// argumentSlot addresses an argument where the caller left it.
func argumentSlot(name string) Mem { return must(Param(name).Resolve()).Addr }

func must[T comparable](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A frame hands out vector-sized slots of aligned stack.
type frame struct {
	next  Mem
	width int
}

func newFrame(slots, width int) *frame {
	const alignment = 64
	base := GP64()
	LEAQ(AllocLocal(slots*width+alignment).Offset(alignment-1), base)
	ANDQ(I8(-alignment), base)
	return &frame{Mem{Base: base}, width}
}

func (f *frame) slot() Mem {
	slot := f.next
	f.next = slot.Offset(f.width)
	return slot
}

func (f *frame) vector() reg.VecVirtual {
	if f.width == 64 {
		return ZMM()
	}
	return YMM()
}

// whole returns a register at the width of f.
func (f *frame) whole(v reg.VecPhysical) reg.Register {
	if f.width == 64 {
		return v.AsZ()
	}
	return v.AsY()
}

func (f *frame) and(x, y Op) reg.VecVirtual {
	v := f.vector()
	if f.width == 64 {
		VPANDQ(x, y, v)
	} else {
		VPAND(x, y, v)
	}
	return v
}

func (f *frame) move(from, to Op) {
	if f.width == 64 {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (f *frame) load(from Op) reg.VecVirtual {
	v := f.vector()
	f.move(from, v)
	return v
}

// spill stores v in a new slot.
func (f *frame) spill(v Op) Mem {
	slot := f.slot()
	f.move(v, slot)
	return slot
}

// broadcast returns a vector with the named argument in every 64-bit lane.
func (f *frame) broadcast(name string) reg.VecVirtual {
	v := f.vector()
	VPBROADCASTQ(argumentSlot(name), v)
	return v
}

// constant returns a vector with value in every 64-bit lane.
func (f *frame) constant(value uint64) reg.VecVirtual {
	word, x, v := GP64(), XMM(), f.vector()
	MOVQ(U64(value), word)
	VMOVQ(word, x)
	VPBROADCASTQ(x, v)
	return v
}

func (f *frame) zero() reg.VecVirtual {
	v := f.vector()
	if f.width == 32 {
		VPXOR(v, v, v)
		return v
	}
	xor := must(x86.VPXORQ(v, v, v))
	xor.CancellingInputs = true // which avo knows only of VPXOR
	Instruction(xor)
	return v
}

// apply returns a new vector that holds the result of an instruction.
func (f *frame) apply(instruction func(...Op), operands ...Op) reg.VecVirtual {
	v := f.vector()
	instruction(append(operands, v)...)
	return v
}

// eachBlock emits a loop over the argument words in blocks of at most the
// argument block. The body gets the block's length, which it may overwrite, and
// the number of words that follow.
func eachBlock(body func(length, following reg.Register)) {
	left, length := argument("words"), GP64()
	Label("block")
	MOVQ(argumentSlot("block"), length)
	CMPQ(left, length)
	CMOVQCS(left, length)
	SUBQ(length, left)
	body(length, left)
	TESTQ(left, left)
	JNE(LabelRef("block"))
}

// countDown emits a loop that runs while counter, lowered by step, stays above 0.
func countDown(label string, counter reg.Register, step int, body func()) {
	Label(label)
	body()
	SUBQ(U8(step), counter)
	JHI(LabelRef(label))
}
