package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// neon writes those 128-bit instructions of AVX2 that lower.go can translate.
type neon struct{}

func (neon) name() string           { return "NEON" }
func (neon) lanes() int             { return 2 }
func (neon) vector() vector         { return XMM() }
func (neon) overwritesAddend() bool { return true }

func (a neon) transpose(rows []operand.Mem, put func(column int, v vector)) {
	first, second := load(a, rows[0]), load(a, rows[1])
	put(0, apply(a, VUNPCKLPD, first, second))
	put(1, apply(a, VUNPCKHPD, first, second))
}

// cutter loads the second coefficient by its end, so that it reads nothing beyond it.
func (a neon) cutter(bytes int) func(src operand.Mem, lowExponent vector) (low, high vector) {
	slack := 16 - bytes
	patterns := byteData(numbered("cut", bytes), append(cutPattern(bytes, 0), cutPattern(bytes, slack)...))
	byStart, byEnd := load(a, patterns), load(a, patterns.Offset(16))
	return func(src operand.Mem, lowExponent vector) (low, high vector) {
		first := apply(a, VPSHUFB, load(a, src), byStart)
		second := apply(a, VPSHUFB, load(a, src.Offset(bytes-slack)), byEnd)
		return apply(a, VORPD, apply(a, VUNPCKLPD, first, second), lowExponent), apply(a, VUNPCKHPD, first, second)
	}
}
