package main

// As in leaf.go, a group of lanes() bottom nodes is transposed. Line c then holds
// coefficient c of each, and their twiddles load as vectors.

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A bottom is the state of a routine for the last step.
type bottom struct {
	fourier
	group, turned   operand.Mem
	table           twiddleTable
	stride, stride3 reg.Register // the bytes of a leaf after the transposition
	node, node3     reg.Register // the bytes of a node before it
}

func (f fourier) eachBottom(name string, body func(b bottom)) {
	declare(name+f.name(), "x []float64, size int, twiddles []float64, pitch int")
	b := bottom{fourier: f, group: start("x"), turned: f.scratch(8 * f.largestLeaf), table: openTwiddles()}
	b.stride, b.node = integer("size"), integer("size")
	SHLQ(operand.U8(bits.TrailingZeros(uint(f.lineBytes()))), b.stride)
	SHLQ(operand.U8(6), b.node)
	b.stride3, b.node3 = triple(b.stride), triple(b.node)
	limit := AllocLocal(8)
	MOVQ(end("x", b.group), limit)
	Label("group")
	body(b)
	b.table.advance(f.vectorBytes())
	LEAQ(b.group.Idx(b.stride, 4), b.group.Base)
	last := GP64()
	MOVQ(limit, last)
	CMPQ(b.group.Base, last)
	JL(operand.LabelRef("group"))
	finish()
}

// eachSquare shows body the same vector of every node, and the vectors that hold their transpose.
func (b bottom) eachSquare(body func(nodes, turned []operand.Mem)) {
	first, turned := copyOf(b.group), copyOf(b.turned)
	repeat("square", turned, copyOf(b.turned.Idx(b.stride, 4)).Base, func() {
		four := quarters(first, b.node, b.node3)
		rows := four[:]
		if b.lanes() > len(rows) {
			more := quarters(copyOf(first.Idx(b.node, 4)), b.node, b.node3)
			rows = append(rows, more[:]...)
		}
		for part := range 2 {
			var nodes, columns []operand.Mem
			for n, row := range rows[:b.lanes()] {
				nodes, columns = append(nodes, b.at(row, part)), append(columns, b.at(b.line(turned, n), part))
			}
			body(nodes, columns)
		}
		advance(first, b.lineBytes())
		advance(turned, b.lanes()*b.lineBytes())
	})
}

func (b bottom) move(to, from []operand.Mem) {
	b.transpose(from, func(n int, v vector) { store(v, to[n]) })
}

func (f fourier) forwardLeavesRoutine() {
	f.eachBottom("forwardLeaves", func(b bottom) {
		b.eachSquare(func(nodes, turned []operand.Mem) { b.move(turned, nodes) })
		f.columns(f.forward4, b.group, b.turned, b.stride, b.stride3, b.stride, b.table.powers(f.forEach))
	})
}

func (f fourier) inverseLeavesRoutine() {
	f.eachBottom("inverseLeaves", func(b bottom) {
		f.columns(f.inverse4, b.turned, b.group, b.stride, b.stride3, b.stride, b.table.powers(f.forEach))
		b.eachSquare(b.move)
	})
}

// multiplyRoutine multiplies modulo t^size − c. Coefficient k of the product is the dot
// product of x, reversed, with a window on the sequence c·y, y.
func (f fourier) multiplyRoutine(size int) {
	declare(numbered("multiply", size)+f.name(), "z, x, y, twiddles []float64, pitch int")
	z, x, y, table := start("z"), start("x"), start("y"), openTwiddles()
	constants, window, early := f.scratch(8), f.scratch(2*size), f.scratch(2*size)
	repeat("group", z, end("z", z), func() {
		w := table.power(1, f.forEach)
		zero := apply(f, VSUBPD, w.re, w.re)
		minus := pair{apply(f, VSUBPD, zero, w.re), apply(f, VSUBPD, zero, w.im)}
		for k, c := range []pair{w, minus, {minus.im, w.re}, {w.im, minus.re}} {
			f.store(c, f.line(constants, k))
		}
		next := copyOf(constants)
		repeat("leaf", next, copyOf(f.line(constants, 4)).Base, func() {
			c := f.load(next)
			for j := 1; j < size; j++ {
				f.store(f.times(f.load(f.line(y, j)), c), f.line(window, j))
			}
			f.schoolbook(z, x, y, window, early, size)
			f.stepper(z, x, y)(2 * size)
			f.stepper(next)(2)
		})
		table.advance(f.vectorBytes())
	})
	finish()
}

// schoolbook makes as many coefficients at once as the registers hold. Since z may be a
// factor, all but the last of those batches wait in early.
func (f fourier) schoolbook(z, x, y, window, early operand.Mem, size int) {
	most := 6
	if f.lanes() != 4 { // the others have 32 registers
		most = 10
	}
	batches := (size + most - 1) / most
	for batch := range batches {
		first, last := batch*size/batches, (batch+1)*size/batches
		sums := make([]pair, last-first)
		for j := range size {
			left := f.load(f.line(x, j))
			for k := first; k < last; k++ {
				right := f.line(y, k-j)
				if k < j {
					right = f.line(window, size+k-j)
				}
				f.addProduct(&sums[k-first], left, right)
			}
		}
		fence()
		target := early
		if last == size {
			target = z
			for k := range first {
				f.store(f.load(f.line(early, k)), f.line(z, k))
			}
		}
		for k, sum := range sums {
			f.store(sum, f.line(target, first+k))
		}
	}
}

func (f fourier) addProduct(sum *pair, x pair, at operand.Mem) {
	re := load(f, at)
	if sum.re == nil {
		*sum = pair{apply(f, VMULPD, re, x.re), apply(f, VMULPD, re, x.im)}
	} else {
		VFMADD231PD(re, x.re, sum.re)
		VFMADD231PD(re, x.im, sum.im)
	}
	im := load(f, f.at(at, 1))
	VFNMADD231PD(im, x.im, sum.re)
	VFMADD231PD(im, x.re, sum.im)
}

// fence keeps the scheduler from moving instructions across it.
func fence() { Comment("every load above comes before the stores below") }
