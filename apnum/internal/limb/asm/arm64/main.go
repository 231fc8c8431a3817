// Command arm64 generates the arm64 kernels of package limb. NEON has no carries and
// no product of words, so it serves only the shifts.
package main

import (
	"fmt"
	"os"

	. "github.com/bigspill/bigspill/ntt/arm64text"
)

const (
	z, x, y, count, groups, carry, factor = "R0", "R1", "R2", "R3", "R4", "R5", "R6"

	lows, highs, others = 7, 11, 19 // the first of four registers each
)

type generator struct{ File }

func main() {
	var g generator
	g.chain("add", "+", "ADCS")
	g.chain("sub", "-", "SBCS")
	g.row("mul1", "w, carry uint64", "z = x·w + carry", "", "")
	g.row("addMul1", "w uint64", "z += x·w", "ADDS", "ADCS")
	g.row("subMul1", "w uint64", "z -= x·w", "SUBS", "SBCS")
	g.addMul4()
	g.shift("shl", true)
	g.shift("shr", false)
	g.Save(os.Args[1], "limb")
}

// eachWord runs body on single words, and then on groups of four.
func (g *generator) eachWord(body func(words int)) {
	g.Op("LSR", "$2", count, groups)
	g.Op("AND", "$3", count)
	g.Loop("single", count, func() { body(1) })
	g.Loop("group", groups, func() { body(4) })
}

// read loads consecutive registers, and moves the pointer past their words.
func (g *generator) read(pointer string, first, words int) {
	if words == 1 {
		g.Op("MOVD.P", At(8, pointer), R(first))
	}
	for i := 0; i+1 < words; i += 2 {
		g.Op("LDP.P", At(16, pointer), Pair(R(first+i), R(first+i+1)))
	}
}

// write is the reverse of read, at z.
func (g *generator) write(first, words int) {
	if words == 1 {
		g.Op("MOVD.P", R(first), At(8, z))
	}
	for i := 0; i+1 < words; i += 2 {
		g.Op("STP.P", Pair(R(first+i), R(first+i+1)), At(16, z))
	}
}

// chain keeps its carry in the flag, which a subtraction sets when it does not borrow.
func (g *generator) chain(name, sign, opcode string) {
	g.Func(name, "(z, x, y []uint64, carry uint64) (out uint64)", fmt.Sprintf("sets z = x %s y %[1]s carry.", sign))
	g.Load("z_base", z)
	g.Load("z_len", count)
	g.Load("x_base", x)
	g.Load("y_base", y)
	g.Load("carry", carry)
	carried := "CS"
	if sign == "+" {
		g.Op("CMP", "$1", carry)
	} else {
		g.Op("NEGS", carry, carry)
		carried = "CC"
	}
	g.eachWord(func(words int) {
		g.read(x, lows, words)
		g.read(y, highs, words)
		for i := range words {
			g.Op(opcode, R(highs+i), R(lows+i), R(lows+i))
		}
		g.write(lows, words)
	})
	g.Op("CSET", carried, carry)
	g.Return(carry, "out")
}

// row multiplies by a word. Unless they are empty, first and next join the product to z.
func (g *generator) row(name, parameters, formula, first, next string) {
	const old = y // z, as it is read
	g.Func(name, "(z, x []uint64, "+parameters+") (out uint64)", "sets "+formula+".")
	g.Load("z_base", z)
	g.Load("x_base", x)
	g.Load("x_len", count)
	g.Load("w", factor)
	if first == "" {
		g.Load("carry", carry)
	} else {
		g.Op("MOVD", "ZR", carry)
		g.Op("MOVD", z, old)
	}
	g.eachWord(func(words int) {
		g.read(x, lows, words)
		for i := range words {
			g.Op("UMULH", factor, R(lows+i), R(highs+i))
			g.Op("MUL", factor, R(lows+i), R(lows+i))
		}
		g.Op("ADDS", carry, R(lows), R(lows))
		for i := 1; i < words; i++ {
			g.Op("ADCS", R(highs+i-1), R(lows+i), R(lows+i))
		}
		g.Op("ADC", "ZR", R(highs+words-1), carry)
		if first != "" {
			g.read(old, others, words)
			for i, opcode := range []string{first, next, next, next}[:words] {
				g.Op(opcode, R(lows+i), R(others+i), R(lows+i))
			}
			g.Op("CINC", map[string]string{"ADDS": "CS", "SUBS": "CC"}[first], carry, carry)
		}
		g.write(lows, words)
	})
	g.Return(carry, "out")
}

