package ntt

import (
	"sync"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

// maxLog is log2 of the most leaves that a transform can have.
const maxLog = 38

// prime returns the ith largest prime below 2^50 that is 1 modulo 2^maxLog.
func prime(i int) uint64 {
	return [kernel.MaxPrimes]uint64{4095, 4087, 4054, 4032}[i]<<maxLog + 1
}

// field is the arithmetic modulo one prime.
type field struct {
	kernel.Modulus
	set *kernel.Set

	once  sync.Once
	roots [2]*roots // by direction
}

// newFields leaves the tables to build, since many programs never transform.
func newFields(set *kernel.Set) (fields [kernel.MaxPrimes]*field) {
	for i := range fields {
		fields[i] = &field{set: set}
		fields[i].P = prime(i)
	}
	return fields
}

// build finds the roots of unity and fills the twiddle tables, once.
func (f *field) build() {
	f.once.Do(func() {
		root := f.Pow(primitiveRoot(f.P), f.P>>maxLog)
		f.Modulus = f.set.NewModulus(f.P, f.Pow(root, 1<<(maxLog-2)))
		f.roots = [2]*roots{forward: f.newRoots(root), inverse: f.newRoots(f.Invert(root))}
	})
}

// encode makes a constant for the kernels.
func (f *field) encode(c uint64) uint64 { return f.set.Encode(&f.Modulus, c) }

// primitiveRoot returns the least generator of the units modulo the prime p.
func primitiveRoot(p uint64) uint64 {
	m := kernel.Modulus{P: p}
	factors := primeFactors(p - 1)
candidates:
	for g := uint64(2); ; g++ {
		for _, q := range factors {
			if m.Pow(g, (p-1)/q) == 1 {
				continue candidates
			}
		}
		return g
	}
}

// primeFactors uses trial division, which is quick for the smooth n that occur.
func primeFactors(n uint64) []uint64 {
	var factors []uint64
	for q := uint64(2); n > 1; q++ {
		if q*q > n {
			q = n
		}
		if n%q == 0 {
			factors = append(factors, q)
		}
		for n%q == 0 {
			n /= q
		}
	}
	return factors
}
