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

// nodeStepper applies radix-4 steps to nodes of one shape.
type nodeStepper struct {
	generator
	butterfly              butterfly4
	i                      constant
	stride, stride3, width reg.Register // in bytes
}

func (g generator) beginRadix4(name, more string, butterfly butterfly4) nodeStepper {
	i := g.imaginaryUnit(g.begin(name, "x []uint64, stride, width int, twiddles"+more+" []uint64"))
	stride := inBytes("stride")
	return nodeStepper{g, butterfly, i, stride, triple(stride), inBytes("width")}
}

// step treats one node, and meanwhile prefetches as many bytes at each of ahead.
func (s nodeStepper) step(node, table operand.Mem, ahead ...operand.Mem) {
	const cacheLine = 64
	w := twiddles{s.i}
	for power := 1; power < 4; power++ {
		w[power] = s.constant(broadcast(s, twiddleAt(table, power)))
	}
	x0 := copyOf(node)
	s.sweep("columns", x0, copyOf(node.Idx(s.width, 1)).Base, func(n int) {
		x := quarters(s.at(x0, n), s.stride, s.stride3)
		for k, y := range s.butterfly(x, w) {
			store(y, x[k])
		}
	}, func(vectors int) {
		for _, stream := range ahead {
			for at := 0; at < vectors*s.vectorBytes(); at += cacheLine {
				PREFETCHT1(stream.Offset(at))
			}
		}
		s.stepper(append(ahead, x0)...)(vectors)
	})
}

func (g generator) radix4Routine(name string, butterfly butterfly4) {
	s := g.beginRadix4(name, "", butterfly)
	node, table := start("x"), start("twiddles")
	repeat("node", node, end("x", node), func() {
		s.step(node, table)
		advance(table, 8)
		LEAQ(node.Idx(s.stride, 4), node.Base)
	})
	finish()
}

func (g generator) stripRoutine(name string, butterfly butterfly4) {
	s := g.beginRadix4(name, ", soon, later", butterfly)
	s.step(start("x"), start("twiddles"), start("soon"), start("later"))
	finish()
}
