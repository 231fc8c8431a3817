package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layouts of comb and combVector.
const (
	combFloats, combInts, combWeights, combBytes = 0, 128, 192, 200

	vectorFloats, vectorSums, vectorInts, vectorMask, vectorBytes = 0, 64, 128, 160, 192
)

// A combSum is the state of the kernel for combs.
type combSum struct {
	*frame
	vector, comb Mem
	masked       bool

	rounder Mem
	blocks  [3]Mem    // the masks of the stages of a transposition
	weights [8][2]Mem // by column and piece
	upper   [8]Mem    // the first eight rows, transposed
}

func sumCombsAVX2(name string, masked bool) {
	const roundDown = 1 << 13
	open(name, "func(vector, combs *byte, vectors, count int, weights *int16)",
		name+" is sumCombs, for one or more vectors of which all or none have a mask.")
	c := &combSum{frame: newFrame(29, 32), vector: pointer("vector"), masked: masked}
	c.rounder = c.spill(c.constant(0x4338 << 48))
	for i := range c.blocks {
		c.blocks[i] = c.spill(c.constant(lowerBlocks(4 >> i)))
	}
	weights := pointer("weights")
	for s := range c.weights {
		c.upper[s] = c.slot()
		for piece := range c.weights[s] {
			c.weights[s][piece] = c.spill(c.apply(VPBROADCASTQ, weights.Offset(16*s+8*piece)))
		}
	}
	control, mode := c.slot(), GP32()
	STMXCSR(control)
	MOVL(control, mode)
	ORL(U32(roundDown), mode)
	MOVL(mode, control.Offset(4))
	LDMXCSR(control.Offset(4))
	countDown("vector", argument("vectors"), 1, func() {
		c.comb = pointer("combs")
		countDown("comb", argument("count"), 1, func() {
			for s, x := range c.eightRows(0) {
				c.move(x, c.upper[s])
			}
			c.weigh(c.eightRows(8))
			ADDQ(U32(combBytes), c.comb.Base)
		})
		ADDQ(U32(vectorBytes), c.vector.Base)
	})
	LDMXCSR(control)
	leave()
}

// eightRows makes the words of eight rows, and transposes the bits of each byte across them.
func (c *combSum) eightRows(first int) (rows [8]reg.VecVirtual) {
	fractions := [2]reg.VecVirtual{c.load(c.vector.Offset(vectorFloats)), c.load(c.vector.Offset(vectorFloats + 32))}
	words, rounder := c.load(c.vector.Offset(vectorInts)), c.load(c.rounder)
	for i := range rows {
		var floors [2]reg.VecVirtual
		for half, fraction := range fractions {
			floors[half] = c.apply(VBROADCASTSD, c.comb.Offset(combFloats+8*(first+i)))
			VFMADD213PD(rounder, fraction, floors[half])
		}
		rows[i] = c.apply(VPMULLD, words, c.apply(VPBROADCASTD, c.comb.Offset(combInts+4*(first+i))))
		if VPADDD(c.lowHalves(floors[0], floors[1]), rows[i], rows[i]); c.masked {
			VPAND(c.vector.Offset(vectorMask), rows[i], rows[i])
		}
	}
	swapBlocksAVX2(c.frame, func(size int) Op { return c.load(c.blocks[2-size/2]) }, 1, &rows)
	return rows
}

// weigh joins the bytes to numbers, and adds them up with the weights of their columns and of the comb.
func (c *combSum) weigh(lower [8]reg.VecVirtual) {
	var sums [2][2]reg.VecVirtual // by half and piece
	for s, x := range lower {
		upper := c.load(c.upper[s])
		for half, numbers := range [2]reg.VecVirtual{c.apply(VPUNPCKLBW, x, upper), c.apply(VPUNPCKHBW, x, upper)} {
			for piece, weight := range c.weights[s] {
				sums[half][piece] = c.accumulate(VPADDD, sums[half][piece], c.apply(VPMADDWD, weight, numbers))
			}
		}
	}
	weights := [2]reg.VecVirtual{c.apply(VPBROADCASTD, c.comb.Offset(combWeights)), c.apply(VPBROADCASTD, c.comb.Offset(combWeights+4))}
	for half := range sums {
		var total Op = c.vector.Offset(vectorSums + 32*half)
		for piece, sum := range sums[half] {
			VPADDD(c.apply(VPSRLQ, U8(32), sum), sum, sum)
			total = c.apply(VPADDQ, total, c.apply(VPMULDQ, weights[piece], sum))
		}
		c.move(total, c.vector.Offset(vectorSums+32*half))
	}
}
