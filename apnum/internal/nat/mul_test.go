package nat

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// runWith runs operation on a new machine, and checks that it frees all it took.
func runWith(t rapid.TB, cfg config.Config, fsys storage.FS, operation func(s *Scope)) error {
	cfg = Must(cfg.Resolve())
	store := Must(storage.Open(cfg, fsys))
	defer func() { Check(store.Close()) }()
	err := NewMachine(context.Background(), cfg, store, workers.New(int(cfg.NProcessors))).Run(operation)
	if left := store.Stats().Memory; left != 0 {
		t.Fatalf("%d bytes were not freed", left)
	}
	return err
}

// withProducts checks a property under settings that reach every method.
func withProducts(t *testing.T, property func(t *rapid.T, s *Scope)) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		pick := func(name string, values ...int64) int64 { return rapid.SampledFrom(values).Draw(t, name) }
		cfg := config.Config{
			Ramsize:         64 << 20,
			Scratch:         scratch,
			Kernel:          rapid.SampledFrom(config.Kernels()).Draw(t, "kernel"),
			NProcessors:     pick("threads", 1, 2, 3),
			Memorythreshold: pick("Memorythreshold", 0, 100, 0),
			Maxblocksize:    pick("Maxblocksize", 0, 1024, 6000),
			Blocksize:       pick("Blocksize", 8, 64, 4096),
			Nttthreshold:    pick("Nttthreshold", 4, 40, 0, 1e6),
		}
		if err := runWith(t, cfg, nil, func(s *Scope) { property(t, s) }); err != nil {
			t.Fatal(err)
		}
	})
}

func drawBelow(t *rapid.T, n int64) int64 {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)).Int64N(n)
}

// drawFactor draws a dense, all-ones or sparse number, at times marked as reused.
func drawFactor(t *rapid.T, s *Scope, limbs int64) Nat {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	pattern := rapid.SampledFrom([]string{"dense", "ones", "sparse"}).Draw(t, "pattern")
	words := make([]uint64, limbs)
	for i := range words {
		if pattern == "ones" {
			words[i] = 1<<64 - 1
		} else if pattern == "dense" || i == len(words)-1 || random.IntN(len(words)) == 0 {
			words[i] = random.Uint64()
		}
	}
	x := s.Clone(FromWords(words))
	if rapid.Bool().Draw(t, "reused") {
		return s.Reused(x)
	}
	return x
}

func drawFactors(t *rapid.T, s *Scope) (x, y Nat, product *big.Int) {
	x = drawFactor(t, s, drawBelow(t, rapid.SampledFrom([]int64{1500, 9000, 100}).Draw(t, "longest x")))
	if y = x; rapid.IntRange(0, 4).Draw(t, "square") < 4 {
		y = drawFactor(t, s, drawBelow(t, rapid.SampledFrom([]int64{1500, 100, 3000}).Draw(t, "longest y")))
	}
	return x, y, new(big.Int).Mul(bigOfNat(x), bigOfNat(y))
}

func bigOfNat(x Nat) *big.Int {
	var bytes []byte
	for _, w := range slices.Backward(x.Words()) {
		bytes = binary.BigEndian.AppendUint64(bytes, w)
	}
	return new(big.Int).SetBytes(bytes)
}

func bigOfSigned(x Signed) *big.Int {
	z := bigOfNat(x.Abs)
	if x.Neg {
		z.Neg(z)
	}
	return z
}

func TestWholeProducts(t *testing.T) {
	withProducts(t, func(t *rapid.T, s *Scope) {
		x, y, want := drawFactors(t, s)
		for range 2 { // the second may find a kept transform
			if bigOfNat(s.Mul(x, y)).Cmp(want) != 0 {
				t.Fatalf("wrong product of %d by %d limbs", x.Len(), y.Len())
			}
		}
	})
}

func TestShortAndMiddleProducts(t *testing.T) {
	withProducts(t, func(t *rapid.T, s *Scope) {
		x, y, product := drawFactors(t, s)
		lo := drawBelow(t, x.Len()+y.Len()+2) * rapid.SampledFrom([]int64{1, 1, 0}).Draw(t, "above 0")
		count, spread := drawBelow(t, x.Len()+2), min(lo, 1)
		want := product.Rsh(product, uint(64*lo))
		if e := new(big.Int).Sub(want, bigOfNat(s.MulHigh(x, y, lo))); e.Sign() < 0 || e.Cmp(big.NewInt(spread)) > 0 {
			t.Fatalf("MulHigh of %d by %d limbs from %d is wrong", x.Len(), y.Len(), lo)
		}
		middle, modulus := s.MulMiddle(x, y, lo, lo+count), new(big.Int).Lsh(big.NewInt(1), uint(64*count))
		e := want.Sub(want, bigOfNat(middle)).Add(want, big.NewInt(spread)).Mod(want, modulus)
		if middle.Len() > count || e.Cmp(big.NewInt(2*spread)) > 0 {
			t.Fatalf("MulMiddle of %d by %d limbs is wrong in %d limbs from %d", x.Len(), y.Len(), count, lo)
		}
	})
}

