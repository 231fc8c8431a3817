package ssa

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

func newMultiplier(t testing.TB, cfg config.Config) *Multiplier {
	cfg.Scratch = t.TempDir()
	cfg, err := cfg.Resolve()
	must(t, err)
	store, err := storage.Open(cfg, nil)
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return &Multiplier{
		Store:      store,
		Pool:       workers.New(int(cfg.NProcessors)),
		Thresholds: limb.Thresholds{Karatsuba: int(cfg.Karatsubathreshold), Toom: int(cfg.Toomthreshold)},
		Workspace:  cfg.Maxblocksize,
		CacheWords: cfg.CacheL2size / 8,
	}
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// drawWords draws n words: random, all ones, a single bit, or runs of zeros and ones.
func drawWords(t *rapid.T, n int) []uint64 {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	x, kind, run := make([]uint64, n), random.IntN(5), uint64(0)
	for i := range x {
		if random.IntN(20) == 0 {
			run = ^run
		}
		x[i] = []uint64{random.Uint64(), ^uint64(0), 0, 0, run}[kind]
	}
	if n > 0 && kind == 2 {
		x[random.IntN(n)] = 1 << random.IntN(64)
	}
	if n > 0 && kind == 3 {
		x[(n-1)*random.IntN(2)] = 1
	}
	return x
}

func value(x []uint64) *big.Int {
	words := make([]big.Word, len(x))
	for i, w := range x {
		words[i] = big.Word(w)
	}
	return new(big.Int).SetBits(words)
}

func reduce(x *big.Int, modulus Modulus, words int) *big.Int {
	m := new(big.Int).Lsh(big.NewInt(1), uint(64*words))
	return new(big.Int).Mod(x, m.Add(m, big.NewInt(2*int64(modulus)-1)))
}

func expectResidue(t *rapid.T, what string, got []uint64, want *big.Int) {
	t.Helper()
	if want = reduce(want, Fermat, len(got)-1); value(got).Cmp(want) != 0 {
		t.Fatalf("%s = %x, want %x", what, value(got), want)
	}
}

func TestButterflies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := 2 * rapid.IntRange(1, 3).Draw(t, "m/2")
		draw := func() []uint64 {
			x := append(drawWords(t, m), 0)
			spill := rapid.Int64Range(-2, 2).Draw(t, "spill")
			want := new(big.Int).Sub(value(x), big.NewInt(spill))
			settle(x, spill)
			expectResidue(t, "settled", x, want)
			return x
		}
		quarter := new(big.Int).Lsh(big.NewInt(1), uint(16*m))
		sqrt2 := new(big.Int).Sub(new(big.Int).Lsh(quarter, uint(32*m)), quarter)
		for range 40 {
			angle := rapid.IntRange(0, 256*m).Draw(t, "angle")
			r := new(big.Int).Exp(sqrt2, big.NewInt(int64(angle)), value(append(append([]uint64{1}, make([]uint64, m-1)...), 1)))

			a, b := draw(), draw()
			x, rb := value(a), new(big.Int).Mul(r, value(b))
			rootAt(angle, m).butterfly(a, b, make([]uint64, m+1))
			expectResidue(t, "a + rb", a, new(big.Int).Add(x, rb))
			expectResidue(t, "a - rb", b, new(big.Int).Sub(x, rb))

			a, b = draw(), draw()
			sum, diff := new(big.Int).Add(value(a), value(b)), new(big.Int).Sub(value(a), value(b))
			rootAt(angle, m).inverseButterfly(a, b, make([]uint64, m+1))
			expectResidue(t, "a + b", a, sum)
			expectResidue(t, "(a - b)r", b, diff.Mul(diff, r))

			a = draw()
			x = value(a)
			negate(a, a)
			expectResidue(t, "-a", a, x.Neg(x))
		}
	})
}

// place returns a span of the words, in memory or on disk.
func place(t *rapid.T, store *storage.Store, words []uint64) storage.Span {
	if len(words) == 0 || rapid.Bool().Draw(t, "in memory") {
		return storage.SpanOf(words)
	}
	array, err := store.NewOnDisk(int64(len(words)))
	must(t, err)
	t.Cleanup(array.Release)
	must(t, array.Span().Write(words, 0))
	return array.Span()
}

