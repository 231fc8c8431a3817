package main

// The bottom nodes are too short for vectors along them. So a group of lanes()
// nodes is transposed, and vector u holds coefficient u of each. Their twiddles
// are consecutive in the table and load as vectors too.

import "github.com/mmcloughlin/avo/operand"

// eachGroup runs body for each group of the first slice, moving all of them along.
func (g generator) eachGroup(size int, names []string, body func(slices []operand.Mem, table operand.Mem)) {
	table := start("twiddles")
	var slices []operand.Mem
	for _, name := range names {
		slices = append(slices, start(name))
	}
	repeat("group", slices[0], end(names[0], slices[0]), func() {
		body(slices, table)
		for _, s := range slices {
			advance(s, 4*size*g.vectorBytes())
		}
		advance(table, g.vectorBytes())
	})
	finish()
}

// transposeGroup transposes a matrix of words whose sides are multiples of lanes().
func (g generator) transposeGroup(dst, src operand.Mem, height, width int) {
	n := g.lanes()
	for top := 0; top < height; top += n {
		for left := 0; left < width; left += n {
			rows := make([]operand.Mem, n)
			for r := range rows {
				rows[r] = src.Offset(8 * ((top+r)*width + left))
			}
			g.transpose(rows, func(column int, v vector) { store(v, dst.Offset(8*((left+column)*height+top))) })
		}
	}
}

// bottomStep applies a radix-4 step to a transposed group.
func (g generator) bottomStep(dst, src, table operand.Mem, size int, i constant, butterfly butterfly4) {
	w := twiddles{i}
	for power := 1; power < 4; power++ {
		w[power] = g.constant(load(g, twiddleAt(table, power)))
	}
	for u := range size {
		var x [4]operand.Mem
		for k := range x {
			x[k] = g.at(src, k*size+u)
		}
		for k, y := range butterfly(x, w) {
			store(y, g.at(dst, k*size+u))
		}
	}
}

func (g generator) forwardLeafRoutine(size int) {
	i := g.imaginaryUnit(g.begin(numbered("forwardLeaf", size), "x, twiddles []uint64"))
	turned := g.scratch(4 * size)
	g.eachGroup(size, []string{"x"}, func(x []operand.Mem, table operand.Mem) {
		g.transposeGroup(turned, x[0], g.lanes(), 4*size)
		g.bottomStep(x[0], turned, table, size, i, g.forward4)
	})
}

func (g generator) inverseLeafRoutine(size int) {
	i := g.imaginaryUnit(g.begin(numbered("inverseLeaf", size), "x, twiddles []uint64"))
	turned := g.scratch(4 * size)
	g.eachGroup(size, []string{"x"}, func(x []operand.Mem, table operand.Mem) {
		g.bottomStep(turned, x[0], table, size, i, g.inverse4)
		g.transposeGroup(x[0], turned, 4*size, g.lanes())
	})
}

// multiplyLeafRoutine multiplies modulo t^size − c. Coefficient k of the product
// is the dot product of x, reversed, with a window on the sequence c·y, y.
func (g generator) multiplyLeafRoutine(size int) {
	m := g.begin(numbered("multiplyLeaf", size), "z, x, y, twiddles []uint64")
	windows := g.scratch(4 * 2 * size)
	g.eachGroup(size, []string{"z", "x", "y"}, func(zxy []operand.Mem, table operand.Mem) {
		g.storeLeafConstants(windows, size, m, table)
		g.eachLeaf("prepare", size, windows, zxy[2:], func(window operand.Mem, y []operand.Mem) {
			g.fillWindow(window, y[0], size)
		})
		g.eachLeaf("multiply", size, windows, zxy[:2], func(window operand.Mem, zx []operand.Mem) {
			g.schoolbook(zx[0], zx[1], window, size)
		})
	})
}

// storeLeafConstants puts each leaf's c in the first vector of its window, which
// c·y[0] would take if it were needed.
func (g generator) storeLeafConstants(windows operand.Mem, size int, m, table operand.Mem) {
	w := load(g, table)
	iw := g.scale(w, g.imaginaryUnit(m))
	for k, c := range []vector{w, g.negate(w), iw, g.negate(iw)} {
		store(c, g.at(windows, 2*size*k))
	}
}

func (g generator) eachLeaf(label string, size int, windows operand.Mem, groups []operand.Mem, body func(window operand.Mem, leaves []operand.Mem)) {
	window := copyOf(windows)
	var leaves []operand.Mem
	for _, group := range groups {
		leaves = append(leaves, copyOf(group))
	}
	repeat(label, window, copyOf(g.at(windows, 4*2*size)).Base, func() {
		body(window, leaves)
		advance(window, 2*size*g.vectorBytes())
		for _, leaf := range leaves {
			advance(leaf, size*g.vectorBytes())
		}
	})
}

func (g generator) fillWindow(window, y operand.Mem, size int) {
	c := g.constant(load(g, window))
	for j := range size {
		v := g.tighten(g.at(y, j))
		store(v, g.at(window, size+j))
		if j > 0 {
			store(g.mul(v, c), g.at(window, j))
		}
	}
}

func (g generator) schoolbook(z, x, window operand.Mem, size int) {
	left, right := make([]vector, size), make([]operand.Mem, size)
	for j := range left {
		left[j] = g.tighten(g.at(x, j))
	}
	for k := range size {
		for j := range right {
			right[j] = g.at(window, size+k-j)
		}
		store(g.dot(left, right), g.at(z, k))
	}
}
