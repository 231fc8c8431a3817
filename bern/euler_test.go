package bern

import (
	"fmt"
	"math/big"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

const eulerLimit = 1600

// eulerOracle lists E_0 to E_eulerLimit, from Brent and Harvey's recurrence for the secant numbers.
var eulerOracle = sync.OnceValue(func() (list []*big.Int) {
	const n = eulerLimit / 2
	secant := []*big.Int{big.NewInt(1)}
	for i := int64(1); i <= n; i++ {
		secant = append(secant, new(big.Int).Mul(secant[i-1], big.NewInt(i)))
	}
	var term, factor big.Int
	for i := int64(1); i <= n; i++ {
		for j := i + 1; j <= n; j++ {
			term.Mul(secant[j-1], factor.SetInt64(j-i))
			secant[j].Add(secant[j].Mul(secant[j], factor.SetInt64(j-i+1)), &term)
		}
	}
	for i, s := range secant {
		list = append(list, s.Mul(s, big.NewInt(int64(1-i%2*2))), new(big.Int))
	}
	return list
})

func TestEulerByEveryRoute(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		eng, k := openEngine(t, drawConfig(t, scratch)), rapid.Int64Range(0, eulerLimit).Draw(t, "k")
		e, err := Euler(eng, k, routes[rapid.SampledFrom([]string{"auto", "zeta", "multimodular", "gcd"}).Draw(t, "route")]...)
		if err != nil || e.String() != eulerOracle()[k].String() {
			t.Fatalf("E_%d = %.40s…, %v", k, e, err)
		}
	})
}

func TestEulerMod(t *testing.T) {
	eng := openEngine(t, roomy(t))
	rapid.Check(t, func(t *rapid.T) {
		k, m := 2*rapid.Int64Range(0, eulerLimit/2).Draw(t, "k/2"), drawModulus(t, 2, 3, 5, 7)
		want, _ := residueOf(new(big.Rat).SetInt(eulerOracle()[k]), m)
		if got, err := EulerMod(eng, k, m); err != nil || got != want {
			t.Fatalf("E_%d mod %d = %d, %v; want %d", k, m, got, err, want)
		}
	})
	solver := modp.NewSolver(t.Context(), eng.Config().Kernel)
	for _, p := range []uint64{8209, 65537, 131071, 1000003} { // by buckets, with many orbits and with few
		want, _ := residueOf(new(big.Rat).SetInt(eulerOracle()[1000]), p)
		if fast, plain := must(solver.EulerResidue(1000, p)), must(solver.EulerPlain(1000, p)); fast != want || plain != want {
			t.Errorf("E_1000 mod %d = %d and %d, want %d", p, fast, plain, want)
		}
	}
}

func TestEulerLeading(t *testing.T) {
	eng := openEngine(t, roomy(t))
	rapid.Check(t, func(t *rapid.T) {
		k := 2 * rapid.Int64Range(0, eulerLimit/2).Draw(t, "k/2")
		n := rapid.Int64Range(1, k+2).Draw(t, "digits")
		digits, exponent := eng.IntFromBig(eulerOracle()[k]).Float().Significand(n, 10)
		got, err := EulerLeading(eng, k, n)
		if want := (Decimal{digits, eng.Int(exponent)}); err != nil || got.String() != want.String() {
			t.Fatalf("E_%d = %s, %v; want %s", k, got, err, want)
		}
	})
}

func TestEulerJobInShards(t *testing.T) {
	eng, dir := openEngine(t, roomy(t)), t.TempDir()
	noError(t, must(CreateEulerJob(eng, dir, eulerLimit, 2)).Close())
	if _, err := CreateJob(eng, dir, eulerLimit, 2); err == nil {
		t.Error("the job for E_k passed for that of B_k")
	}
	job, _ := openJob(t, dir)
	noError(t, job.Work(1))
	noError(t, job.Work(0))
	if e, err := job.Finish(); err != nil || fmt.Sprint(e) != eulerOracle()[eulerLimit].String() || job.Kind() != JobEuler {
		t.Errorf("got %.40s…, %v", e, err)
	}
}

func TestEulerCheckCatchesAWrongNumber(t *testing.T) {
	eng := openEngine(t, roomy(t))
	c := newComputation(eng, plan.Euler, 100)
	right := eng.IntFromBig(eulerOracle()[100])
	check := func(x apnum.Int) (err error) {
		defer try.Catch(&err)
		c.check(x)
		return nil
	}
	for i, x := range []apnum.Int{right, right.Add(eng.Int(2)), right.Lsh(1)} {
		if err := check(x); (err == nil) != (i == 0) {
			t.Errorf("number %d: error %v", i, err)
		}
	}
}
