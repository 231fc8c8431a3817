package primes

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// oracle is exact below 2^64.
func oracle(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

func checkRange(t rapid.TB, lo, hi uint64) {
	var want []uint64
	for n := lo; n < hi; n++ {
		prime := oracle(n)
		if prime {
			want = append(want, n)
		}
		if IsPrime(n) != prime {
			t.Fatalf("IsPrime(%d) = %v", n, !prime)
		}
	}
	if got := slices.Collect(Range(lo, hi)); !slices.Equal(got, want) {
		t.Fatalf("Range(%d, %d) = %v, want %v", lo, hi, got, want)
	}
}

func TestEveryShortRange(t *testing.T) {
	for lo := range uint64(55) {
		for hi := range uint64(55) {
			checkRange(t, lo, hi)
		}
	}
}

func TestRandomRanges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lo := rapid.Uint64Max(math.MaxUint64-500).Draw(t, "lo")
		checkRange(t, lo, lo+rapid.Uint64Max(500).Draw(t, "length"))
	})
}

func TestRangesAtTheLimits(t *testing.T) {
	const squareOfLeastUnsieved = 262147 * 262147
	for _, middle := range []uint64{2000, 1 << 32, squareOfLeastUnsieved, math.MaxUint64 - 2000} {
		checkRange(t, middle-2000, middle+2000)
	}
}

func TestCountAcrossSegments(t *testing.T) {
	count := 0
	for range Range(0, 10_000_000) {
		count++
	}
	if count != 664579 {
		t.Errorf("%d primes below 10^7, want 664579", count)
	}
}

func TestStrongPseudoprimes(t *testing.T) {
	for _, n := range []uint64{2047, 1373653, 3215031751, 4759123141, 341550071728321, 3825123056546413051} {
		if IsPrime(n) {
			t.Errorf("IsPrime(%d) = true", n)
		}
	}
}

func BenchmarkRange(b *testing.B) {
	for b.Loop() {
		for range Range(1e9, 1e9+1e7) {
		}
	}
}
