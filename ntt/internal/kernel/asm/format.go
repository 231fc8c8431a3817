package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (g generator) packRoutine(bytes int) {
	g.begin(numbered("pack", bytes), "z, src []uint64")
	pack := g.packer(bytes)
	z, src := start("z"), start("src")
	repeat("loop", z, end("z", z), func() {
		store(pack(src), z)
		advance(z, g.vectorBytes())
		advance(src, bytes*g.lanes())
	})
	finish()
}

// modulusAt returns the address of modulus i of the MixedRadix at g.
func modulusAt(g operand.Mem, i int) operand.Mem {
	return g.Offset(offsetOf("MixedRadix", "Moduli") + i*sizeOf("Modulus"))
}

// rows returns the addresses of the first rows of a Residues.
func rows(parameter string, count int) []operand.Mem {
	residues := pointer(parameter)
	list := make([]operand.Mem, count)
	for i := range list {
		list[i] = operand.Mem{Base: GP64()}
		MOVQ(residues.Offset(i*sizeOf("Residues")/valueOf("MaxPrimes")), list[i].Base)
	}
	return list
}

// digitsRoutine makes one pass for each digit, so that the vectors of a pass do
// not wait for each other, and a last pass that adds the offsets.
func (g generator) digitsRoutine(primes int) {
	declare(numbered("digits", primes)+g.name(), "radix *MixedRadix, r *Residues, n int")
	radix, r, size := pointer("radix"), rows("r", primes), inBytes("n")
	at := operand.Mem{Base: GP64()}
	for i := range r {
		r[i] = r[i].Idx(at.Base, 1)
	}
	pass := func(label string, body func()) {
		XORQ(at.Base, at.Base)
		repeat(label, at, size, func() {
			body()
			advance(at, g.vectorBytes())
		})
	}
	for i := range primes {
		g.setModulus(modulusAt(radix, i))
		factors := make([]vector, i+1)
		for j := range factors {
			factors[j] = broadcast(g, radix.Offset(offsetOf("MixedRadix", "Factors")+8*(i*valueOf("MaxPrimes")+j)))
		}
		pass(numbered("digit", i), func() { store(g.dot(factors, r[:i+1]), r[i]) })
	}
	offsets := radix.Offset(offsetOf("MixedRadix", "Offsets"))
	pass("offset", func() {
		for i := range primes {
			store(g.digit(load(g, r[i]), offsets.Offset(8*i), i == primes-1), r[i])
		}
	})
	finish()
}

// carry emits the scalar routine that adds up coefficients from their digits.
func carry(primes, bytes int) {
	declare(numbered("carry", bytes), "radix *MixedRadix, z []uint64, digits *Residues, n int, carry *[2]uint64")
	moduli := AllocLocal(8 * primes)
	radix := pointer("radix")
	for i := range primes - 1 {
		MOVQ(modulusAt(radix, i).Offset(offsetOf("Modulus", "P")), reg.RDX)
		MOVQ(reg.RDX, moduli.Offset(8*i))
	}
	z, digits := start("z"), rows("digits", primes)
	index := integer("n") // runs from −n up to 0
	for i, row := range digits {
		digits[i] = row.Idx(index, 8)
		LEAQ(digits[i], row.Base)
	}
	NEGQ(index)
	c0, c1, state := GP64(), GP64(), pointer("carry")
	MOVQ(state, c0)
	MOVQ(state.Offset(8), c1)

	Label("loop")
	x := horner(digits, moduli)
	addWords(x, c0, c1)
	emitCoefficient(z, x, bytes, c0, c1)
	advance(z, bytes)
	INCQ(index)
	JNZ(operand.LabelRef("loop"))

	state = pointer("carry")
	MOVQ(c0, state)
	MOVQ(c1, state.Offset(8))
	RET()
}

// horner returns the words of d0 + p0·(d1 + p1·(d2 + …)).
func horner(digits []operand.Mem, moduli operand.Mem) []reg.GPVirtual {
	x := []reg.GPVirtual{GP64()}
	MOVQ(digits[len(digits)-1], x[0])
	for i := len(digits) - 2; i >= 0; i-- {
		MOVQ(moduli.Offset(8*i), reg.RDX)
		var previous operand.Op = digits[i]
		add := ADDQ
		for _, word := range x {
			high := GP64()
			MULXQ(word, word, high)
			add(previous, word)
			previous, add = high, ADCQ
		}
		x = append(x, previous.(reg.GPVirtual))
		ADCQ(operand.U8(0), previous)
	}
	return x
}

func addWords(x []reg.GPVirtual, c0, c1 reg.GPVirtual) {
	ADDQ(c0, x[0])
	ADCQ(c1, x[1])
	for _, word := range x[2:] {
		ADCQ(operand.U8(0), word)
	}
}

// emitCoefficient stores exactly the low bytes of x, since another thread may
// own the next ones, and leaves the rest of x in c0 and c1.
func emitCoefficient(z operand.Mem, x []reg.GPVirtual, bytes int, c0, c1 reg.GPVirtual) {
	MOVQ(x[0], z)
	if extra := 8 * (bytes - 8); extra > 0 {
		SHRQ(operand.U8(extra), x[1], x[0])
		MOVQ(x[0], z.Offset(bytes-8))
		SHRQ(operand.U8(extra), x[2], x[1])
		SHRQ(operand.U8(extra), x[3], x[2])
	}
	MOVQ(x[1], c0)
	MOVQ(x[2], c1)
}
