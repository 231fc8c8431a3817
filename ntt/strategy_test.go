package ntt

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync/atomic"
	"testing"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// strategy is settings that lead a product of two numbers on disk down one path.
type strategy struct {
	name     string
	cfg      config.Config
	from, to float64 // its traffic in lengths of the product
}

// strategies suit operands of 11·unit words, which fill their transform.
func strategies(unit int64) []strategy {
	return []strategy{
		{"in cache", config.Config{CacheL2size: 1024 * unit}, 2, 2.1},
		{"six-step", config.Config{CacheL2size: 1 << 15}, 2, 2.1},
		{"resident factors", config.Config{CacheL2size: 1 << 15, Cacheburst: 8, Maxblocksize: 75 * unit}, 4, 5},
		{"reread factors", config.Config{CacheL2size: 1 << 15, Cacheburst: 8, Maxblocksize: 46 * unit}, 8.5, 9},
		{"filed factors", config.Config{CacheL2size: 1 << 12, Maxblocksize: 16 * unit, Blocksize: unit}, 19, 20},
	}
}

func openStrategy(t *testing.T, s strategy, k config.Kernel, fsys storage.FS) *Multiplier {
	s.cfg.Kernel, s.cfg.NProcessors, s.cfg.Scratch = k, 3, t.TempDir()
	m := open(t, s.cfg, fsys)
	m.formats = m.formats[1:]
	return m
}

func traffic(m *Multiplier) int64 {
	stats := m.store.Stats()
	return (stats.DiskRead + stats.DiskWritten) / 8
}

// TestStrategies uses enough leaves that most twiddles have to be made.
func TestStrategies(t *testing.T) {
	const unit = 1 << 12
	for _, k := range config.Kernels() {
		for i, s := range strategies(unit) {
			t.Run(string(k)+"/"+s.name, func(t *testing.T) {
				m := openStrategy(t, s, k, nil)
				p := pattern(i % 2)
				x, y := numberOf(11*unit, p, 1), numberOf(11*unit, p, 2)
				xs, ys, z := place(t, m, x, true), place(t, m, y, true), place(t, m, make([]uint64, 22*unit), true)
				before, scratch := traffic(m), m.store.Stats().Scratch
				must(t, m.Mul(t.Context(), z, xs, ys))
				if moved := float64(traffic(m)-before) / float64(z.Len()); moved < s.from || moved > s.to {
					t.Errorf("moved %.2f times the product, want %g to %g", moved, s.from, s.to)
				}
				checkProduct(t, wordsOf(t, z), x, y)
				if left := m.store.Stats().Scratch; s.cfg.Maxblocksize == 0 && left != scratch {
					t.Errorf("a transform in memory took %d bytes of scratch", left-scratch)
				}
			})
		}
	}
}

// trippingFS calls trip at one transfer, and fails it if that returns an error.
type trippingFS struct {
	storage.FS
	countdown atomic.Int64
	trip      func() error
}

type trippingFile struct {
	storage.File
	fs *trippingFS
}

func (f *trippingFS) OpenFile(name string, flag int, perm fs.FileMode) (storage.File, error) {
	file, err := f.FS.OpenFile(name, flag, perm)
	return trippingFile{file, f}, err
}

func (f trippingFile) transfer(move func([]byte, int64) (int, error), p []byte, off int64) (int, error) {
	if f.fs.countdown.Add(-1) == 0 {
		if err := f.fs.trip(); err != nil {
			return 0, err
		}
	}
	return move(p, off)
}

func (f trippingFile) ReadAt(p []byte, off int64) (int, error) {
	return f.transfer(f.File.ReadAt, p, off)
}

func (f trippingFile) WriteAt(p []byte, off int64) (int, error) {
	return f.transfer(f.File.WriteAt, p, off)
}

// TestEveryTransferCanFailOrBeCancelled also shows that the workspace comes back,
// since the last product needs it.
func TestEveryTransferCanFailOrBeCancelled(t *testing.T) {
	const unit = 1 << 7
	broken := errors.New("broken disk")
	for _, s := range strategies(unit) {
		for _, want := range []error{broken, context.Canceled} {
			disk := &trippingFS{FS: storage.OS()}
			m := openStrategy(t, s, config.KernelAuto, disk)
			x, y := numberOf(11*unit, dense, 1), numberOf(11*unit, dense, 2)
			xs, ys, z := place(t, m, x, true), place(t, m, y, true), place(t, m, make([]uint64, 22*unit), true)
			for at := int64(1); disk.countdown.Load() <= 0; at += 1 + at/8 {
				ctx, cancel := context.WithCancel(t.Context())
				disk.trip = func() error { cancel(); return nil }
				if want == broken {
					disk.trip = func() error { return broken }
				}
				disk.countdown.Store(at)
				err := m.Mul(ctx, z, xs, ys)
				cancel()
				if tripped := disk.countdown.Load() <= 0; tripped && !errors.Is(err, want) || !tripped && err != nil {
					t.Fatalf("%s: transfer %d gave %v, want %v", s.name, at, err, want)
				}
			}
			disk.countdown.Store(0)
			checkProduct(t, wordsOf(t, z), x, y)
		}
	}
}

