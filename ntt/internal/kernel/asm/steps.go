package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	butterfly2 func(x, y vector, w constant) (vector, vector)
	butterfly4 func(x [4]operand.Mem, w twiddles) [4]vector
)

// mapRoutine emits the loop z[j] = f(z[j], x[j]).
func (g generator) mapRoutine(f func(z, x operand.Mem) vector) {
	z, x := start("z"), start("x")
	repeat("loop", z, end("z", z), func() {
		store(f(z, x), z)
		advance(z, g.vectorBytes())
		advance(x, g.vectorBytes())
	})
	finish()
}

func (g generator) scaleRoutine() {
	g.begin("scale", "z, x []uint64, c uint64")
	c := g.constant(broadcast(g, address("c")))
	g.mapRoutine(func(_, x operand.Mem) vector { return g.scale(load(g, x), c) })
}

func (g generator) sumRoutine(name string, op func(x, y vector) vector) {
	g.begin(name, "z, x []uint64")
	g.mapRoutine(func(z, x operand.Mem) vector { return op(load(g, z), load(g, x)) })
}

func (g generator) radix2Routine(name string, butterfly butterfly2) {
	g.begin(name, "x []uint64, stride, width int, w uint64")
	w := g.constant(broadcast(g, address("w")))
	x0 := start("x")
	x1 := x0.Idx(inBytes("stride"), 1)
	repeat("loop", x0, copyOf(x0.Idx(integer("width"), 8)).Base, func() {
		y0, y1 := butterfly(load(g, x0), load(g, x1), w)
		store(y0, x0)
		store(y1, x1)
		advance(x0, g.vectorBytes())
	})
	finish()
}

// twiddleAt returns the address of a power of the twiddle at table.
func twiddleAt(table operand.Mem, power int) operand.Mem {
	return table.Offset(8 * valueOf("Pitch") * (power - 1))
}

func (g generator) imaginaryUnit(m operand.Mem) constant {
	return g.constant(broadcast(g, m.Offset(offsetOf("Modulus", "I"))))
}

// quarters returns the addresses of four rows from x0 on.
func quarters(x0 operand.Mem, stride, stride3 reg.Register) [4]operand.Mem {
	return [4]operand.Mem{x0, x0.Idx(stride, 1), x0.Idx(stride, 2), x0.Idx(stride3, 1)}
}

func triple(n reg.Register) reg.Register { return copyOf(operand.Mem{Base: n}.Idx(n, 2)).Base }

func (g generator) spreadRoutine() {
	i := g.imaginaryUnit(g.begin("spread4", "x []uint64, stride, width int"))
	stride := inBytes("stride")
	x := quarters(start("x"), stride, triple(stride))
	repeat("loop", x[0], copyOf(x[0].Idx(integer("width"), 8)).Base, func() {
		var y [4]vector
		x0, x1 := load(g, x[0]), load(g, x[1])
		y[0], y[1] = g.sumAndDifference(x0, x1)
		y[2], y[3] = g.sumAndDifference(x0, g.mul(x1, i))
		for k := range y {
			store(y[k], x[k])
		}
		advance(x[0], g.vectorBytes())
	})
	finish()
}

func (g generator) radix4Routine(name string, butterfly butterfly4) {
	w := [4]constant{g.imaginaryUnit(g.begin(name, "x []uint64, stride, width int, twiddles []uint64"))}
	node, table := start("x"), start("twiddles")
	stride, width := inBytes("stride"), inBytes("width")
	stride3 := triple(stride)
	repeat("node", node, end("x", node), func() {
		for power := 1; power < 4; power++ {
			w[power] = g.constant(broadcast(g, twiddleAt(table, power)))
		}
		x0 := copyOf(node)
		x := quarters(x0, stride, stride3)
		repeat("column", x0, copyOf(node.Idx(width, 1)).Base, func() {
			for k, y := range butterfly(x, func(power int) constant { return w[power] }) {
				store(y, x[k])
			}
			advance(x0, g.vectorBytes())
		})
		advance(table, 8)
		LEAQ(node.Idx(stride, 4), node.Base)
	})
	finish()
}
