package main

// The steps of package fft, on complex doubles. A line is a vector of real parts and then
// one of imaginary parts.

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fourier emits the routines of one instruction set.
type fourier struct {
	vectors
	largestLeaf int
}

// A pair is a line in registers.
type pair struct{ re, im vector }

func generateFourier(set instructionSet, leafSizes ...int) {
	f := fourier{vectors{set}, leafSizes[len(leafSizes)-1]}
	f.realRoutine("fold", f.fold)
	f.realRoutine("unfold", f.unfold)
	f.radix2Routine("forward2", f.forward2)
	f.radix2Routine("inverse2", f.inverse2)
	f.radix4Routine("forward4", f.forward4)
	f.radix4Routine("inverse4", f.inverse4)
	f.forwardLeavesRoutine()
	f.inverseLeavesRoutine()
	f.addMultipleRoutine()
	for _, size := range leafSizes {
		f.multiplyRoutine(size)
	}
}

func (f fourier) lineBytes() int { return 2 * f.vectorBytes() }

func (f fourier) line(m operand.Mem, n int) operand.Mem { return f.at(m, 2*n) }

func (f fourier) load(m operand.Mem) pair { return pair{load(f, m), load(f, f.at(m, 1))} }

func (f fourier) store(x pair, m operand.Mem) {
	store(x.re, m)
	store(x.im, f.at(m, 1))
}

func (f fourier) both(x vector, y source) (sum, difference vector) {
	return apply(f, VADDPD, x, y), apply(f, VSUBPD, x, y)
}

// butterfly returns x + y and x − y.
func (f fourier) butterfly(x, y pair) (sum, difference pair) {
	sum.re, difference.re = f.both(x.re, y.re)
	sum.im, difference.im = f.both(x.im, y.im)
	return sum, difference
}

// butterflyFrom is butterfly for an x in memory. It keeps fewer registers busy.
func (f fourier) butterflyFrom(x operand.Mem, y pair) (sum, difference pair) {
	sum.re, difference.re = f.both(load(f, x), y.re)
	sum.im, difference.im = f.both(load(f, f.at(x, 1)), y.im)
	return sum, difference
}

// turned returns x + i·y and x − i·y.
func (f fourier) turned(x, y pair) (sum, difference pair) {
	difference.re, sum.re = f.both(x.re, y.im)
	sum.im, difference.im = f.both(x.im, y.re)
	return sum, difference
}

func (f fourier) times(x, w pair) pair {
	z := pair{apply(f, VMULPD, x.re, w.re), apply(f, VMULPD, x.re, w.im)}
	VFNMADD231PD(w.im, x.im, z.re)
	VFMADD231PD(w.re, x.im, z.im)
	return z
}

func (f fourier) timesConjugate(x, w pair) pair {
	z := f.times(pair{x.im, x.re}, w)
	return pair{z.im, z.re}
}

func (f fourier) fold(x, y operand.Mem) {
	var sums, differences pair
	sums.re, differences.re = f.both(load(f, x), f.at(x, 1))
	sums.im, differences.im = f.both(load(f, y), f.at(y, 1))
	f.store(sums, x)
	f.store(differences, y)
}

func (f fourier) unfold(x, y operand.Mem) {
	sum, difference := f.butterflyFrom(x, f.load(y))
	f.store(pair{sum.re, difference.re}, x)
	f.store(pair{sum.im, difference.im}, y)
}

func (f fourier) forward2(x, y operand.Mem, w pair) {
	sum, difference := f.butterflyFrom(x, f.times(f.load(y), w))
	f.store(sum, x)
	f.store(difference, y)
}

func (f fourier) inverse2(x, y operand.Mem, w pair) {
	sum, difference := f.butterflyFrom(x, f.load(y))
	f.store(sum, x)
	f.store(f.timesConjugate(difference, w), y)
}

// A complexStep takes four lines to four others, which may be the same. w has the powers from 1 on.
type complexStep func(to, from [4]operand.Mem, w [3]pair)

func (f fourier) forward4(y, x [4]operand.Mem, w [3]pair) {
	oddSum, odd := f.butterfly(f.times(f.load(x[1]), w[0]), f.times(f.load(x[3]), w[2]))
	evenSum, even := f.butterflyFrom(x[0], f.times(f.load(x[2]), w[1]))
	sum, difference := f.butterfly(evenSum, oddSum)
	f.store(sum, y[0])
	f.store(difference, y[1])
	sum, difference = f.turned(even, odd)
	f.store(sum, y[2])
	f.store(difference, y[3])
}

