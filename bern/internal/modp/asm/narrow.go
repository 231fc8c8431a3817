package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// narrow is the tileArithmetic for p < 2^30, with 64-bit integer sums.
type narrow struct {
	*frame
	p, one Mem
	sums   [4]reg.VecVirtual
}

func newNarrow(f *frame) tileArithmetic {
	n := &narrow{frame: f, p: f.spill(f.broadcast("p")), one: f.spill(f.constant(1))}
	sums := pointer("sums")
	for i := range n.sums {
		n.sums[i] = f.load(sums.Offset(32 * i))
	}
	return n
}

func (n *narrow) nextY(_, word Op) Op { return n.narrowStep(n.p, n.one, word) }

// narrowStep is nextY for p < 2^30, where 4y only completes the low half of the product.
func (f *frame) narrowStep(p, one, word Op) Op {
	return f.apply(VPADDQ, one, f.apply(VPSRLQ, U8(32), f.apply(VPMULUDQ, p, word)))
}

// cellPair reads lanes i and i + 8 at once, which leaves the load ports to the table.
func cellPair(at Mem) [2]reg.Register {
	first, second := GP64(), GP64()
	MOVL(at, second.As32())
	MOVWLZX(second.As16(), first.As32())
	SHRL(U8(16), second.As32())
	return [2]reg.Register{first, second}
}

// lookUp makes single loads, which beat VPGATHERDD.
func (n *narrow) lookUp(cells, table, weight Mem) {
	// found[h] gets lanes 8h to 8h+3 in its even places, and the next four in the odd ones.
	found := [2]reg.VecPhysical{reg.Y14, reg.Y15} // avo thinks a write to a low half keeps the high one alive
	upper := [2]reg.VecVirtual{XMM(), XMM()}
	for place := range 8 {
		for h, cell := range cellPair(cells.Offset(cellOffset(place/2 + place%2*4))) {
			target := [2]reg.Register{found[h].AsX(), upper[h]}[place/4]
			if place%4 == 0 {
				VMOVD(table.Idx(cell, 4), target)
			} else {
				VPINSRD(U8(place%4), table.Idx(cell, 4), target, target)
			}
		}
	}
	factor := n.apply(VPBROADCASTD, weight)
	for h, x := range found {
		VINSERTI128(U8(1), upper[h], x, x)
		VPADDQ(n.apply(VPMULUDQ, factor, x), n.sums[2*h], n.sums[2*h])
		VPADDQ(n.apply(VPMULUDQ, factor, n.apply(VPSRLQ, U8(32), x)), n.sums[2*h+1], n.sums[2*h+1])
	}
}

func (n *narrow) endBlock() {
	low, high := n.broadcast("low"), n.broadcast("high")
	for _, sum := range n.sums {
		VMOVDQA(n.fold(sum, low, high), sum)
	}
}

func (n *narrow) store(sums Mem) {
	for i, sum := range n.sums {
		VMOVDQU(sum, sums.Offset(32*i))
	}
}
