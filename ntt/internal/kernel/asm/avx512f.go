package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// avx512f is the doubles of AVX2, eight at a time, for processors without IFMA and VBMI.
type avx512f struct{ *avx512 }

func (avx512f) name() string           { return "AVX512F" }
func (avx512f) overwritesAddend() bool { return false }

// cutter loads the last of eight coefficients by their ends, so that it reads nothing beyond them.
func (a avx512f) cutter(bytes int) func(src operand.Mem, lowExponent vector) (low, high vector) {
	slack := 16 - bytes
	patterns := append(slices.Repeat(cutPattern(bytes, 0), 3), cutPattern(bytes, slack)...)
	shuffle := load(a, byteData(numbered("wideCut", bytes), patterns))
	alternate := func(src operand.Mem) vector {
		v := a.vector()
		VBROADCASTF32X4(src, v)
		for i, at := range []int{2 * bytes, 4 * bytes, 6*bytes - slack} {
			VINSERTF32X4(operand.U8(i+1), src.Offset(at), v, v)
		}
		return apply(a, VPSHUFB, v, shuffle)
	}
	return func(src operand.Mem, lowExponent vector) (low, high vector) {
		even, odd := alternate(src), alternate(src.Offset(bytes))
		return apply(a, VORPD, apply(a, VUNPCKLPD, even, odd), lowExponent), apply(a, VUNPCKHPD, even, odd)
	}
}