func (f fourier) inverse4(x, y [4]operand.Mem, w [3]pair) {
	lowSum, low := f.butterflyFrom(y[0], f.load(y[1]))
	highSum, high := f.butterflyFrom(y[2], f.load(y[3]))
	sum, difference := f.butterfly(lowSum, highSum)
	f.store(sum, x[0])
	f.store(f.timesConjugate(difference, w[1]), x[2])
	sum, difference = f.turned(low, high)
	f.store(f.timesConjugate(difference, w[0]), x[1])
	f.store(f.timesConjugate(sum, w[2]), x[3])
}

// A twiddleTable is the addresses of the real and the imaginary part of the first power.
type twiddleTable struct {
	re, im operand.Mem
	pitch  reg.Register // in bytes
}

func openTwiddles() twiddleTable {
	re, pitch := start("twiddles"), inBytes("pitch")
	return twiddleTable{re, copyOf(re.Idx(pitch, 1)), pitch}
}

// power fetches a power from 1 to 3.
func (t twiddleTable) power(power int, fetch func(operand.Mem) vector) pair {
	if power == 1 {
		return pair{fetch(t.re), fetch(t.im)}
	}
	return pair{fetch(t.re.Idx(t.pitch, uint8(2*power-2))), fetch(t.im.Idx(t.pitch, uint8(2*power-2)))}
}

func (t twiddleTable) powers(fetch func(operand.Mem) vector) [3]pair {
	return [3]pair{t.power(1, fetch), t.power(2, fetch), t.power(3, fetch)}
}

func (t twiddleTable) advance(bytes int) {
	advance(t.re, bytes)
	advance(t.im, bytes)
}

func (f fourier) forAll(m operand.Mem) vector  { return broadcast(f, m) }
func (f fourier) forEach(m operand.Mem) vector { return load(f, m) }

// eachLine emits a loop over the lines of the parameters x and y.
func (f fourier) eachLine(body func(x, y operand.Mem)) {
	x, y := start("x"), start("y")
	repeat("line", x, end("x", x), func() {
		body(x, y)
		f.stepper(x, y)(2)
	})
	finish()
}

func (f fourier) realRoutine(name string, step func(x, y operand.Mem)) {
	declare(name+f.name(), "x, y []float64")
	f.eachLine(step)
}

func (f fourier) radix2Routine(name string, step func(x, y operand.Mem, w pair)) {
	declare(name+f.name(), "x, y, twiddles []float64, pitch int")
	w := openTwiddles().power(2, f.forAll)
	f.eachLine(func(x, y operand.Mem) { step(x, y, w) })
}

// columns applies a step to width bytes of four rows that lie stride apart.
func (f fourier) columns(step complexStep, to, from operand.Mem, stride, stride3, width reg.Register, w [3]pair) {
	cursors := []operand.Mem{copyOf(from)}
	if to != from {
		cursors = append(cursors, copyOf(to))
	}
	repeat("column", cursors[0], copyOf(from.Idx(width, 1)).Base, func() {
		step(quarters(cursors[len(cursors)-1], stride, stride3), quarters(cursors[0], stride, stride3), w)
		f.stepper(cursors...)(2)
	})
}

func (f fourier) radix4Routine(name string, step complexStep) {
	declare(name+f.name(), "x []float64, stride, width int, twiddles []float64, pitch int")
	node, table, stride, width := start("x"), openTwiddles(), inBytes("stride"), inBytes("width")
	stride3 := triple(stride)
	repeat("node", node, end("x", node), func() {
		f.columns(step, node, node, stride, stride3, width, table.powers(f.forAll))
		table.advance(8)
		LEAQ(node.Idx(stride, 4), node.Base)
	})
	finish()
}

func (f fourier) addMultipleRoutine() {
	declare("addMultiple"+f.name(), "x, y []float64, c float64")
	c := broadcast(f, address("c"))
	f.eachLine(func(x, y operand.Mem) {
		z := f.load(x)
		VFMADD231PD(y, c, z.re)
		VFMADD231PD(f.at(y, 1), c, z.im)
		f.store(z, x)
	})
}
