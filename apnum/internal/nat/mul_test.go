package nat

import (
	"context"
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"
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
