package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

type avx2 struct{}

func (avx2) name() string           { return "AVX2" }
func (avx2) lanes() int             { return 4 }
func (avx2) vector() vector         { return YMM() }
func (avx2) overwritesAddend() bool { return false }

func (a avx2) transpose(rows []operand.Mem, put func(column int, v vector)) {
	const lowHalves, highHalves = 0x20, 0x31
	first, second := load(a, rows[0]), load(a, rows[1])
	for half, choice := range []operand.U8{lowHalves, highHalves} {
		even, odd := a.vector(), a.vector()
		VPERM2F128(choice, rows[2], first, even)
		VPERM2F128(choice, rows[3], second, odd)
		put(2*half, apply(a, VUNPCKLPD, even, odd))
		put(2*half+1, apply(a, VUNPCKHPD, even, odd))
	}
}

func (a avx2) cutWord(src operand.Mem, lowExponent vector) (low, high vector) {
	const topQuarters = 0x88
	low, high = a.vector(), load(a, src)
	VPBLENDW(operand.U8(topQuarters), lowExponent, high, low)
	VPSRLQ(operand.U8(48), high, high)
	return low, high
}

// cutter loads the last two of four coefficients by their ends, so that it reads
// nothing beyond them.
func (a avx2) cutter(bytes int) func(src operand.Mem, lowExponent vector) (low, high vector) {
	if bytes == 8 {
		return a.cutWord
	}
	slack := 16 - bytes
	shuffle := load(a, byteData(numbered("cut", bytes), append(cutPattern(bytes, 0), cutPattern(bytes, slack)...)))
	alternate := func(src operand.Mem) vector {
		v := a.vector()
		VBROADCASTF128(src, v)
		VINSERTF128(operand.U8(1), src.Offset(2*bytes-slack), v, v)
		return apply(a, VPSHUFB, v, shuffle)
	}
	return func(src operand.Mem, lowExponent vector) (low, high vector) {
		even, odd := alternate(src), alternate(src.Offset(bytes))
		return apply(a, VORPD, apply(a, VUNPCKLPD, even, odd), lowExponent), apply(a, VUNPCKHPD, even, odd)
	}
}
