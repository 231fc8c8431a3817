package product

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
)

var errTooLargeToSieve = fmt.Errorf("%w: the method primes needs positive integer factors below 2^63", apnum.ErrDomain)

// Rising returns x·(x + 1)·…·(x + n − 1), which is 1 for n = 0. It offers
// [Repeated], [Unrolled] and, if the factors are positive integers below 2^63, [Primes].
func Rising(eng *apnum.Engine, x apnum.Rat, n uint64, options ...Option) (apnum.Rat, error) {
	r, err := newRequest(eng, options, Repeated, Unrolled, Primes)
	if err != nil {
		return failedRat(eng, err)
	}
	x = x.Reduce()
	defer x.Release()
	p, q := x.Num(), x.Denom()
	defer p.Release()
	defer q.Release()
	return r.rising(p, q, n)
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
func (r *request) rising(p, q apnum.Int, n uint64) (apnum.Rat, error) {
	length, err := q.BitLen()
	if err == nil {
		err = require(r.eng, float64(length-1)*float64(n))
	}
	if err != nil {
		return failedRat(r.eng, err)
	}
	num, err := r.risingNumerator(p, q, n, length == 1)
	if err != nil {
		return failedRat(r.eng, err)
	}
	den := q.Pow(n)
	defer num.Release()
	defer den.Release()
	return checked(r.eng.CoprimeRat(num, den))
}

func (r *request) risingNumerator(p, q apnum.Int, n uint64, integral bool) (apnum.Int, error) {
	first, errFirst := p.Int64()
	last, errLast := p.Add(r.eng.Uint(n)).Sub(r.eng.Int(1)).Int64()
	sievable := integral && errFirst == nil && errLast == nil && first > 0
	if r.method == Primes && !sievable {
		return failedInt(r.eng, errTooLargeToSieve)
	}
	if r.method == Primes || r.method == Fastest && sievable && n >= sieveFrom && uint64(last)/sieveRatio <= n {
		top, below := uint64(last), uint64(first-1)
		bits, of := factorialBits(top)-factorialBits(below), factorialQuotient(top, factorialPower{below, 1})
		return checked(r.fromPrimes(factorisation{"product", [3]uint64{top, below, 1}, bits, top, of}))
	}
	if r.method == Fastest && sievable && n < chainFrom {
		return checked(r.multiplyWords(uint64(first), 1, n))
	}
	num, _, err := r.over(Polynomial(r.eng, p, q), r.eng.Int(0), r.eng.Uint(n))
	return num, err
}
