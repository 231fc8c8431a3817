package bern

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern/internal/modp"
)

// drawModulus draws a product of prime powers, each of which is quick for a small index.
func drawModulus(t *rapid.T, small ...uint64) uint64 {
	m := uint64(1)
	for range rapid.IntRange(1, 3).Draw(t, "primes") {
		p := rapid.OneOf(rapid.SampledFrom(small), rapid.Uint64Range(5, 3000), rapid.Uint64Max(math.MaxUint64-58)).Draw(t, "p")
		for !primes.IsPrime(p) {
			p++
		}
		for e := rapid.SampledFrom([]int{1, 1, 2, 3, 64}).Draw(t, "e"); e > 0 && m <= math.MaxUint64/p; e-- {
			m *= p
		}
	}
	return m
}

func residueOf(x *big.Rat, m uint64) (residue uint64, defined bool) {
	modulus := new(big.Int).SetUint64(m)
	z := new(big.Int).ModInverse(x.Denom(), modulus)
	if z == nil {
		return 0, false
	}
	return z.Mod(z.Mul(z, x.Num()), modulus).Uint64(), true
}

func TestModRangeAgainstRecurrence(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		eng, m := openEngine(t, drawConfig(t, scratch)), drawModulus(t, 2, 3, 5, 7, 11, 37)
		next := rapid.Int64Range(0, oracleLimit).Draw(t, "first")
		last := min(next+rapid.SampledFrom([]int64{0, 10, 150}).Draw(t, "more"), oracleLimit)
		err := ModRange(eng, next, last, m, func(k int64, got uint64, defined bool) error {
			if want, ok := residueOf(oracle()[next], m); k != next || got != want || defined != ok {
				t.Fatalf("B_%d mod %d = %d, %v; want B_%d = %d, %v", k, m, got, defined, next, want, ok)
			}
			next++
			return nil
		})
		if err != nil || next != last+1 {
			t.Fatalf("stopped before %d with error %v", next, err)
		}
	})
}

// No exact value reaches these indices, so the methods answer for each other.
func TestMethodsAgreeAtHugeIndices(t *testing.T) {
	eng := openEngine(t, roomy(t))
	solver := modp.NewSolver(t.Context(), eng.Config().Kernel)
	for _, p := range []uint64{5, 13, 1009} {
		cube := primePower{p: p, q: p * p * p, e: 3}
		for k := int64(math.MaxInt64 - 9); k > 0; k += 2 {
			if got, want := cube.eulerBySums(eng, k)%p, must(EulerMod(eng, k, p)); got != want {
				t.Errorf("E_%d mod %d: %d by sums, %d by the kernel", k, p, got, want)
			}
			if dividesDenominator(p, k) {
				continue
			}
			if got, want := must(Mod(eng, k, cube.q))%(p*p), must(solver.ResidueSquared(uint64(k), p)); got != want {
				t.Errorf("B_%d mod %d²: %d by sums, %d by the kernel", k, p, got, want)
			}
		}
	}
	const p = 10007
	noError(t, ModRange(eng, 1e18, 1e18+p, p, func(k int64, got uint64, defined bool) error {
		if k%2 == 0 && defined && got != must(solver.Residue(uint64(k), p)) {
			t.Fatalf("B_%d mod %d = %d by the product", k, p, got)
		}
		return nil
	}))
}

func pairsIn(t *testing.T, eng *apnum.Engine, first, last uint64) (pairs []Pair) {
	noError(t, Irregular(eng, first, last, func(pair Pair) error {
		pairs = append(pairs, pair)
		return nil
	}))
	return pairs
}

func TestIrregularAgainstRecurrence(t *testing.T) {
	pairs, irregular := pairsIn(t, openEngine(t, roomy(t)), 0, 2000), map[uint64]bool{}
	for i, pair := range pairs {
		irregular[pair.P] = true
		if residue, _ := residueOf(oracle()[pair.K], pair.P); residue != 0 || pair.K%2 != 0 || i > 0 && pair.word() <= pairs[i-1].word() {
			t.Errorf("%v is no pair, or is out of order", pair)
		}
	}
	if len(irregular) != 121 || len(pairs) != 155 {
		t.Errorf("%d primes and %d pairs below 2000, want 121 and 155", len(irregular), len(pairs))
	}
}

func TestIndicesOfIrregularity(t *testing.T) {
	cfg := roomy(t)
	cfg.Memorythreshold, cfg.Maxblocksize = 1<<16, 1<<18 // so that the last goes to disk
	eng := openEngine(t, cfg)
	for i, p := range []uint64{157, 491, 12613, 78233, 527377} {
		if pairs := pairsIn(t, eng, p, p); len(pairs) != i+2 {
			t.Errorf("%d has the pairs %v, want %d", p, pairs, i+2)
		}
	}
}

func TestIrregularRefusals(t *testing.T) {
	eng, stop := openEngine(t, roomy(t)), errors.New("enough")
	for ends, want := range map[[2]uint64]error{{9, 8}: apnum.ErrDomain, {5, math.MaxUint64}: apnum.ErrTooLarge, {5, 1e6}: stop} {
		if err := Irregular(eng, ends[0], ends[1], func(Pair) error { return stop }); !errors.Is(err, want) {
			t.Errorf("%v: error %v, want %v", ends, err, want)
		}
	}
}
