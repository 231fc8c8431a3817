package apnum

import (
	"runtime"
	"sync"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Modulus is a number m made ready for many operations modulo m. It keeps the
// reciprocal of m and, while memory has room, the transforms of both. Results
// are in [0, |m|), and operands may be any integers.
//
// Like an [Int], it is immutable, safe to share, and may carry an error.
type Modulus struct {
	m     Int
	short *limb.Divisor
	long  *longModulus // if m is too long for that
}

// A longModulus has the lifetime of a Modulus. It is apart from what it
// releases, so that the collector can find it unreachable.
type longModulus struct{ *reciprocal }

type reciprocal struct {
	eng     *Engine
	inUse   sync.RWMutex
	owner   *nat.Scope
	divisor nat.Divisor
}

// Modulus returns |x| as a modulus. If x is 0, that carries [ErrDivisionByZero].
func (x Int) Modulus() Modulus {
	var z Modulus
	e := engineOf(x)
	z.m = e.compute(func(c call) nat.Signed {
		m := c.in(x).Abs
		switch {
		case m.IsZero():
			nat.Check(ErrDivisionByZero)
		case e == nil: // has nowhere to keep anything
		case e.machine.DividesBare(int(m.Len())):
			divisor := limb.NewDivisor(make([]uint64, m.Len()), m.Words())
			z.short = &divisor
		default:
			z.long = c.longModulus(m)
		}
		return m.Signed()
	})
	return z
}

func (c call) longModulus(m nat.Nat) (z *longModulus) {
	owner := c.Open()
	defer func() {
		if z == nil {
			owner.Close()
		}
	}()
	z = &longModulus{&reciprocal{eng: c.eng, owner: owner, divisor: owner.Modulus(owner.Share(m))}}
	runtime.AddCleanup(z, (*reciprocal).release, z.reciprocal)
	return z
}

func (r *reciprocal) release() {
	r.inUse.Lock()
	defer r.inUse.Unlock()
	r.eng.whileOpen(r.owner.Close)
}

// Err returns why m cannot be used, if it cannot.
func (m Modulus) Err() error {
	if m.m.v == nil {
		return ErrDivisionByZero
	}
	return m.m.Err()
}

// Release frees m, as [Int.Release] does. It waits for operations that use m.
func (m Modulus) Release() {
	if m.m.Release(); m.long != nil {
		m.long.release()
	}
}

// Int returns the number m.
func (m Modulus) Int() Int { return m.m.Clone() }

// A modular operation has two operands, and the modulus both plain and prepared.
type modular func(c call, x, y nat.Signed, m nat.Nat, prepared nat.Divisor) nat.Signed

func (m Modulus) compute(x, y Int, op modular) Int {
	return engineOf(m.m, x, y).computeModulo(m, x, y, op)
}

func (e *Engine) computeModulo(m Modulus, x, y Int, op modular) Int {
	return e.compute(func(c call) nat.Signed {
		if m.long == nil {
			modulus := c.in(m.m).Abs
			return op(c, c.in(x), c.in(y), modulus, c.Modulus(modulus))
		}
		m.long.inUse.RLock()
		defer runtime.KeepAlive(m.long)
		defer m.long.inUse.RUnlock()
		return op(c, c.in(x), c.in(y), c.in(m.m).Abs, m.long.divisor)
	})
}

func (c call) modBy(x, _ nat.Signed, m nat.Nat, prepared nat.Divisor) nat.Signed {
	return c.residue(c.ModBy(x.Abs, prepared), x.Neg, m).Signed()
}

// Reduce returns x modulo m.
func (m Modulus) Reduce(x Int) Int {
	if e, modulus, a := onHeap(m.m, x); e != nil {
		if _, r, ok := e.divide(a, modulus, m.short, wantRemainder|euclidean); ok {
			return r
		}
	}
	return m.compute(x, Int{}, call.modBy)
}

// Mul returns x·y modulo m.
func (m Modulus) Mul(x, y Int) Int {
	if z, ok := m.mulShort(x, y); ok {
		return z
	}
	return m.compute(x, y, func(c call, x, y nat.Signed, m nat.Nat, prepared nat.Divisor) nat.Signed {
		return c.modBy(c.MulSigned(x, y), nat.Signed{}, m, prepared)
	})
}

// mulShort keeps the product on the stack, where that saves much of the time.
func (m Modulus) mulShort(x, y Int) (Int, bool) {
	var product [32]uint64
	first, modulus, a := onHeap(m.m, x)
	second, _, b := onHeap(m.m, y)
	n := len(a.abs) + len(b.abs)
	if first == nil || first != second || n > len(product) {
		return Int{}, false
	}
	_, r, ok := first.divide(first.product(product[:n], a, b).trimmed(), modulus, m.short, wantRemainder|euclidean)
	return r, ok
}

// Pow returns x^n modulo m. A negative n uses the inverse of x.
func (m Modulus) Pow(x, n Int) Int { return m.compute(x, n, call.modPow) }
