package kernel

import (
	"fmt"
	"math"
	"testing"
	"time"
	"unsafe"

	"github.com/bigspill/bigspill/config"
)

// aligned returns zeros that start on a cache line.
func aligned(n int) []uint64 {
	words := make([]uint64, n+8)
	return words[-uintptr(unsafe.Pointer(&words[0]))%64/8:][:n]
}

// measure reports the best time for each of so many residues, since other work
// on the machine only ever adds to it.
func measure(b *testing.B, name string, residues int, routine func()) {
	const batch = 16
	b.Run(name, func(b *testing.B) {
		best := time.Duration(math.MaxInt64)
		for b.Loop() {
			start := time.Now()
			for range batch {
				routine()
			}
			best = min(best, time.Since(start))
		}
		b.ReportMetric(1000*float64(best)/float64(batch*residues), "ps/residue")
	})
}

// BenchmarkRoutines times each routine in L1. None depends on its data.
func BenchmarkRoutines(b *testing.B) {
	for _, k := range config.Kernels() {
		b.Run(string(k), func(b *testing.B) { measureSet(b, For(k)) })
	}
}

func measureSet(b *testing.B, s *Set) {
	const n = 1024
	m := s.NewModulus(4095<<38+1, 1)
	x, y, twiddles := aligned(4*n), aligned(4*n), aligned(3*Pitch)
	measure(b, "forward2", n, func() { s.Forward2(&m, x[:n], n/2, n/2, 0) })
	for _, width := range []int{n / 4, 64, 16} {
		measure(b, fmt.Sprint("forward4/", width), n, func() { s.Forward4(&m, x[:n], width, width, twiddles) })
		measure(b, fmt.Sprint("inverse4/", width), n, func() { s.Inverse4(&m, x[:n], width, width, twiddles) })
	}
	for _, leaf := range s.Leaves {
		size := leaf.Size * n / 4
		measure(b, fmt.Sprint("forwardLeaf/", leaf.Size), size, func() { leaf.Forward(&m, x[:size], twiddles) })
		measure(b, fmt.Sprint("inverseLeaf/", leaf.Size), size, func() { leaf.Inverse(&m, x[:size], twiddles) })
		measure(b, fmt.Sprint("multiply/", leaf.Size), size, func() { leaf.Multiply(&m, x[:size], x, y, twiddles) })
	}
	radix := MixedRadix{Moduli: [MaxPrimes]Modulus{m, m, m, m}}
	for _, f := range s.Formats[:2] {
		const count = 256
		r := Residues{aligned(count), aligned(count), aligned(count), aligned(count)}
		var carry [2]uint64
		measure(b, fmt.Sprint("pack/", f.Bytes), n, func() { f.Pack(&m, x[:n], y) })
		measure(b, fmt.Sprint("digits/", f.Bytes), count*f.Primes, func() { f.Digits(&radix, &r, count) })
		measure(b, fmt.Sprint("carry/", f.Bytes), count*f.Primes, func() { f.Carry(&radix, y, &r, count, &carry) })
	}
}
