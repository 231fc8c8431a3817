package nat

import (
	"context"
	"sync"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/work"
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// A Machine is what the operations of one engine share.
type Machine struct {
	ctx   context.Context
	cfg   config.Config
	store *storage.Store
	pool  *workers.Pool
	gate  *workers.Gate
	step  *work.Step // that its operations are part of
	rooms *sync.Pool // of *[]uint64, for OnBareLimbs
	thresholds
	multipliers
}

// The thresholds, in limbs, follow from the settings, so that tests reach every
// method with short numbers by lowering those.
type thresholds struct {
	heap     int64 // numbers up to this length live on the Go heap
	basecase limb.Thresholds
	newton   int64 // divisions and roots use Newton's iteration from this length
	inverse  int64 // and reciprocals from this one
	halfGCD  int64 // the half-GCD recurses from this length
	textLeaf int64 // radix conversion is quadratic up to this length
}

// NewMachine returns a machine for resolved settings. Its operations fail once ctx ends.
func NewMachine(ctx context.Context, cfg config.Config, store *storage.Store, pool *workers.Pool) *Machine {
	m := &Machine{ctx: ctx, cfg: cfg, store: store, pool: pool, gate: NewGate(cfg, pool), rooms: new(sync.Pool)}
	m.thresholds = thresholds{
		heap:     min(128, cfg.Memorythreshold),
		basecase: limb.Thresholds{Karatsuba: int(cfg.Karatsubathreshold), Toom: int(cfg.Toomthreshold)},
		newton:   min(max(2*cfg.Nttthreshold, 8), 2048),
		inverse:  min(max(cfg.Nttthreshold, 8), 2048),
		halfGCD:  min(max(4*cfg.Karatsubathreshold, 8), 256),
		textLeaf: min(max(3*cfg.Karatsubathreshold, 2), 100),
	}
	m.multipliers = newMultipliers(m)
	return m
}

// WithContext returns a machine that shares everything with m but its context.
func (m *Machine) WithContext(ctx context.Context) *Machine {
	view := *m
	view.ctx = ctx
	return &view
}

// WithStep returns a machine whose operations are part of a step.
func (m *Machine) WithStep(step *work.Step) *Machine {
	view := *m
	view.step = step
	return &view
}

// Step returns the step that the operations are part of.
func (m *Machine) Step() *work.Step { return m.step }

// HeapLimbs returns the length up to which results need no budget.
func (m *Machine) HeapLimbs() int64 { return m.heap }

// HeapLimbs is [Machine.HeapLimbs].
func (s *Scope) HeapLimbs() int64 { return s.m.heap }

// Basecase returns the thresholds for products of bare limbs.
func (s *Scope) Basecase() limb.Thresholds { return s.m.basecase }

// Run calls operation in a new scope, and returns the failure that ended it, if any.
func (m *Machine) Run(operation func(s *Scope)) (err error) {
	defer try.Catch(&err)
	s := &Scope{m: m, step: m.step}
	defer s.Close()
	s.Poll()
	operation(s)
	return nil
}

// Basecase returns the arithmetic on bare limbs.
func (m *Machine) Basecase() limb.Thresholds { return m.basecase }

// Concurrency is [Machine.Concurrency].
func (s *Scope) Concurrency(limbs int64) int64 { return s.m.Concurrency(limbs) }
