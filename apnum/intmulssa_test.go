package apnum_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// withTransforms checks a property on engines that use one of the methods for short numbers too.
func withTransforms(t *testing.T, methods []config.Multiply, property func(t *rapid.T, eng *apnum.Engine)) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		eng, err := apnum.Open(context.Background(), config.Config{
			Scratch:         scratch,
			Multiply:        rapid.SampledFrom(methods).Draw(t, "method"),
			Nttthreshold:    16,
			Ssathreshold:    rapid.Int64Range(16, 40).Draw(t, "Ssathreshold"),
			NProcessors:     rapid.Int64Range(1, 3).Draw(t, "threads"),
			Memorythreshold: rapid.SampledFrom([]int64{0, 0, 40}).Draw(t, "Memorythreshold"),
			Maxblocksize:    rapid.SampledFrom([]int64{0, 0, 1024, 4096}).Draw(t, "Maxblocksize"),
		})
		if err != nil {
			t.Fatal(err)
		}
		defer func() {
			if err := eng.Close(); err != nil {
				t.Error(err)
			}
		}()
		property(t, eng)
	})
}

func expectProduct(t *rapid.T, what string, z apnum.Int, want *big.Int) {
	t.Helper()
	if got, err := z.Big(); err != nil || got.Cmp(want) != 0 {
		t.Fatalf("%s is wrong (%v)", what, err)
	}
}

func TestSSAProducts(t *testing.T) {
	withTransforms(t, []config.Multiply{config.MultiplySSA}, func(t *rapid.T, eng *apnum.Engine) {
		for range 3 {
			a, b := drawBig(t, 3000, "x"), drawBig(t, 600, "y")
			x := eng.IntFromBig(a)
			expectProduct(t, "x·y", x.Mul(eng.IntFromBig(b)), new(big.Int).Mul(a, b))
			expectProduct(t, "x²", x.Sqr(), new(big.Int).Mul(a, a))
		}
	})
}

func TestProductsModuloPowersOfTwo(t *testing.T) {
	withTransforms(t, []config.Multiply{config.MultiplySSA, config.MultiplyNTT}, func(t *rapid.T, eng *apnum.Engine) {
		n := rapid.Int64Range(1, 24).Draw(t, "n") * rapid.SampledFrom([]int64{1, 61, 64, 1024, 2048}).Draw(t, "unit")
		power := new(big.Int).Lsh(big.NewInt(1), uint(n))
		draw := func(label string) *big.Int {
			if offset := rapid.Int64Range(-2, 9).Draw(t, label+" offset"); offset <= 1 {
				return new(big.Int).Add(power, big.NewInt(offset))
			}
			return drawBig(t, int(n/20)+1, label)
		}
		a, b := draw("x"), draw("y")
		x, y := eng.IntFromBig(a), eng.IntFromBig(b)
		for offset, mulMod := range map[int64]func(x, y apnum.Int, n int64) apnum.Int{-1: apnum.Int.MulModMersenne, 1: apnum.Int.MulModFermat} {
			modulus := new(big.Int).Add(power, big.NewInt(offset))
			expectProduct(t, "x·y", mulMod(x, y, n), new(big.Int).Mod(new(big.Int).Mul(a, b), modulus))
			expectProduct(t, "x²", mulMod(x, x, n), new(big.Int).Mod(new(big.Int).Mul(a, a), modulus))
		}
	})
}

// The Lucas–Lehmer test: for an odd prime p, 2^p − 1 is prime exactly when it
// divides term p − 2 of the sequence s(0) = 4, s(k+1) = s(k)² − 2.
func ExampleInt_MulModMersenne() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range []int64{4421, 4423} {
		s := eng.Int(4)
		for range p - 2 {
			s = s.MulModMersenne(s, p).Sub(eng.Int(2))
		}
		sign, err := s.Sign()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("2^%d - 1 is prime: %v\n", p, sign == 0)
	}
	if err := eng.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2^4421 - 1 is prime: false
	// 2^4423 - 1 is prime: true
}
