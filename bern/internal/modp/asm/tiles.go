package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	digitBits  = 5
	wordDigits = 6
)

// tileArithmetic is the part of a tile kernel that depends on the size of p.
type tileArithmetic interface {
	// nextY returns (4y + word·p)/2^32, for a word in the low half of each lane.
	nextY(y, word Op) Op
	// lookUp adds weight·table[cell] to the sum of each lane.
	lookUp(cells, table, weight Mem)
	// endBlock multiplies the sums by Horner's factor.
	endBlock()
	store(sums Mem)
}

// cellPlaces says which pair of 16-bit cells has lanes i and i + 8.
var cellPlaces = [8]int{0, 1, 4, 5, 2, 3, 6, 7}

// A cellWalker steps 16 lanes from cell to cell.
type cellWalker struct {
	*frame
	y, inverse, cells, digitMask Mem
	cell                         reg.VecVirtual
}

// A tileWalker computes the cells of a word while it looks up those of the word
// before, so that loads never wait for the stores that feed them.
type tileWalker struct {
	*cellWalker
	tileArithmetic
	pending [wordDigits]Mem
}

// tilesAVX2 emits a tileKernel for tables of entries of so many bytes.
func tilesAVX2(name string, size int, newArithmetic func(*frame) tileArithmetic) {
	open(name, fmt.Sprintf("func(y, cell, sums *uint64, table, weights, lastWeights *uint%d, words, block, p, inverse, cells, low, high uint64)", 8*size),
		name+" walks rows of tiles. inverse is −4/p mod 2^32, Horner's factor",
		"is low, and high is 2^32·low mod p.")
	const slots = 24 // the arithmetic's included
	w := &tileWalker{cellWalker: newCellWalker(newFrame(slots, 32))}
	for i := range w.pending {
		w.pending[i] = w.slot()
	}
	w.tileArithmetic = newArithmetic(w.frame)
	table := pointer("table")
	w.nextWord(func(int) {})
	eachBlock(func(length, following reg.Register) {
		weights := pointer("weights")
		TESTQ(following, following)
		CMOVQEQ(argumentSlot("lastWeights"), weights.Base)
		countDown("word", length, 1, func() {
			w.nextWord(func(digit int) { w.lookUp(w.pending[digit], table, weights.Offset(size*digit)) })
			ADDQ(U8(size*wordDigits), weights.Base)
		})
		w.endBlock()
	})
	w.store(pointer("sums"))
	leave()
}

func newCellWalker(f *frame) *cellWalker {
	w := &cellWalker{frame: f, y: f.next}
	y, cell := pointer("y"), pointer("cell")
	var starts [4]reg.VecVirtual
	for i := range starts {
		f.spill(f.load(y.Offset(32 * i)))
		starts[i] = f.load(cell.Offset(32 * i))
	}
	w.cell = interleave(f.lowHalves(starts[0], starts[1]), f.apply(VPSLLD, U8(16), f.lowHalves(starts[2], starts[3])))
	w.inverse = f.spill(f.broadcast("inverse"))
	w.cells = f.spill(f.apply(VPBROADCASTW, f.broadcast("cells").AsX()))
	w.digitMask = f.spill(f.constant(0x001f001f_001f001f))
	return w
}

// interleave overwrites the odd 16-bit lanes of one vector with those of another.
func interleave(even, odd reg.VecVirtual) reg.VecVirtual {
	VPBLENDW(U8(0xaa), odd, even, even)
	return even
}

// nextWord fills w.pending, calling use just before it overwrites each digit's cells.
func (w *tileWalker) nextWord(use func(digit int)) {
	halves := w.nextDigits(w.nextY)
	for i := range wordDigits {
		use(i)
		VMOVDQA(w.nextCell(halves, i), w.pending[i])
	}
}

// nextDigits moves y on by a word, and returns the word's halves in 16-bit lanes.
func (w *cellWalker) nextDigits(nextY func(y, word Op) Op) [2]reg.VecVirtual {
	Comment("word = 4·(−y/p mod 2^30), and y = (4y + word·p)/2^32")
	var pairs [2]reg.VecVirtual
	for i := range pairs {
		var words [2]Op
		for j := range words {
			slot := w.y.Offset(64*i + 32*j)
			y := w.load(slot)
			words[j] = w.apply(VPMULUDQ, w.inverse, y)
			VMOVDQA(nextY(y, words[j]), slot)
		}
		pairs[i] = w.lowHalves(words[0], words[1])
	}
	return [2]reg.VecVirtual{
		interleave(w.apply(VPSRLD, U8(2), pairs[0]), w.apply(VPSLLD, U8(14), pairs[1])),
		interleave(w.apply(VPSRLD, U8(17), pairs[0]), w.apply(VPSRLD, U8(1), pairs[1])),
	}
}

// nextCell takes the i-th digit out of the halves of a word.
func (w *cellWalker) nextCell(halves [2]reg.VecVirtual, i int) reg.VecVirtual {
	Comment("cell = cells·digit + ⌊cell/32⌋")
	half, digit := halves[i/3], YMM()
	VPAND(w.digitMask, half, digit)
	if i%3 < 2 {
		VPSRLW(U8(digitBits), half, half)
	}
	VPSRLW(U8(digitBits), w.cell, w.cell)
	VPADDW(w.apply(VPMULLW, w.cells, digit), w.cell, w.cell)
	return w.cell
}

// cellOffset returns where a lane is in a vector of cells.
func cellOffset(lane int) int { return 4*cellPlaces[lane%8] + lane/8*2 }

func refineAVX2() {
	open("refineAVX2", "func(fine, coarse, face *uint32, length, period, p uint64)",
		"refineAVX2 sets fine[i] = coarse[i/2] + face[i mod period] mod p, for i below",
		"length. It reads and writes up to 7 entries past each end.")
	f := &frame{width: 32}
	fine, coarse, face := pointer("fine"), pointer("coarse"), pointer("face")
	period, left, p := argument("period"), argument("length"), YMM()
	VPSHUFD(U8(0), f.broadcast("p"), p)
	Label("period")
	i := GP64()
	XORQ(i, i)
	Label("eight")
	sum := YMM()
	VPSHUFD(U8(0b10_10_00_00), f.apply(VPMOVZXDQ, coarse.Idx(i, 2)), sum)
	VPADDD(face.Idx(i, 4), sum, sum)
	VMOVDQU(f.apply(VPMINUD, f.apply(VPSUBD, p, sum), sum), fine.Idx(i, 4))
	ADDQ(U8(8), i)
	CMPQ(i, period)
	JCS(LabelRef("eight"))
	LEAQ(coarse.Idx(period, 2), coarse.Base)
	LEAQ(fine.Idx(period, 4), fine.Base)
	SUBQ(period, left)
	JHI(LabelRef("period"))
	leave()
}
