package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A funnel joins neighbouring words: x[i] >> down | x[i+1] << up, with up + down = 64.
type funnel struct {
	up, down           reg.Register
	upLanes, downLanes reg.VecVirtual
}

func newFunnel(up, down reg.Register) funnel {
	f := funnel{up, down, YMM(), YMM()}
	VMOVQ(up, f.upLanes.AsX())
	VMOVQ(down, f.downLanes.AsX())
	VPBROADCASTQ(f.upLanes.AsX(), f.upLanes)
	VPBROADCASTQ(f.downLanes.AsX(), f.downLanes)
	return f
}

func (f funnel) four(from, to Mem) {
	low, high := YMM(), YMM()
	VMOVDQU(from, low)
	VMOVDQU(from.Offset(8), high)
	VPSRLVQ(f.downLanes, low, low)
	VPSLLVQ(f.upLanes, high, high)
	VPOR(low, high, low)
	VMOVDQU(low, to)
}

func (f funnel) one(from, to Mem) {
	low, high := GP64(), GP64()
	SHRXQ(f.down, from, low)
	SHLXQ(f.up, from.Offset(8), high)
	ORQ(high, low)
	MOVQ(low, to)
}

// join emits pairs joins, upwards or downwards as direction is 1 or -1. The
// first reads x[0] and x[direction], and writes z[0].
func (f funnel) join(z, x, pairs reg.Register, direction int) {
	loop := func(label string, words int, step func(from, to Mem)) {
		from, to := word(x, 0), word(z, 0)
		if direction < 0 {
			from, to = word(x, -words), word(z, 1-words)
		}
		SUBQ(U8(words), pairs)
		JS(LabelRef(label + "Done"))
		Label(label)
		step(from, to)
		advance(direction*words, x, z)
		SUBQ(U8(words), pairs)
		JNS(LabelRef(label))
		Label(label + "Done")
		ADDQ(U8(words), pairs)
	}
	loop("fours", 4, f.four)
	loop("ones", 1, f.one)
	VZEROUPPER()
}

// beginShift loads the operands of a shift by s, and 64 - s.
func beginShift(name, formula string) (z, x, pairs, s, rest reg.Register) {
	begin(name, "func(z, x []uint64, s uint) uint64", formula+", for 0 < s < 64 and at least one word")
	z, x, pairs, s, rest = base("z"), base("x"), length("x"), Load(Param("s"), GP64()), loaded(U32(64))
	SUBQ(s, rest)
	DECQ(pairs)
	return z, x, pairs, s, rest
}

func shiftLeft() {
	z, x, pairs, s, rest := beginShift("shlAVX2", "z = x << s")
	LEAQ(Mem{Base: x, Index: pairs, Scale: 8}, x)
	LEAQ(Mem{Base: z, Index: pairs, Scale: 8}, z)
	out, last := GP64(), GP64()
	SHRXQ(rest, word(x, 0), out)
	newFunnel(s, rest).join(z, x, pairs, -1)
	SHLXQ(s, word(x, 0), last)
	MOVQ(last, word(z, 0))
	returnWord(out)
}

func shiftRight() {
	z, x, pairs, s, rest := beginShift("shrAVX2", "z = x >> s")
	out, last := GP64(), GP64()
	SHLXQ(rest, word(x, 0), out)
	newFunnel(rest, s).join(z, x, pairs, 1)
	SHRXQ(s, word(x, 0), last)
	MOVQ(last, word(z, 0))
	returnWord(out)
}
