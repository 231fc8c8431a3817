package apnum

import "unsafe"

// An Accumulator is an integer that changes in place, for hot loops: while it is
// short, its operations allocate nothing. It works at any size, and frees each
// long value as it replaces it.
//
// Each operation is that of [Int], with the accumulator as its first operand and
// its result, and returns the accumulator. After a failure it carries the error
// until the next Set. The zero Accumulator is 0. It must not be copied, or used by
// two goroutines at once.
type Accumulator struct {
	eng  *Engine // nil unless the number is x
	x    short
	long Int // the number otherwise

	spare   []uint64 // for the next x
	scratch []uint64

	lastModulus Int
	prepared    Modulus // lastModulus, once that has been used twice
}

// Set makes a equal to x.
func (a *Accumulator) Set(x Int) *Accumulator {
	a.long.Release()
	a.eng, a.long = nil, Int{}
	if e, n, _ := onHeap(x, x); e == nil {
		a.long = x.Clone()
	} else {
		a.eng = e
		z := a.room(len(n.abs))
		copy(z, n.abs)
		a.become(short{z, n.neg})
	}
	return a
}

// Int returns the number, which later operations on a do not change.
func (a *Accumulator) Int() Int {
	if a.eng == nil {
		return a.long.Clone()
	}
	if z, ok := a.eng.stored(a.x.neg, a.x.abs); ok {
		return z
	}
	return a.eng.alias(a.x).In(a.eng) // which copies it
}

// Release frees what a holds, and makes it the zero Accumulator.
func (a *Accumulator) Release() {
	a.long.Release()
	a.prepared.Release()
	*a = Accumulator{}
}

// Cmp returns −1, 0 or 1 as a is less than, equal to or greater than y.
func (a *Accumulator) Cmp(y Int) (int, error) {
	if b, ok := a.operand(y); ok {
		return a.x.cmp(b), nil
	}
	x := a.Int()
	defer x.Release()
	return x.Cmp(y)
}

// Add sets a to a + y.
func (a *Accumulator) Add(y Int) *Accumulator {
	if b, ok := a.operand(y); ok && a.fits(a.x.sumLimbs(b)) {
		return a.become(a.x.sum(a.room(a.x.sumLimbs(b)), b))
	}
	return a.apply(Int.Add, y)
}

// Sub sets a to a − y.
func (a *Accumulator) Sub(y Int) *Accumulator {
	if b, ok := a.operand(y); ok && a.fits(a.x.sumLimbs(b)) {
		return a.become(a.x.sum(a.room(a.x.sumLimbs(b)), b.negated()))
	}
	return a.apply(Int.Sub, y)
}

// Mul sets a to a·y.
func (a *Accumulator) Mul(y Int) *Accumulator {
	if b, ok := a.operand(y); ok && a.multiplies(a.x, b) {
		return a.become(a.eng.product(a.room(len(a.x.abs)+len(b.abs)), a.x, b))
	}
	return a.apply(Int.Mul, y)
}

// Sqr sets a to a².
func (a *Accumulator) Sqr() *Accumulator {
	if a.running() && a.multiplies(a.x, a.x) {
		return a.become(a.eng.product(a.room(2*len(a.x.abs)), a.x, a.x))
	}
	return a.apply(func(x, _ Int) Int { return x.Sqr() }, Int{})
}

// AddMul sets a to a + x·y.
func (a *Accumulator) AddMul(x, y Int) *Accumulator {
	first, ok := a.operand(x)
	if second, both := a.operand(y); ok && both && a.multiplies(first, second) {
		n := len(first.abs) + len(second.abs)
		if b := a.eng.product(a.grow(&a.scratch, n), first, second).trimmed(); a.fits(a.x.sumLimbs(b)) {
			return a.become(a.x.sum(a.room(a.x.sumLimbs(b)), b))
		}
	}
	product := x.Mul(y)
	defer product.Release()
	return a.apply(Int.Add, product)
}

