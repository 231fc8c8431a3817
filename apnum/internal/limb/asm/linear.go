package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sweep covers n words with steps of 1, 2 and 4 words as the low bits of n ask,
// and then a loop of 8. The tests between steps destroy the flags, so each step
// keeps its carries in registers.
func sweep(n reg.Register, pointers []reg.Register, step func(words int)) {
	for _, words := range []int{1, 2, 4} {
		skip := fmt.Sprint("after", words)
		TESTQ(U32(words), n)
		JZ(LabelRef(skip))
		step(words)
		advance(words, pointers...)
		Label(skip)
	}
	SHRQ(U8(3), n)
	JZ(LabelRef("done"))
	Label("eights")
	step(8)
	advance(8, pointers...)
	DECQ(n)
	JNZ(LabelRef("eights"))
	Label("done")
}

// withBothCarries moves two bits into the carry and overflow flags for body, and back.
func withBothCarries(carry, overflow reg.GPVirtual, body func()) {
	ones := GP64()
	zero(ones)
	NOTQ(ones)
	ADCXQ(ones, carry)
	ADOXQ(ones, overflow)
	body()
	MOVL(U32(0), carry.As32())
	MOVL(U32(0), overflow.As32())
	SETCS(carry.As8())
	SETOS(overflow.As8())
}

// carryChain keeps the carry in its flag throughout, which DEC and LEA allow.
func carryChain(name, formula string, withCarry func(from, to Op)) {
	begin(name, "func(z, x, y []uint64, carry uint64) uint64", formula)
	z, x, y, fours := base("z"), base("x"), base("y"), length("x")
	carry, ones := Load(Param("carry"), GP64()), loaded(fours)
	SHRQ(U8(2), fours)
	ANDQ(U8(3), ones)
	NEGQ(carry)
	loop := func(label string, count reg.Register, words int) {
		DECQ(count)
		JS(LabelRef(label + "Done"))
		Label(label)
		for i := range words {
			t := loaded(word(x, i))
			withCarry(word(y, i), t)
			MOVQ(t, word(z, i))
		}
		advance(words, x, y, z)
		DECQ(count)
		JNS(LabelRef(label))
		Label(label + "Done")
	}
	loop("ones", ones, 1)
	loop("fours", fours, 4)
	SBBQ(carry, carry)
	NEGQ(carry)
	returnWord(carry)
}

// sumDiff runs the sum on the carry flag, and x + ^y + 1 on the overflow flag.
func sumDiff() {
	begin("sumDiffADX", "func(sum, diff, x, y []uint64) (carry, borrow uint64)", "sum = x + y and diff = x - y")
	sum, diff, x, y, n := base("sum"), base("diff"), base("x"), base("y"), length("x")
	carry, noBorrow := GP64(), GP64()
	zero(carry)
	MOVQ(U32(1), noBorrow)
	sweep(n, []reg.Register{sum, diff, x, y}, func(words int) {
		withBothCarries(carry, noBorrow, func() {
			for i := range words {
				s, d := loaded(word(x, i)), loaded(word(y, i))
				subtrahend := loaded(d)
				NOTQ(d)
				ADOXQ(s, d)
				ADCXQ(subtrahend, s)
				MOVQ(s, word(sum, i))
				MOVQ(d, word(diff, i))
			}
		})
	})
	XORQ(U8(1), noBorrow)
	Store(carry, ReturnIndex(0))
	Store(noBorrow, ReturnIndex(1))
	RET()
}

func mul1() {
	begin("mul1ADX", "func(z, x []uint64, w, carry uint64) uint64", "z = x·w + carry")
	z, x, n, carry := base("z"), base("x"), length("x"), Load(Param("carry"), GP64())
	Load(Param("w"), reg.RDX)
	sweep(n, []reg.Register{z, x}, func(words int) {
		above, add := carry, ADDQ
		for i := range words {
			lo, hi := GP64(), GP64()
			MULXQ(word(x, i), lo, hi)
			add(above, lo)
			MOVQ(lo, word(z, i))
			above, add = hi, ADCQ
		}
		ADCQ(U8(0), above)
		MOVQ(above, carry)
	})
	returnWord(carry)
}