// addMul4 takes the steps of its twin in Go.
func (g *generator) addMul4() {
	const window, word, old = 23, "R4", "R5"
	g.Func("addMul4", "(z, x []uint64, y *[4]uint64, w0, w1, w2, w3 uint64)", "sets z[:len(x)+4] = z[:len(x)] + x·y + w.")
	g.Load("z_base", z)
	g.Load("x_base", x)
	g.Load("x_len", count)
	g.Load("y", y)
	g.read(y, others, 4)
	for i := range 4 {
		g.Load(fmt.Sprint("w", i), R(window+i))
	}
	g.Loop("word", count, func() {
		g.Op("MOVD.P", At(8, x), word)
		g.Op("MOVD", At(0, z), old)
		for i := range 4 {
			g.Op("MUL", word, R(others+i), R(lows+i))
			g.Op("UMULH", word, R(others+i), R(highs+i))
		}
		for i, opcode := range []string{"ADDS", "ADCS", "ADCS", "ADCS"} {
			g.Op(opcode, R(window+i), R(lows+i), R(lows+i))
		}
		g.Op("ADC", "ZR", R(highs+3), R(highs+3))
		g.Op("ADDS", old, R(lows), R(lows))
		for i := range 3 {
			g.Op("ADCS", R(highs+i), R(lows+i+1), R(window+i))
		}
		g.Op("ADC", "ZR", R(highs+3), R(window+3))
		g.write(lows, 1)
	})
	g.write(window, 4)
	g.Op("RET")
}

// shift starts at the end that loses bits, so that z may be x. Each word of z joins the
// word in its place with the neighbour that comes next.
func (g *generator) shift(name string, left bool) {
	const own, neighbour, out, near, far = "R5", "R6", "R7", "R8", "R9"
	const ownCounts, neighbourCounts = 2, 3 // vectors, where a negative count goes right
	forward, backward, step, operator := "LSR", "LSL", 8, ">>"
	if left {
		forward, backward, step, operator = "LSL", "LSR", -8, "<<"
	}
	g.Func(name, "(z, x []uint64, s uint) (out uint64)", "sets z = x "+operator+" s, for 0 < s < 64 and at least one word.")
	g.Load("z_base", z)
	g.Load("x_base", x)
	g.Load("x_len", count)
	g.Load("s", own)
	g.Op("SUB", "$1", count)
	g.Op("SUB", "$64", own, near)
	g.Op("NEG", near, neighbour)
	if left {
		g.Op("ADD", count+"<<3", x)
		g.Op("ADD", count+"<<3", z)
		g.Op("VDUP", own, V(ownCounts, "D2"))
		g.Op("VDUP", near, V(neighbourCounts, "D2"))
	} else {
		g.Op("NEG", own, near)
		g.Op("VDUP", near, V(ownCounts, "D2"))
		g.Op("VDUP", neighbour, V(neighbourCounts, "D2"))
	}
	g.Op("MOVD", At(0, x), out)
	g.Op(backward, neighbour, out)

	g.Op("LSR", "$1", count, groups)
	g.Op("AND", "$1", count)
	g.Loop("pair", groups, func() {
		first := min(step, 0)
		for v, counts := range []int{ownCounts, neighbourCounts} {
			g.Op("FMOVQ", At(first+v*step, x), F(v))
			g.Word(0x6ee04400|counts<<16|v<<5|v, fmt.Sprintf("USHL V%d by V%d", v, counts))
		}
		g.Op("VORR", V(0, "B16"), V(1, "B16"), V(0, "B16"))
		g.Op("FMOVQ", F(0), At(first, z))
		g.Op("ADD", fmt.Sprint("$", 2*step), x)
		g.Op("ADD", fmt.Sprint("$", 2*step), z)
	})
	g.Loop("single", count, func() {
		g.Op("MOVD.P", At(step, x), near)
		g.Op("MOVD", At(0, x), far)
		g.Op(forward, own, near)
		g.Op(backward, neighbour, far)
		g.Op("ORR", far, near)
		g.Op("MOVD.P", near, At(step, z))
	})
	g.Op("MOVD", At(0, x), near)
	g.Op(forward, own, near)
	g.Op("MOVD", near, At(0, z))
	g.Return(out, "out")
}
