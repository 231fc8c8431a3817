package elementary

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Zeta is Riemann's ζ(s) for s ≥ 2. Borwein's method, which serves every s, checks
// the faster ones. Where it is the fastest itself, a different number of terms checks it.
func Zeta(s int64) Constant {
	return Constant{fmt.Sprintf("zeta(%d)", s), func(a ball.Arith) recipe {
		const largestOdd, bitsPerPower = 15, 500 // up to which the series of the Pilehroods and of Borwein are the fastest
		limit := math.Ceil(math.Exp2(float64(a.Prec) / float64(s-1)))
		mostForPrimes := float64(a.Prec)
		if s%2 == 0 {
			mostForPrimes = float64(s)
		}
		switch {
		case s > a.Prec:
			return zetaNearOne(s)
		case s == 3:
			return apery()
		case limit <= mostForPrimes && s > 2:
			return formula(products(limit/math.Log(limit+1)), func(a ball.Arith, _ []ball.Ball) ball.Ball { return zetaByPrimes(a, s, uint64(limit)+1) })
		case s%2 == 0:
			return zetaOfEven(s)
		case s <= largestOdd:
			return zetaOfOdd(a, s)
		case s > a.Prec/bitsPerPower:
			return zetaByLambertSeries(a, s)
		}
		return zetaByWeights(a, s, 0)
	}, func(a ball.Arith) recipe {
		switch {
		case s > a.Prec:
			return zetaNearOne(s)
		case s == 3:
			return zetaOfOdd(a, s)
		}
		return zetaByWeights(a, s, 1)
	}}
}

// zetaNearOne uses 1 < ζ(s) < 1 + 2^(1−s), which holds from s = 3 on.
func zetaNearOne(s int64) recipe {
	return formula(products(0), func(a ball.Arith, _ []ball.Ball) ball.Ball { return one().Widened(ball.Pow2(-min(s-1, a.Prec))) })
}

// apery yields ζ(3) by Zuniga's series of 2023, which has degree 14 and gives 39.4 bits a term.
func apery() recipe {
	return sum(series.Series{
		A: series.Poly(-3143448000, 156286859400, -3292502315430, 38721705264979, -282805786014979, 1352700034136826,
			-4348596587040104, 9451223531851808, -13684352515879536, 12632254526031264, -6719460725627136, 1565994397644288),
		P: index().Pow(5).Mul(series.Poly(1, -2).Pow(3), series.Lines(3, -2, -1), series.Lines(4, -3, -1), series.Lines(6, -5, -1)),
		Q: series.Poly(270).Mul(series.Lines(9, -8, -7, -5, -4, -2, -1), series.Lines(10, -9, -7, -3, -1), series.Lines(12, -11, -7, -5, -1)),
	}, 48)
}

// zetaOfOdd takes a coefficient of the Hessami Pilehroods' series for the generating
// function 2·Σ ζ(2j+3)·εʲ, which gives 10 bits a term:
//
//	A = 205k⁴ − 160k³ + 32k² + (40k − 62k² − 8)·ε + ε²
//	P = −k·(k² − ε)³    Q = 8·(2k−1)³·(4k² − ε)·((2k−1)² − ε)
//
// Let ε be any complex number of size 1/2. Then |Q(1)| ≥ 14, |A(k)| ≤ 453k⁴ and
// |P(k)/Q(k+1)| < 2^−10. So term k is under 33k⁴·2^(10−10k), and those after the first
// n ≥ 1 add up to less than 64·(n+1)⁴·2^(−10n). By Cauchy's estimate, they add less
// than 2ʲ times that to the coefficient of εʲ.
func zetaOfOdd(a ball.Arith, s int64) recipe {
	order := (s - 3) / 2
	excess := 6 + 4*int64(bits.Len64(uint64(a.Prec))) + order // as n is under Prec
	n := (a.Prec+excess)/10 + 1
	lessEpsilon := func(p series.Polynomial) series.Polynomial { return series.Perturbed(p.Pow(2), series.Poly(-1)) }
	odd := series.Poly(-1, 2)
	return formula(products(0), func(_ ball.Arith, x []ball.Ball) ball.Ball {
		return x[order].Widened(ball.Pow2(excess - 10*n)).Scaled(-1)
	}, partialSum(series.Series{
		A:     series.Perturbed(series.Poly(0, 0, 32, -160, 205), series.Poly(-8, 40, -62), series.Poly(1)),
		P:     series.Poly(0, -1).Mul(lessEpsilon(index()).Pow(3)),
		Q:     series.Poly(8).Mul(odd.Pow(3), lessEpsilon(series.Poly(0, 2)), lessEpsilon(odd)),
		Order: int(order),
	}, n).withExtra(4*order))
}

// Peter Borwein's method averages the partial sums Hᵢ = 1 − 2^−s + … ± i^−s for
// 0 ≤ i ≤ n, with the coefficients of a Chebyshev polynomial of degree n as weights:
//
//	w₀ = 1    wᵢ = wᵢ₋₁ · 2(n+i−1)(n−i+1) / (i·(2i−1))
//
// The mean is within 3/(3+√8)ⁿ of (1 − 2^(1−s))·ζ(s). If each ratio has the further
// factor 1 + (−1)ⁱ·ε/iˢ, their product is wᵢ·(1 − Hᵢ·ε + …). So one series gives both
// the total weight and the weighted total.
func zetaByWeights(a ball.Arith, s, moreTerms int64) recipe {
	n := a.Prec/127*50 + a.Prec%127/2 + 2 + moreTerms // a term gives 2.543 bits
	power := index().Pow(int(s))
	p := series.Poly(2*(n-1), 2).Mul(series.Poly(n+1, -1), series.Perturbed(power, series.Alternating()))
	weights := partialSum(series.Series{A: p, P: p, Q: power.Mul(index(), series.Poly(-1, 2)), Order: 1}, n)
	return formula(divisions(1), func(a ball.Arith, x []ball.Ball) ball.Ball {
		a.Set(&x[0], a.Add(x[0], one()))
		a.Set(&x[0], a.Sub(x[0], x[0].Scaled(1-s)))
		return a.Quo(x[1], x[0]).Negated().Widened(ball.Pow2(3 - 254*n/100))
	}, weights).withExtra(int64(bits.Len64(uint64(n))))
}
