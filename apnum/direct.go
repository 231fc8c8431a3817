package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Sums and products of numbers on the Go heap take a direct path, with no scope,
// lock or budget. Each function here reports false to leave the work, or the
// error, to the general one.

// onHeap returns the limbs of x and y, if both are usable numbers on the heap of one engine.
func onHeap(x, y Int) (a, b []uint64, ok bool) {
	u, v := x.v, y.v
	if u == nil || v == nil || u.eng == nil || u.eng != v.eng || u.holding != nil || v.holding != nil ||
		u.failure() != nil || v.failure() != nil || u.eng.ctx.Err() != nil {
		return nil, nil, false
	}
	return u.x.Abs.Span().Words(), v.x.Abs.Span().Words(), true
}

// newSmall returns a value and n limbs for it. For the shortest numbers, whose
// arithmetic is cheaper than an allocation, it makes one instead of two.
func (e *Engine) newSmall(n int) (*value, []uint64) {
	switch {
	case int64(n) > e.machine.HeapLimbs() || !e.values.heapTakes(int64(n)):
		return nil, nil
	case n <= 4:
		both := new(valueWith[[4]uint64])
		return &both.value, both.limbs[:n]
	case 12 < n && n <= 22:
		both := new(valueWith[[22]uint64])
		return &both.value, both.limbs[:n]
	}
	return new(value), make([]uint64, n)
}

type valueWith[Limbs [4]uint64 | [22]uint64] struct {
	value
	limbs Limbs
}

// finishSmall completes a value from newSmall.
func (e *Engine) finishSmall(v *value, neg bool, limbs []uint64) Int {
	v.eng, v.x.Abs = e, nat.FromWords(limbs)
	v.x.Neg = neg && !v.x.Abs.IsZero()
	e.values.addHeap(v)
	return Int{v}
}

func (x Int) mulSmall(y Int) (Int, bool) {
	a, b, ok := onHeap(x, y)
	if !ok {
		return Int{}, false
	}
	e := x.v.eng
	v, z := e.newSmall(len(a) + len(b))
	if v == nil {
		return Int{}, false
	}
	e.machine.MulSmall(z, a, b)
	return e.finishSmall(v, x.v.x.Neg != y.v.x.Neg, z), true
}

func (x Int) addSmall(y Int, subtract bool) (Int, bool) {
	a, b, ok := onHeap(x, y)
	if !ok {
		return Int{}, false
	}
	e, aNeg, bNeg := x.v.eng, x.v.x.Neg, y.v.x.Neg != subtract
	if len(a) < len(b) || len(a) == len(b) && limb.Cmp(a, b) < 0 {
		a, b, aNeg, bNeg = b, a, bNeg, aNeg
	}
	v, z := e.newSmall(len(a) + 1)
	if v == nil {
		return Int{}, false
	}
	if n := len(b); aNeg == bNeg {
		z[len(a)] = limb.Add1(z[n:len(a)], a[n:], limb.Add(z[:n], a[:n], b))
	} else {
		limb.Sub1(z[n:len(a)], a[n:], limb.Sub(z[:n], a[:n], b))
	}
	return e.finishSmall(v, aNeg, z), true
}
