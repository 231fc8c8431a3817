package main

import (
	"fmt"
	"log"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// generator emits the routines of one instruction set.
type generator struct {
	arithmetic
	vectors
}

// vectors emits loops over the vectors of an instruction set.
type vectors struct{ instructionSet }

// declare opens a function whose parameters may use the types of the layout.
func declare(name, parameters string) {
	Function(name)
	SignatureExpr("func(" + parameters + ")")
	Pragma("noescape")
}

// begin opens a routine whose first parameter is the modulus, which it returns.
func (g generator) begin(name, parameters string) operand.Mem {
	declare(name+g.name(), "m *Modulus, "+parameters)
	m := pointer("m")
	g.setModulus(m)
	return m
}

func finish() {
	VZEROUPPER()
	RET()
}

func integer(name string) reg.Register { return Load(Param(name), GP64()) }

func pointer(name string) operand.Mem { return operand.Mem{Base: integer(name)} }

func start(slice string) operand.Mem { return operand.Mem{Base: Load(Param(slice).Base(), GP64())} }

// end returns the address just past a slice of words that begins at first.
func end(slice string, first operand.Mem) reg.Register {
	address := Load(Param(slice).Len(), GP64())
	LEAQ(first.Idx(address, 8), address)
	return address
}

// inBytes loads a parameter that counts words.
func inBytes(name string) reg.Register {
	n := integer(name)
	SHLQ(operand.U8(3), n)
	return n
}

func address(parameter string) operand.Mem { return addressOf(Param(parameter)) }

func addressOf(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return basic.Addr
}

func copyOf(m operand.Mem) operand.Mem {
	base := GP64()
	LEAQ(m, base)
	return operand.Mem{Base: base}
}

func advance(m operand.Mem, bytes int) { ADDQ(operand.I32(bytes), m.Base) }

// repeat runs body at least once, and until it has moved cursor up to limit.
func repeat(label string, cursor operand.Mem, limit reg.Register, body func()) {
	Label(label)
	body()
	CMPQ(cursor.Base, limit)
	JL(operand.LabelRef(label))
}

// sweep runs body for each vector from cursor up to limit. It takes several at a
// time while it can, for the scheduler to interleave. body is told which of them
// to treat, and step moves on by so many.
func (g vectors) sweep(label string, cursor operand.Mem, limit reg.Register, body func(n int), step func(vectors int)) {
	for _, vectors := range []int{4, 2, 1} {
		name := numbered(label+"By", vectors)
		last := copyOf(g.at(operand.Mem{Base: limit}, 1-vectors)).Base
		CMPQ(cursor.Base, last)
		JGE(operand.LabelRef(name + "Done"))
		repeat(name, cursor, last, func() {
			for n := range vectors {
				body(n)
			}
			step(vectors)
		})
		Label(name + "Done")
	}
}

// stepper returns a step for sweep that moves cursors along.
func (g vectors) stepper(cursors ...operand.Mem) func(vectors int) {
	return func(vectors int) {
		for _, cursor := range cursors {
			advance(cursor, vectors*g.vectorBytes())
		}
	}
}

func (g vectors) vectorBytes() int { return 8 * g.lanes() }

// at returns the address of the nth vector from m.
func (g vectors) at(m operand.Mem, n int) operand.Mem { return m.Offset(n * g.vectorBytes()) }

// scratch reserves aligned vectors on the stack.
func (g vectors) scratch(vectors int) operand.Mem {
	size := g.vectorBytes()
	m := copyOf(AllocLocal((vectors + 1) * size).Offset(size - 1))
	ANDQ(operand.I8(-size), m.Base)
	return m
}

// load returns x in a register.
func load(a instructionSet, x source) vector {
	if v, ok := x.(vector); ok {
		return v
	}
	v := a.vector()
	VMOVUPD(x, v)
	return v
}

func broadcast(a instructionSet, m operand.Mem) vector {
	v := a.vector()
	if a.lanes() == 2 {
		VMOVDDUP(m, v)
	} else {
		VBROADCASTSD(m, v)
	}
	return v
}

// clone returns x in a new register.
func clone(a instructionSet, x source) vector {
	if operand.IsMem(x) {
		return load(a, x)
	}
	v := a.vector()
	VMOVAPD(x, v)
	return v
}

func store(v vector, m operand.Mem) { VMOVUPD(v, m) }

// apply returns "x op y" in a new register.
func apply(a instructionSet, op func(...operand.Op), x vector, y source) vector {
	z := a.vector()
	op(y, x, z)
	return z
}

// data places words in read-only memory.
func data(name string, words ...uint64) operand.Mem {
	m := GLOBL(name, RODATA|NOPTR)
	for j, word := range words {
		DATA(8*j, operand.U64(word))
	}
	return m
}

// byteData places a shuffle pattern in read-only memory.
func byteData(name string, pattern []byte) operand.Mem {
	words := make([]uint64, len(pattern)/8)
	for j, b := range pattern {
		words[j/8] |= uint64(b) << (j % 8 * 8)
	}
	return data(name, words...)
}

func numbered(name string, n int) string { return fmt.Sprint(name, n) }
