package apnum_test

import (
	"context"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func wantError(t *testing.T, what string, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("%s: got %v, want %v", what, err, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestAFailureNeverPassesForANumber(t *testing.T) {
	eng := openEngine(t, nil)
	one := eng.Int(1)
	bad := one.Add(one.Quo(eng.Int(0))).Mul(eng.Int(0)).Pow(0)
	for what, err := range map[string]error{
		"Err": bad.Err(), "Sign": errorOf(bad.Sign()), "Cmp": errorOf(one.Cmp(bad)), "Text": errorOf(bad.Text(10)),
		"Int64": errorOf(bad.Int64()), "Uint64": errorOf(bad.Uint64()), "Float64": errorOf(bad.Float64()),
		"Big": errorOf(bad.Big()), "BitLen": errorOf(bad.BitLen()), "Location": errorOf(bad.Location()),
		"MarshalBinary": errorOf(bad.MarshalBinary()), "Rat": eng.Rat(one, bad).Floor().Err(),
	} {
		wantError(t, what, err, apnum.ErrDivisionByZero)
	}
}

func TestHopelessWorkIsRefused(t *testing.T) {
	eng := openEngine(t, nil)
	three := eng.Int(3)
	wantError(t, "3^(2^63)", three.Pow(1<<63).Err(), apnum.ErrTooLarge)
	wantError(t, "3^(2^58)", three.Pow(1<<58).Err(), apnum.ErrNoSpace)
	wantError(t, "3<<(2^63−1)", three.Lsh(1<<63-1).Err(), apnum.ErrTooLarge)
	wantError(t, "3>>(−2^63)", three.Rsh(-1<<63).Err(), apnum.ErrTooLarge)
	wantError(t, "√−3", three.Neg().Sqrt().Err(), apnum.ErrDomain)
	wantError(t, "base 37", errorOf(three.Text(37)), apnum.ErrDomain)
	wantInt(t, "−3>>(2^63−1)", three.Neg().Rsh(1<<63-1), big.NewInt(-1))
	if err := three.Add(openEngine(t, nil).Int(3)).Err(); err == nil {
		t.Error("two engines were mixed")
	}
}

func TestReleaseAndClose(t *testing.T) {
	for name, adjust := range map[string]func(*config.Config){"memory": nil, "disk": onDisk} {
		eng := openEngine(t, adjust)
		x := eng.RandomInt(64*200, 1)
		copied, negated, want := x, x.Neg(), must(x.Big())
		x.Release()
		x.Release()
		wantError(t, name+": a copy", copied.Add(negated).Err(), apnum.ErrReleased)
		wantInt(t, name+": a result that shares the limbs", negated.Neg(), want)

		check(t, eng.Close())
		wantError(t, name+": after Close", errorOf(negated.Text(10)), apnum.ErrClosed)
		wantError(t, name+": a new number", eng.Int(2).Mul(eng.Int(2)).Err(), apnum.ErrClosed)
		negated.Release()
	}
}

func TestRelocation(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize = 8 << 20 })
	for _, x := range []apnum.Int{eng.Int(-5), eng.RandomInt(64*5000, 1)} {
		spilled := x.Relocate(apnum.OnDisk)
		wantValue(t, "the place", apnum.OnDisk)(spilled.Location())
		back := spilled.Relocate(apnum.InMemory)
		wantValue(t, "the place", apnum.InMemory)(back.Location())
		wantValue(t, "the order", 0)(back.Add(spilled).Cmp(x.Lsh(1)))
	}
	wantError(t, "8 MiB into memory", eng.RandomInt(64<<20, 1).Relocate(apnum.InMemory).Err(), apnum.ErrTooLarge)
}

func TestUnreachableNumbersAreReclaimed(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize = 16 << 20 })
	x := eng.RandomInt(64*10_000, 1)
	for range 300 { // twenty times the memory for mantissas
		x = x.Add(eng.Int(1))
	}
	if spilled := eng.Stats().PeakScratch; x.Err() != nil || spilled > 0 {
		t.Errorf("garbage took %d bytes of disk (%v)", spilled, x.Err())
	}
}

func TestManySmallNumbersSpill(t *testing.T) {
	for _, limbs := range []int64{100, 2000} {
		eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize = 16 << 20 })
		const total = 12 << 20
		kept := make([]apnum.Int, total/8/limbs)
		for i := range kept {
			kept[i] = eng.RandomInt(64*limbs, uint64(i))
		}
		if stats := eng.Stats(); stats.Scratch < total/2 {
			t.Errorf("numbers of %d limbs: %+v", limbs, stats)
		}
		wantValue(t, "the last number's order", 0)(kept[len(kept)-1].Cmp(eng.RandomInt(64*limbs, uint64(len(kept)-1))))
		runtime.KeepAlive(kept)
	}
}

func TestSmallNumbersNeedNoDirectory(t *testing.T) {
	blocker := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(blocker, nil, 0o600))
	eng := openEngine(t, func(cfg *config.Config) { cfg.Scratch = filepath.Join(blocker, "scratch") })
	wantInt(t, "3^5000", eng.Int(3).Pow(5000), powerOfThree(5000))
	if err := eng.Int(3).Relocate(apnum.OnDisk).Err(); err == nil {
		t.Error("a file served as a directory")
	}
}

func TestConcurrentUseSharesOneBudget(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize, cfg.NProcessors, cfg.Memorythreshold = 8<<20, 3, 3000 })
	shared := eng.RandomInt(64*2500, 0)
	var group sync.WaitGroup
	for i := range 12 {
		group.Go(func() {
			y := eng.RandomInt(64*int64(500+400*i), uint64(i))
			q, r := eng.ParseInt(shared.Mul(y).String(), 10).QuoRem(shared)
			if order, err := q.Add(r).Cmp(y); order != 0 || err != nil {
				t.Errorf("goroutine %d: %d, %v", i, order, err)
			}
		})
	}
	group.Wait()
}

func TestConcurrentReleaseAndCloseAreErrors(t *testing.T) {
	eng := openEngine(t, nil)
	x := eng.RandomInt(64*3000, 1)
	want := must(x.Sqr().Big())
	var group sync.WaitGroup
	progress := make(chan struct{}, 1)
	for _, operand := range []apnum.Int{x, x.Clone()} {
		group.Go(func() {
			for {
				z, err := operand.Sqr().Big()
				if errors.Is(err, apnum.ErrReleased) || errors.Is(err, apnum.ErrClosed) {
					return
				}
				if err != nil || z.Cmp(want) != 0 {
					t.Errorf("a wrong square, %v", err)
				}
				select {
				case progress <- struct{}{}:
				default:
				}
			}
		})
	}
	<-progress
	x.Release()
	<-progress
	check(t, eng.Close())
	group.Wait()
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancelCause(context.Background())
	eng := must(apnum.Open(ctx, config.Config{Scratch: t.TempDir(), NProcessors: 1}))
	defer func() { check(t, eng.Close()) }()
	cause := errors.New("out of patience")
	var started atomic.Int64
	err := eng.Parallel(100, func(int) error {
		started.Add(1)
		cancel(cause)
		return eng.Int(3).Pow(1 << 24).Err()
	})
	wantError(t, "the context's error", err, context.Canceled)
	wantError(t, "the cause", err, cause)
	if started.Load() != 1 {
		t.Errorf("%d tasks started", started.Load())
	}
}
