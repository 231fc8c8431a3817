package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	butterfly2 func(x, y source, w constant) (vector, vector)
	butterfly4 func(x [4]operand.Mem, w twiddles) [4]vector
)

// mapRoutine emits the loop z[j] = f(z[j], x[j]).
func (g generator) mapRoutine(f func(z, x operand.Mem) vector) {
	z, x := start("z"), start("x")
	g.sweep("map", z, end("z", z), func(n int) { store(f(g.at(z, n), g.at(x, n)), g.at(z, n)) }, g.stepper(z, x))
	finish()
}

func (g generator) scaleRoutine() {
	g.begin("scale", "z, x []uint64, c uint64")
	c := g.constant(broadcast(g, address("c")))
	g.mapRoutine(func(_, x operand.Mem) vector { return g.scale(x, c) })
}

func (g generator) sumRoutine(name string, op func(x vector, y source) vector) {
	g.begin(name, "z, x []uint64")
	g.mapRoutine(func(z, x operand.Mem) vector { return op(load(g, z), x) })
}

func (g generator) radix2Routine(name string, butterfly butterfly2) {
	g.begin(name, "x []uint64, stride, width int, w uint64")
	w := g.constant(broadcast(g, address("w")))
	x0 := start("x")
	x1 := x0.Idx(inBytes("stride"), 1)
	g.sweep("columns", x0, copyOf(x0.Idx(integer("width"), 8)).Base, func(n int) {
		y0, y1 := butterfly(g.at(x0, n), g.at(x1, n), w)
		store(y0, g.at(x0, n))
		store(y1, g.at(x1, n))
	}, g.stepper(x0))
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
	first, stride3 := start("x"), triple(stride)
	g.sweep("columns", first, copyOf(first.Idx(integer("width"), 8)).Base, func(n int) {
		var y [4]vector
		x := quarters(g.at(first, n), stride, stride3)
		x0, x1 := load(g, x[0]), x[1]
		y[0], y[1] = g.sumAndDifference(x0, x1)
		y[2], y[3] = g.sumAndDifference(x0, g.mul(x1, i))
		for k := range y {
			store(y[k], x[k])
		}
	}, g.stepper(first))
	finish()
}

func (g generator) radix4Routine(name string, butterfly butterfly4) {
	w := twiddles{g.imaginaryUnit(g.begin(name, "x []uint64, stride, width int, twiddles []uint64"))}
	node, table := start("x"), start("twiddles")
	stride, width := inBytes("stride"), inBytes("width")
	stride3 := triple(stride)
	repeat("node", node, end("x", node), func() {
		for power := 1; power < 4; power++ {
			w[power] = g.constant(broadcast(g, twiddleAt(table, power)))
		}
		x0 := copyOf(node)
		g.sweep("columns", x0, copyOf(node.Idx(width, 1)).Base, func(n int) {
			x := quarters(g.at(x0, n), stride, stride3)
			for k, y := range butterfly(x, w) {
				store(y, x[k])
			}
		}, g.stepper(x0))
		advance(table, 8)
		LEAQ(node.Idx(stride, 4), node.Base)
	})
	finish()
}
