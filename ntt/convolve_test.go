package ntt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// drawMultiplier draws settings that reach every strategy with short numbers.
func drawMultiplier(t *rapid.T, scratch string) *Multiplier {
	pick := func(name string, values ...int64) int64 { return rapid.SampledFrom(values).Draw(t, name) }
	m := open(t, config.Config{
		Ramsize:      64 << 20,
		Scratch:      scratch,
		Kernel:       rapid.SampledFrom(config.Kernels()).Draw(t, "kernel"),
		Multiply:     rapid.SampledFrom([]config.Multiply{config.MultiplyNTT, config.MultiplyAuto}).Draw(t, "multiply"),
		NProcessors:  pick("threads", 1, 2, 3, 7),
		Maxblocksize: pick("Maxblocksize", 0, 1024, 1500, 4096, 20000, 1<<20),
		Blocksize:    pick("Blocksize", 8, 50, 512, 4096),
		CacheL1size:  pick("L1", 1024, 8192, 32768, 1<<17),
		CacheL2size:  pick("L2", 4096, 1<<14, 1<<16, 1<<19),
		Cacheburst:   pick("burst", 8, 32, 64, 128),
	}, nil)
	// Left to itself, the planner takes the narrower formats only for huge products.
	m.formats = m.formats[rapid.IntRange(0, len(m.formats)-1).Draw(t, "format"):]
	return m
}

func drawLength(t *rapid.T, most int) int {
	return int(rapid.Uint64().Draw(t, "length") * 0x9e3779b97f4a7c15 >> 32 % uint64(most+1))
}

func drawNumber(t *rapid.T, m *Multiplier, n int) storage.Span {
	p := pattern(rapid.IntRange(0, int(patterns)-1).Draw(t, "pattern"))
	return place(t, m, numberOf(n, p, rapid.Uint64().Draw(t, "seed")), rapid.Bool().Draw(t, "on disk"))
}

// refused reports whether err is a refusal, and fails unless the workspace excuses it.
// That must hold a row of each factor and sum, and in turn a narrow slab of all rows.
func refused(t *rapid.T, err error, m *Multiplier, words int64, numbers int) bool {
	const shortestRow, slabPerRow = 600, 1000
	room := m.cfg.Maxblocksize
	if row := room / int64(numbers); errors.Is(err, ErrTooLong) && (row < shortestRow || slabPerRow*words/row > room) {
		return true
	}
	must(t, err)
	return false
}

func TestMul(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := drawMultiplier(t, scratch)
		most := rapid.SampledFrom([]int{3000, 400, 30}).Draw(t, "most")
		x := drawNumber(t, m, drawLength(t, most))
		y := x
		if rapid.IntRange(0, 3).Draw(t, "square") < 3 {
			y = drawNumber(t, m, drawLength(t, most))
		}
		z := drawNumber(t, m, int(x.Len()+y.Len()))
		if refused(t, m.Mul(context.Background(), z, x, y), m, z.Len(), 2) {
			return
		}
		if want := new(big.Int).Mul(bigOf(t, x), bigOf(t, y)); bigOf(t, z).Cmp(want) != 0 {
			t.Fatalf("wrong product of %d by %d words", x.Len(), y.Len())
		}
	})
}

func TestMulSmall(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := drawMultiplier(t, scratch)
		x, y := numberOf(1+drawLength(t, 3000), dense, 1), numberOf(1+drawLength(t, 3000), dense, 2)
		largest := uint64(math.Sqrt(float64((SmallBound - 1) / min(len(x), len(y)))))
		for _, words := range [][]uint64{x, y} {
			for i, allLargest := 0, rapid.Bool().Draw(t, "all largest"); i < len(words); i++ {
				if words[i] %= largest; allLargest {
					words[i] = largest
				}
			}
		}
		z := make([]uint64, len(x)+len(y)-1)
		err := m.MulSmall(context.Background(), storage.SpanOf(z), storage.SpanOf(x), storage.SpanOf(y))
		if !errors.Is(err, ErrTooLong) || m.cfg.Maxblocksize > 4*int64(len(z))+2000 {
			must(t, err)
			// No coefficient carries, so the product is that of the integers.
			if want := new(big.Int).Mul(bigOf(t, storage.SpanOf(x)), bigOf(t, storage.SpanOf(y))); bigOf(t, storage.SpanOf(z)).Cmp(want) != 0 {
				t.Fatalf("wrong product of %d by %d coefficients", len(x), len(y))
			}
		}
	})
}

// drawTerms draws from a few factors, so that terms share them. Some are kept.
func drawTerms(t *rapid.T, factors []storage.Span) (terms []Term, value *big.Int, negative bool) {
	value = new(big.Int)
	factor := rapid.SampledFrom(factors)
	for range rapid.IntRange(1, 3).Draw(t, "terms") {
		term := Term{factor.Draw(t, "x"), factor.Draw(t, "y"), rapid.IntRange(0, 3).Draw(t, "sign") == 3}
		product := new(big.Int).Mul(bigOf(t, term.X), bigOf(t, term.Y))
		if term.Negative {
			product.Neg(product)
		}
		terms, negative = append(terms, term), negative || term.Negative
		value.Add(value, product)
	}
	return terms, value, negative
}

