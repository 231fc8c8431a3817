package elementary

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// The logarithm of a small integer is a sum of logarithms of fractions near 1. These
// four are made of 2, 3, 5 and 7 alone, and give the logarithm of each in turn:
//
//	log 2 =  72·log(126/125) + 27·log(225/224) − 19·log(2401/2400) + 31·log(4375/4374)
//
// and so on. For any other n, one more fraction leads from the nearest such number.
// Each fraction takes Zuniga's series, which has half again as many bits a term,
// for its degree, as the inverse hyperbolic tangent's.

// A smoothPrime is a prime, and the weights of the four fractions in its logarithm.
type smoothPrime struct {
	p       int64
	weights [4]int64
}

func smoothPrimes() []smoothPrime {
	return []smoothPrime{{2, [4]int64{72, 27, -19, 31}}, {3, [4]int64{114, 43, -30, 49}}, {5, [4]int64{167, 63, -44, 72}}, {7, [4]int64{202, 76, -53, 87}}}
}

// smallInteger returns x if it is an integer for which [LogOf] is the faster way.
func smallInteger(a ball.Arith, x ball.Ball) (n int64, ok bool) {
	const leastPrec, mostBits = 1 << 13, 60
	if a.Prec < leastPrec && !Checks(a) || !x.Rad.IsZero() || x.Mid.Top() < 2 || x.Mid.Top() > mostBits {
		return 0, false
	}
	if x.Mid.Exp+a.S.TrailingZeros(x.Mid.Abs) < 0 {
		return 0, false
	}
	return int64(x.Mid.Abs.WordAt(-x.Mid.Exp)), true
}

// LogOf is the logarithm of an integer from 2 to 2^60. The method for all numbers,
// which inverts the exponential, checks it.
func LogOf(n int64) Constant {
	return Constant{fmt.Sprintf("log(%d)", n), func(a ball.Arith) recipe { return machin(a, n) }, func(a ball.Arith) recipe {
		levels := math.Log2(float64(a.Prec))
		return formula(products(levels*levels/6), func(a ball.Arith, _ []ball.Ball) ball.Ball { return logAbsolute(a, ball.Of(n)) })
	}}
}

func machin(a ball.Arith, n int64) recipe {
	const weightBits = 16
	switch {
	case n == 2:
		return logOfFraction(a, 2, 1)
	case n&(n-1) == 0:
		return combination([]int64{int64(bits.TrailingZeros64(uint64(n)))}, logOfFraction(a, 2, 1))
	}
	var parts []recipe
	for _, u := range []int64{126, 225, 2401, 4375} {
		parts = append(parts, logOfFraction(a, u, u-1))
	}
	near, weights := nearestSmooth(n, 1, smoothPrimes()), make([]int64, 4)
	for _, prime := range smoothPrimes() {
		for rest := near; rest%prime.p == 0; rest /= prime.p {
			for i, w := range prime.weights {
				weights[i] += w
			}
		}
	}
	if near != n {
		parts, weights = append(parts, logOfFraction(a, n, near)), append(weights, 1)
	}
	return combination(weights, parts...).withExtra(weightBits)
}

// nearestSmooth returns the product of m and powers of the primes that is nearest to n.
func nearestSmooth(n, m int64, primes []smoothPrime) int64 {
	if len(primes) == 0 {
		return m
	}
	distance := func(m int64) int64 { return max(m-n, n-m) }
	best := nearestSmooth(n, m, primes[1:])
	for m < n {
		m *= primes[0].p
		if other := nearestSmooth(n, m, primes[1:]); distance(other) < distance(best) {
			best = other
		}
	}
	return best
}

// logOfFraction yields log(u/v), for a fraction near 1. With s = u + v and d = u − v, it is half the series
//
//	A = s·d·(s²·(u² − 8uv + v²) − 2k·(u² − 14uv + v²)(u² + 4uv + v²))
//	P = d⁶·k·(2k − 1)    Q = 6·(u·v·s)²·(6k − 5)(6k − 1)
//
// That gives 11.9 bits a term for log 2, and 8.8 + 6·log₂ u if d is 1.
func logOfFraction(a ball.Arith, u, v int64) recipe {
	s := a.S.Open()
	defer s.Close()
	uv := s.MulSigned(nat.Int64(u), nat.Int64(v))
	square := s.MulSigned(nat.Int64(u+v), nat.Int64(u+v))
	form := func(middle int64) nat.Signed { return s.AddSigned(square, s.MulSigned(uv, nat.Int64(middle-2))) }
	weight := series.PolyOf(s.MulSigned(square, form(-8)), s.MulSigned(nat.Int64(-2), s.MulSigned(form(-14), form(4))))
	return sum(series.Series{
		A: weight.Mul(series.Poly(u+v), series.Poly(u-v)),
		P: series.Poly(u-v).Pow(6).Mul(index(), series.Poly(-1, 2)),
		Q: series.PolyOf(uv).Mul(series.Poly(u+v)).Pow(2).Mul(series.Poly(6), series.Lines(6, -5, -1)),
	}, 2)
}
