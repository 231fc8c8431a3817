package product

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// Binomial returns the binomial coefficient C(n, k) = n·(n − 1)·…·(n − k + 1)/k!
// for any integer n, and 0 if k is negative. It offers [Repeated], [Unrolled] and,
// if n is below 2^63, [Primes].
func Binomial(eng *apnum.Engine, n, k apnum.Int, options ...Option) (apnum.Int, error) {
	r, err := newRequest(eng, options, Repeated, Unrolled, Primes)
	if err != nil {
		return failedInt(eng, err)
	}
	signN, errN := n.Sign()
	oddK, errK := k.ModWord(2)
	if err := cmp.Or(errN, errK); err != nil {
		return failedInt(eng, err)
	}
	if signN >= 0 {
		return r.binomial(n, k)
	}
	// C(n, k) = (−1)^k·C(k − n − 1, k).
	c, err := r.binomial(k.Sub(n).Sub(eng.Int(1)), k)
	if oddK == 1 && err == nil {
		replace(&c, c.Neg())
	}
	return c, err
}

// binomial returns C(n, k), and 0 unless 0 ≤ k ≤ n.
func (r *request) binomial(n, k apnum.Int) (apnum.Int, error) {
	other := n.Sub(k)
	if order, err := other.Cmp(k); err != nil {
		return failedInt(r.eng, err)
	} else if order < 0 {
		k = other
	}
	if sign, err := k.Sign(); err != nil || sign <= 0 {
		return r.eng.Int(int64(sign + 1)), err
	}
	count, err := k.Int64()
	if err != nil {
		count = math.MaxInt64 // C(n, k) ≥ 2^k, so this is refused
	}
	top, err := n.Int64()
	if err == nil {
		return r.binomialOfWords(uint64(top), uint64(count))
	}
	if r.method == Primes {
		return failedInt(r.eng, errTooLargeToSieve)
	}
	return r.binomialFromChain(n, count)
}

// binomialOfWords returns C(n, k), for 0 < k ≤ n/2.
func (r *request) binomialOfWords(n, k uint64) (apnum.Int, error) {
	switch free := r.method == Fastest; {
	case free && k <= shortBinomial/uint64(bits.Len64(n)):
		return checked(r.binomialInPlace(n, k))
	case free && n/sieveRatio <= k, r.method == Primes:
		return r.binomialFromPrimes(n, k)
	case free && k < chainFrom:
		return checked(divideAndFree(r.multiplyWords(n-k+1, 1, k), r.factorial(k)))
	}
	return r.binomialFromChain(r.eng.Uint(n), int64(k))
}

// binomialInPlace uses C(n, i + 1) = C(n, i)·(n − i)/(i + 1), for as many i at a
// time as fit in a word.
func (r *request) binomialInPlace(n, k uint64) apnum.Int {
	c := append(make([]uint64, 0, shortBinomial/64+2), 1)
	for i := uint64(0); i < k; {
		num, den := uint64(1), uint64(1)
		for ; i < k; i++ {
			hi, lo := bits.Mul64(num, n-i)
			if hi != 0 {
				break
			}
			num, den = lo, den*(i+1)
		}
		c = append(c, limb.Mul1(c, c, num, 0))
		limb.Div1(c, c, den, 0)
		c = limb.Trim(c)
	}
	return r.eng.IntFromWords(c)
}

func (r *request) binomialFromPrimes(n, k uint64) (apnum.Int, error) {
	// C(n, k) is close to 2^(n·H(k/n)), for the binary entropy H.
	share := float64(k) / float64(n)
	bits := -float64(k)*math.Log2(share) - float64(n-k)*math.Log1p(-share)/math.Ln2
	of := factorialQuotient(n, factorialPower{k, 1}, factorialPower{n - k, 1})
	return checked(r.fromPrimes(factorisation{"binomial", [3]uint64{n, k}, bits, n, of}))
}

// binomialFromChain divides n·(n − 1)·…·(n − k + 1) by k!.
func (r *request) binomialFromChain(n apnum.Int, k int64) (apnum.Int, error) {
	falling, factorBits := r.progression(n, -1), float64(bitLen(n)-1)
	if err := require(r.eng, factorBits*float64(k)); err != nil {
		return failedInt(r.eng, err)
	}
	if r.method == Repeated {
		c, next := r.eng.Int(1), falling.values(r.eng, k)
		for i := int64(1); i <= k && c.Err() == nil; i++ {
			c = divideAndFree(mulAndFree(c, next()), r.eng.Int(i))
		}
		return checked(c)
	}
	v := r.unrolling(k, 1, factorBits)
	num := r.unrolled(falling, k, v)
	if r.method == Unrolled {
		return checked(divideAndFree(cancelled(num, r.unrolledFactorial(k, v))))
	}
	blocks := factorialPower{uint64(v), num.blocks}
	bits := factorialBits(uint64(k)) - float64(blocks.times)*factorialBits(blocks.n)
	rest := r.fromPrimes(factorisation{"product", [3]uint64{uint64(k), blocks.n, blocks.times}, bits, uint64(k), factorialQuotient(uint64(k), blocks)})
	return checked(divideAndFree(cancelled(num, split{rest, r.factorial(blocks.n), blocks.times})))
}
