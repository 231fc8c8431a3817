package main

// A product is cut into strips of up to eight words of one factor. A window of
// registers slides along the other factor: each row adds one word times the
// strip to it, on two carry chains, and retires its lowest word. So a word of
// the result is loaded and stored once for every eight word products.
//
// With β = 2^64 and a strip of w words, a row cannot overflow:
// (β^w - 1) + (β^w - 1)(β - 1) + (β - 1) < β^(w+1).

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const fullWidth = 8

// The loop needs every register but the stack's two, so they are assigned by hand.
var (
	window = [fullWidth]reg.GPPhysical{reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14, reg.R15}

	lowHalf, retiring = reg.RAX, reg.RBX
	strip, multiplier = reg.RCX, reg.RSI
	output            = reg.RDI
)

// row adds the next multiplier word times the strip to the window, and
// advances. If accumulate is set it adds the word already in the output too.
func row(width int, accumulate bool) {
	MOVQ(word(multiplier, 0), reg.RDX)
	MOVQ(window[0], retiring)
	zero(lowHalf)
	if accumulate {
		ADOXQ(word(output, 0), retiring)
	}
	below := retiring
	for i, r := range window[:width] {
		MULXQ(word(strip, i), lowHalf, r)
		ADCXQ(lowHalf, below)
		if i+1 < width {
			ADOXQ(window[i+1], r)
		}
		below = r
	}
	MOVQ(retiring, word(output, 0))
	MOVL(U32(0), lowHalf.As32())
	ADOXQ(lowHalf, below)
	ADCXQ(lowHalf, below)
	advance(1, multiplier, output)
}

// A product holds, on the stack, what the rows have no register for.
type product struct {
	multiplierEnd, stripsEnd Mem
	origin                   Mem // where the current strip's output begins

	// start points multiplier and output at a strip's first row of full width.
	start func(width int, accumulate bool)
	// stride is how many words the origin moves for each word of a strip.
	stride int
}

func newProduct(strips, multipliers string, stride int) *product {
	p := &product{multiplierEnd: AllocLocal(8), stripsEnd: AllocLocal(8), origin: AllocLocal(8), stride: stride}
	storeEnd(multipliers, p.multiplierEnd)
	storeEnd(strips, p.stripsEnd)
	Load(Param(strips).Base(), strip)
	MOVQ(Load(Param("z").Base(), output), p.origin)
	return p
}

func storeEnd(slice string, to Mem) {
	Load(Param(slice).Base(), reg.RDX)
	Load(Param(slice).Len(), reg.RAX)
	LEAQ(Mem{Base: reg.RDX, Index: reg.RAX, Scale: 8}, reg.RDX)
	MOVQ(reg.RDX, to)
}

// strips emits a first strip of 1 to 8 words, which overwrites the output, and
// a loop of full ones, which add to it. RAX holds the number of words to cover.
func (p *product) strips() {
	DECQ(reg.RAX)
	ANDQ(U8(fullWidth-1), reg.RAX)
	p.firstStrip(1, fullWidth)
	Label("next")
	CMPQ(strip, p.stripsEnd)
	JEQ(LabelRef("stripsDone"))
	p.strip("full", fullWidth, true)
	Label("stripsDone")
}

// firstStrip finds the width RAX + 1 between least and most by bisection.
func (p *product) firstStrip(least, most int) {
	if least == most {
		p.strip(fmt.Sprint("first", least), least, false)
		return
	}
	middle := (least + most) / 2
	wider := fmt.Sprint("widerThan", middle)
	CMPQ(reg.RAX, U8(middle))
	JAE(LabelRef(wider))
	p.firstStrip(least, middle)
	Label(wider)
	p.firstStrip(middle+1, most)
}

func (p *product) strip(label string, width int, accumulate bool) {
	Commentf("A strip of width %d.", width)
	for _, r := range window[:width] {
		zero(r)
	}
	MOVQ(p.origin, output)
	p.start(width, accumulate)
	CMPQ(multiplier, p.multiplierEnd)
	JEQ(LabelRef(label + "Flush"))
	Label(label)
	row(width, accumulate)
	CMPQ(multiplier, p.multiplierEnd)
	JNE(LabelRef(label))
	Label(label + "Flush")
	for i, r := range window[:width] {
		MOVQ(r, word(output, i))
	}
	advance(width, strip)
	ADDQ(U32(8*width*p.stride), p.origin)
	JMP(LabelRef("next"))
}

func schoolbook() {
	begin("schoolbookADX", "func(z, x, y []uint64)", "z = x·y, for factors of at least one word")
	p := newProduct("y", "x", 1)
	p.start = func(int, bool) { Load(Param("x").Base(), multiplier) }
	p.strips()
	RET()
}

// square forms each x[i]·x[j] with i < j once. A strip's rows begin inside the
// strip itself, where they widen one word at a time.
func square() {
	begin("squareADX", "func(z, x []uint64)", "z = x², for at least one word")
	p := newProduct("x", "x", 2)
	MOVQ(U32(0), word(output, 0))
	p.start = func(width int, accumulate bool) {
		LEAQ(word(strip, 1), multiplier)
		advance(1, output)
		for narrow := 1; narrow < width; narrow++ {
			row(narrow, accumulate)
		}
	}
	p.strips()
	doubleAndAddDiagonal()
	RET()
}

func doubleAndAddDiagonal() {
	Comment("z = 2z + the squares of the words.")
	z, x := base("z"), base("x")
	topBit, carry := GP64(), GP64()
	zero(topBit)
	zero(carry)
	// Naming z twice advances it two words for each of x.
	sweep(length("x"), []reg.Register{x, z, z}, func(words int) {
		withBothCarries(topBit, carry, func() {
			for i := range words {
				halves := []reg.GPVirtual{GP64(), GP64()}
				MOVQ(word(x, i), reg.RDX)
				MULXQ(reg.RDX, halves[0], halves[1])
				for j, half := range halves {
					t := loaded(word(z, 2*i+j))
					ADCXQ(t, t)
					ADOXQ(half, t)
					MOVQ(t, word(z, 2*i+j))
				}
			}
		})
	})
}
