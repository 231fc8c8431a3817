// Command asm generates the vector routines of package kernel, or with -fourier those of package fft.
//
// The loops in steps.go, leaf.go and format.go are written once, over the
// arithmetic of doubles.go or avx512.go. Then schedule.go interleaves their chains.
// With -neon, lower.go at last turns each instruction into those of arm64.
package main

import (
	"flag"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vector = reg.VecVirtual
	source = operand.Op // a vector in a register or in memory
)

// constant is a factor in registers. Only Shoup's method has a quotient.
type constant struct{ value, quotient vector }

type instructionSet interface {
	name() string
	lanes() int
	vector() vector
	// transpose hands each column of a square of lanes() rows to put.
	transpose(rows []operand.Mem, put func(column int, v vector))
}

// arithmetic emits modular arithmetic on vectors of residues. No method changes
// its arguments.
type arithmetic interface {
	instructionSet

	// setModulus loads the constants of the Modulus at m.
	setModulus(m operand.Mem)
	constant(value vector) constant
	// scale and negate take constants to constants.
	scale(x source, c constant) vector
	negate(x vector) vector

	mul(x source, c constant) vector
	add(x vector, y source) vector
	sub(x vector, y source) vector
	// sumAndDifference takes narrow residues to wide ones.
	sumAndDifference(x vector, y source) (vector, vector)
	forward2(x, y source, w constant) (vector, vector)
	inverse2(x, y source, w constant) (vector, vector)
	forward4(x [4]operand.Mem, w twiddles) [4]vector
	inverse4(x [4]operand.Mem, w twiddles) [4]vector

	// tighten makes a wide residue fit for dot.
	tighten(x source) vector
	// dot returns Σ x[j]·y[j], divided by the Montgomery radix.
	dot(x []vector, y []operand.Mem) vector
	// digitMaker takes a result of dot to the integer that is offset above it.
	digitMaker(offset vector, top bool) func(v source) vector

	// toBits takes a wide residue to an integer below 2^50. fromBits takes the low 50
	// bits of its argument back to a narrow residue.
	toBits(x source) vector
	fromBits(x vector) vector

	// packer loads what it takes to reduce a vector of coefficients.
	packer(bytes int) func(src operand.Mem) vector
}

// twiddles holds √−1 and then the first three powers of a node's twiddle.
type twiddles [4]constant

func main() {
	arm, complexes := flag.Bool("neon", false, "generate for arm64"), flag.Bool("fourier", false, "generate for package fft")
	flag.Parse()
	Package(layoutFile)
	pass.Compile = pass.Concat(pass.FunctionPass(schedule), pass.Compile, pass.FunctionPass(checkRegisters))
	if *arm {
		ConstraintExpr("arm64,!purego")
		pass.Compile = pass.Concat(pass.Compile, pass.FunctionPass(lower))
	} else {
		ConstraintExpr("amd64,!purego")
	}
	switch {
	case *complexes && *arm:
		generateFourier(neon{}, 4, 5, 6, 7, 9)
	case *complexes:
		generateFourier(avx2{}, 4, 5, 6, 7, 9)
		generateFourier(avx512f{}, 4, 6, 10, 14)
		generateDigits(4)
		generateDigits(8)
	case *arm:
		generate(newDoubles(neon{}), 4, 5, 6, 7, 9)
		generateCarries()
	default:
		generate(newDoubles(avx2{}), 4, 5, 6, 7, 9)
		generate(newAVX512(), 4, 6, 10, 14)
		generate(newDoubles(avx512f{}), 4, 6, 10, 14)
		generateCarries()
	}
	Generate()
}

func generateCarries() {
	carryRoutine(3, 8)
	carryRoutine(4, 10)
	carryRoutine(4, 11)
}

func generate(a arithmetic, leafSizes ...int) {
	g := generator{a, vectors{a}}
	g.scaleRoutine()
	g.sumRoutine("add", a.add)
	g.sumRoutine("sub", a.sub)
	g.radix2Routine("forward2", a.forward2)
	g.radix2Routine("inverse2", a.inverse2)
	g.spreadRoutine()
	g.radix4Routine("forward4", a.forward4)
	g.radix4Routine("inverse4", a.inverse4)
	g.stripRoutine("forwardStrip", a.forward4)
	g.stripRoutine("inverseStrip", a.inverse4)
	for _, size := range leafSizes {
		g.forwardLeafRoutine(size)
		g.inverseLeafRoutine(size)
		g.multiplyLeafRoutine(size)
	}
	for _, bytes := range []int{8, 10, 11} {
		g.packRoutine(bytes)
	}
	g.digitsRoutine(3)
	g.digitsRoutine(4)
	g.compressRoutine()
	g.expandRoutine()
}
