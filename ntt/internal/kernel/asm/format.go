package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func (g generator) packRoutine(bytes int) {
	g.begin(numbered("pack", bytes), "z, src []uint64")
	pack := g.packer(bytes)
	z, src := start("z"), start("src")
	g.sweep("pack", z, end("z", z), func(n int) { store(pack(src.Offset(n*bytes*g.lanes())), g.at(z, n)) }, func(vectors int) {
		advance(z, vectors*g.vectorBytes())
		advance(src, vectors*bytes*g.lanes())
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
	pass := func(label string, body func(r []operand.Mem)) {
		XORQ(at.Base, at.Base)
		g.sweep(label, at, size, func(n int) {
			shifted := make([]operand.Mem, primes)
			for i := range r {
				shifted[i] = g.at(r[i], n)
			}
			body(shifted)
		}, g.stepper(at))
	}
	for i := range primes {
		g.setModulus(modulusAt(radix, i))
		factors := make([]vector, i+1)
		for j := range factors {
			factors[j] = broadcast(g, radix.Offset(offsetOf("MixedRadix", "Factors")+8*(i*valueOf("MaxPrimes")+j)))
		}
		pass(numbered("digit", i), func(r []operand.Mem) { store(g.dot(factors, r[:i+1]), r[i]) })
	}
	makers := make([]func(source) vector, primes)
	for i := range makers {
		makers[i] = g.digitMaker(broadcast(g, radix.Offset(offsetOf("MixedRadix", "Offsets")+8*i)), i == primes-1)
	}
	pass("offset", func(r []operand.Mem) {
		for i := range primes {
			store(makers[i](r[i]), r[i])
		}
	})
	finish()
}
