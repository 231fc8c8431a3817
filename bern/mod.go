package bern

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/ntt/modword"
)

// Mod returns B_k modulo a prime p that does not divide its denominator; any
// other p is refused with [apnum.ErrDomain].
//
// The time is proportional to p, whatever k is. When k mod (p − 1) is small, Mod
// reduces that exact Bernoulli number instead, so p can be any prime below 2^64.
func Mod(eng *apnum.Engine, k int64, p uint64) (residue uint64, err error) {
	defer step.Catch(&err)
	requireIndex(k)
	require(primes.IsPrime(p), "the modulus %d is not prime", p)
	divides := k == 1 && p == 2 || !isTrivial(k) && dividesDenominator(p, k)
	require(!divides, "%d divides the denominator of B_%d; choose another prime", p, k)
	if isTrivial(k) {
		return reduce(trivial(eng, k), 1, 1, p), nil
	}

	// Kummer's congruence says that B_k/k ≡ B_m/m.
	m := int64(uint64(k) % (p - 1))
	if m <= maxIndex && (p >= modp.MaxPrime || exactIsCheaper(eng, m, p)) {
		return reduce(number(eng, m, collect(nil)), k, m, p), nil
	}
	if p >= modp.MaxPrime {
		return 0, fmt.Errorf("%w: for so large an index the modulus must be below 2^50", apnum.ErrTooLarge)
	}
	err = eng.Parallel(1, func(int) (err error) { // which reports cancellation as apnum does
		residue, err = modp.NewSolver(eng.Context(), eng.Config().Kernel).Residue(uint64(k), p)
		return err
	})
	return residue, err
}

func exactIsCheaper(eng *apnum.Engine, k int64, p uint64) bool {
	const alwaysQuick = 1 << 32
	if p < alwaysQuick {
		return false
	}
	model := plan.NewModel(eng.Config())
	exact := model.Cheapest(k, 64)
	return model.Costs(&exact).Total() < model.Residue(float64(p))
}

// reduce returns b·times/over mod p, and releases b.
func reduce(b apnum.Rat, times, over int64, p uint64) uint64 {
	num, den := b.Num(), b.Denom()
	defer step.Release(num, den)
	defer b.Release()
	top := modword.Mul(step.Must(num.ModWord(p)), uint64(times), p)
	bottom := modword.Mul(step.Must(den.ModWord(p)), uint64(over), p)
	return modword.Mul(top, modword.Inverse(bottom, p), p)
}
