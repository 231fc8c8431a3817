package special

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Polylog returns Liₛ(z), the continuation of the sum of z^k/k^s over k ≥ 1. Its cut runs
// from 1 to the right, and is continuous from below. Liₛ(1) is ζ(s).
func Polylog(s, z Value) Value { return binary(s, z, calc.polylog) }

// nearOrigin is the |z| up to which the series is summed as it stands.
const nearOrigin = 0.76

func (c calc) polylog(s, z *num) *num {
	const mostRational = 1 << 10
	n, isInteger := c.integer(s)
	switch {
	case z.isZero():
		return z
	case c.is(z, 1):
		return c.zeta(s)
	case isInteger && n <= 0 && n > -mostRational:
		return c.polylogRational(-n, z)
	case isInteger && n == 1:
		return neg(c.log(c.from(1, z)))
	case c.is(z, -1):
		return c.mul(c.plus(c.pow(whole(2), c.from(1, s)), -1), c.zeta(s))
	}
	c.mustRound()
	c = c.more(8)
	if gap := c.from(1, z); isInteger && n == 2 && gap.abs() < 0.4 { // Euler's reflection
		return c.sub(c.sub(c.zeta(s), c.mul(c.log(z), c.log(gap))), c.polylog(s, gap))
	}
	const highestOrder = 8 // for which the series is summed as a hypergeometric one
	if isInteger && n > 0 && n <= highestOrder && z.abs() <= nearOrigin {
		return c.mul(z, c.sum(series{upper: slices.Repeat(fixed(whole(1)), int(n)), lower: slices.Repeat(fixed(whole(2)), int(n)), z: z}).v)
	}
	if terms, ok := c.polylogTerms(s, z); ok {
		return c.polylogBySeries(s, z, terms)
	}
	var value *num
	switch {
	case !isInteger || n <= 0:
		value = c.polylogByHurwitz(s, z)
	case z.abs() > 1/nearOrigin+0.01: // Liₙ(z) + (−1)ⁿ·Liₙ(1/z) = −(2πi)ⁿ/n!·Bₙ(1/2 + log(−z)/2πi)
		turn := timesI(c.twice(c.pi()))
		b := c.bernoulliPolynomial(n, c.add(fraction(1, 2), c.quo(c.log(neg(z)), turn)))
		value = c.sub(negIf(n%2 == 0, c.polylog(s, c.inv(z))), c.mul(b, c.powInt(turn, n), c.rgamma(c.plus(s, 1))))
	case math.Abs(cmplx.Phase(z.estimate())) > 2.2: // Liₛ(z) + Liₛ(−z) = 2^(1−s)·Liₛ(z²)
		value = c.sub(c.ldexp(c.blur(c.polylog(s, c.sqr(z))), 1-n), c.polylog(s, neg(z)))
	default:
		value = c.polylogNearOne(n, z)
	}
	if !allReal(s, z) {
		return value
	}
	if c.from(1, z).isPositive() {
		return c.re(value)
	}
	// On the cut, the imaginary part is −π·(log z)^(s−1)/Γ(s).
	return c.withImag(value, neg(c.mul(c.pi(), c.pow(c.log(z), c.plus(s, -1)), c.rgamma(s))))
}

// polylogRational returns Li₋ₙ(z), which is a polynomial of degree n+1 or less over (1−z)^(n+1).
// So that polynomial is the start of the product of the series and the divisor.
func (c calc) polylogRational(n int64, z *num) *num {
	integers := c
	integers.room = longestExact
	coefficients := make([]*num, n+2)
	coefficients[0] = whole(0)
	for k := int64(1); k <= n+1; k++ {
		coefficients[k] = integers.local(func(c calc) *num { return c.powInt(whole(k), n) })
	}
	for range n + 1 {
		for k := n + 1; k > 0; k-- {
			integers.update(&coefficients[k], func(c calc) *num { return c.sub(coefficients[k], coefficients[k-1]) })
		}
	}
	if !z.isReal() {
		c = c.more(float64(n) / 2)
	}
	sum := whole(0)
	for _, coefficient := range slices.Backward(coefficients) {
		c.update(&sum, func(c calc) *num { return c.add(c.mul(sum, z), coefficient) })
	}
	return c.quo(sum, c.powInt(c.from(1, z), n+1))
}

// polylogTerms returns how many terms of the series reach the precision, if they are few enough.
func (c calc) polylogTerms(s, z *num) (terms int64, ok bool) {
	sigma, decay := real(s.estimate()), -z.log2()
	for n := 2.0; n < mostTerms; n = math.Ceil(n * 1.03) {
		if z.abs() > nearOrigin && (n > float64(c.Prec) || sigma < 3) {
			break
		}
		if (n-1)*decay+sigma*math.Log2(n) > float64(c.Prec)+math.Log2(n) && n*decay > -3*sigma {
			_, ok = c.polylogTail(s, z, int64(n)+1)
			return int64(n), ok
		}
	}
	return 0, false
}

// polylogTail bounds the terms from n on, whose first has the size t = |z|ⁿ·n^−σ. Their ratios are
// at most r = |z|·(1 + 1/n)^max(−σ, 0), so if r < 1 they add up to at most t/(1−r). Otherwise,
// if |z| ≤ 1 and σ ≥ 2, an integral shows that they add up to at most t·(1 + n).
func (c calc) polylogTail(s, z *num, n int64) (ball.Bound, bool) {
	rough := c.at(64)
	sigma := rough.rough(s).X
	least := sigma.Mid.Float64() - sigma.Rad.Float64()
	first := z.above().Pow(n).Mul(rough.pow(whole(n), neg(rough.re(s))).above())
	if r := z.abs() * math.Exp(max(-least, 0)/float64(n)) * roundUp; r < 0.999 {
		return first.Mul(ball.BoundOf(1.001 / (1 - r))), true
	}
	inside := c.from(1, c.re(c.mul(z, conj(z))))
	return first.Mul(ball.BoundOf(float64(n + 1))), least > 2.1 && (inside.isZero() || inside.isPositive())
}

