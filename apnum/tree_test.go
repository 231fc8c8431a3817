package apnum_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// streamOf releases each number once it has been taken.
func streamOf(eng *apnum.Engine, numbers []*big.Int) iter.Seq[apnum.Int] {
	return func(yield func(apnum.Int) bool) {
		for _, n := range numbers {
			x := eng.IntFromBig(n)
			more := yield(x)
			if x.Release(); !more {
				return
			}
		}
	}
}

func wantInts(t rapid.TB, what string, got iter.Seq2[apnum.Int, error], count int, want func(i int) *big.Int) {
	t.Helper()
	i := 0
	for z, err := range got {
		if err != nil {
			t.Fatal(what, err)
		}
		wantInt(t, fmt.Sprint(what, " ", i), z, want(i))
		i++
	}
	if i != count {
		t.Fatalf("%d results for %d numbers", i, count)
	}
}

func checkTrees(t rapid.TB, eng *apnum.Engine, numbers []*big.Int, x *big.Int) {
	product, stream := big.NewInt(1), streamOf(eng, numbers)
	for _, n := range numbers {
		product.Mul(product, n)
	}
	wantInt(t, "the product", eng.Product(stream), product)
	dividend := eng.IntFromBig(x)
	defer dividend.Release()
	wantInts(t, "remainder", eng.Remainders(dividend, stream), len(numbers), func(i int) *big.Int { return new(big.Int).Mod(x, numbers[i]) })
	wantInts(t, "GCD", eng.BatchGCD(stream), len(numbers), func(i int) *big.Int {
		return new(big.Int).GCD(nil, nil, numbers[i], new(big.Int).Quo(product, numbers[i]))
	})
}

func TestTreesAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		numbers := make([]*big.Int, rapid.IntRange(0, 24).Draw(t, "count"))
		for i := range numbers {
			if numbers[i] = drawBig(t, 30, "number"); numbers[i].Sign() == 0 {
				numbers[i].SetInt64(int64(i + 1))
			}
		}
		checkTrees(t, eng, numbers, drawBig(t, 400, "x"))
		if stats := eng.Stats(); stats.Memory > 0 {
			t.Fatalf("left over: %+v", stats)
		}
	})
}

func TestTreesDeeperThanTheKeptLevels(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold = 1000 })
	numbers := make([]*big.Int, 8300)
	for i := range numbers {
		numbers[i] = big.NewInt(int64(i%251 + 2))
	}
	checkTrees(t, eng, numbers, powerOfThree(50_000))
	long := must(eng.RandomInt(64*8300, 1).Big())
	checkTrees(t, eng, []*big.Int{big.NewInt(6), long, big.NewInt(35)}, new(big.Int).Lsh(big.NewInt(1), 64*8400))
}

func TestTreesReportFailures(t *testing.T) {
	eng := openEngine(t, nil)
	last := func(results iter.Seq2[apnum.Int, error]) (err error) {
		for _, err = range results {
		}
		return err
	}
	zero, two := eng.Int(0), eng.Int(2)
	of := func(numbers ...apnum.Int) iter.Seq[apnum.Int] { return slices.Values(numbers) }
	wantInt(t, "a product with 0", eng.Product(of(two, zero)), new(big.Int))
	wantError(t, "a failure after 0", eng.Product(of(zero, two.Quo(zero))).Err(), apnum.ErrDivisionByZero)
	wantError(t, "modulo 0", last(eng.Remainders(two, of(zero))), apnum.ErrDivisionByZero)
	wantError(t, "a failed dividend", last(eng.Remainders(two.Neg().Sqrt(), of(two))), apnum.ErrDomain)
	wantError(t, "a batch with 0", last(eng.BatchGCD(of(two, zero))), apnum.ErrDomain)
}

func TestABatchGCDResumes(t *testing.T) {
	eng, dir := openEngine(t, nil, apnum.WithFS(unsynced{storage.OS()})), t.TempDir()
	numbers, product := make([]*big.Int, 40), big.NewInt(1)
	for i := range numbers {
		numbers[i] = must(eng.RandomInt(1000, uint64(i)).Big())
		product.Mul(product, numbers[i])
	}
	runs := 0
	for done, reach := false, 0.1; !done; runs, reach = runs+1, reach+0.1 {
		ctx, cancel := context.WithCancel(t.Context())
		view := eng.WithContext(ctx).WithProgress(func(p apnum.Progress) {
			if p.Done > reach {
				cancel()
			}
		})
		job := must(view.OpenJob(dir, "batch", apnum.JobOptions{Interval: 1}))
		var results []apnum.Int
		err := job.Run(func(view *apnum.Engine) error {
			for g, err := range view.BatchGCD(streamOf(eng, numbers)) {
				if err != nil {
					return err
				}
				results = append(results, g)
			}
			return nil
		})
		check(t, job.Close())
		if done = err == nil; done {
			for i, n := range numbers {
				wantInt(t, "a GCD", results[i], new(big.Int).GCD(nil, nil, n, new(big.Int).Quo(product, n)))
			}
		} else if !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		cancel()
	}
	if runs < 5 {
		t.Errorf("only %d runs", runs)
	}
}

func ExampleEngine_BatchGCD() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		panic(err)
	}
	defer func() { _ = eng.Close() }()

	moduli := []apnum.Int{eng.Int(11 * 13), eng.Int(17 * 19), eng.Int(13 * 23)}
	for shared, err := range eng.BatchGCD(slices.Values(moduli)) {
		fmt.Println(shared, err)
	}
	// Output:
	// 13 <nil>
	// 1 <nil>
	// 13 <nil>
}