func checkMulMod(t *rapid.T, m *Multiplier, plan Plan) {
	n := int(plan.Words())
	lengths := rapid.OneOf(rapid.Just(n), rapid.Just(n+1), rapid.IntRange(0, 3*n), rapid.Just(min(maxTurns*n, 5000)))
	x := drawWords(t, lengths.Draw(t, "nx"))
	y := x
	if !plan.square {
		y = drawWords(t, lengths.Draw(t, "ny"))
	}
	got := drawWords(t, n+1)
	z := place(t, m.Store, got)
	must(t, m.MulMod(context.Background(), plan, z, place(t, m.Store, x), place(t, m.Store, y)))
	must(t, z.Read(got, 0))
	if value(got).Cmp(reduce(new(big.Int).Mul(value(x), value(y)), plan.modulus, n)) != 0 {
		t.Fatalf("wrong product by %+v", plan)
	}
}

func TestMulMod(t *testing.T) {
	base := newMultiplier(t, config.Config{Memorythreshold: 1})
	rapid.Check(t, func(t *rapid.T) {
		m := *base
		m.Pool = workers.New(rapid.IntRange(1, 4).Draw(t, "threads"))
		m.CacheWords = rapid.Int64Range(1, 5000).Draw(t, "cache")
		m.intervals = rapid.SampledFrom([][]interval{nil, {{12, 2}, {40, 3}, {250, 7}}}).Draw(t, "intervals")
		modulus, square := Modulus(rapid.IntRange(0, 1).Draw(t, "modulus")), rapid.Bool().Draw(t, "square")
		log := rapid.UintRange(minLog, 10).Draw(t, "log")
		words := rapid.Int64Range(1, 3000>>log).Draw(t, "piece") << log

		plan := m.plan(modulus, words, log, square)
		checkMulMod(t, &m, plan)
		m.Workspace = m.leaseWords(&plan) * rapid.Int64Range(20, 99).Draw(t, "percent") / 100
		if plan = m.plan(modulus, words, log, square); plan != impossible {
			checkMulMod(t, &m, plan)
		}
	})
}

func TestPlansMeetTheirBounds(t *testing.T) {
	m := newMultiplier(t, config.Config{Ramsize: 1 << 30})
	for words := int64(2); words < 1<<36; words += words/7 + 1 {
		fermat, mersenne, ok := m.PlanProduct(words, words%2 == 0)
		if !ok {
			if words < 1<<30 {
				t.Fatalf("no plan for %d words", words)
			}
			continue
		}
		if fermat.Words()%mersenne.Words() != 0 || fermat.Words()+mersenne.Words() <= words {
			t.Errorf("moduli of %d and %d words cannot give a product of %d", fermat.Words(), mersenne.Words(), words)
		}
		for _, p := range []Plan{fermat, mersenne} {
			if m.leaseWords(&p) > m.Workspace || words > maxTurns*p.Words() {
				t.Errorf("%+v does not fit %d words", p, words)
			}
			for s, ok := p.scheme, true; ok; s, ok = m.pointwiseScheme(s.ring) {
				if s.ring <= 2*s.piece || 256*s.ring%(s.count()<<s.modulus) != 0 || s.count()*maxTurns > 1<<31 {
					t.Errorf("%+v overflows or lacks its roots", s)
				}
			}
		}
	}
}

func TestFailuresAreReported(t *testing.T) {
	m := newMultiplier(t, config.Config{})
	plan, ok := m.PlanModular(Fermat, 1024, true)
	if !ok {
		t.Fatal("no plan for 1024 words")
	}
	z, x := storage.SpanOf(make([]uint64, 1025)), storage.SpanOf(make([]uint64, 1024*maxTurns+1))
	if err := m.MulMod(t.Context(), plan, z, x, x); !errors.Is(err, storage.ErrTooLarge) {
		t.Errorf("a factor that wraps too often gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := m.MulMod(ctx, plan, z, x.Slice(0, 9), x.Slice(0, 9)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled product gave %v", err)
	}
	gone, err := m.Store.NewOnDisk(1024)
	must(t, err)
	span := gone.Span()
	gone.Release()
	if err := m.MulMod(t.Context(), plan, z, span, span); !errors.Is(err, storage.ErrReleased) {
		t.Errorf("an unreadable factor gave %v", err)
	}
}
