package special

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Glaisher returns the constant A = 1.28242… of Glaisher and Kinkelin.
func Glaisher(eng *apnum.Engine) Value {
	return Value{eng, func(c calc) *num { return c.remembered("Glaisher", 0, calc.glaisher) }}
}

// Khinchin returns Khinchin's constant, 2.68545….
func Khinchin(eng *apnum.Engine) Value {
	return Value{eng, func(c calc) *num { return c.remembered("Khinchin", 0, calc.khinchin) }}
}

// glaisher takes log A = 1/12 − ζ′(−1) from the Euler–Maclaurin formula at x = n:
//
//	log A = log(1¹·2²⋯nⁿ) − (n²/2 + n/2 + 1/12)·log n + n²/4 + n·G
func (c calc) glaisher() *num {
	c = c.more(3 * math.Log2(float64(c.Prec)))
	s := whole(-1)
	shift, p := c.shiftFor(s, whole(1), stirlingReach)
	n := whole(shift + 1)
	g := c.sumCorrection(s, n, p)
	// The product is built up by the bits of its exponents.
	product := whole(1)
	for bit := bits.Len64(uint64(shift+1)) - 1; bit >= 0; bit-- {
		c.update(&product, func(c calc) *num {
			return c.mul(c.sqr(product), c.productOf(1, shift+2, func(_ calc, k int64) dual {
				return dual{v: whole(max(k*(k>>bit&1), 1))}
			}).v)
		})
	}
	weight := c.add(c.half(c.mul(n, c.plus(n, 1))), fraction(1, 12))
	return c.mul(product, c.exp(c.add(c.sub(c.over(c.sqr(n), 4), c.mul(weight, c.log(n))), c.mul(n, g))))
}

// khinchin uses the series of Bailey, Borwein and Crandall, with the bound from Arb's manual,
// "Algorithms for mathematical constants". For any N ≥ 2,
//
//	log 2·log K = Σ ζ(2n, N)/n·(1 − 1/2 + … + 1/(2n−1)) − Σ log(1 − 1/k)·log(1 + 1/k)
//
// over n ≥ 1 and 2 ≤ k < N. The terms beyond n = M add up to less than N^−2M.
func (c calc) khinchin() *num {
	c = c.more(3 * math.Log2(float64(c.Prec)))
	cut := int64(math.Sqrt(float64(c.Prec))/2) + 2
	count := int64(float64(c.Prec)/(2*math.Log2(float64(cut)))) + 1
	c.budget(float64(4*count+cut*productsAPower), 2*float64(count)*float64(cut))
	sum, powers := whole(0), make([]*num, cut)
	for k := int64(2); k < cut; k++ {
		powers[k] = c.share(c.blur(whole(1)))
		c.update(&sum, func(c calc) *num {
			here := c.logOf(k)
			return c.sub(sum, c.mul(c.sub(c.logOf(k-1), here), c.sub(c.logOf(k+1), here)))
		})
	}
	var table bernoulliTable
	defer table.close()
	// ζ(2n) is |B₂ₙ|/(2n·(2n−1)) times the factor (2π)^2n/(2·(2n−2)!).
	square := c.sqr(c.twice(c.pi()))
	factor, alternating := c.share(c.half(square)), c.share(c.blur(whole(1)))
	for n := int64(1); n <= count; n++ {
		b := table.coefficient(c, n, func(int64) int64 { return c.Prec })
		rest := c.local(func(c calc) *num { return c.plus(negIf(n%2 == 0, c.mul(b, factor)), -1) })
		for k := int64(2); k < cut; k++ {
			c.more(-float64(2*n-2)*math.Log2(float64(k))).update(&powers[k], func(c calc) *num { return c.over(powers[k], k*k) })
			c.update(&rest, func(c calc) *num { return c.sub(rest, powers[k]) })
		}
		c.update(&sum, func(c calc) *num { return c.add(sum, c.over(c.mul(rest, alternating), n)) })
		c.update(&alternating, func(c calc) *num { return c.add(alternating, fraction(-1, 2*n*(2*n+1))) })
		c.update(&factor, func(c calc) *num { return c.over(c.mul(factor, square), (2*n-1)*2*n) })
		c.drop(rest)
	}
	tail := ball.Pow2(0).Quo(ball.BoundOf(float64(cut))).Pow(2 * count)
	return c.exp(c.quo(c.widen(sum, tail, true), c.logOf(2)))
}
