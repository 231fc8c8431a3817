package primes

// The segmented sieve of Eratosthenes, on odd numbers only. A segment fits the
// level-1 cache, and each sieving prime remembers where it strikes next.
//
// Sieving primes stop at a bound that keeps the memory small and the set-up in
// proportion to the range. A survivor below the square of that bound is prime;
// a larger one goes to IsPrime.

import (
	"iter"
	"math"
)

const (
	segmentLen = 1 << 15 // odd numbers in a segment
	maxSieving = 1 << 18 // bound on the sieving primes
)

// Range returns the primes p with lo ≤ p < hi, in increasing order.
func Range(lo, hi uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		if lo <= 2 && 2 < hi && !yield(2) {
			return
		}
		if first := max(lo, 3) | 1; first < hi {
			sieveOdd(first, (hi-first+1)/2, yield)
		}
	}
}

// sieveOdd yields the primes among count odd numbers from first ≥ 3 on.
func sieveOdd(first, count uint64, yield func(uint64) bool) {
	const cheapSetUp = 256 // sieving this far per candidate costs less than testing
	root := uint64(math.Sqrt(float64(first+2*(count-1)))) + 2
	bound := min(root, maxSieving, cheapSetUp*min(count, maxSieving))
	strikers := newStrikers(first, bound)

	buffer := make([]bool, min(count, segmentLen))
	for count > 0 {
		composite := buffer[:min(count, segmentLen)]
		clear(composite)
		for i := range strikers {
			strikers[i].strike(composite)
		}
		for i, struck := range composite {
			if struck {
				continue
			}
			if n := first + 2*uint64(i); (n < bound*bound || IsPrime(n)) && !yield(n) {
				return
			}
		}
		first += 2 * uint64(len(composite))
		count -= uint64(len(composite))
	}
}

// A striker crosses out the odd multiples of one prime, the prime itself excepted.
type striker struct {
	prime uint32
	next  uint32 // index of the next multiple, from the start of the segment
}

// newStrikers aims every odd prime below bound at the odd numbers from first on.
func newStrikers(first, bound uint64) []striker {
	if bound <= 3 {
		return nil
	}
	strikers := make([]striker, 0, int(1.1*float64(bound)/math.Log(float64(bound)))+8)
	for p := range Range(3, bound) {
		gap := (p - first%p) % p
		if gap%2 == 1 {
			gap += p
		}
		if first <= p {
			gap += 2 * p
		}
		strikers = append(strikers, striker{uint32(p), uint32(gap / 2)})
	}
	return strikers
}

func (s *striker) strike(composite []bool) {
	i, step := uint(s.next), uint(s.prime)
	for ; i < uint(len(composite)); i += step {
		composite[i] = true
	}
	s.next = uint32(i - uint(len(composite)))
}
