package ntt

import (
	"errors"
	"math/big"
	"testing"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

func TestPrimesAreTheLargestOfTheirForm(t *testing.T) {
	found := 0
	for p := uint64(1<<50 - 1<<maxLog + 1); found < kernel.MaxPrimes; p -= 1 << maxLog {
		if new(big.Int).SetUint64(p).ProbablyPrime(0) {
			if prime(found) != p {
				t.Fatalf("prime %d is %#x, want %#x", found, prime(found), p)
			}
			if gap := 1<<50 - p; gap >= 1<<44 {
				t.Errorf("the kernels need a gap to 2^50 below 2^44, and %#x leaves %#x", p, gap)
			}
			found++
		}
	}
}

func TestPrimitiveRoots(t *testing.T) {
	for p, want := range map[uint64]uint64{3: 2, 7: 3, 41: 6, 191: 19, 998244353: 3, 1<<32 - 1<<20 + 1: 19} {
		if got := primitiveRoot(p); got != want {
			t.Errorf("the least primitive root of %d is %d, want %d", p, got, want)
		}
	}
}

// boundHolds checks the bound of plan.go in exact arithmetic.
func boundHolds(f *format, overlap int64) bool {
	largest := big.NewInt(f.coefficientsIn(overlap) + maxTerms - 1)
	largest.Lsh(largest, uint(16*f.Bytes+1+20))
	limit := big.NewInt(1<<20 - 1)
	for i := range f.Primes {
		limit.Mul(limit, new(big.Int).SetUint64(prime(i)))
	}
	return largest.Cmp(limit) <= 0
}

// TestBoundHoldsForEveryPlan asks for each length up to 2^46 bits at which the
// plan can change: the ends of all shapes, and those of the formats.
func TestBoundHoldsForEveryPlan(t *testing.T) {
	const mostWords = 1 << 46 / 64
	for _, k := range config.Kernels() {
		m := open(t, config.Config{Kernel: k, NProcessors: 2, Scratch: t.TempDir()}, nil)
		edges := []int64{mostWords}
		for _, f := range m.formats {
			edges = append(edges, 2*f.wordsIn(f.capacity-maxTerms))
			for i := range m.set.Leaves {
				for log := m.leastLog; log <= maxLog; log++ {
					edges = append(edges, shape{format: f, leaf: &m.set.Leaves[i], log: log}.words())
				}
			}
		}
		for _, edge := range edges {
			for words := edge - 2; words <= min(edge+2, mostWords); words++ {
				for _, overlap := range []int64{1, words / 3, words / 2} {
					plan, err := m.Plan(words, overlap)
					must(t, err)
					if plan.Words() < words || plan.Words()%2 != 0 || plan.log > maxLog || !boundHolds(plan.format, overlap) {
						t.Fatalf("%s: the plan for %d words with an overlap of %d is unsound", k, words, overlap)
					}
				}
			}
		}
	}
}

func TestCostHasNoStaircase(t *testing.T) {
	for _, k := range config.Kernels() {
		m := open(t, config.Config{Kernel: k, NProcessors: 1, Ramsize: 16 << 30, Scratch: t.TempDir()}, nil)
		cost := func(words int64) float64 {
			plan, err := m.Plan(2*words, words)
			must(t, err)
			return m.cost(plan.shape)
		}
		for words := int64(1e4); words < 1e7; words += words / 100 {
			if step := cost(words+words/10) / cost(words); step > 1.3 {
				t.Errorf("%s: a tenth more than %d words costs %.2f times as much", k, words, step)
			}
		}
	}
}

// TestCoefficientsAtTheBound fills the three-prime format to its last coefficient,
// with sums of all-ones products of either sign.
func TestCoefficientsAtTheBound(t *testing.T) {
	m := open(t, config.Config{NProcessors: 2, Scratch: t.TempDir()}, nil)
	m.formats = m.formats[:1]
	n := m.formats[0].wordsIn(m.formats[0].capacity-maxTerms) / maxTerms
	plan, err := m.Plan(2*n, maxTerms*n)
	must(t, err)
	x := storage.SpanOf(numberOf(int(n), allOnes, 0))
	for _, sign := range []int64{1, -1} {
		sum := Sum{Into: storage.SpanOf(make([]uint64, 2*n+1))}
		for range maxTerms {
			sum.Terms = append(sum.Terms, Term{x, x, sign < 0})
		}
		must(t, plan.Convolve(t.Context(), sum))
		// (B^n − 1)² = B^(2n) − 2·B^n + 1
		want := new(big.Int).Sub(radixTo(2*n), new(big.Int).Lsh(radixTo(n), 1))
		want.Add(want, big.NewInt(1)).Mul(want, big.NewInt(sign*maxTerms))
		if bigOf(t, sum.Into).Cmp(want.Mod(want, radixTo(2*n+1))) != 0 {
			t.Errorf("wrong sum with sign %d", sign)
		}
	}
	if _, err := m.Plan(2*n, maxTerms*(n+2)); !errors.Is(err, ErrTooLong) {
		t.Errorf("a plan beyond the bound gave %v", err)
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	m := open(t, config.Config{Scratch: t.TempDir()}, nil)
	plan, err := m.Plan(100, 50)
	must(t, err)
	words := func(n int64) storage.Span { return storage.SpanOf(make([]uint64, n)) }
	terms := []Term{{X: words(10), Y: words(10)}}
	_, negative := m.Plan(-1, 0)
	_, huge := m.Plan(1<<63-1, 1<<63-1)
	_, keep := plan.Keep(t.Context(), words(plan.Words()+1))
	_, settings := New(m.store, config.Config{Kernel: "sse"}, nil)
	freed, err := m.store.New(10)
	must(t, err)
	freed.Release()
	for name, err := range map[string]error{
		"freed factor":     m.Mul(t.Context(), words(12), freed.Span(), words(2)),
		"freed result":     m.Mul(t.Context(), freed.Span(), words(8), words(2)),
		"negative length":  negative,
		"huge length":      huge,
		"long kept factor": keep,
		"bad settings":     settings,
		"short result":     m.Mul(t.Context(), words(3), words(2), words(2)),
		"negative From":    plan.Convolve(t.Context(), Sum{words(1), -1, terms}),
		"window too high":  plan.Convolve(t.Context(), Sum{words(3), plan.Words(), terms}),
		"no terms":         plan.Convolve(t.Context(), Sum{Into: words(1)}),
		"too many terms":   plan.Convolve(t.Context(), Sum{words(1), 0, make([]Term, maxTerms+1)}),
		"long factor":      plan.Convolve(t.Context(), Sum{words(1), 0, []Term{{X: words(plan.Words() + 1)}}}),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
