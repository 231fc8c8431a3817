package bern

// A wrong numerator of the right size differs from the true one by some δ below
// 2^T, which has fewer than T/log₂ L prime factors above L. There are more than
// 3L/(5·ln L) primes between L and 2L (Rosser and Schoenfeld), so one drawn at
// random divides δ with a chance below (5·ln 2/3)·T/L, whoever chose the number.

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// ErrWrong says that a number given to [Verify] is not the Bernoulli number.
var ErrWrong = errors.New("not the Bernoulli number")

// A Verdict says how a number passed [Verify].
type Verdict struct {
	Primes      []uint64 // at which its residue is right
	LeadingBits int      // that are right by the asymptotic formula
	FalsePass   float64  // bounds the chance that a wrong number would have passed
}

// Verify checks that num/den is B_k in lowest terms: its denominator, its sign,
// its leading bits, and its residues at primes drawn at random. That takes a tiny
// part of the time to compute it. Either sign of B_1 passes.
func Verify(eng *apnum.Engine, k int64, num, den apnum.Int) (v Verdict, err error) {
	defer try.Catch(&err)
	expect := func(ok bool, what string) {
		if !ok {
			try.Check(fmt.Errorf("%w B_%d: %s", ErrWrong, k, what))
		}
	}
	want := try.Must(Denominator(eng, k))
	defer want.Release()
	expect(try.Must(den.Cmp(want)) == 0, "the denominator is wrong")
	sign := try.Must(num.Sign())
	if isTrivial(k) {
		expect(try.Must(num.CmpAbs(trivial(eng, plan.Bernoulli, k).Num())) == 0 && (sign >= 0 || k == 1), "the numerator is wrong")
		return Verdict{}, nil
	}
	expect(sign != 0 && (sign < 0) == plan.Bernoulli.IsNegative(k), "the sign is wrong")
	expect(hasMagnitude(plan.Bernoulli, k, num, den), "the length or the leading digits are wrong")

	_, slack := plan.Bernoulli.LogMagnitude(k)
	v = drawPrimes(try.Must(num.BitLen()) + 1)
	v.LeadingBits = int(-math.Log2(3 * slack))
	step.Root(eng).Each(len(v.Primes), func(i int) {
		p := v.Primes[i]
		residue := try.Must(modp.NewSolver(eng.Context(), eng.Config().Kernel).Residue(uint64(k), p))
		expect(congruent(num, den, residue, p), fmt.Sprint("the residue modulo ", p, " is wrong"))
	})
	return v, nil
}

// drawPrimes draws enough primes to catch any difference below 2^bits. They all
// exceed k + 1, so none divides the denominator.
func drawPrimes(bits int64) Verdict {
	const goal, leastPrime = 1e-18, 1 << 24
	low := max(8*uint64(bits), leastPrime)
	v := Verdict{FalsePass: 1}
	for v.FalsePass > goal {
		if p := low + rand.Uint64N(low); primes.IsPrime(p) {
			v.Primes = append(v.Primes, p)
			v.FalsePass *= 5 * math.Ln2 / 3 * float64(bits) / float64(low)
		}
	}
	return v
}
