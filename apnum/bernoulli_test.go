package apnum_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// bernoulliByTangents returns B_0 to B_2n from the tangent numbers, by Brent and Harvey's recurrence.
func bernoulliByTangents(n int64) []*big.Rat {
	tangents := []*big.Int{nil, big.NewInt(1)}
	for k := int64(2); k <= n; k++ {
		tangents = append(tangents, new(big.Int).Mul(tangents[k-1], big.NewInt(k-1)))
	}
	table := []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 2)}
	for k := int64(1); k <= n; k++ {
		for j := k; j <= n && k > 1; j++ {
			tangents[j].Mul(tangents[j], big.NewInt(j-k+2)).Add(tangents[j], new(big.Int).Mul(tangents[j-1], big.NewInt(j-k)))
		}
		power := new(big.Int).Lsh(big.NewInt(1), uint(2*k))
		den := new(big.Int).Mul(power, new(big.Int).Sub(power, big.NewInt(1)))
		table = append(table, new(big.Rat).SetFrac(new(big.Int).Mul(tangents[k], big.NewInt(2*k*(k%2*2-1))), den), new(big.Rat))
	}
	return table
}

func wantBernoulli(t rapid.TB, eng *apnum.Engine, table []*big.Rat, first, last int64) {
	next := first
	for k, b := range eng.Bernoulli(first, last) {
		wantValue(t, "the index", next)(k, nil)
		wantInt(t, fmt.Sprint("the numerator of B_", k), b.Num(), table[k].Num())
		wantInt(t, fmt.Sprint("the denominator of B_", k), b.Denom(), table[k].Denom())
		b.Release()
		next++
	}
	wantValue(t, "the end", last+1)(next, nil)
}

func TestBernoulliTable(t *testing.T) {
	table := bernoulliByTangents(1100)
	wantBernoulli(t, openEngine(t, nil), table, 0, 2200)
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		first := rapid.Int64Range(0, 400).Draw(t, "first")
		wantBernoulli(t, eng, table, first, first+rapid.Int64Range(0, 16).Draw(t, "more"))
	})
}

func TestBernoulliFailureEndsTheTable(t *testing.T) {
	eng := openEngine(t, nil)
	for first, want := range map[int64]error{-3: apnum.ErrDomain, 1 << 50: apnum.ErrTooLarge} {
		var errs []error
		for _, b := range eng.Bernoulli(first, first+10) {
			errs = append(errs, b.Err())
		}
		if len(errs) != 1 || !errors.Is(errs[0], want) {
			t.Errorf("from %d: got %v, want one %v", first, errs, want)
		}
	}
}

func BenchmarkBernoulliTable(b *testing.B) {
	eng := openEngine(b, func(cfg *config.Config) { cfg.Ramsize = 1 << 30 })
	for b.Loop() {
		for _, x := range eng.Bernoulli(0, 20000) {
			if x.Err() != nil {
				b.Fatal(x.Err())
			}
			x.Release()
		}
	}
}

func ExampleEngine_Bernoulli() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	for k, b := range eng.Bernoulli(12, 14) {
		fmt.Println(k, b)
	}
	// Output:
	// 12 -691/2730
	// 13 0
	// 14 7/6
}
