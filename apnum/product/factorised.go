package product

// A number whose prime factorisation is known is Π P_k^(2^k), where P_k is the
// product of the odd primes that have bit k set in their exponent, times a power
// of two. One pass of the sieve fills a pile for each P_k. Horner's rule in the
// exponent then does most of the work by squaring.

import (
	"context"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
)

// An exponents function returns the exponent of the prime p, and a bound up to
// which all primes from p on have that same exponent. Given any p ≥ 2 with a
// bound above it, that statement holds.
type exponents func(p uint64) (exponent, through uint64)

// A factorialPower is n!^times.
type factorialPower struct{ n, times uint64 }

// factorialQuotient gives the exponents of n! over the divisors, by Legendre's
// formula. Past √n only the first quotients count, and they seldom change.
func factorialQuotient(n uint64, divisors ...factorialPower) exponents {
	return func(p uint64) (exponent, through uint64) {
		exponent, through = legendre(n, p)
		for _, d := range divisors {
			e, t := legendre(d.n, p)
			exponent, through = exponent-d.times*e, min(through, t)
		}
		return exponent, through
	}
}

func legendre(n, p uint64) (exponent, through uint64) {
	q := n / p
	switch {
	case q == 0:
		return 0, math.MaxUint64
	case q < p:
		return q, n / q
	}
	for ; q > 0; q /= p {
		exponent += q
	}
	return exponent, p
}

// fromPrimes multiplies out the factorisation that has no prime above limit.
func (j *job) fromPrimes(limit uint64, of exponents) apnum.Int {
	if limit < 2 {
		return j.eng.Int(1)
	}
	// No exponent exceeds the limit.
	piles := make([]pile, bits.Len64(limit))
	for k := range piles {
		piles[k].eng = j.eng
		defer piles[k].release()
	}
	const leastStretch = 1 << 16
	tasks := min(limit/leastStretch+1, 2*tasksPerThread*uint64(j.eng.Config().NProcessors))
	stretch := limit/tasks + 1
	err := j.eng.Parallel(int(tasks), func(i int) error {
		lo := uint64(i) * stretch
		return j.sortPrimes(piles, max(lo, 3), min(lo+stretch, limit+1), of)
	})
	if err != nil {
		return j.eng.FailedInt(err)
	}
	for len(piles) > 1 && piles[len(piles)-1].empty() {
		piles = piles[:len(piles)-1]
	}
	twos, _ := of(2)
	odd := j.horner(piles)
	defer odd.Release()
	return odd.Lsh(int64(twos))
}

// sortPrimes puts each prime in [lo, hi) on the piles that its exponent names.
func (j *job) sortPrimes(piles []pile, lo, hi uint64, of exponents) error {
	const pollEvery = 1 << 22
	packers := make([]*packer, len(piles))
	for ; lo < hi; lo += pollEvery {
		if err := context.Cause(j.eng.Context()); err != nil {
			return err
		}
		end := min(lo+pollEvery, hi)
		exponent, through := of(lo)
		if exponent == 0 && through >= end-1 {
			continue
		}
		for p := range primes.Range(lo, end) {
			if p > through {
				exponent, through = of(p)
			}
			for rest := exponent; rest != 0; rest &= rest - 1 {
				k := bits.TrailingZeros64(rest)
				if packers[k] == nil {
					packers[k] = newPacker(&piles[k])
				}
				packers[k].multiply(p)
			}
		}
	}
	for _, p := range packers {
		if p != nil {
			p.close()
		}
	}
	return nil
}

// hornerStride is how many bits of the exponents one step of Horner's rule takes.
// Multiplying the long running value by a short factor costs as much as squaring
// it, so the short factors of several bits are joined first.
const hornerStride = 3

// horner returns Π piles[k]^(2^k).
func (j *job) horner(piles []pile) apnum.Int {
	if len(piles) == 1 {
		return piles[0].product()
	}
	low := min(hornerStride, len(piles)-1)
	if len(piles) <= hornerStride {
		low = 1
	}
	high := j.horner(piles[low:])
	for range low {
		replace(&high, high.Sqr())
	}
	if high.Err() != nil {
		return high
	}
	return mulAndFree(high, j.horner(piles[:low]))
}
