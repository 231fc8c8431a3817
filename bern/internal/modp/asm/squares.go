package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of a squareEntry and of a squareWeight, and the parts of a lane's sum.
const (
	entryLow, entryHigh, entryDrift, entryExtra = 0, 1, 2, 3
	weightLow, weightHigh, weightDrift          = 0, 1, 2
	sumLow, sumHigh, sumDrift                   = 0, 1, 2

	weightBytes = 12
)

// A squareWalker computes the cells and digits of the next word into one buffer,
// and then looks up those of this word from the other.
type squareWalker struct {
	*cellWalker
	p, one               Mem
	pairMasks            [wordDigits / 2]Mem
	this, next           Mem
	sums, table, weights Mem
}

// A quad is the sums of four lanes during one word.
type quad struct {
	index                       int
	low, high, drift, driftHigh reg.VecVirtual
	found                       [2]reg.VecPhysical // avo thinks a write to a low half keeps the high one alive
}

func squareTilesAVX2() {
	const bufferSlots = wordDigits + 4
	open("squareTilesAVX2", "func(y, cell, sums *uint64, table, weights *uint32, words, block, p, inverse, cells, limit uint64)",
		"squareTilesAVX2 is walkSquares for all 16 lanes. inverse is −4/p mod 2^32.")
	f := newFrame(12+2*bufferSlots, 32)
	w := &squareWalker{
		cellWalker: newCellWalker(f), p: f.spill(f.broadcast("p")), one: f.spill(f.constant(1)),
		this: Mem{Base: GP64()}, next: Mem{Base: GP64()},
		sums: pointer("sums"), table: pointer("table"), weights: pointer("weights"),
	}
	for i := range w.pairMasks {
		w.pairMasks[i] = f.spill(f.constant((1<<(2*digitBits) - 1) << (2 * digitBits * i)))
	}
	LEAQ(f.next, w.this.Base)
	LEAQ(f.next.Offset(32*bufferSlots), w.next.Base)

	w.fillNext()
	eachBlock(func(length, _ reg.Register) {
		countDown("word", length, 1, func() {
			XCHGQ(w.this.Base, w.next.Base)
			w.fillNext()
			w.addWord(0)
			w.addWord(1)
			ADDQ(U8(weightBytes*wordDigits), w.weights.Base)
		})
		w.lowerSums()
	})
	leave()
}

func (w *squareWalker) sum(part, index int) Mem    { return w.sums.Offset(128*part + 32*index) }
func (*squareWalker) word(in Mem, index int) Mem   { return in.Offset(32 * (wordDigits + index)) }
func (w *squareWalker) multiplyAdd(x, y, total Op) { VPADDQ(w.apply(VPMULUDQ, x, y), total, total) }

// fillNext doubles the cells, since an address scales its index by 8 at most.
func (w *squareWalker) fillNext() {
	index := 0
	halves := w.nextDigits(func(_, word Op) Op {
		VMOVDQA(w.apply(VPSRLD, U8(2), word), w.word(w.next, index))
		index++
		return w.narrowStep(w.p, w.one, word)
	})
	for i := range wordDigits {
		cell := w.nextCell(halves, i)
		VMOVDQA(w.apply(VPADDW, cell, cell), w.next.Offset(32*i))
	}
}

// addWord takes a word for two quads, which share the loads of the weights.
func (w *squareWalker) addWord(first int) {
	quads := [2]*quad{
		{index: first, found: [2]reg.VecPhysical{reg.Y12, reg.Y13}},
		{index: first + 2, found: [2]reg.VecPhysical{reg.Y14, reg.Y15}},
	}
	for _, q := range quads {
		q.low, q.high, q.drift = w.load(w.sum(sumLow, q.index)), w.load(w.sum(sumHigh, q.index)), w.load(w.sum(sumDrift, q.index))
	}
	for digit := range wordDigits {
		w.lookUp(quads, digit)
		w.weigh(quads, digit)
		if digit%2 == 0 {
			w.addDigits(quads, digit/2)
		}
	}
	for _, q := range quads {
		Comment("drift = (drift + 2^32·driftHigh)/2^30 mod p")
		multiple := w.apply(VPMULUDQ, w.p, w.apply(VPMULUDQ, w.inverse, q.drift))
		VPADDQ(w.apply(VPSRLQ, U8(2), multiple), q.drift, q.drift)
		VPSRLQ(U8(wordDigits*digitBits), q.drift, q.drift)
		VPADDQ(w.apply(VPSLLQ, U8(2), q.driftHigh), q.drift, q.drift)
		VMOVDQU(q.low, w.sum(sumLow, q.index))
		VMOVDQU(q.high, w.sum(sumHigh, q.index))
		VMOVDQU(q.drift, w.sum(sumDrift, q.index))
	}
}

// lookUp puts the entries of a quad's even lanes in found[0], and the odd ones in found[1].
func (w *squareWalker) lookUp(quads [2]*quad, digit int) {
	for place := range 4 {
		for _, q := range quads {
			cell := GP64()
			MOVWLZX(w.this.Offset(32*digit+cellOffset(4*q.index+place)), cell.As32())
			if entry, found := w.table.Idx(cell, 8), q.found[place%2]; place < 2 {
				VMOVDQU(entry, found.AsX())
			} else {
				VINSERTI128(U8(1), entry, found, found)
			}
		}
	}
}

// weigh adds the entries that were found to the sums.
func (w *squareWalker) weigh(quads [2]*quad, digit int) {
	weight := func(field int) Op { return w.apply(VPBROADCASTD, w.weights.Offset(weightBytes*digit+4*field)) }
	pick := func(q *quad, field int) Op { return w.apply(VSHUFPS, U8(0x55*field), q.found[1], q.found[0]) }
	factor := weight(weightDrift)
	for _, q := range quads {
		w.multiplyAdd(factor, pick(q, [2]int{entryExtra, entryDrift}[digit%2]), q.drift)
	}
	low := weight(weightLow)
	for _, q := range quads {
		w.multiplyAdd(low, pick(q, entryHigh), q.high)
	}
	high := weight(weightHigh)
	for _, q := range quads {
		VSHUFPS(U8(0x55*entryLow), q.found[1], q.found[0], q.found[0]) // in place, as registers are short
		w.multiplyAdd(low, q.found[0], q.low)
		w.multiplyAdd(high, q.found[0], q.high)
	}
}

// addDigits adds a pair of digits, times the low sum, to the drift.
func (w *squareWalker) addDigits(quads [2]*quad, pair int) {
	mask := w.load(w.pairMasks[pair])
	for _, q := range quads {
		digits := YMM()
		VPAND(w.word(w.this, q.index), mask, digits)
		w.multiplyAdd(digits, q.low, q.drift)
		if top := w.apply(VPSRLQ, U8(32), q.low); pair == 0 {
			q.driftHigh = w.apply(VPMULUDQ, digits, top)
		} else {
			w.multiplyAdd(digits, top, q.driftHigh)
		}
	}
}

func (w *squareWalker) lowerSums() {
	limit := w.broadcast("limit")
	for _, part := range []int{sumLow, sumHigh} {
		for index := range 4 {
			sum := w.load(w.sum(part, index))
			excess := w.apply(VPCMPGTQ, limit, sum)
			VPAND(limit, excess, excess)
			VPSUBQ(excess, sum, sum)
			VMOVDQU(sum, w.sum(part, index))
		}
	}
}
