package product

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
)

var errTooLargeToSieve = fmt.Errorf("%w: the method primes needs positive integer factors below 2^63", apnum.ErrDomain)

// Rising returns x·(x + 1)·…·(x + n − 1), which is 1 for n = 0. It offers
// [Repeated], [Unrolled] and, if the factors are positive integers below 2^63, [Primes].
func Rising(eng *apnum.Engine, x apnum.Rat, n uint64, options ...Option) (apnum.Rat, error) {
	j, err := newJob(eng, options, Repeated, Unrolled, Primes)
	if err != nil {
		return failedRat(eng, err)
	}
	x = x.Reduce()
	defer x.Release()
	p, q := x.Num(), x.Denom()
	defer p.Release()
	defer q.Release()
	return j.rising(p, q, n)
}

// Falling returns x·(x − 1)·…·(x − n + 1), which is 1 for n = 0. It offers what
// [Rising] does.
func Falling(eng *apnum.Engine, x apnum.Rat, n uint64, options ...Option) (apnum.Rat, error) {
	lowest := x.Sub(eng.Uint(n).Sub(eng.Int(1)).Rat())
	defer lowest.Release()
	return Rising(eng, lowest, n, options...)
}

// rising returns Π (p + i·q)/q for i below n. No factor of q divides p + i·q, so
// the fraction is in lowest terms as it stands.
func (j *job) rising(p, q apnum.Int, n uint64) (apnum.Rat, error) {
	length, err := q.BitLen()
	if err == nil {
		err = require(j.eng, float64(length-1)*float64(n))
	}
	if err != nil {
		return failedRat(j.eng, err)
	}
	num, err := j.risingNumerator(p, q, n, length == 1)
	if err != nil {
		return failedRat(j.eng, err)
	}
	den := q.Pow(n)
	defer num.Release()
	defer den.Release()
	return checked(j.eng.CoprimeRat(num, den))
}

func (j *job) risingNumerator(p, q apnum.Int, n uint64, integral bool) (apnum.Int, error) {
	first, errFirst := p.Int64()
	last, errLast := p.Add(j.eng.Uint(n)).Sub(j.eng.Int(1)).Int64()
	sievable := integral && errFirst == nil && errLast == nil && first > 0
	if j.method == Primes && !sievable {
		return failedInt(j.eng, errTooLargeToSieve)
	}
	if j.method == Primes || j.method == Fastest && sievable && n >= sieveFrom && uint64(last)/sieveRatio <= n {
		if err := require(j.eng, factorialBits(uint64(last))-factorialBits(uint64(first-1))); err != nil {
			return failedInt(j.eng, err)
		}
		return checked(j.fromPrimes(uint64(last), factorialQuotient(uint64(last), factorialPower{uint64(first - 1), 1})))
	}
	if j.method == Fastest && sievable && n < chainFrom {
		return checked(j.multiplyWords(uint64(first), 1, n))
	}
	num, _, err := j.over(Polynomial(j.eng, p, q), j.eng.Int(0), j.eng.Uint(n))
	return num, err
}
