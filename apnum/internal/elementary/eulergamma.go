package elementary

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Euler's constant comes from Bessel functions, by Brent and McMillan's third method.
// With Hₖ = 1 + 1/2 + … + 1/k, and an integer n that is free to choose, let
//
//	I = Σ (nᵏ/k!)²    S = Σ Hₖ·(nᵏ/k!)²    K = 1/(4n) · Σ (2k)!³ / (k!⁴·(16n)²ᵏ)
//
// where K has the terms 0 ≤ k < 2n, and the others at least 4.9707·n + 1 terms. Brent
// and Johansson proved that S/I − K/I² − log n is then within 24·e^(−8n) of γ.
//
// One series gives both I and S, since k!/((1+ε)⋯(k+ε)) = 1 − Hₖ·ε + …. And K/I² is
// about π·e^(−4n), so it needs only half of the precision.

// EulerGamma is Euler's constant γ. Another n, for which all the sums differ, checks it.
func EulerGamma() Constant {
	least := func(a ball.Arith) int64 { return smoothAbove(a.Prec/23*2 + 4) }
	return Constant{
		"eulergamma",
		func(a ball.Arith) recipe { return brentMcMillan(a, least(a)) },
		func(a ball.Arith) recipe { return brentMcMillan(a, smoothAbove(least(a)+1)) },
	}
}

// smoothAbove returns a number a little above n, or n, that has an odd part
// under 32 and no prime above 7. Its powers are short, and its logarithm is quick.
func smoothAbove(n int64) int64 {
	twos := max(bits.Len64(uint64(n))-5, 0)
	m := (n-1)>>twos + 1
	for nearestSmooth(m, 1, smoothPrimes()) != m {
		m++
	}
	return m << twos
}

func brentMcMillan(a ball.Arith, n int64) recipe {
	const guard = 16
	square := series.Poly(n).Pow(2)
	bessel := partialSum(series.Series{
		A: square, P: square, Q: index().Mul(series.Perturbed(index(), series.Poly(1))), Order: 1,
	}, 5*n-n/35+1)
	halfBits := 5*n + 3*n/4 - guard // fewer than e^(4n) has
	correction := partialSum(series.Series{
		P: series.Poly(-1, 2).Pow(3), Q: index().Mul(square, series.Poly(32)), Undivided: true,
	}, 2*n).withExtra(-min(halfBits, a.Prec/2))

	return formula(divisions(1.7), func(a ball.Arith, x []ball.Ball) ball.Ball {
		i, minusS, k, log := x[0], x[1], x[2], x[3]
		a.Set(&i, a.Add(i, one()))
		half := a.More(correction.extra)
		a.Set(&k, half.Quo(k, i))
		a.Set(&k, half.Quo(k, ball.Of(4*n)))
		a.Set(&minusS, a.Add(minusS, k))
		a.Drop(k)
		return a.Add(a.Quo(minusS, i), log).Negated().Widened(ball.Pow2(5 - 11*n - 54*n/100)) // 8/log 2 = 11.5416
	}, bessel, correction, machin(a, n)).withExtra(guard)
}