// The checksums of the files cannot see damage that is done in memory.
func TestDamageToTheWorkspaceFailsTheCheck(t *testing.T) {
	const unit = 1 << 7
	for _, s := range strategies(unit)[2:] {
		disk := &trippingFS{FS: storage.OS()}
		m := openStrategy(t, s, config.KernelAuto, disk)
		lease, err := m.store.Lease(t.Context(), m.store.MaxLease())
		must(t, err)
		workspace := lease.Words()
		lease.Release()
		disk.trip = func() error {
			for i := 0; i < len(workspace); i += 97 {
				workspace[i] ^= 1 << 20
			}
			return nil
		}
		x, y := place(t, m, numberOf(11*unit, dense, 1), true), place(t, m, numberOf(11*unit, dense, 2), true)
		z, caught := place(t, m, make([]uint64, 22*unit), true), false
		for at := int64(1); !caught && disk.countdown.Load() <= 0; at++ {
			disk.countdown.Store(at)
			caught = errors.Is(m.Mul(t.Context(), z, x, y), ErrWrongResult)
		}
		if !caught {
			t.Errorf("%s: no damage was noticed", s.name)
		}
	}
}

func TestKeptFactorsAreNotReadAgain(t *testing.T) {
	const n = 2000
	m := open(t, config.Config{Scratch: t.TempDir()}, nil)
	x, y, z := numberOf(n, dense, 1), numberOf(n, dense, 2), make([]uint64, 2*n)
	xs := place(t, m, x, true)
	plan, err := m.Plan(2*n, n)
	must(t, err)
	if kept, err := plan.Keep(t.Context(), xs); !kept || err != nil {
		t.Fatalf("Keep gave %v, %v", kept, err)
	}
	for _, want := range []int64{0, n} { // before Release, and after
		before := traffic(m)
		must(t, plan.Convolve(t.Context(), Sum{Into: storage.SpanOf(z), Terms: []Term{{X: xs, Y: storage.SpanOf(y)}}}))
		checkProduct(t, z, x, y)
		if moved := traffic(m) - before; moved != want {
			t.Errorf("moved %d words, want %d", moved, want)
		}
		plan.Release()
	}
	if left := m.store.Stats().Memory; left != 0 {
		t.Errorf("Release left %d bytes", left)
	}
}

func TestWorkspaceIsEnoughToKeepOffTheDisk(t *testing.T) {
	const n = 30000
	cfg := config.Config{NProcessors: 2, CacheL2size: 1 << 16, Scratch: t.TempDir()}
	plan, err := open(t, cfg, nil).Plan(2*n, 2*n)
	must(t, err)
	plan.m.cfg.Maxblocksize = plan.Workspace(3, 2)
	number := func(n int, seed uint64) storage.Span { return storage.SpanOf(numberOf(n, dense, seed)) }
	a, b, c := number(n, 1), number(n, 2), number(n, 3)
	terms := []Term{{X: a, Y: b}, {X: a, Y: c}, {X: b, Y: c}}
	must(t, plan.Convolve(t.Context(), Sum{Into: number(2*n, 0), Terms: terms}, Sum{Into: number(2*n, 0), Terms: terms}))
	if moved := traffic(plan.m); moved != 0 {
		t.Errorf("moved %d words", moved)
	}
}

// BenchmarkBeyondMemory multiplies numbers on disk within 64 MiB.
func BenchmarkBeyondMemory(b *testing.B) {
	for _, direct := range []bool{false, true} {
		for _, n := range []int{5e5, 1e6, 1.5e6, 3e6, 1e7} {
			b.Run(fmt.Sprintf("direct=%v/words=%d", direct, n), func(b *testing.B) {
				m := open(b, config.Config{Ramsize: 64 << 20, NProcessors: 2, Directio: direct, Scratch: b.TempDir()}, nil)
				x, y := numberOf(n, dense, 1), numberOf(n, dense, 2)
				xs, ys, z := place(b, m, x, true), place(b, m, y, true), place(b, m, make([]uint64, 2*n), true)
				before := traffic(m)
				for b.Loop() {
					must(b, m.Mul(b.Context(), z, xs, ys))
				}
				b.ReportMetric(float64(traffic(m)-before)/float64(b.N*2*n), "traffic/word")
				checkProduct(b, wordsOf(b, z), x, y)
			})
		}
	}
}