// accumulate adds x·w to z, passing each word of z through mask on its way in and out.
func accumulate(name, formula string, mask func(Op)) {
	begin(name, "func(z, x []uint64, w uint64) uint64", formula)
	z, x, n, carry, nothing := base("z"), base("x"), length("x"), GP64(), GP64()
	Load(Param("w"), reg.RDX)
	zero(carry)
	sweep(n, []reg.Register{z, x}, func(words int) {
		zero(nothing)
		above := carry
		for i := range words {
			lo, hi, sum := GP64(), GP64(), loaded(word(z, i))
			mask(sum)
			MULXQ(word(x, i), lo, hi)
			ADOXQ(lo, sum)
			ADCXQ(above, sum)
			mask(sum)
			MOVQ(sum, word(z, i))
			above = hi
		}
		ADOXQ(nothing, above)
		ADCXQ(nothing, above)
		MOVQ(above, carry)
	})
	returnWord(carry)
}

// lehmerStep applies a 2×2 matrix to (x, y). Subtraction is addition of the
// complement: -b·y = b·^y + b modulo a power of two.
func lehmerStep(name, formula string, subtract bool) {
	begin(name, "func(z1, z2, x, y []uint64, a, b, c, d uint64) (hi1, hi2 uint64)", formula)
	z1, z2, x, y, i := base("z1"), base("z2"), base("x"), base("y"), length("x")
	carry1, carry2 := GP64(), GP64()
	zero(carry1)
	zero(carry2)
	if subtract {
		Load(Param("b"), carry1)
		Load(Param("c"), carry2)
	}
	at := func(pointer reg.Register) Mem { return Mem{Base: pointer, Index: i, Scale: 8} }
	for _, pointer := range []reg.Register{z1, z2, x, y} {
		LEAQ(at(pointer), pointer)
	}
	// products multiplies a word by one entry as it is, and by another after any complement.
	products := func(source reg.Register, plain, negated string) (p, q [2]reg.Register) {
		p, q = [2]reg.Register{GP64(), GP64()}, [2]reg.Register{GP64(), GP64()}
		MOVQ(at(source), reg.RDX)
		MULXQ(argument(plain), p[0], p[1])
		if subtract {
			NOTQ(reg.RDX)
		}
		MULXQ(argument(negated), q[0], q[1])
		return p, q
	}
	NEGQ(i)
	JZ(LabelRef("done"))
	Label("loop")
	ax, cx := products(x, "a", "c")
	addWide(ax, carry1, U8(0))
	addWide(cx, carry2, U8(0))
	dy, by := products(y, "d", "b")
	addWide(ax, by[0], by[1])
	addWide(cx, dy[0], dy[1])
	MOVQ(ax[0], at(z1))
	MOVQ(cx[0], at(z2))
	MOVQ(ax[1], carry1)
	MOVQ(cx[1], carry2)
	INCQ(i)
	JNZ(LabelRef("loop"))
	Label("done")
	Store(carry1, ReturnIndex(0))
	Store(carry2, ReturnIndex(1))
	RET()
}

func addWide(sum [2]reg.Register, lo, hi Op) {
	ADDQ(lo, sum[0])
	ADCQ(hi, sum[1])
}

// argument addresses a word-sized parameter where the caller left it.
func argument(name string) Mem {
	resolved, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

// foldWords must equal the constant of that name in package limb.
const foldWords = 16

func fold() {
	begin("foldADX", fmt.Sprintf("func(sum *[3]uint64, x []uint64, powers *[%d]uint64)", foldWords+3),
		"sum to a number congruent to the one whose words are x and then sum")
	state, powers := Load(Param("sum"), GP64()), Load(Param("powers"), GP64())
	x, n := base("x"), length("x")
	old := []reg.Register{loaded(word(state, 0)), loaded(word(state, 1)), loaded(word(state, 2))}
	LEAQ(Mem{Base: x, Index: n, Scale: 8}, x)
	Label("block")
	advance(-foldWords, x)
	sum := []reg.GPVirtual{loaded(word(x, 0)), GP64(), GP64()}
	zero(sum[1])
	zero(sum[2])
	for i := 1; i < foldWords+3; i++ {
		lo, hi, factor := GP64(), GP64(), Op(word(x, i))
		if i >= foldWords {
			factor = old[i-foldWords]
		}
		MOVQ(factor, reg.RDX)
		MULXQ(word(powers, i), lo, hi)
		ADDQ(lo, sum[0])
		ADCQ(hi, sum[1])
		ADCQ(U8(0), sum[2])
	}
	for i := range old {
		MOVQ(sum[i], old[i])
	}
	SUBQ(U8(foldWords), n)
	JNZ(LabelRef("block"))
	for i := range old {
		MOVQ(old[i], word(state, i))
	}
	RET()
}