func drawPlan(t *rapid.T, m *Multiplier, share int) (*Plan, []storage.Span) {
	words := int64(drawLength(t, 2500))
	plan, err := m.Plan(words, 3*words)
	must(t, err)
	factors := make([]storage.Span, 3)
	for i := range factors {
		longest := int(plan.Words()) / share
		factors[i] = drawNumber(t, m, min(longest, drawLength(t, 2*longest)))
		if rapid.IntRange(0, 2).Draw(t, "keep") == 2 {
			_, err := plan.Keep(context.Background(), factors[i])
			must(t, err)
		}
	}
	return plan, factors
}

func TestWindowsOfSums(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := drawMultiplier(t, scratch)
		plan, factors := drawPlan(t, m, 2)
		sums := make([]Sum, rapid.IntRange(1, 3).Draw(t, "sums"))
		values, negative := make([]*big.Int, len(sums)), make([]bool, len(sums))
		for i := range sums {
			size := int(plan.Words()) + 2
			from := rapid.SampledFrom([]int{0, drawLength(t, size), size - 1, size - 3}).Draw(t, "from")
			count := min(size-from, drawLength(t, 2*size))
			sums[i] = Sum{Into: drawNumber(t, m, count), From: int64(from)}
			sums[i].Terms, values[i], negative[i] = drawTerms(t, factors)
		}
		if refused(t, plan.Convolve(context.Background(), sums...), m, plan.Words(), len(factors)+len(sums)) {
			return
		}
		for i, s := range sums {
			missing := new(big.Int).Rsh(values[i], uint(64*s.From))
			missing.Sub(missing, bigOf(t, s.Into))
			off := func(by int64) bool {
				rest := new(big.Int).Sub(missing, big.NewInt(by))
				return rest.Mod(rest, radixTo(s.Into.Len())).Sign() == 0
			}
			if ok := off(0) || s.From > 0 && (off(1) || negative[i] && off(-1)); !ok {
				t.Fatalf("sum %d is wrong in its %d words from %d, of %d", i, s.Into.Len(), s.From, plan.Words())
			}
		}
	})
}

func TestWrapAround(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := drawMultiplier(t, scratch)
		plan, factors := drawPlan(t, m, 1)
		terms, want, _ := drawTerms(t, factors)
		z := drawNumber(t, m, int(plan.Words())+2)
		if refused(t, plan.Convolve(context.Background(), Sum{Into: z, Terms: terms}), m, plan.Words(), len(factors)+1) {
			return
		}
		got, modulus := bigOf(t, z), radixTo(plan.Words())
		if got.BitLen() == int(64*z.Len()) {
			got.Sub(got, radixTo(z.Len()))
		}
		if got.Sub(got, want).Mod(got, modulus.Sub(modulus, big.NewInt(1))).Sign() != 0 {
			t.Fatalf("wrong sum modulo 2^(64·%d) − 1", plan.Words())
		}
	})
}

// TestEveryShape fills each leaf and format to the last word, at the shortest
// lengths and at one whose twiddles are not all in the table.
func TestEveryShape(t *testing.T) {
	for _, k := range config.Kernels() {
		t.Run(string(k), func(t *testing.T) {
			m := open(t, config.Config{Kernel: k, NProcessors: 1, Scratch: t.TempDir()}, nil)
			for i, f := range m.formats {
				for l := range m.set.Leaves {
					logs := []int{m.leastLog, m.leastLog + 1, m.leastLog + 2, m.leastLog + 3}
					if l == i {
						logs = append(logs, maxChunkLog+1+i%2)
					}
					for _, log := range logs {
						fillShape(t, &Plan{m: m, shape: shape{format: f, leaf: &m.set.Leaves[l], log: log}})
					}
				}
			}
		})
	}
}

func fillShape(t *testing.T, plan *Plan) {
	n := int(plan.Words())
	for p, split := range []int{n / 2, n / 3} {
		x, y, z := numberOf(split, pattern(p), 1), numberOf(n-split, pattern(p), 2), make([]uint64, n)
		must(t, plan.Convolve(t.Context(), Sum{Into: storage.SpanOf(z), Terms: []Term{{X: storage.SpanOf(x), Y: storage.SpanOf(y)}}}))
		checkProduct(t, z, x, y)
	}
}

func BenchmarkMul(b *testing.B) {
	for _, k := range config.Kernels() {
		for _, threads := range []int64{1, 2} {
			for _, n := range []int{100, 200, 400, 1e3, 1e4, 1e5, 1e6, 1e7} {
				b.Run(fmt.Sprintf("%s/threads=%d/words=%d", k, threads, n), func(b *testing.B) {
					m := open(b, config.Config{Kernel: k, Multiply: config.MultiplyAuto, NProcessors: threads, Scratch: b.TempDir()}, nil)
					x, y, z := numberOf(n, dense, 1), numberOf(n, dense, 2), make([]uint64, 2*n)
					mul := func() { must(b, m.Mul(b.Context(), storage.SpanOf(z), storage.SpanOf(x), storage.SpanOf(y))) }
					mul()
					for b.Loop() {
						mul()
					}
					checkProduct(b, z, x, y)
				})
			}
		}
	}
}
