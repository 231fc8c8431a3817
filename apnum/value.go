package apnum

import (
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A value is the integer, or the failure, that copies of an [Int] share. The
// other types of number are made of Ints.
//
// A short number has its limbs on the Go heap, often right behind these 32
// bytes: see heap.go. Anything else has a rest.
type value struct {
	eng      *Engine // nil if the value is detached
	rest     *rest
	limbs    *uint64
	len      uint16
	neg      bool
	released atomic.Bool
}

// A rest is a failure, or limbs that are long or in storage.
type rest struct {
	abs     nat.Nat
	err     error
	holding *holding // nil unless the limbs are in storage
}

func newValue(e *Engine, neg bool, r rest) *value {
	both := &struct {
		value
		r rest
	}{r: r}
	both.eng, both.neg, both.rest = e, neg, &both.r
	return &both.value
}

func failed(e *Engine, err error) Int { return Int{newValue(e, false, rest{err: err})} }

func (v *value) signed() nat.Signed {
	if v.rest != nil {
		return nat.Signed{Neg: v.neg, Abs: v.rest.abs}
	}
	return nat.Signed{Neg: v.neg, Abs: nat.FromWords(v.short().abs)}
}

func (v *value) holding() *holding {
	if v.rest == nil {
		return nil
	}
	return v.rest.holding
}

// A call is one public operation in progress.
type call struct {
	*nat.Scope
	eng *Engine
}

// engineOf returns the engine or view that runs an operation, or nil if no
// operand has one.
func engineOf(operands ...Int) (e *Engine) {
	for _, x := range operands {
		if x.v != nil {
			e = e.meet(x.v.eng)
		}
	}
	return e
}

// run is the boundary between the public API and package nat. The engine may
// be nil, for operands that have none.
func (e *Engine) run(operation func(c call)) error {
	if e == nil {
		return runDetached(operation)
	}
	return e.runAs(e, operation)
}

// runAs runs an operation whose results belong to owner.
func (e *Engine) runAs(owner *Engine, operation func(c call)) error {
	pass, open := e.running.Enter()
	if !open {
		return ErrClosed
	}
	defer pass.Leave()
	return e.explain(e.machine.Run(func(s *nat.Scope) { operation(call{s, owner}) }))
}

// compute runs an operation with one integer result.
func (e *Engine) compute(operation func(c call) nat.Signed) (z Int) {
	if err := e.run(func(c call) { z = c.out(operation(c)) }); err != nil {
		return failed(e, err)
	}
	return z
}

// computeTwo runs an operation with two integer results.
func (e *Engine) computeTwo(operation func(c call) (nat.Signed, nat.Signed)) (first, second Int) {
	err := e.run(func(c call) {
		x, y := operation(c)
		first, second = c.out(x), c.out(y)
	})
	if err != nil {
		return failed(e, err), failed(e, err)
	}
	return first, second
}

// ask runs an operation that ends a chain.
func ask[T any](e *Engine, question func(c call) T) (answer T, err error) {
	err = e.run(func(c call) { answer = question(c) })
	return answer, err
}

// in returns an operand's integer, safe from release until the call ends. It
// passes on the operand's failure.
func (c call) in(x Int) nat.Signed {
	v := x.v
	if v == nil {
		return nat.Signed{}
	}
	nat.Check(v.failure())
	if v.eng != nil && (c.eng == nil || v.eng.shared != c.eng.shared) {
		nat.Check(errTwoEngines)
	}
	n := v.signed()
	if v.holding() != nil {
		c.Share(n.Abs)
	}
	return n
}

func (v *value) failure() error {
	switch {
	case v.rest != nil && v.rest.err != nil:
		return v.rest.err
	case v.released.Load():
		return ErrReleased
	}
	return nil
}

// out returns an Int that outlives the call.
func (c call) out(x nat.Signed) Int {
	e := c.eng
	if e == nil {
		return detach(x)
	}
	if e.values.heapTakes(x.Abs.Len()) && !x.Abs.Span().OnDisk() {
		return e.copyOf(short{x.Abs.Words(), x.Neg})
	}
	if x.Abs = c.Snug(x.Abs); x.Abs.Span().Array() == nil && !e.values.heapTakes(x.Abs.Len()) {
		x.Abs = c.Stored(x.Abs)
	}
	return c.outAsIs(x)
}

// outAsIs is out for limbs that must stay where they are.
func (c call) outAsIs(x nat.Signed) Int {
	array := x.Abs.Span().Array()
	if array == nil {
		return c.eng.copyOf(short{x.Abs.Words(), x.Neg})
	}
	array.Retain()
	v := newValue(c.eng, x.Neg, rest{abs: x.Abs})
	c.eng.values.add(v, array)
	return Int{v}
}
