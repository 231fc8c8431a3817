package bern

// By the theorem of von Staudt and Clausen, the denominator of B_k for even
// k ≥ 2 is the product of the primes p for which p − 1 divides k.

import (
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/ntt/modword"
)

// Denominator returns the denominator of B_k, at once for any k.
func Denominator(eng *apnum.Engine, k int64) (d apnum.Int, err error) {
	defer try.Catch(&err)
	if isTrivial(k) {
		return trivial(eng, plan.Bernoulli, k).Denom(), nil
	}
	return denominator(eng, k), nil
}

func dividesDenominator(p uint64, k int64) bool { return !plan.Bernoulli.HasResidue(k, p) }

func denominator(eng *apnum.Engine, k int64) apnum.Int {
	factors := primeFactors(uint64(k))
	slices.Sort(factors)
	product, word := eng.Int(1), uint64(1)
	eachDivisor(factors, 1, func(d uint64) {
		if !primes.IsPrime(d + 1) {
			return
		}
		if word > (1<<64-1)/(d+1) {
			step.Set(&product, product.Mul(eng.Uint(word)))
			word = 1
		}
		word *= d + 1
	})
	step.Set(&product, product.Mul(eng.Uint(word)))
	return product
}

// eachDivisor visits base times each divisor of the product of the sorted factors.
func eachDivisor(factors []uint64, base uint64, visit func(uint64)) {
	visit(base)
	for i, p := range factors {
		if i == 0 || p != factors[i-1] {
			eachDivisor(factors[i+1:], base*p, visit)
		}
	}
}

// primeFactors returns the prime factors of n > 0, with repetition.
func primeFactors(n uint64) []uint64 {
	if n == 1 {
		return nil
	}
	d := someDivisor(n)
	if d == n {
		return []uint64{n}
	}
	return append(primeFactors(d), primeFactors(n/d)...)
}

// someDivisor returns a divisor of n above 1, which is n only if n is prime.
// Past trial division it uses Pollard's rho, with Floyd's cycle finding.
func someDivisor(n uint64) uint64 {
	for d := uint64(2); d < 64; d++ {
		if n%d == 0 {
			return d
		}
	}
	if primes.IsPrime(n) {
		return n
	}
	for c := uint64(1); ; c++ {
		next := func(x uint64) uint64 { return addMod(modword.Mul(x, x, n), c, n) }
		d := uint64(1)
		for slow, fast := uint64(2), uint64(2); d == 1; {
			slow, fast = next(slow), next(next(fast))
			d = modp.GCD(max(slow, fast)-min(slow, fast), n)
		}
		if d != n {
			return d
		}
	}
}
