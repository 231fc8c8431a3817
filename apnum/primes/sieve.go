package primes

// The segmented sieve of Eratosthenes, on odd numbers only. A segment fits the
// level-1 cache, and each sieving prime remembers where it strikes next.
//
// Sieving primes stop at a bound that keeps the memory small and the set-up in
// proportion to the range. A survivor below the square of that bound is prime;
// a larger one goes to IsPrime.

import (
	"encoding/binary"
	"iter"
	"math"
	"math/bits"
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

	buffer := make([]byte, (min(count, segmentLen)+63)&^63)
	for count > 0 {
		length := min(count, segmentLen)
		presieve(buffer[:length], first)
		clear(buffer[length:])
		for i := range strikers {
			strikers[i].strike(buffer[:length])
		}
		for at := uint64(0); at < length; at += 64 {
			for left := gather((*[64]byte)(buffer[at:])); left != 0; left &= left - 1 {
				n := first + 2*(at+uint64(bits.TrailingZeros64(left)))
				if (n < bound*bound || IsPrime(n)) && !yield(n) {
					return
				}
			}
		}
		first += 2 * length
		count -= length
	}
}

// wheel marks with 1 those of the odd numbers 1, 3, 5, … that no wheel prime divides.
var (
	wheelPrimes = [...]uint64{3, 5, 7, 11, 13}
	wheel       = func() (marks [3 * 5 * 7 * 11 * 13]byte) {
		for i := range marks {
			marks[i] = 1
		}
		for _, p := range wheelPrimes {
			(&striker{uint32(p), uint32(p / 2)}).strike(marks[:])
		}
		return marks
	}()
)

// presieve marks the odd numbers from first on by copying, which spares the
// densest half of the strikes.
func presieve(marks []byte, first uint64) {
	for rest := marks[copy(marks, wheel[first/2%uint64(len(wheel)):]):]; len(rest) > 0; {
		rest = rest[copy(rest, wheel[:]):]
	}
	for _, p := range wheelPrimes {
		if p >= first && (p-first)/2 < uint64(len(marks)) {
			marks[(p-first)/2] = 1
		}
	}
}

// gather packs marks into bits, so that finding survivors takes no unpredictable
// branch for each candidate.
func gather(marks *[64]byte) (packed uint64) {
	for i := range 8 {
		packed |= binary.LittleEndian.Uint64(marks[8*i:]) * 0x0102040810204080 >> 56 << (8 * i)
	}
	return packed
}

// A striker crosses out the odd multiples of one prime, the prime itself excepted.
type striker struct {
	prime uint32
	next  uint32 // index of the next multiple, from the start of the segment
}

// newStrikers aims every prime below bound, the wheel's excepted, at the odd numbers from first on.
func newStrikers(first, bound uint64) []striker {
	const firstStriker = 17
	if bound <= firstStriker {
		return nil
	}
	strikers := make([]striker, 0, int(1.1*float64(bound)/math.Log(float64(bound)))+8)
	for p := range Range(firstStriker, bound) {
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

func (s *striker) strike(marks []byte) {
	i, step := uint(s.next), uint(s.prime)
	for ; i < uint(len(marks)); i += step {
		marks[i] = 0
	}
	s.next = uint32(i - uint(len(marks)))
}
