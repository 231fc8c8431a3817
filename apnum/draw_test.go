package apnum_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// openEngine returns an engine with default settings but for what adjust changes.
func openEngine(t testing.TB, adjust func(*config.Config), opts ...apnum.Option) *apnum.Engine {
	t.Helper()
	cfg := config.Config{Ramsize: 256 << 20, Scratch: t.TempDir()}
	if adjust != nil {
		adjust(&cfg)
	}
	eng, err := apnum.Open(context.Background(), cfg, opts...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := eng.Close(); err != nil {
			t.Error(err)
		}
	})
	return eng
}

// onDisk makes numbers of a few limbs spill, and those of a few hundred take the two-pass transform.
func onDisk(cfg *config.Config) {
	cfg.Memorythreshold, cfg.Blocksize, cfg.Maxblocksize, cfg.Nttthreshold = 4, 8, 1024, 16
}

// withEngines checks a property on engines whose thresholds are low enough for
// short numbers to reach every algorithm, in memory and on disk.
func withEngines(t *testing.T, property func(t *rapid.T, eng *apnum.Engine)) {
	t.Parallel()
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		cfg := config.Config{
			Ramsize:            16 << 20,
			Scratch:            scratch,
			NProcessors:        rapid.Int64Range(1, 3).Draw(t, "threads"),
			Kernel:             rapid.SampledFrom(config.Kernels()).Draw(t, "kernel"),
			Multiply:           rapid.SampledFrom([]config.Multiply{"auto", "auto", "ntt", "ssa"}).Draw(t, "multiply"),
			Memorythreshold:    rapid.SampledFrom([]int64{0, 0, 2, 40}).Draw(t, "Memorythreshold"),
			Blocksize:          rapid.SampledFrom([]int64{0, 8, 64}).Draw(t, "Blocksize"),
			Maxblocksize:       rapid.SampledFrom([]int64{0, 1024}).Draw(t, "Maxblocksize"),
			Karatsubathreshold: rapid.SampledFrom([]int64{0, 4}).Draw(t, "Karatsubathreshold"),
			Nttthreshold:       rapid.SampledFrom([]int64{0, 4, 20}).Draw(t, "Nttthreshold"),
		}
		eng, err := apnum.Open(context.Background(), cfg, apnum.WithFS(unsynced{storage.OS()}))
		if err != nil {
			t.Fatal(err)
		}
		defer func() {
			err := eng.Close()
			if left, _ := os.ReadDir(scratch); err != nil || len(left) > 0 {
				t.Errorf("Close: %v, leaving %v", err, left)
			}
		}()
		property(t, eng)
	})
}

// unsynced spares property tests the wait for the disk.
type unsynced struct{ storage.FS }

type unsyncedFile struct{ storage.File }

func (unsynced) SyncDir(string) error { return nil }
func (unsyncedFile) Sync() error      { return nil }

func (u unsynced) OpenFile(name string, flag int, perm os.FileMode) (storage.File, error) {
	file, err := u.FS.OpenFile(name, flag, perm)
	return unsyncedFile{file}, err
}

// drawBig draws an integer of up to maxLimbs, with the limbs that break carries.
func drawBig(t *rapid.T, maxLimbs int, label string) *big.Int {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, label+" seed"), 0))
	limbs := make([]big.Word, random.IntN(rapid.SampledFrom([]int{maxLimbs, maxLimbs/4 + 1, 3}).Draw(t, label+" limbs")+1))
	pattern := rapid.SampledFrom([]string{"random", "runs", "ones", "sparse"}).Draw(t, label+" pattern")
	var run big.Word
	for i := range limbs {
		switch change := random.IntN(8) == 0 || i == len(limbs)-1; {
		case pattern == "ones":
			limbs[i] = ^big.Word(0)
		case pattern == "random", pattern == "runs" && change:
			limbs[i], run = big.Word(random.Uint64()), -big.Word(random.IntN(2))
		case change:
			limbs[i] = 1 << random.IntN(64)
		default:
			limbs[i] = run
		}
	}
	z := new(big.Int).SetBits(limbs)
	z.Rsh(z, uint(random.IntN(2)*random.IntN(64)))
	if random.IntN(2) == 0 {
		z.Neg(z)
	}
	return z
}

// drawPair draws two integers that are often related, and at times the same value.
func drawPair(t *rapid.T, eng *apnum.Engine, maxLimbs int) (x, y apnum.Int, a, b *big.Int) {
	a, b = drawBig(t, maxLimbs, "a"), drawBig(t, maxLimbs, "b")
	nudge := big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "nudge"))
	switch rapid.SampledFrom([]string{"apart", "apart", "multiple", "common factor", "close", "same"}).Draw(t, "relation") {
	case "multiple":
		a.Add(a.Mul(a, b), nudge)
	case "common factor":
		factor := drawBig(t, maxLimbs/2, "factor")
		a.Mul(a, factor)
		b.Mul(b, factor)
	case "close":
		b.Add(a, b.Rsh(b, uint(b.BitLen()/2)))
	case "same":
		x = eng.IntFromBig(a)
		return x, x, a, a
	}
	return eng.IntFromBig(a), eng.IntFromBig(b), a, b
}

// wantInt checks and releases a result.
func wantInt(t rapid.TB, what string, got apnum.Int, want *big.Int) {
	t.Helper()
	defer got.Release()
	if z, err := got.Big(); err != nil || z.Cmp(want) != 0 {
		t.Fatalf("%s = %.200s, %v; want %.200s", what, z.Text(16), err, want.Text(16))
	}
}

// wantValue returns a check of a result that comes with an error.
func wantValue[T comparable](t rapid.TB, what string, want T) func(T, error) {
	return func(got T, err error) {
		t.Helper()
		if err != nil || got != want {
			t.Fatalf("%s = %.200v, %v; want %.200v", what, got, err, want)
		}
	}
}
