package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	digitBits  = 5
	wordDigits = 6
)

// A tileWalker holds the state of the 16 lanes of tilesAVX2. It computes the
// cells of a word while it looks up those of the word before, so that loads
// never wait for the stores that feed them.
type tileWalker struct {
	*frame
	y, p, inverse, one, cells, digitMask Mem
	cell                                 reg.VecVirtual // in 16-bit lanes
	pending                              [wordDigits]Mem
	sums                                 [4]reg.VecVirtual
}

func tilesAVX2() {
	open("tilesAVX2", "func(y, cell, sums *uint64, table, weights, lastWeights *uint32, words, block, p, inverse, cells, low, high uint64)",
		"tilesAVX2 is a tileKernel. inverse is −4/p mod 2^32, Horner's factor is low,",
		"and high is 2^32·low mod p.")
	w := newTileWalker()
	table, out := pointer("table"), pointer("sums")
	for i := range w.sums {
		w.sums[i] = w.load(out.Offset(32 * i))
	}
	w.nextWord(func(int) {})
	eachBlock(func(length, following reg.Register) {
		weights := pointer("weights")
		TESTQ(following, following)
		CMOVQEQ(argumentSlot("lastWeights"), weights.Base)
		countDown("word", length, 1, func() {
			w.nextWord(func(digit int) { w.lookUp(w.pending[digit], table, weights.Offset(4*digit)) })
			ADDQ(U8(4*wordDigits), weights.Base)
		})
		low, high := w.broadcast("low"), w.broadcast("high")
		for _, sum := range w.sums {
			VMOVDQA(w.fold(sum, low, high), sum)
		}
	})
	for i, sum := range w.sums {
		VMOVDQU(sum, out.Offset(32*i))
	}
	leave()
}

func newTileWalker() *tileWalker {
	f := newFrame(wordDigits+9, 32)
	w := &tileWalker{frame: f, y: f.next}
	y, cell := pointer("y"), pointer("cell")
	var starts [4]reg.VecVirtual
	for i := range starts {
		f.spill(f.load(y.Offset(32 * i)))
		starts[i] = f.load(cell.Offset(32 * i))
	}
	w.cell = w.interleave(f.lowHalves(starts[0], starts[1]), f.apply(VPSLLD, U8(16), f.lowHalves(starts[2], starts[3])))
	w.p, w.inverse, w.one = f.spill(f.broadcast("p")), f.spill(f.broadcast("inverse")), f.spill(f.constant(1))
	w.cells = f.spill(f.apply(VPBROADCASTW, f.broadcast("cells").AsX()))
	w.digitMask = f.spill(f.constant(0x001f001f_001f001f))
	for i := range w.pending {
		w.pending[i] = f.slot()
	}
	return w
}

// interleave takes the even 16-bit lanes from one vector and the odd ones from another.
func (w *tileWalker) interleave(even, odd Op) reg.VecVirtual {
	VPBLENDW(U8(0xaa), odd, even, even)
	return even.(reg.VecVirtual)
}

// nextWord fills w.pending, calling use just before it overwrites each digit's cells.
func (w *tileWalker) nextWord(use func(digit int)) {
	Comment("word = 4·(−y/p mod 2^30), and y = ⌊word·p/2^32⌋ + 1")
	var words [4]reg.VecVirtual
	inverse := w.load(w.inverse)
	for i := range words {
		words[i] = w.apply(VPMULUDQ, w.y.Offset(32*i), inverse)
		y := w.apply(VPSRLQ, U8(32), w.apply(VPMULUDQ, w.p, words[i]))
		VMOVDQA(w.apply(VPADDQ, w.one, y), w.y.Offset(32*i))
	}
	even, odd := w.lowHalves(words[0], words[1]), w.lowHalves(words[2], words[3])
	halves := [2]reg.VecVirtual{
		w.interleave(w.apply(VPSRLD, U8(2), even), w.apply(VPSLLD, U8(14), odd)),
		w.interleave(w.apply(VPSRLD, U8(17), even), w.apply(VPSRLD, U8(1), odd)),
	}
	cells, digitMask := w.load(w.cells), w.load(w.digitMask)
	for i := range wordDigits {
		use(i)
		Comment("cell = cells·digit + ⌊cell/32⌋")
		half, digit := halves[i/3], YMM()
		VPAND(digitMask, half, digit)
		if i%3 < 2 {
			VPSRLW(U8(digitBits), half, half)
		}
		VPSRLW(U8(digitBits), w.cell, w.cell)
		VPADDW(w.apply(VPMULLW, cells, digit), w.cell, w.cell)
		VMOVDQA(w.cell, w.pending[i])
	}
}

// lookUp adds weight·table[cell] to the sum of each lane. Single loads beat
// VPGATHERDD, and reading the cells in pairs leaves the load ports for them.
func (w *tileWalker) lookUp(cells, table, weight Mem) {
	// found[h] gets lanes 8h to 8h+3 in its even places, and the next four in
	// the odd ones. Their cells lie in the order of lowHalves.
	found := [2]reg.VecPhysical{reg.Y14, reg.Y15} // avo thinks a write to a low half keeps the high one alive
	upper := [2]reg.VecVirtual{XMM(), XMM()}
	for place, pair := range []int{0, 2, 1, 3, 4, 6, 5, 7} {
		first, second := GP64(), GP64()
		MOVL(cells.Offset(4*pair), second.As32())
		MOVWLZX(second.As16(), first.As32())
		SHRL(U8(16), second.As32())
		for h, cell := range []reg.Register{first, second} {
			target := [2]reg.Register{found[h].AsX(), upper[h]}[place/4]
			if place%4 == 0 {
				VMOVD(table.Idx(cell, 4), target)
			} else {
				VPINSRD(U8(place%4), table.Idx(cell, 4), target, target)
			}
		}
	}
	factor := w.apply(VPBROADCASTD, weight)
	for h, x := range found {
		VINSERTI128(U8(1), upper[h], x, x)
		VPADDQ(w.apply(VPMULUDQ, factor, x), w.sums[2*h], w.sums[2*h])
		VPADDQ(w.apply(VPMULUDQ, factor, w.apply(VPSRLQ, U8(32), x)), w.sums[2*h+1], w.sums[2*h+1])
	}
}
