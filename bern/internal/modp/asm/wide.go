package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wide is the tileArithmetic for p < 2^43, in doubles. Each sum has two parts.
// The upper starts at 2^96 and takes a block's 96 products, each below 2^86, so it
// keeps its exponent and rounds them to multiples of 2^44. The lower collects what
// was rounded off, exactly and staying below 2^51.
type wide struct {
	*frame
	pLow, pHigh, twoTo52 Mem
	upper, lower         [4]reg.VecVirtual
}

const upperStart = 0x1p96

func newWide(f *frame) tileArithmetic {
	p := f.broadcast("p")
	w := &wide{
		frame:   f,
		pLow:    f.spill(f.apply(VPSRLQ, U8(34), f.apply(VPSLLQ, U8(34), p))),
		pHigh:   f.spill(f.apply(VPSRLQ, U8(30), p)),
		twoTo52: f.spill(f.constant(math.Float64bits(0x1p52))),
	}
	sums := pointer("sums")
	for i := range w.upper {
		w.upper[i], w.lower[i] = w.double(upperStart), w.toDouble(f.load(sums.Offset(32*i)))
	}
	return w
}

func (w *wide) double(x float64) reg.VecVirtual { return w.constant(math.Float64bits(x)) }

// toDouble converts integers below 2^52 in place.
func (w *wide) toDouble(x reg.VecVirtual) reg.VecVirtual {
	VPOR(w.twoTo52, x, x)
	VSUBPD(w.twoTo52, x, x)
	return x
}

func (w *wide) nextY(y, word Op) Op {
	VPSLLQ(U8(2), y, y)
	VPADDQ(w.apply(VPMULUDQ, w.pLow, word), y, y)
	VPSRLQ(U8(32), y, y)
	VPADDQ(w.apply(VPSRLQ, U8(2), w.apply(VPMULUDQ, w.pHigh, word)), y, y)
	return y
}

func (w *wide) lookUp(cells, table, weight Mem) {
	found := reg.Y15 // avo thinks a write to a low half keeps the high one alive
	factor := w.toDouble(w.apply(VPBROADCASTQ, weight))
	for i, upper := range w.upper {
		halves := [2]reg.Register{found.AsX(), XMM()}
		for place := range 4 {
			lane, cell := 4*i+place, GP64()
			MOVWLZX(cells.Offset(cellOffset(lane)), cell.As32())
			if target := halves[place/2]; place%2 == 0 {
				VMOVQ(table.Idx(cell, 8), target)
			} else {
				VMOVHPD(table.Idx(cell, 8), target, target)
			}
		}
		entry := YMM()
		VINSERTI128(U8(1), halves[1], found, entry)
		w.toDouble(entry)
		rest := w.load(upper)
		VFMADD231PD(factor, entry, upper)
		VSUBPD(upper, rest, rest)
		VFMADD231PD(factor, entry, rest)
		VADDPD(rest, w.lower[i], w.lower[i])
	}
}

// endBlock leaves each sum in its lower part, between −p and p.
func (w *wide) endBlock() {
	p, horner := w.toDouble(w.broadcast("p")), w.toDouble(w.broadcast("low"))
	start := w.double(upperStart)
	reduce := func(x reg.VecVirtual) reg.VecVirtual {
		quotient := YMM()
		VROUNDPD(U8(0), w.apply(VDIVPD, p, x), quotient)
		VFNMADD231PD(p, quotient, x)
		return x
	}
	for i, lower := range w.lower {
		VADDPD(reduce(w.apply(VSUBPD, start, w.upper[i])), lower, lower)
		VMOVAPD(start, w.upper[i])
		product := w.apply(VMULPD, horner, reduce(lower))
		VFMSUB213PD(product, horner, lower)
		VADDPD(reduce(product), lower, lower)
	}
}

// store adds 2^52 + p to each sum, which leaves a positive integer in its mantissa.
func (w *wide) store(sums Mem) {
	offset := w.broadcast("p")
	VPOR(w.twoTo52, offset, offset)
	for i, lower := range w.lower {
		VADDPD(offset, lower, lower)
		VPXOR(w.twoTo52, lower, lower)
		VMOVDQU(lower, sums.Offset(32*i))
	}
}
