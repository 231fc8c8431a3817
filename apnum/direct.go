package apnum

// Operations on short numbers take a direct path, with no scope, lock or budget.
// It declines whatever is long, failed or unusual, which leaves the work, or the
// error, to the general one.

import "github.com/bigspill/bigspill/apnum/internal/limb"

// onHeap returns x and y, and the engine that runs an operation on them. That is
// nil unless it is running and both are short and usable.
func onHeap(x, y Int) (e *Engine, a, b short) {
	u, v := x.v, y.v
	if u == nil || v == nil || u.rest != nil || v.rest != nil || u.released.Load() || v.released.Load() {
		return nil, a, b
	}
	if e = u.eng; e != v.eng {
		if e != nil && v.eng != nil && e.shared != v.eng.shared {
			return nil, a, b
		}
		e = e.meet(v.eng)
	}
	if e == nil || e.ctx.Err() != nil {
		return nil, a, b
	}
	return e, u.short(), v.short()
}

// Scratch comes from the stack if it is so little that clearing it is free, and
// otherwise from a pool.
type (
	fewLimbs  [48]uint64
	manyLimbs [8 * longestShort]uint64
)

func (e *Engine) borrow() *manyLimbs {
	if scratch, ok := e.values.heap.scratch.Get().(*manyLimbs); ok {
		return scratch
	}
	return new(manyLimbs)
}

// multiplies reports whether [Engine.product] is the way to x·y.
func (e *Engine) multiplies(x, y short) bool {
	return len(x.abs)+len(y.abs) <= 64 || e.machine.MultipliesBare(len(x.abs), len(y.abs))
}

// product sets z, which has as many limbs as x and y together and at most
// longestShort, to x·y.
func (e *Engine) product(z []uint64, x, y short) short {
	if basecase := e.machine.Basecase(); basecase.MulScratch(len(x.abs), len(y.abs)) == 0 {
		basecase.Mul(z, x.abs, y.abs, nil)
	} else {
		scratch := e.borrow()
		basecase.Mul(z, x.abs, y.abs, scratch[:])
		e.values.heap.scratch.Put(scratch)
	}
	return short{z, x.neg != y.neg}
}

// A division says which results are wanted, and how they are rounded.
type division uint8

const (
	wantQuotient division = 1 << iota
	wantRemainder
	euclidean
)

// divisionScratch returns the limbs that [Engine.quoRem] needs, or more than any
// scratch has if it is not the way to divide.
func (e *Engine) divisionScratch(nx, ny int) int {
	if ny == 0 || !e.machine.DividesBare(ny) || !e.values.heapTakes(int64(max(nx+1, ny))) {
		return len(manyLimbs{}) + 1
	}
	nx = max(nx, ny)
	return nx + 2 + e.machine.Basecase().DivScratch(nx, ny)
}

// quoRem returns a quotient and a remainder that lie in scratch. The
// divisor may come prepared.
func (e *Engine) quoRem(scratch []uint64, x, y short, prepared *limb.Divisor, how division) (q, r short) {
	n := len(y.abs)
	m := max(len(x.abs)-n+1, 0)
	quotient, remainder, scratch := scratch[:m+1], scratch[m+1:][:n], scratch[m+1+n:]
	quotient[m] = 0
	switch {
	case m == 0:
		clear(remainder[copy(remainder, x.abs):])
	case n == 1 && how&wantQuotient == 0:
		remainder[0] = limb.Mod1(x.abs, y.abs[0], 0)
	case n == 1:
		remainder[0] = limb.Div1(quotient, x.abs, y.abs[0], 0)
	case prepared != nil:
		e.machine.Basecase().DivRemBy(quotient, remainder, x.abs, prepared, scratch)
	default:
		divisor := limb.NewDivisor(scratch, y.abs)
		e.machine.Basecase().DivRemBy(quotient, remainder, x.abs, &divisor, scratch[n:])
	}
	if how&euclidean != 0 && x.neg && len(limb.Trim(remainder)) > 0 {
		limb.Add1(quotient, quotient, 1)
		limb.Sub(remainder, y.abs, remainder)
	}
	return short{limb.Trim(quotient), x.neg != y.neg}, short{limb.Trim(remainder), x.neg && how&euclidean == 0}
}

func (x Int) divideShort(y Int, how division) (q, r Int, ok bool) {
	e, a, b := onHeap(x, y)
	if e == nil {
		return q, r, false
	}
	return e.divide(a, b, nil, how)
}

// divide is [Engine.quoRem] with Ints for results.
func (e *Engine) divide(x, y short, prepared *limb.Divisor, how division) (q, r Int, ok bool) {
	var few fewLimbs
	scratch := few[:]
	if need := e.divisionScratch(len(x.abs), len(y.abs)); need > len(manyLimbs{}) {
		return q, r, false
	} else if need > len(few) {
		many := e.borrow()
		defer e.values.heap.scratch.Put(many)
		scratch = many[:]
	}
	quotient, remainder := e.quoRem(scratch, x, y, prepared, how)
	if how&wantQuotient != 0 {
		q = e.copyOf(quotient)
	}
	if how&wantRemainder != 0 {
		r = e.copyOf(remainder)
	}
	return q, r, true
}
