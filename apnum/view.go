package apnum

import (
	"context"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// WithContext returns a view of e: an engine with the same budget, threads and
// files, whose operations also stop when ctx ends. So a server can cancel one
// request and keep its engine. A view is cheap, and needs no closing. Its
// [Engine.Context] has the values of ctx, and then those of e's context.
//
// A number belongs to the view that made it, and numbers of an engine and all
// its views mix freely. An operation runs in the view of its receiver, unless
// another operand belongs to a view made from that one: then it runs there.
// So a constant of the engine times a number of a request is cancelled with the
// request, whichever comes first, and between two requests the receiver decides.
// To use a number after its view has ended, move it with [Int.In].
func (e *Engine) WithContext(ctx context.Context) *Engine {
	joint := join(ctx, e.ctx)
	return &Engine{shared: e.shared, parent: e, ctx: joint, machine: e.machine.WithContext(joint)}
}

// meet returns the view in which an operation runs whose operands belong to e
// and to other. Either may be nil.
func (e *Engine) meet(other *Engine) *Engine {
	if e == nil || e == other {
		return other
	}
	for outer := other; outer != nil; outer = outer.parent {
		if outer == e {
			return other
		}
	}
	return e
}

// In returns x as a number of e, which is x's engine or any view of it. Like
// [Int.Clone], it shares the limbs and has a lifetime of its own. It works even
// if x's own view has been cancelled.
func (x Int) In(e *Engine) Int { return e.compute(func(c call) nat.Signed { return c.in(x) }) }

// In returns x as a number of e, as [Int.In] does.
func (x Rat) In(e *Engine) Rat { return e.computeRat(func(c call) fraction { return c.inRat(x) }) }

// In returns x as a number of e, as [Int.In] does.
func (x Float) In(e *Engine) Float {
	x.mant = x.mant.In(e)
	return x
}

// In returns z as a number of e, as [Int.In] does.
func (z Complex) In(e *Engine) Complex { return e.pairOf(z.re.In(e), z.im.In(e)) }

// A jointContext ends with either of two contexts, and has the values of both.
type jointContext struct {
	context.Context // made from the inner one
	outer           context.Context
	cancel          context.CancelCauseFunc
}

func join(inner, outer context.Context) context.Context {
	if done := inner.Done(); done == nil || done == outer.Done() {
		return valuesContext{outer, context.WithoutCancel(inner)} // which leaves nothing registered with outer
	}
	ctx, cancel := context.WithCancelCause(inner)
	stop := context.AfterFunc(outer, func() { cancel(context.Cause(outer)) })
	context.AfterFunc(ctx, func() { stop() })
	return &jointContext{ctx, outer, cancel}
}

// Err does not wait for the goroutine that passes on the end of the outer context.
func (c *jointContext) Err() error {
	if c.outer.Err() != nil {
		c.cancel(context.Cause(c.outer))
	}
	return c.Context.Err()
}

func (c *jointContext) Value(key any) any { return firstValue(key, c.Context, c.outer) }

// A valuesContext puts the values of one context before those of another.
type valuesContext struct {
	context.Context
	values context.Context
}

func (c valuesContext) Value(key any) any { return firstValue(key, c.values, c.Context) }

func firstValue(key any, first, second context.Context) any {
	if value := first.Value(key); value != nil {
		return value
	}
	return second.Value(key)
}
