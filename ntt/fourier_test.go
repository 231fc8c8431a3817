package ntt

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

func openFourier(t *testing.T, k config.Kernel, threads int64) *Multiplier {
	return open(t, config.Config{Kernel: k, Multiply: config.MultiplyAuto, NProcessors: threads, Ramsize: 256 << 20, Scratch: t.TempDir()}, nil)
}

// fourierPlan returns a plan in doubles for two factors of equal length.
func fourierPlan(t *testing.T, m *Multiplier, words int64) *Plan {
	p := &Plan{m: m, shape: shape{fourier: m.fft.Choose(words, (words+1)/2, m.longestFourier())}}
	if !p.isFourier() {
		t.Fatalf("no transform in doubles has %d words", words)
	}
	return p
}

// largestDigits returns a number whose digits of so many bits all have the greatest size.
func largestDigits(n, bits int) []uint64 {
	words := make([]uint64, n)
	for bit := bits - 1; bit < 64*n; bit += bits {
		words[bit/64] |= 1 << (bit % 64)
	}
	return words
}

// TestEveryFourierShape fills each shape to its last word. The digits of one of the
// numbers that it tries are as large as can be, so some products have to be made in parts.
func TestEveryFourierShape(t *testing.T) {
	longest := int64(60_000)
	if testing.Short() {
		longest = 2000
	}
	for _, k := range config.Kernels() {
		t.Run(string(k), func(t *testing.T) {
			m := openFourier(t, k, 3)
			for words := int64(1); words < longest; words++ {
				plan := fourierPlan(t, m, words)
				words = plan.Words()
				fillShape(t, plan)
				for bits := 12; bits <= 20; bits++ {
					if words%int64(bits) == 0 {
						x, z := largestDigits(int(words/2), bits), make([]uint64, words)
						must(t, plan.Convolve(t.Context(), Sum{Into: storage.SpanOf(z), Terms: []Term{{X: storage.SpanOf(x), Y: storage.SpanOf(x)}}}))
						checkProduct(t, z, x, x)
					}
				}
			}
		})
	}
}

// TestSumsBeyondTheBound makes sums that would come out wrong if they were rounded at once.
func TestSumsBeyondTheBound(t *testing.T) {
	m := openFourier(t, config.KernelAuto, 1)
	for _, words := range []int64{200, 900, 3000, 9000} {
		plan := fourierPlan(t, m, words)
		for bits := 15; bits <= 20; bits++ {
			x := storage.SpanOf(largestDigits(int(plan.Words()/2), bits))
			terms := slices.Repeat([]Term{{X: x, Y: x, Negative: true}}, maxTerms)
			for !plan.holds(int64(len(terms)) * x.Len()) {
				terms = terms[1:]
			}
			z := storage.SpanOf(make([]uint64, plan.Words()+2))
			must(t, plan.Convolve(t.Context(), Sum{Into: z, Terms: terms}))
			sum := new(big.Int).Mul(bigOf(t, x), bigOf(t, x))
			if sum.Mul(sum, big.NewInt(int64(len(terms)))).Add(sum, bigOf(t, z)).Cmp(radixTo(z.Len())) != 0 {
				t.Fatalf("wrong sum of %d squares of %d words", len(terms), x.Len())
			}
		}
	}
}

// TestFourierProductsOnDiskAreChecked damages a kept transform, as faulty memory would.
func TestFourierProductsOnDiskAreChecked(t *testing.T) {
	m := openFourier(t, config.KernelAuto, 1)
	for _, onDisk := range [][2]bool{{true, false}, {false, true}} {
		t.Run(fmt.Sprint(onDisk), func(t *testing.T) {
			plan, x := fourierPlan(t, m, 2000), storage.SpanOf(numberOf(1000, dense, 1))
			if kept, err := plan.Keep(t.Context(), x); !kept {
				t.Fatal(err)
			}
			plan.kept[0].words()[plan.transformWords()/2] ^= 1 << 51
			y, z := place(t, m, numberOf(1000, dense, 2), onDisk[0]), place(t, m, make([]uint64, 2000), onDisk[1])
			if err := plan.Convolve(t.Context(), Sum{Into: z, Terms: []Term{{X: x, Y: y}}}); !errors.Is(err, ErrWrongResult) {
				t.Fatalf("got %v", err)
			}
		})
	}
}
