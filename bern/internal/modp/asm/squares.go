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
// and then looks up those of this word from the other. Cells always take 256-bit
// vectors, and sums the widest there are.
type squareWalker struct {
	*frame
	walker               *cellWalker
	p, inverse, one      Mem
	pairMasks            [wordDigits / 2]Mem
	this, next           Mem
	sums, table, weights Mem
}

// A band is the sums of one vector of lanes during one word.
type band struct {
	index                       int
	low, high, drift, driftHigh reg.VecVirtual
	found                       [2]reg.VecPhysical // avo thinks a write to a low half keeps the high one alive
}

// squareTiles emits the walk of a squareKernel, for vectors of so many bytes.
func squareTiles(name string, width int) {
	const bufferBytes, cellSlots = 32 * (wordDigits + 4), 8
	open(name, "func(y, cell, sums *uint64, table, weights *uint32, words, block, p, inverse, cells, limit uint64)",
		name+" is walkSquares for all 16 lanes. inverse is −4/p mod 2^32.")
	f := newFrame(6+(2*bufferBytes+32*cellSlots)/width, width)
	w := &squareWalker{
		frame: f, p: f.spill(f.broadcast("p")), inverse: f.spill(f.broadcast("inverse")), one: f.spill(f.constant(1)),
		this: Mem{Base: GP64()}, next: Mem{Base: GP64()},
		sums: pointer("sums"), table: pointer("table"), weights: pointer("weights"),
	}
	for i := range w.pairMasks {
		w.pairMasks[i] = f.spill(f.constant((1<<(2*digitBits) - 1) << (2 * digitBits * i)))
	}
	LEAQ(f.next, w.this.Base)
	LEAQ(f.next.Offset(bufferBytes), w.next.Base)
	w.walker = newCellWalker(&frame{f.next.Offset(2 * bufferBytes), 32})

	w.fillNext()
	eachBlock(func(length, _ reg.Register) {
		countDown("word", length, 1, func() {
			XCHGQ(w.this.Base, w.next.Base)
			w.fillNext()
			for first := range w.bands() / 2 {
				w.addWord(first)
			}
			ADDQ(U8(weightBytes*wordDigits), w.weights.Base)
		})
		w.lowerSums()
	})
	leave()
}

func (w *squareWalker) bands() int                 { return 128 / w.width }
func (w *squareWalker) sum(part, index int) Mem    { return w.sums.Offset(128*part + w.width*index) }
func (w *squareWalker) multiplyAdd(x, y, total Op) { VPADDQ(w.apply(VPMULUDQ, x, y), total, total) }

// wordsIn returns where a buffer has the lanes' words, after their cells.
func wordsIn(buffer Mem) Mem { return buffer.Offset(32 * wordDigits) }

// fillNext doubles the cells, since an address scales its index by 8 at most.
func (w *squareWalker) fillNext() {
	c, words := w.walker, wordsIn(w.next)
	halves := c.nextDigits(func(_, word Op) Op {
		VMOVDQA(c.apply(VPSRLD, U8(2), word), words)
		words = words.Offset(32)
		return c.narrowStep(w.p, w.one, word)
	})
	for i := range wordDigits {
		cell := c.nextCell(halves, i)
		VMOVDQA(c.apply(VPADDW, cell, cell), w.next.Offset(32*i))
	}
}

