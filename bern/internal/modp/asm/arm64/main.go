// Command arm64 generates the NEON kernels of package modp.
package main

import (
	"fmt"
	"os"

	. "github.com/bigspill/bigspill/ntt/arm64text"
)

type generator struct{ File }

func main() {
	var g generator
	g.lookUp(3)
	g.lookUp(4)
	g.pass()
	g.Save(os.Args[1], "modp")
}

// bytes applies an instruction to vectors of bytes.
func (g *generator) bytes(opcode string, vectors ...int) {
	operands := make([]string, len(vectors))
	for i, v := range vectors {
		operands[i] = V(v, "B16")
	}
	g.Op(opcode, operands...)
}

func (g *generator) clear(first, count int) {
	for v := first; v < first+count; v++ {
		g.bytes("VEOR", v, v, v)
	}
}

// multiplyAdd adds the two products of half of x with one element of factors to sum. The factors have 32 bits.
func (g *generator) multiplyAdd(sum, x, half, factors, element int) {
	g.Word(0x2f802000|half<<30|element%2<<21|element/2<<11|factors<<16|x<<5|sum,
		fmt.Sprintf("UMLAL: V%d += half %d of V%d, times V%d[%d]", sum, half, x, factors, element))
}

// store writes consecutive vectors, of which there are an even number.
func (g *generator) store(first, count int, pointer string) {
	for i := 0; i < count; i += 2 {
		g.Op("FSTPQ", Pair(F(first+i), F(first+i+1)), At(16*i, pointer))
	}
}
