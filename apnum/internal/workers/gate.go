package workers

import (
	"context"
	"sync"
	"time"
)

// A Gate limits how many callers are inside some long work at once. The budget
// does not see their buffers on the Go heap, and more callers than threads would
// finish no sooner.
//
// One who is inside must not wait for anything that a caller at the gate may hold.
type Gate struct {
	pool   *Pool
	inside chan struct{}
}

// NewGate returns a gate for at least as many callers as p has threads.
func (p *Pool) NewGate(callers int64) *Gate {
	return &Gate{p, make(chan struct{}, max(callers, int64(p.threads)))}
}

// A Turn is a caller's time inside a gate.
type Turn struct {
	gate *Gate
	once sync.Once
}

// Enter waits for a turn, which the caller must release, or until ctx ends.
func (g *Gate) Enter(ctx context.Context) (turn *Turn, err error) {
	select {
	case g.inside <- struct{}{}:
		return &Turn{gate: g}, nil
	default:
	}
	g.pool.Stall(func() {
		select {
		case g.inside <- struct{}{}:
			turn = &Turn{gate: g}
		case <-ctx.Done():
			err = context.Cause(ctx)
		}
	})
	return turn, err
}

// Release ends the turn. It does nothing on nil, or a second time.
func (t *Turn) Release() {
	if t != nil {
		t.once.Do(func() { <-t.gate.inside })
	}
}

// Outside makes a call that may wait for anyone, such as one on a pipe. If that
// takes long, the turn ends, and its holder goes on without one.
func (t *Turn) Outside(call func()) {
	const long = 100 * time.Millisecond
	if t != nil {
		defer time.AfterFunc(long, t.Release).Stop()
	}
	call()
}

type gateKey struct{}

// WithGate returns a context that carries the gate for packages above the engine.
func WithGate(ctx context.Context, g *Gate) context.Context {
	return context.WithValue(ctx, gateKey{}, g)
}

// GateOf returns the gate of an engine's context.
func GateOf(ctx context.Context) *Gate { return ctx.Value(gateKey{}).(*Gate) }
