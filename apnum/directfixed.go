package apnum

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// Direct paths, like those of direct.go, for the operations of fixed-point
// arithmetic. Whatever is longer than the result stays on the stack.

const stackLimbs = 256

// stackScratch is enough for the default thresholds.
type stackScratch [4 * stackLimbs]uint64

// multiplies reports whether scratch is enough for factors of those lengths.
func (scratch *stackScratch) multiplies(e *Engine, nx, ny int) bool {
	return e.machine.Basecase().MulScratch(nx, ny) <= len(scratch)
}

// stored returns a value with a copy of limbs, if the heap takes it.
func (e *Engine) stored(neg bool, limbs []uint64) (Int, bool) {
	if !e.values.heapTakes(int64(len(limbs))) {
		return Int{}, false
	}
	return e.copyOf(short{limbs, neg}), true
}

func (x Int) mulShiftSmall(y Int, n int64) (Int, bool) {
	e, first, second := onHeap(x, y)
	a, b := first.abs, second.abs
	if e == nil || n < 0 || len(a) == 0 || len(b) == 0 || max(len(a), len(b)) > stackLimbs/2 {
		return Int{}, false
	}
	var buffer [stackLimbs]uint64
	var scratch stackScratch
	if !scratch.multiplies(e, len(a), len(b)) {
		return Int{}, false
	}
	z := buffer[:len(a)+len(b)]
	e.machine.Basecase().Mul(z, a, b, scratch[:])
	z = z[min(n/64, int64(len(z))):]
	limb.Shr(z, z, uint(n%64))
	return e.stored(first.neg != second.neg, z)
}

func (x Int) powSmall(n uint64) (Int, bool) {
	e, base, _ := onHeap(x, x)
	if e == nil || len(base.abs) == 0 || n == 0 || n > 64*stackLimbs/2/uint64(base.bitLen()) {
		return Int{}, false
	}
	scratch := e.borrow()
	defer e.values.heap.scratch.Put(scratch)
	power, z, spare := base, scratch[:stackLimbs], scratch[stackLimbs:]
	times := func(factor short) {
		power = e.product(z[:len(power.abs)+len(factor.abs)], power, factor).trimmed()
		z, spare = spare, z
	}
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		if times(power); n>>i&1 == 1 {
			times(base)
		}
	}
	return e.stored(power.neg, power.abs)
}

// reciprocalSmall drops the limbs of x that move the quotient by less than 1.
func (x Int) reciprocalSmall(n int64) (Int, bool) {
	e, divisor, _ := onHeap(x, x)
	d := divisor.abs
	length := n/64 + 2 - int64(len(d)) // of the quotient
	if e == nil || n < 0 || len(d) == 0 || length < 1 || length > stackLimbs/4 {
		return Int{}, false
	}
	d = d[max(len(d)-int(length)-1, 0):]
	var dividend [stackLimbs]uint64
	var quotient [stackLimbs / 4]uint64
	var scratch stackScratch
	u := dividend[:len(d)+int(length)-1]
	if e.machine.Basecase().DivScratch(len(u), len(d)) > len(scratch) {
		return Int{}, false
	}
	u[len(u)-1] = 1 << (n % 64)
	e.machine.Basecase().DivRem(quotient[:length], u, d, scratch[:])
	return e.stored(divisor.neg, quotient[:length])
}
