package product

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
)

// Factorial returns n!. It offers every [Method].
func Factorial(eng *apnum.Engine, n uint64, options ...Option) (apnum.Int, error) {
	r, err := newRequest(eng, options, Repeated, Unrolled, Doubling, Primes)
	if err == nil {
		err = r.require(factorialBits(n))
	}
	if err != nil {
		return failedInt(eng, err)
	}
	return checked(r.factorial(n))
}

func factorialBits(n uint64) float64 {
	logarithm, _ := math.Lgamma(float64(n) + 1)
	return logarithm / math.Ln2
}

func (r *request) factorial(n uint64) apnum.Int {
	switch {
	case r.method == Repeated:
		return r.repeated(r.progression(r.eng.Int(1), 1), int64(n))
	case r.method == Unrolled:
		return r.unrolledFactorial(int64(n), r.linearUnrolling(int64(n))).whole()
	case r.method == Doubling:
		return r.doubling(int64(n))
	case r.method == Fastest && n < sieveFrom:
		return r.multiplyWords(1, 1, n)
	}
	return r.fromPrimes(factorisation{"factorial", [3]uint64{n}, factorialBits(n), n, factorialQuotient(n)})
}

// linearUnrolling returns v for count factors that are not much above count.
func (r *request) linearUnrolling(count int64) int {
	return r.unrolling(count, 1, math.Log2(float64(count+1)))
}

// multiplyWords multiplies a short progression of word-sized factors.
func (r *request) multiplyWords(first, step, count uint64) apnum.Int {
	return r.inTurn(count, func() apnum.Int {
		leaves := &leafSet{eng: r.eng}
		words := newPacker(leaves)
		for k := range count {
			words.multiply(first + k*step)
		}
		words.close()
		return leaves.product()
	})
}

// doubling starts from k! for the leading bits k of n, doubles k by
// (2k)! = k!²·C(2k, k), and ends with the factors that the low bits of n stand for.
// Each central binomial follows from the last by C(2i, i) = C(2i − 2, i − 1)·(4i − 2)/i,
// unrolled.
func (r *request) doubling(n int64) apnum.Int {
	const leadingBelow = 128
	k := n
	for k >= leadingBelow {
		k /= 2
	}
	factorial, central, known := r.multiplyWords(1, 1, uint64(k)), r.eng.Int(1), int64(0)
	for ; k > 0 && k <= n/2 && factorial.Err() == nil; k, known = 2*k, k {
		count, v := k-known, r.linearUnrolling(k-known)
		num, den := cancelled(
			r.unrolled(r.progression(r.eng.Int(4*known+2), 4), count, v),
			r.unrolled(r.progression(r.eng.Int(known+1), 1), count, v))
		central = divideAndFree(mulAndFree(central, num), den)
		replace(&factorial, factorial.Sqr())
		replace(&factorial, factorial.Mul(central))
	}
	central.Release()
	return mulAndFree(factorial, r.unrolled(r.progression(r.eng.Int(k+1), 1), n-k, r.linearUnrolling(n-k)).whole())
}

// DoubleFactorial returns n!! = n·(n − 2)·(n − 4)·…, which is 1 for n = 0.
// It offers [Repeated], [Unrolled] and [Primes].
func DoubleFactorial(eng *apnum.Engine, n uint64, options ...Option) (apnum.Int, error) {
	r, err := newRequest(eng, options, Repeated, Unrolled, Primes)
	if err == nil {
		err = r.require(factorialBits(n) / 2)
	}
	if err != nil {
		return failedInt(eng, err)
	}
	return checked(r.doubleFactorial(n))
}

func (r *request) doubleFactorial(n uint64) apnum.Int {
	first, count := 2-n%2, n/2+n%2
	switch factors := r.progression(r.eng.Uint(first), 2); {
	case r.method == Repeated:
		return r.repeated(factors, int64(count))
	case r.method == Unrolled:
		return r.unrolled(factors, int64(count), r.linearUnrolling(int64(count))).whole()
	case r.method == Fastest && count < sieveFrom:
		return r.multiplyWords(first, 2, count)
	}
	// (2m)!! is 2^m·m!, and (2m + 1)!! is the odd part of (2m + 1)!/m!.
	odd, twos := factorialQuotient(n/2), n/2
	if n%2 == 1 {
		odd, twos = factorialQuotient(n, factorialPower{n / 2, 1}), -twos
	}
	return r.fromPrimes(factorisation{"factorial", [3]uint64{n, 2}, factorialBits(n) / 2, n, func(p uint64) (exponent, through uint64) {
		if exponent, through = odd(p); p == 2 {
			exponent += twos
		}
		return exponent, through
	}})
}

// Primorial returns the product of the primes up to n.
func Primorial(eng *apnum.Engine, n uint64) (apnum.Int, error) {
	// The logarithm of the primorial is close to n.
	r, once := &request{eng: eng}, func(uint64) (exponent, through uint64) { return 1, n }
	return checked(r.fromPrimes(factorisation{"primorial", [3]uint64{n}, float64(n) / math.Ln2, n, once}))
}