func TestResiduals(t *testing.T) {
	withProducts(t, func(t *rapid.T, s *Scope) {
		x, y, product := drawFactors(t, s)
		n := 1 + drawBelow(t, x.Len()+y.Len()+1)
		shift := drawBelow(t, n) * rapid.Int64Range(0, 1).Draw(t, "shifted")
		a := s.Mul(x, y).High(shift)
		if rapid.Bool().Draw(t, "above") {
			a = s.Add(a, drawFactor(t, s, n-shift))
		}
		want := new(big.Int).Lsh(bigOfNat(a), uint(64*shift))
		if bigOfSigned(s.Residual(a, shift, x, y, n)).Cmp(want.Sub(want, product)) != 0 {
			t.Fatalf("wrong residual of %d limbs for %d by %d", n, x.Len(), y.Len())
		}
	})
}

func TestSumsOfProducts(t *testing.T) {
	withProducts(t, func(t *rapid.T, s *Scope) {
		limbs, factors := drawBelow(t, 800), make([]Nat, 6)
		for i := range factors[1:] {
			factors[i] = drawFactor(t, s, limbs+drawBelow(t, 10))
		}
		factor := rapid.SampledFrom(factors)
		term := rapid.Custom(func(t *rapid.T) Term {
			return Term{factor.Draw(t, "x"), factor.Draw(t, "y"), rapid.Bool().Draw(t, "negative")}
		})
		sums := rapid.SliceOfN(rapid.SliceOfN(term, 0, 3), 0, 4).Draw(t, "sums")
		for i, got := range s.SumProducts(sums...) {
			want := new(big.Int)
			for _, term := range sums[i] {
				want.Add(want, new(big.Int).Mul(bigOfSigned(term.X.WithSign(term.Neg)), bigOfNat(term.Y)))
			}
			if bigOfSigned(got).Cmp(want) != 0 || got.Neg && got.Abs.IsZero() {
				t.Fatalf("sum %d is wrong", i)
			}
		}
	})
}

// flakyFS flips one bit in one write, when its countdown ends.
type flakyFS struct {
	storage.FS
	countdown atomic.Int64
}

type flakyFile struct {
	storage.File
	fs *flakyFS
}

func (f *flakyFS) OpenFile(name string, flag int, perm fs.FileMode) (storage.File, error) {
	file, err := f.FS.OpenFile(name, flag, perm)
	return flakyFile{file, f}, err
}

func (f flakyFile) WriteAt(p []byte, off int64) (int, error) {
	if len(p) > 0 && f.fs.countdown.Add(-1) == 0 {
		p = slices.Clone(p)
		p[len(p)/16*8+5] ^= 0x10 // in the middle of a word
	}
	return f.File.WriteAt(p, off)
}

func TestDamageOnDiskIsNeverAResult(t *testing.T) {
	const n = 400
	operations := map[string]func(s *Scope, x, y Nat) Nat{
		"Mul":       (*Scope).Mul,
		"MulHigh":   func(s *Scope, x, y Nat) Nat { return s.MulHigh(x, y, n) },
		"MulMiddle": func(s *Scope, x, y Nat) Nat { return s.MulMiddle(x, y.Low(n/4), n/4, n) },
		"Residual": func(s *Scope, x, y Nat) Nat {
			a := new(big.Int).Mul(bigOfNat(x), bigOfNat(y))
			words := make([]uint64, 2*n)
			for i := range words {
				words[i] = new(big.Int).Rsh(a, uint(64*i)).Uint64()
			}
			return s.Residual(FromWords(words[n:]), n, x, y, n).Abs
		},
		"SumProducts": func(s *Scope, x, y Nat) Nat { return s.SumProducts([]Term{{X: x, Y: y}, {X: x, Y: x}})[0].Abs },
	}
	random, words := rand.New(rand.NewPCG(1, 2)), make([]uint64, 2*n)
	for i := range words {
		words[i] = random.Uint64()
	}
	x, y := FromWords(words[:n]), FromWords(words[n:])
	// The smaller block is too short for some kernels' transforms, which takes other paths.
	for _, kernel := range config.Kernels() {
		for _, block := range []int64{1024, 2048} {
			cfg := config.Config{Scratch: t.TempDir(), Kernel: kernel, Memorythreshold: 4, Maxblocksize: block, Blocksize: 64, Nttthreshold: 16}
			for name, operation := range operations {
				t.Run(fmt.Sprintf("%s/%v/%d", name, kernel, block), func(t *testing.T) {
					damageWrites(t, cfg, func(s *Scope) Nat { return operation(s, x, y) })
				})
			}
		}
	}
}

// damageWrites runs operation many times, with a different write damaged in each.
func damageWrites(t *testing.T, cfg config.Config, operation func(s *Scope) Nat) {
	var want *big.Int
	caught := 0
	for write := int64(0); write < 300; write += 7 {
		disk := &flakyFS{FS: storage.OS()}
		disk.countdown.Store(write)
		err := runWith(t, cfg, disk, func(s *Scope) {
			got := bigOfNat(operation(s))
			if write == 0 {
				want = got
			} else if got.Cmp(want) != 0 {
				t.Errorf("damage to write %d went unnoticed", write)
			}
		})
		if errors.Is(err, ErrWrongResult) {
			caught++
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if caught == 0 {
		t.Error("no damage was reported")
	}
}
