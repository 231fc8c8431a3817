package fft

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/bigspill/bigspill/config"
)

// circle returns the point at the angle π·turn, by its Taylor series.
func circle(turn float64) (re, im *big.Float) {
	const precision = 160
	angle, _, _ := big.ParseFloat("3.14159265358979323846264338327950288419716939937510", 10, precision, big.ToNearestEven)
	angle.Mul(angle, big.NewFloat(turn))
	parts, term := [2]*big.Float{new(big.Float), new(big.Float)}, big.NewFloat(1).SetPrec(precision)
	for k := range 70 {
		parts[k%2].Add(parts[k%2], term)
		term.Quo(term.Mul(term, angle), big.NewFloat(float64((k+1)*(1-k%2*2))))
	}
	return parts[0], parts[1]
}

func TestTwiddlesAreWithinOneUnit(t *testing.T) {
	table, random := newTable(mostSlots, false), rand.New(rand.NewPCG(1, 2))
	var turnOf func(k int) float64
	turnOf = func(k int) float64 {
		if k == 1 {
			return 0.5
		}
		return turnOf(k/2)/2 + float64(k%2)
	}
	for i := range 300 {
		k := []int{1 + i/3, mostSlots - 1 - i/3, 1 + random.IntN(mostSlots-1)}[i%3]
		for power := 1; power <= 3; power++ {
			re, im := circle(turnOf(k) / 4 * float64(power))
			w := powerOf(table.values[k:], table.pitch, power)
			x, _ := re.Sub(re, big.NewFloat(real(w))).Float64()
			y, _ := im.Sub(im, big.NewFloat(imag(w))).Float64()
			if math.Hypot(x, y) > 0x1p-53 {
				t.Fatalf("power %d of twiddle %d is off by %g", power, k, math.Hypot(x, y))
			}
		}
	}
}

func aligned(n int64) []uint64 {
	words := make([]uint64, n+8)
	return words[-uintptr(unsafe.Pointer(&words[0]))%64/8:][:n]
}

// product is a job with two factors that fill it.
type product struct {
	Job
	Convolution
	x, z []uint64
}

func newProduct(k config.Kernel, words int64) *product {
	transformer := New(config.Config{Kernel: k, Ramsize: 1 << 30, CacheL1size: 32 << 10})
	s := transformer.Choose(2*words, words, 1<<30)
	p := &product{Job: transformer.NewJob(s, 1, nil, aligned(SpareWords)), x: make([]uint64, words), z: make([]uint64, s.Words()+2)}
	p.Convolution = Convolution{Buffers: [][]uint64{aligned(s.Length()), aligned(s.Length())}, Fresh: []int{0, 1}, Sums: []Sum{{Terms: []Term{{X: 0, Y: 1}}}}}
	return p
}

// TestErrorsAreWithinTheBound takes the distance from an integer for the error. Equal
// digits come nearest to the bound, since they put all their weight in a few leaves.
func TestErrorsAreWithinTheBound(t *testing.T) {
	for _, k := range config.Kernels() {
		t.Run(string(k), func(t *testing.T) {
			for _, words := range []int64{100, 700, 5000} {
				p := newProduct(k, words)
				for bit := p.bits - 2; bit < 64*len(p.x); bit += p.bits {
					p.x[bit/64] |= 1 << (bit % 64)
				}
				bound := p.Pack(p.Buffers[0], p.x) * p.Pack(p.Buffers[1], p.x) / p.tolerance(1) / 2
				p.Convolve(&p.Convolution)
				digits, worst := floats(p.Buffers[0])[:p.digits()], 0.0
				p.unfold(digits[:len(digits)/2], digits[len(digits)/2:])
				for _, v := range digits {
					worst = max(worst, math.Abs(math.Remainder(v*p.scale(), 1)))
				}
				if worst == 0 || worst > bound/4 {
					t.Errorf("%d words: the greatest error is %g, and the bound %g", words, worst, bound)
				}
			}
		})
	}
}

func BenchmarkProduct(b *testing.B) {
	for _, k := range config.Kernels() {
		for _, words := range []int64{50, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5, 2e5} {
			b.Run(fmt.Sprintf("%s/%d", k, words), func(b *testing.B) {
				p := newProduct(k, words)
				for i := range p.x {
					p.x[i] = rand.Uint64()
				}
				for b.Loop() {
					p.Pack(p.Buffers[0], p.x)
					p.Pack(p.Buffers[1], p.x)
					p.Convolve(&p.Convolution)
					p.Carry(p.z, p.Buffers[0], 1)
				}
				b.ReportMetric(float64(p.Length()), "doubles")
				b.ReportMetric(float64(p.bits), "bits")
			})
		}
	}
}
