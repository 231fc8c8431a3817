package apnum

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/bigspill/bigspill/apnum/internal/door"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// An Engine owns a memory budget, scratch files and threads, and makes numbers
// that use them. It is safe for concurrent use.
type Engine struct {
	*shared
	parent  *Engine // of a view
	ctx     context.Context
	machine *nat.Machine
}

// shared is what an engine has in common with its views.
type shared struct {
	cfg    config.Config
	cancel context.CancelCauseFunc
	store  *storage.Store
	pool   *workers.Pool
	values registry
	pi     piCache
	memo   *door.Memo

	running workers.Latch // entered by each operation, and shut by Close
	close   func() error
}

// An Option changes how [Open] makes an engine.
type Option func(*options)

type options struct{ fs storage.FS }

// WithFS makes the engine reach all files through fsys.
func WithFS(fsys storage.FS) Option { return func(o *options) { o.fs = fsys } }

// Open returns an engine that keeps to cfg. When ctx ends, its operations stop
// and fail. The caller must close it.
func Open(ctx context.Context, cfg config.Config, opts ...Option) (*Engine, error) {
	var o options
	for _, opt := range opts {
		opt(&o)
	}
	cfg, err := cfg.Resolve()
	if err != nil {
		return nil, err
	}
	store, err := storage.Open(cfg, o.fs)
	if err != nil {
		return nil, err
	}
	e := &Engine{shared: &shared{cfg: cfg, store: store, pool: workers.New(int(cfg.NProcessors))}}
	e.ctx, e.cancel = context.WithCancelCause(workers.WithGate(door.With(ctx, enter), nat.NewGate(cfg, e.pool)))
	e.machine = nat.NewMachine(e.ctx, cfg, store, e.pool)
	e.memo = door.NewMemo(store, cfg.Ramsize/memoShare)
	e.values.init(cfg)
	e.values.heap.init(cfg, store, &e.running)
	store.SetHooks(storage.Hooks{Reclaim: e.values.reclaim, Stall: e.pool.Stall})
	e.close = sync.OnceValue(func() error {
		e.cancel(ErrClosed)
		e.running.Shut()
		return store.Close()
	})
	return e, nil
}

// Close stops the operations in progress, frees every number and removes the
// scratch files. Later operations fail with [ErrClosed].
//
// It does not wait for an operation that is blocked in the caller's reader or
// writer: that one call of Read or Write is left to return in its own time. It does
// wait for the file system, and so for Load or Save to open a named pipe.
//
// On a view from [Engine.WithContext] it does nothing.
func (e *Engine) Close() error {
	if e.parent != nil {
		return nil
	}
	return e.close()
}

// Config returns the settings in force, with every choice filled in.
func (e *Engine) Config() config.Config { return e.cfg }

// Context returns a context that ends when the engine is cancelled or closed.
func (e *Engine) Context() context.Context { return e.ctx }

// Store returns the engine's storage, for output files, free space and workspace.
func (e *Engine) Store() *storage.Store { return e.store }

// Stats returns the engine's use of memory and disk so far.
func (e *Engine) Stats() storage.Stats { return e.store.Stats() }

// Require fails with [ErrTooLarge] or [ErrNoSpace] if a number of that many bits
// could not be stored, so that hopeless work can be refused before it starts.
func (e *Engine) Require(bits float64) error { return e.run(func(c call) { c.Require(bits) }) }

// Parallel calls task for each i in [0, n), starting them in order on whichever
// of the engine's threads are free. Calls may nest. After an error or
// cancellation it starts no more tasks, and returns the first error.
func (e *Engine) Parallel(n int, task func(i int) error) error {
	ctx, stop := context.WithCancelCause(e.ctx)
	defer stop(nil)
	e.pool.Fork(n, n, func(_, i int) {
		if ctx.Err() == nil {
			if err := task(i); err != nil {
				stop(err)
			}
		}
	})
	return e.explain(context.Cause(ctx))
}

// explain makes a cancellation match the context's error as well as its cause.
func (e *Engine) explain(err error) error {
	if err == nil {
		return nil
	}
	stopped := e.ctx.Err()
	if stopped == nil || errors.Is(err, stopped) || errors.Is(err, ErrClosed) || !errors.Is(err, context.Cause(e.ctx)) {
		return err
	}
	return fmt.Errorf("%w: %w", stopped, err)
}
