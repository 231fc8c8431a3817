package apnum

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// An Int is an integer of any size, or the error that took its place. It is
// immutable, cheap to copy and safe to share. The zero Int is 0.
type Int struct{ v *value }

// Int returns n.
func (e *Engine) Int(n int64) Int { return e.word(magnitude(n), n < 0) }

// Uint returns n.
func (e *Engine) Uint(n uint64) Int { return e.word(n, false) }

func magnitude(n int64) uint64 { return min(uint64(n), -uint64(n)) }

// FailedInt returns an Int that carries err, for functions that return their
// errors as this package does. If err is nil, it returns 0.
func (e *Engine) FailedInt(err error) Int { return failed(e, err) }

// RandomInt returns an integer drawn evenly from [0, 2^bits). A seed gives the
// same number on every machine and under all settings. It is not for secrets.
func (e *Engine) RandomInt(bits int64, seed uint64) Int {
	return e.compute(func(c call) nat.Signed {
		require(bits >= 0, "a negative number of bits")
		return c.Random(bits, seed).Signed()
	})
}

// Err returns the first error of the operations that led to x, or why x can no
// longer be used.
func (x Int) Err() error {
	if x.v == nil {
		return nil
	}
	if err := x.v.failure(); err != nil || x.v.eng == nil || x.v.eng.ctx.Err() == nil {
		return err
	}
	pass, open := x.v.eng.running.Enter()
	if !open {
		return ErrClosed
	}
	pass.Leave()
	return nil
}

// Release frees x's limbs at once, unless other results share them. Afterwards
// x and its copies fail with [ErrReleased]. Releasing is optional, and harmless
// if repeated.
func (x Int) Release() {
	v := x.v
	if v == nil || v.released.Swap(true) || v.holding() == nil {
		return
	}
	v.eng.whileOpen(func() { v.eng.values.remove(v.holding()) })
}

// Clone returns x with a lifetime of its own: releasing one leaves the other.
// The two share their limbs.
func (x Int) Clone() Int { return x.withSign(false, false) }

// withSign returns x or |x|, negated or not.
func (x Int) withSign(abs, negate bool) Int {
	if e, a, _ := onHeap(x, x); e != nil {
		return e.alias(short{a.abs, (a.neg && !abs) != negate})
	}
	return x.unary(func(_ call, x nat.Signed) nat.Signed { return x.Abs.WithSign((x.Neg && !abs) != negate) })
}

func (x Int) unary(op func(c call, x nat.Signed) nat.Signed) Int {
	return engineOf(x).compute(func(c call) nat.Signed { return op(c, c.in(x)) })
}

func (x Int) binary(y Int, op func(c call, x, y nat.Signed) nat.Signed) Int {
	return engineOf(x, y).compute(func(c call) nat.Signed { return op(c, c.in(x), c.in(y)) })
}

// known returns x's sign and length, which need no access to its limbs.
func (x Int) known() (nat.Signed, error) {
	if err := x.Err(); err != nil || x.v == nil {
		return nat.Signed{}, err
	}
	return x.v.signed(), nil
}

// Sign returns −1, 0 or 1.
func (x Int) Sign() (int, error) {
	n, err := x.known()
	return n.Sign(), err
}

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) (int, error) {
	if e, a, b := onHeap(x, y); e != nil {
		return a.cmp(b), nil
	}
	return ask(engineOf(x, y), func(c call) int { return c.CmpSigned(c.in(x), c.in(y)) })
}

// CmpAbs compares |x| with |y|.
func (x Int) CmpAbs(y Int) (int, error) {
	if e, a, b := onHeap(x, y); e != nil {
		return cmpLimbs(a.abs, b.abs), nil
	}
	return ask(engineOf(x, y), func(c call) int { return c.Cmp(c.in(x).Abs, c.in(y).Abs) })
}

// Neg returns −x.
func (x Int) Neg() Int { return x.withSign(false, true) }

// Abs returns |x|.
func (x Int) Abs() Int { return x.withSign(true, false) }

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if e, a, b := onHeap(x, y); e != nil {
		if v, z := e.newShort(a.sumLimbs(b)); v != nil {
			return v.set(a.sum(z, b))
		}
	}
	return x.binary(y, call.AddSigned)
}

// Sub returns x − y.
func (x Int) Sub(y Int) Int {
	if e, a, b := onHeap(x, y); e != nil {
		if v, z := e.newShort(a.sumLimbs(b)); v != nil {
			return v.set(a.sum(z, b.negated()))
		}
	}
	return x.binary(y, call.SubSigned)
}

// A Location says where a number's limbs are.
type Location int

// The places for limbs.
const (
	InMemory Location = iota
	OnDisk
)

func (l Location) String() string {
	if l == OnDisk {
		return "disk"
	}
	return "memory"
}

// Location returns where x is.
func (x Int) Location() (Location, error) {
	n, err := x.known()
	if !n.Abs.Span().OnDisk() {
		return InMemory, err
	}
	return OnDisk, err
}

// Relocate returns x in the given place, whatever Memorythreshold says. Release
// x to free the old one. It fails with [ErrTooLarge] if memory has no room.
func (x Int) Relocate(to Location) (z Int) {
	e := engineOf(x)
	err := e.run(func(c call) {
		require(e != nil, "a number that no Engine made cannot be relocated")
		require(to == InMemory || to == OnDisk, "no such location")
		n := c.in(x)
		moved, ok := c.Relocate(n.Abs, to == OnDisk)
		if !ok {
			e.values.reclaim(true)
			moved, ok = c.Relocate(n.Abs, false)
		}
		if !ok {
			nat.Check(fmt.Errorf("%w for the memory that is free; raise Ramsize", ErrTooLarge))
		}
		z = c.outAsIs(moved.WithSign(n.Neg))
	})
	if err != nil {
		return failed(e, err)
	}
	return z
}