// addWord takes a word for two bands, which share the loads of the weights.
func (w *squareWalker) addWord(first int) {
	bands := [2]*band{
		{index: first, found: [2]reg.VecPhysical{reg.Y12, reg.Y13}},
		{index: first + w.bands()/2, found: [2]reg.VecPhysical{reg.Y14, reg.Y15}},
	}
	for _, b := range bands {
		b.low, b.high, b.drift = w.load(w.sum(sumLow, b.index)), w.load(w.sum(sumHigh, b.index)), w.load(w.sum(sumDrift, b.index))
	}
	for digit := range wordDigits {
		w.lookUp(bands, digit)
		w.weigh(bands, digit)
		if digit%2 == 0 {
			w.addDigits(bands, digit/2)
		}
	}
	for _, b := range bands {
		Comment("drift = (drift + 2^32·driftHigh)/2^30 mod p")
		multiple := w.apply(VPMULUDQ, w.p, w.apply(VPMULUDQ, w.inverse, b.drift))
		VPADDQ(w.apply(VPSRLQ, U8(2), multiple), b.drift, b.drift)
		VPSRLQ(U8(wordDigits*digitBits), b.drift, b.drift)
		VPADDQ(w.apply(VPSLLQ, U8(2), b.driftHigh), b.drift, b.drift)
		w.move(b.low, w.sum(sumLow, b.index))
		w.move(b.high, w.sum(sumHigh, b.index))
		w.move(b.drift, w.sum(sumDrift, b.index))
	}
}

// lookUp puts the entries of a band's even lanes in found[0], and the odd ones in found[1].
func (w *squareWalker) lookUp(bands [2]*band, digit int) {
	lanes := w.width / 8
	for place := range lanes {
		for _, b := range bands {
			cell := GP64()
			MOVWLZX(w.this.Offset(32*digit+cellOffset(lanes*b.index+place)), cell.As32())
			switch entry, found := w.table.Idx(cell, 8), b.found[place%2]; place / 2 {
			case 0:
				VMOVDQU(entry, found.AsX())
			case 1:
				VINSERTI128(U8(1), entry, found, found)
			default:
				VINSERTI32X4(U8(place/2), entry, found.AsZ(), found.AsZ())
			}
		}
	}
}

// weigh adds the entries that were found to the sums.
func (w *squareWalker) weigh(bands [2]*band, digit int) {
	weight := func(field int) Op { return w.apply(VPBROADCASTD, w.weights.Offset(weightBytes*digit+4*field)) }
	pick := func(b *band, field int) Op {
		return w.apply(VSHUFPS, U8(0x55*field), w.whole(b.found[1]), w.whole(b.found[0]))
	}
	factor := weight(weightDrift)
	for _, b := range bands {
		w.multiplyAdd(factor, pick(b, [2]int{entryExtra, entryDrift}[digit%2]), b.drift)
	}
	low := weight(weightLow)
	for _, b := range bands {
		w.multiplyAdd(low, pick(b, entryHigh), b.high)
	}
	high := weight(weightHigh)
	for _, b := range bands {
		lows := w.whole(b.found[0]) // in place, as registers are short
		VSHUFPS(U8(0x55*entryLow), w.whole(b.found[1]), lows, lows)
		w.multiplyAdd(low, lows, b.low)
		w.multiplyAdd(high, lows, b.high)
	}
}

// addDigits adds a pair of digits, times the low sum, to the drift.
func (w *squareWalker) addDigits(bands [2]*band, pair int) {
	mask := w.load(w.pairMasks[pair])
	for _, b := range bands {
		digits := w.and(wordsIn(w.this).Offset(w.width*b.index), mask)
		w.multiplyAdd(digits, b.low, b.drift)
		if top := w.apply(VPSRLQ, U8(32), b.low); pair == 0 {
			b.driftHigh = w.apply(VPMULUDQ, digits, top)
		} else {
			w.multiplyAdd(digits, top, b.driftHigh)
		}
	}
}

func (w *squareWalker) lowerSums() {
	c := w.walker
	limit := c.broadcast("limit")
	for _, part := range []int{sumLow, sumHigh} {
		for index := range 4 {
			slot := w.sum(part, 0).Offset(32 * index)
			sum := c.load(slot)
			excess := c.apply(VPCMPGTQ, limit, sum)
			VPAND(limit, excess, excess)
			VPSUBQ(excess, sum, sum)
			VMOVDQU(sum, slot)
		}
	}
}
