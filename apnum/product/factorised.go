package product

// A number whose prime factorisation is known is Π P_k^(2^k), where P_k is the
// product of the odd primes that have bit k set in their exponent, times a power
// of two. One pass of the sieve collects the leaves of each P_k. Horner's rule
// in the exponent then does most of the work by squaring.

import (
	"cmp"
	"context"
	"fmt"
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

// A factorisation is that of a number with no prime above limit.
type factorisation struct {
	kind  string    // of number, which names the stage
	args  [3]uint64 // with the kind they name it: a "product" is args[0]!/args[1]!^args[2]
	bits  float64   // about how long it is
	limit uint64
	of    exponents
}

// fromPrimes multiplies out a factorisation, or refuses one that could not be stored.
func (r *request) fromPrimes(f factorisation) apnum.Int {
	if f.limit < 2 {
		return r.eng.Int(1)
	}
	if err := r.eng.Require(f.bits); err != nil {
		return r.eng.FailedInt(err)
	}
	return r.inTurn(f.limit, func() apnum.Int { return f.multiply(r.eng) })
}

func (f factorisation) multiply(eng *apnum.Engine) apnum.Int {
	if f.bits < leastEstimatedBits && !eng.Tracks(int64(f.bits)) {
		factors, err := f.primeProducts(eng, 3, f.limit+1)
		if err != nil {
			return eng.FailedInt(err)
		}
		return f.withTwos(joinFactors(factors, 0, len(factors)))
	}

	sorting, powering := estimateFromPrimes(eng, f.limit, f.of)
	whole := sorting.Then(powering)
	step := apnum.Step{Name: fmt.Sprint(f.kind, "-", f.args[0], "-", f.args[1], "-", f.args[2]), Optional: true, Stage: f.kind, Time: whole.Time}
	x, _ := apnum.Resume(eng, step, func(eng *apnum.Engine) (x apnum.Int) {
		if err := requireRoom(eng, whole, f.bits); err != nil {
			return eng.FailedInt(err)
		}
		share := sorting.Time.Seconds() / whole.Time.Seconds()
		factors, err := f.resumePrimeProducts(eng, "primes", share, 3, f.limit+1)
		if err == nil {
			err = eng.Do(apnum.Step{Name: "horner", Share: 1 - share}, func(eng *apnum.Engine) error {
				x = horner(eng, factors)
				return x.Err()
			})
		}
		if err != nil {
			return eng.FailedInt(err)
		}
		return f.withTwos(x)
	})
	return x
}

func (f factorisation) withTwos(odd apnum.Int) apnum.Int {
	defer odd.Release()
	twos, _ := f.of(2)
	return odd.Lsh(int64(twos))
}

// resumePrimeProducts is primeProducts as a step with a share of the progress. The
// leaves of one sieving come in no fixed order, so a wide range is first halved.
func (f factorisation) resumePrimeProducts(eng *apnum.Engine, name string, share float64, lo, hi uint64) ([]apnum.Int, error) {
	const numbersPerTrackedBit = 128 // so that a sieving takes a second or two
	step := apnum.Step{Name: name, Optional: true, Share: share}
	return apnum.ResumeAll(eng, step, func(eng *apnum.Engine) ([]apnum.Int, error) {
		if !eng.Tracks(int64((hi - lo) / numbersPerTrackedBit)) {
			return f.primeProducts(eng, lo, hi)
		}
		middle := lo + (hi-lo)/2
		left, err := f.resumePrimeProducts(eng, "0", halfShare, lo, middle)
		if err != nil {
			return nil, err
		}
		right, err := f.resumePrimeProducts(eng, "1", halfShare, middle, hi)
		if len(right) > len(left) {
			left, right = right, left
		}
		for k := range right {
			left[k] = mulAndFree(left[k], right[k])
		}
		return left, cmp.Or(err, firstError(left))
	})
}

// primeProducts returns P_0, P_1 and so on, for the primes from lo up to hi.
func (f factorisation) primeProducts(eng *apnum.Engine, lo, hi uint64) ([]apnum.Int, error) {
	sets := make([]leafSet, bits.Len64(f.limit)) // no exponent exceeds the limit
	for k := range sets {
		sets[k].eng = eng
		defer sets[k].release()
	}
	const leastStretch = 1 << 16
	tasks := min((hi-lo)/leastStretch+1, 2*tasksPerThread*uint64(eng.Config().NProcessors))
	stretch := (hi-lo)/tasks + 1
	err := eng.Parallel(int(tasks), func(i int) error {
		from := lo + uint64(i)*stretch
		return sortPrimes(eng.Context(), sets, from, min(from+stretch, hi), f.of)
	})
	if err != nil {
		return nil, err
	}
	for len(sets) > 1 && sets[len(sets)-1].empty() {
		sets = sets[:len(sets)-1]
	}
	products := make([]apnum.Int, len(sets))
	for k := range sets {
		products[k] = sets[k].product()
	}
	return products, firstError(products)
}

// sortPrimes puts each prime in [lo, hi) in the sets that its exponent names.
func sortPrimes(ctx context.Context, sets []leafSet, lo, hi uint64, of exponents) error {
	const pollEvery = 1 << 22
	packers := make([]*packer, len(sets))
	for ; lo < hi; lo += pollEvery {
		if err := context.Cause(ctx); err != nil {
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
					packers[k] = newPacker(&sets[k])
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
