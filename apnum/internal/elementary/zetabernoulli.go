package elementary

import (
	"math"
	"math/bits"
	"sort"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/bernoulli"
)

// The formulas for ζ(s) that take Bernoulli numbers up to the index s or so. Their time
// does not grow with s as that of Borwein's method does.

// bernoulliBalls returns B_k for n even indices from first ≥ 2 on.
func bernoulliBalls(a ball.Arith, first, n int64) (numbers []ball.Ball) {
	const cacheWords = 1 << 14
	for _, b := range bernoulli.Block(a.S, first, n, cacheWords, Pi().Approx) {
		numbers = append(numbers, a.Quo(ball.Dyadic{Signed: b.Num}.Ball(), ball.Natural(b.Den).Ball()))
		a.S.Drop(b.Num.Abs, b.Den)
	}
	return numbers
}

// zetaOfEven uses ζ(s) = |B_s|·(2π)ˢ/(2·s!).
func zetaOfEven(s int64) recipe {
	length := int64(bits.Len64(uint64(s)))
	return formula(products(float64(2*length)), func(a ball.Arith, x []ball.Ball) ball.Ball {
		a.Set(&x[0], a.Pow(x[0].Scaled(1), uint64(s)))
		a.Set(&x[0], a.Mul(x[0], bernoulliBalls(a, s, 1)[0].Abs()))
		return a.Quo(x[0], bernoulli.ProductOver(a, 1, s+1)).Scaled(-1)
	}, chudnovsky()).withExtra(2 * length)
}

// zetaByLambertSeries is Ramanujan's formula, for an odd s ≥ 15. With bⱼ = B₂ⱼ/(2j)!, m = (s+1)/2
// and u = e^(−2πk),
//
//	ζ(s) = (2π)ˢ·Σ wⱼ·bⱼ·bₘ₋ⱼ − 2·Σ k^−s·u/(1−u)·(1 + c·k/(1−u))
//
// over 0 ≤ j ≤ m/2 and k ≥ 1. If m is even, then c = 0, and wⱼ = −(−1)ʲ but half of that for
// j = m/2. If m is odd, then c = 4π/(s−1) < 1, and wⱼ = (−1)ʲ·(s + 1 − 4j)/(s−1).
//
// Term k of the second sum is under 2.1·k^(1−s)·2^(−9k). So twice those from K on is under 8·K^(1−s)·2^(−9K).
// Each term needs only the bits that this leaves.
func zetaByLambertSeries(a ball.Arith, s int64) recipe {
	gain := func(k int64) int64 { return 9*k + int64(float64(s-1)*math.Log2(float64(k))*(1-0x1p-40)) }
	terms := int64(sort.Search(int(a.Prec/9+1), func(k int) bool { return gain(int64(k)+1) > a.Prec+3 }))
	return formula(products(float64(2*terms+s/2)), func(a ball.Arith, x []ball.Ball) ball.Ball {
		twoPi, c := x[0].Scaled(1), ball.Ball{}
		if s%4 == 1 {
			c = a.Quo(twoPi.Scaled(1), ball.Of(s-1))
		}
		q, u, sum := Exp(a, twoPi.Negated()), one(), ball.Ball{}
		for k := int64(1); k <= terms; k++ {
			a.S.Poll()
			short := a.At(max(a.Prec-gain(k), 64))
			a.Set(&u, short.Mul(u, q))
			short = short.Open()
			gap := short.Sub(one(), u)
			above, below := u, short.Mul(short.Pow(ball.Of(k), uint64(s)), gap)
			if !c.IsZero() {
				above, below = short.Mul(u, short.Add(gap, short.Mul(c, ball.Of(k)))), short.Mul(below, gap)
			}
			a.Set(&sum, a.Add(sum, short.Quo(above, below)))
			short.Close()
		}
		rational := a.Mul(bernoulliConvolution(a, s), a.Pow(twoPi, uint64(s)))
		return a.Sub(rational, sum.Scaled(1)).Widened(ball.Pow2(3 - gain(terms+1)))
	}, chudnovsky()).withExtra(2*int64(bits.Len64(uint64(a.Prec))) + 8)
}

// bernoulliConvolution returns the sum of wⱼ·bⱼ·bₘ₋ⱼ, from a block of numbers at each end at a time.
func bernoulliConvolution(a ball.Arith, s int64) ball.Ball {
	const blockWords = 1 << 17
	m := (s + 1) / 2
	weight := func(j int64) ball.Ball {
		if m%2 == 1 {
			return ball.Of(s + 1 - 4*j).NegatedIf(j%2 == 1)
		}
		return ball.Of(min(m-2*j+1, 2)).NegatedIf(j%2 == 0)
	}
	// Each product is taken times (2m)!, and so has a binomial coefficient for a factor.
	sum, binomial := a.Mul(bernoulliBalls(a, 2*m, 1)[0], weight(0)), one()
	for j := int64(1); 2*j <= m; {
		n := min(bernoulli.BlockLen(2*m, blockWords), blockWords*64/a.Prec+1, m/2-j+1)
		block := a.Open()
		low, high := bernoulliBalls(block, 2*j, n), bernoulliBalls(block, 2*(m-j-n+1), n)
		for i := range n {
			step := block.Open()
			grown := step.Mul(binomial, step.Mul(ball.Of(2*(m-j)+2), ball.Of(2*(m-j)+1)))
			a.Set(&binomial, a.Quo(grown, step.Mul(ball.Of(2*j-1), ball.Of(2*j))))
			a.Set(&sum, a.Add(sum, step.Mul(step.Mul(low[i], high[n-1-i]), step.Mul(binomial, weight(j)))))
			step.Close()
			j++
		}
		block.Close()
	}
	divisor := int64(2)
	if m%2 == 1 {
		divisor = s - 1
	}
	return a.Quo(sum, a.Mul(bernoulli.ProductOver(a, 1, 2*m+1), ball.Of(divisor)))
}
