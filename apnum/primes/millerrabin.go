package primes

// The Miller–Rabin test with fixed bases. No composite below 4759123141 passes
// the bases 2, 7 and 61 (Jaeschke), and none below 2^64 passes the first twelve
// primes (Sorenson and Webster).

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/modword"
)

// IsPrime reports whether n is prime. The answer is certain.
func IsPrime(n uint64) bool {
	bases := []uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, p := range bases {
		if n%p == 0 {
			return n == p
		}
	}
	if n < 41*41 {
		return n > 1
	}
	if n < 4759123141 {
		bases = []uint64{2, 7, 61}
	}
	for _, base := range bases {
		if !isStrongProbablePrime(n, base) {
			return false
		}
	}
	return true
}

// isStrongProbablePrime needs an odd n above base.
func isStrongProbablePrime(n, base uint64) bool {
	twos := bits.TrailingZeros64(n - 1)
	x := modword.Pow(base, (n-1)>>twos, n)
	if x == 1 {
		return true
	}
	for range twos {
		if x == n-1 {
			return true
		}
		x = modword.Mul(x, x, n)
	}
	return false
}
