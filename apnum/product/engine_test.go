package product

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func open(t rapid.TB, scratch string, cfg config.Config) *apnum.Engine {
	cfg.Scratch = scratch
	eng, err := apnum.Open(context.Background(), cfg)
	must(t, err)
	return eng
}

func newEngine(t testing.TB, cfg config.Config) *apnum.Engine {
	eng := open(t, t.TempDir(), cfg)
	t.Cleanup(func() { must(t, eng.Close()) })
	return eng
}

// withEngines checks a property on engines with drawn threads, methods and budgets.
func withEngines(t *testing.T, property func(t *rapid.T, eng *apnum.Engine)) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		eng := open(t, scratch, config.Config{
			NProcessors:     rapid.Int64Range(1, 3).Draw(t, "threads"),
			Memorythreshold: rapid.SampledFrom([]int64{0, 0, 200}).Draw(t, "memory"),
			Multiply:        rapid.SampledFrom([]config.Multiply{config.MultiplyAuto, config.MultiplySSA}).Draw(t, "multiply"),
		})
		defer func() { must(t, eng.Close()) }()
		property(t, eng)
	})
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func drawOptions(t *rapid.T, offered ...Method) []Option {
	return []Option{
		Using(rapid.SampledFrom(append(offered, Fastest)).Draw(t, "method")),
		Unroll(rapid.SampledFrom([]int{0, 0, 1, 2, 3, 8, 25}).Draw(t, "v")),
	}
}

// expect returns a check that a result is want.
func expect[T interface{ Big() (B, error) }, B interface{ Cmp(B) int }](t rapid.TB, what string, want B) func(T, error) {
	return func(result T, err error) {
		t.Helper()
		must(t, err)
		got, err := result.Big()
		must(t, err)
		if got.Cmp(want) != 0 {
			t.Fatalf("%s = %.60s, want %.60s", what, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
}

var (
	expectInt = expect[apnum.Int, *big.Int]
	expectRat = expect[apnum.Rat, *big.Rat]
)

// drawInt draws a small integer, or one near a power of two around the word size.
func drawInt(t *rapid.T, label string) *big.Int {
	x := big.NewInt(rapid.Int64Range(-1, 1).Draw(t, label+" sign"))
	x.Lsh(x, rapid.SampledFrom([]uint{0, 0, 5, 20, 63, 64, 130}).Draw(t, label+" bits"))
	return x.Add(x, big.NewInt(rapid.Int64Range(-40, 40).Draw(t, label)))
}

// progressionProduct returns first·(first + step)·…, with count factors.
func progressionProduct(first, step *big.Int, count int64) *big.Int {
	if count < 2 {
		return new(big.Int).Exp(first, big.NewInt(count), nil)
	}
	middle := new(big.Int).Mul(step, big.NewInt(count/2))
	left := progressionProduct(first, step, count/2)
	return left.Mul(left, progressionProduct(middle.Add(middle, first), step, count-count/2))
}