// polylogBySeries adds the first terms.
func (c calc) polylogBySeries(s, z *num, terms int64) *num {
	tail, _ := c.polylogTail(s, z, terms+1)
	if sigma := real(s.estimate()); sigma < 0 && !z.isPositive() {
		c = c.more(-2 * sigma)
	}
	c = c.more(2 * math.Log2(float64(terms)))
	c.budget(float64(terms)*productsAPower/4, 0)
	// Each k is an odd number times 2^j. So the sum is that over j of 2^(−js) times the odd terms
	// of the series at z^(2^j).
	s = neg(s)
	type level struct{ square, power, sum *num }
	var levels []level
	for x, reach := c.blur(z), terms; reach > 0; x, reach = levels[len(levels)-1].square, reach/2 {
		levels = append(levels, level{c.sqr(x), c.share(x), whole(0)})
	}
	powers := c.newNaturalPowers(s, terms)
	for k := int64(1); k <= terms; k += 2 {
		weight := powers.next(c, k)
		for j := 0; k<<j <= terms; j++ {
			l := &levels[j]
			c.update(&l.sum, func(c calc) *num { return c.add(l.sum, c.mul(weight, l.power)) })
			c.update(&l.power, func(c calc) *num {
				if k%16 == 15 && !z.isReal() { // products widen rectangles, so start afresh
					return c.powInt(z, (k+2)<<j)
				}
				return c.mul(l.power, l.square)
			})
		}
		c.drop(weight)
	}
	sum, two := whole(0), c.naturalPower(2, s)
	for _, l := range slices.Backward(levels) {
		sum = c.add(c.mul(sum, two), l.sum)
	}
	return c.widen(sum, tail, allReal(s, z))
}

// polylogByHurwitz is Jonquière's formula, as in Arb's manual, "Algorithms for polylogarithms".
// With v = 1 − s and x = log(−z)/2πi,
//
//	Liₛ(z) = Γ(v)/(2π)^v · (i^v·ζ(v, 1/2 + x) + i^−v·ζ(v, 1/2 − x))
func (c calc) polylogByHurwitz(s, z *num) *num {
	v, twoPi := c.from(1, s), c.twice(c.more(min(wholeBits(s), 64)).pi())
	x := c.quo(c.log(neg(z)), timesI(twoPi))
	if z.isPositive() {
		x = c.add(fraction(1, 2), c.quo(c.log(z), timesI(twoPi)))
	}
	right := c.mul(c.expPiI(c.half(v)), c.hurwitz(v, c.add(fraction(1, 2), x)))
	left := c.mul(c.expPiI(neg(c.half(v))), c.hurwitz(v, c.sub(fraction(1, 2), x)))
	return c.mul(c.gamma(v), c.pow(twoPi, neg(v)), c.add(right, left))
}

// polylogNearOne is the series in μ = log z, for an integer n ≥ 2 and |μ| < 2π:
//
//	Liₙ(z) = Σ ζ(n−k)·μ^k/k!,  with H(n−1) − log(−μ) in place of ζ(1)
//
// Beyond k = n, only k = n + 2j − 1 counts, with ζ(1−2j) = −B₂ⱼ/2j. That is at most
// 4·(2j−1)!/(2π)^2j in size. So with q = |μ/2π|², term j is at most 4·|μ|^(n−1)·q^j/n!.
func (c calc) polylogNearOne(n int64, z *num) *num {
	mu := c.log(z)
	q := mu.above().Mul(ball.BoundOf(roundUp / (2 * math.Pi))).Pow(2)
	requireCertain(q.Top() < 0)
	gain := -log2(q)
	count := int64(float64(c.Prec)/gain) + 1
	c.budget(float64(4*count+n*productsAPower), 0)
	c.at(64*count).budget(0, 80*float64(count))
	var table bernoulliTable
	defer table.close()
	// With b = B₂ⱼ/(2j·(2j−1)), term j is −b·μ^(n−1)·μ^2j·(2j−1)/(n+2j−1)!.
	square, sum := c.sqr(mu), whole(0)
	prec := func(j int64) int64 { return c.Prec + 16 - int64(float64(j-1)*(gain-0.5)) }
	for j := count; j >= 1; j-- {
		b := table.coefficient(c, j, prec)
		c.at(prec(j)).update(&sum, func(c calc) *num {
			return c.over(c.mul(c.sub(sum, c.mul(b, whole(2*j-1))), square), (n+2*j-2)*(n+2*j-1))
		})
	}
	// So far the terms lack a factor μ^(n−1)/(n−1)!, in whose units those at k = n and n−1 come next.
	sum = c.widen(sum, q.Pow(count+1).Scaled(3), false)
	sum = c.add(c.sub(sum, c.over(mu, 2*n)), c.sub(c.reciprocals(whole(1), n-1), c.log(neg(mu))))
	sum = c.share(sum)
	for k := n - 2; k >= 0; k-- {
		c.update(&sum, func(c calc) *num { return c.add(c.over(c.mul(sum, mu), k+1), c.zeta(whole(n-k))) })
	}
	return sum
}
