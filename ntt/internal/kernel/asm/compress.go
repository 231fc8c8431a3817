package main

// Residues wait for their turn in 50 bits each. The lanes are packed apart from
// each other, so 32 vectors become 25 by shifts alone.

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const residueBits, vectorsIn, vectorsOut = 50, 32, 25

func (g generator) shifted(shift func(...operand.Op), x source, n int) vector {
	z := g.vector()
	shift(operand.U8(n), load(g, x), z)
	return z
}

func (g generator) compressRoutine() {
	g.begin("compress", "z, x []uint64")
	z, x := start("z"), start("x")
	repeat("group", x, end("x", x), func() {
		var pending vector
		for n := range vectorsIn {
			bits, word, at := g.toBits(g.at(x, n)), n*residueBits/64, n*residueBits%64
			if at == 0 {
				pending = bits
			} else {
				pending = apply(g, VPADDQ, pending, g.shifted(VPSLLQ, bits, at))
			}
			if at+residueBits >= 64 {
				store(pending, g.at(z, word))
			}
			if at+residueBits > 64 {
				pending = g.shifted(VPSRLQ, bits, 64-at)
			}
		}
		advance(x, vectorsIn*g.vectorBytes())
		advance(z, vectorsOut*g.vectorBytes())
	})
	finish()
}

func (g generator) expandRoutine() {
	g.begin("expand", "z, x []uint64")
	z, x := start("z"), start("x")
	repeat("group", z, end("z", z), func() {
		for n := range vectorsIn {
			word, at := n*residueBits/64, n*residueBits%64
			bits := g.shifted(VPSRLQ, g.at(x, word), at)
			if at+residueBits > 64 {
				bits = apply(g, VPADDQ, bits, g.shifted(VPSLLQ, g.at(x, word+1), 64-at))
			}
			store(g.fromBits(bits), g.at(z, n))
		}
		advance(x, vectorsOut*g.vectorBytes())
		advance(z, vectorsIn*g.vectorBytes())
	})
	finish()
}
