// Command asm generates the amd64 kernels of package limb.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("amd64,!purego")
	carryChain("add", "z = x + y + carry", ADCQ)
	carryChain("sub", "z = x - y - carry", SBBQ)
	sumDiff()
	mul1()
	accumulate("addMul1ADX", "z += x·w", func(Op) {})
	accumulate("subMul1ADX", "z -= x·w, as the complement of ^z + x·w", NOTQ)
	shiftLeft()
	shiftRight()
	lehmerStep("combineADX", "z1 = a·x + b·^y + b and z2 = c·^x + d·y + c", true)
	lehmerStep("combineAddADX", "z1 = a·x + b·y and z2 = c·x + d·y", false)
	fold()
	schoolbook()
	square()
	Generate()
}

// begin opens a kernel whose comment says that it sets formula.
func begin(name, signature, formula string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
	Doc(name + " sets " + formula + ".")
}

func base(slice string) reg.Register   { return Load(Param(slice).Base(), GP64()) }
func length(slice string) reg.Register { return Load(Param(slice).Len(), GP64()) }

// word addresses the word i places after the one that pointer points to.
func word(pointer reg.Register, i int) Mem { return Mem{Base: pointer, Disp: 8 * i} }

// advance moves pointers on by some words, and leaves the flags alone.
func advance(words int, pointers ...reg.Register) {
	for _, p := range pointers {
		LEAQ(word(p, words), p)
	}
}

// zero clears r, and with it the carry and overflow flags.
func zero(r reg.GP) { XORL(r.As32(), r.As32()) }

func loaded(from Op) reg.GPVirtual {
	r := GP64()
	MOVQ(from, r)
	return r
}

func returnWord(r reg.Register) {
	Store(r, ReturnIndex(0))
	RET()
}
