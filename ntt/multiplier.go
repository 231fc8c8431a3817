package ntt

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/ntt/internal/fft"
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// Workers runs tasks on several threads.
type Workers interface {
	// Threads returns how many tasks can run at once.
	Threads() int
	// Each runs task for every i below n and returns when all are done. At most
	// limit run at once, each with a different worker number below limit.
	Each(n, limit int, task func(worker, i int))
}

// A Multiplier multiplies with the workspace and scratch files of one store.
// Its methods may be called from many goroutines.
type Multiplier struct {
	store       *storage.Store
	cfg         config.Config
	workers     Workers
	mostThreads int

	fft     *fft.Transformer // nil if only number-theoretic transforms may multiply
	set     *kernel.Set
	fields  [kernel.MaxPrimes]*field
	formats []*format
	small   *format
	// leastLog is the log of the smallest node that the kernels take.
	leastLog int
	walkers  idleWalkers

	diskRate       float64 // bytes a second, of all the scratch disks
	whole, wrapped checkModulus
}

// New returns a multiplier for the settings that store was opened with. If
// workers is nil, it runs on the calling goroutine.
func New(store *storage.Store, cfg config.Config, workers Workers) (*Multiplier, error) {
	cfg, err := cfg.Resolve()
	if err != nil {
		return nil, err
	}
	set := kernel.For(cfg.Kernel)
	m := &Multiplier{
		store: store, cfg: cfg, workers: workers,
		set: set, fields: newFields(set), leastLog: max(4, 1+bits.Len(uint(set.Lanes))),
	}
	m.small, m.diskRate = smallFormat(set), store.DiskRate()
	if cfg.Multiply == config.MultiplyAuto {
		m.fft = fft.New(cfg)
	}
	if workers != nil {
		m.mostThreads = min(workers.Threads(), int(cfg.NProcessors))
	}
	for _, f := range set.Formats {
		m.formats = append(m.formats, &format{Format: f, capacity: capacity(f)})
	}
	return m, nil
}

// Mul sets z to x·y. It must be as long as x and y together, and overlap neither.
// A square, where x and y are the same span, takes two thirds of the time.
func (m *Multiplier) Mul(ctx context.Context, z, x, y storage.Span) error {
	if z.Len() != x.Len()+y.Len() {
		return fmt.Errorf("ntt: %d words cannot hold a product of %d by %d", z.Len(), x.Len(), y.Len())
	}
	plan, err := m.Plan(z.Len(), min(x.Len(), y.Len()))
	if err != nil {
		return err
	}
	return plan.Convolve(ctx, Sum{Into: z, Terms: []Term{{X: x, Y: y}}})
}

// threadsFor returns how many threads a transform can keep busy.
func (m *Multiplier) threadsFor(s shape) int {
	const coefficientsPerThread = 1280
	return int(max(1, min(int64(m.mostThreads), s.length()/coefficientsPerThread)))
}

// logWithin returns the greatest even log, between the least that the kernels take
// and most, at which a node takes at most three quarters of so many bytes.
func (m *Multiplier) logWithin(bytes int64, leaf *kernel.Leaf, most int) int {
	log := bits.Len64(uint64(bytes*3/4/int64(8*leaf.Size))) - 1
	return max(min(log, most), m.leastLog+1) &^ 1
}