// Lsh sets a to a·2^n.
func (a *Accumulator) Lsh(n int64) *Accumulator {
	if a.running() && a.x.shifts(n) && a.fits(a.x.shiftedLimbs(n)) {
		return a.become(a.x.shifted(a.room(a.x.shiftedLimbs(n)), n))
	}
	return a.apply(func(x, _ Int) Int { return x.Lsh(n) }, Int{})
}

// Rsh sets a to ⌊a / 2^n⌋.
func (a *Accumulator) Rsh(n int64) *Accumulator { return a.Lsh(-max(n, -1<<62)) }

// Quo sets a to a/y, rounded towards zero.
func (a *Accumulator) Quo(y Int) *Accumulator {
	if a.divide(y, Modulus{}, wantQuotient) {
		return a
	}
	return a.apply(Int.Quo, y)
}

// Mod sets a to a modulo m, in [0, |m|). Given the same m twice running, it makes
// a [Modulus] of it and keeps that.
func (a *Accumulator) Mod(m Int) *Accumulator {
	switch {
	case m != a.lastModulus:
		a.prepared.Release()
		a.lastModulus, a.prepared = m, Modulus{}
	case a.prepared.m.v == nil:
		a.prepared = m.Modulus()
	}
	switch {
	case a.divide(m, a.prepared, wantRemainder|euclidean):
		return a
	case a.prepared.long == nil || m.Err() != nil || a.prepared.Err() != nil:
		return a.apply(Int.Mod, m)
	}
	return a.apply(func(x, m Int) Int {
		return engineOf(x, m).computeModulo(a.prepared, x, Int{}, call.modBy)
	}, m)
}

// divide is the direct path of Quo and Mod.
func (a *Accumulator) divide(y Int, prepared Modulus, how division) bool {
	b, ok := a.operand(y)
	if !ok {
		return false
	}
	need := a.eng.divisionScratch(len(a.x.abs), len(b.abs))
	if need > len(manyLimbs{}) {
		return false
	}
	result, remainder := a.eng.quoRem(a.grow(&a.scratch, need), a.x, b, prepared.short, how)
	if how&wantRemainder != 0 {
		result = remainder
	}
	a.x.abs, a.x.neg = a.grow(&a.x.abs, len(result.abs)), result.neg && len(result.abs) > 0
	copy(a.x.abs, result.abs)
	return true
}

// running reports whether the direct path is open.
func (a *Accumulator) running() bool { return a.eng != nil && a.eng.ctx.Err() == nil }

// operand returns y, if the direct path is open to it.
func (a *Accumulator) operand(y Int) (short, bool) {
	v := y.v
	if v == nil || v.rest != nil || v.released.Load() || !a.running() ||
		v.eng != a.eng && v.eng != nil && (v.eng.shared != a.eng.shared || a.eng.meet(v.eng) != a.eng) {
		return short{}, false
	}
	return v.short(), true
}

func (a *Accumulator) fits(limbs int) bool { return int64(limbs) <= a.eng.values.heap.longest }

func (a *Accumulator) multiplies(x, y short) bool {
	return a.fits(len(x.abs)+len(y.abs)) && a.eng.multiplies(x, y)
}

// room returns n limbs for a result, to be given to become.
func (a *Accumulator) room(n int) []uint64 { return a.grow(&a.spare, n) }

func (a *Accumulator) grow(buffer *[]uint64, n int) []uint64 {
	if cap(*buffer) < n {
		*buffer = make([]uint64, n+n/4+2)
		a.eng.values.note(unsafe.Pointer(&(*buffer)[0]), 8*uintptr(len(*buffer)))
	}
	return (*buffer)[:n]
}

func (a *Accumulator) become(z short) *Accumulator {
	a.spare, a.x = a.x.abs, z.trimmed()
	return a
}

// apply is the general path.
func (a *Accumulator) apply(op func(x, y Int) Int, y Int) *Accumulator {
	x := a.long
	if a.eng != nil {
		x = a.eng.alias(a.x) // a result may share these limbs, so they are given up
		a.x = short{}
	}
	z := op(x, y)
	x.Release()
	if a.eng, a.long = nil, z; z.v.rest == nil {
		a.long = Int{}
		a.Set(z)
	}
	return a
}
