package special

import "math"

// EllipK returns the complete elliptic integral of the first kind, of the parameter m = k². Its cut
// runs from 1 to the right, and is continuous from below.
func EllipK(m Value) Value {
	return unary(m, func(c calc, m *num) *num {
		require(!c.is(m, 1), atPole)
		mean, _ := c.means(m, false)
		return c.quo(c.half(c.pi()), mean)
	})
}

// EllipE returns the complete elliptic integral of the second kind, with the cut of [EllipK].
func EllipE(m Value) Value {
	return unary(m, func(c calc, m *num) *num {
		if c.is(m, 1) {
			return whole(1)
		}
		mean, sum := c.more(min(wholeBits(m), float64(c.Prec))).means(m, true)
		return c.quo(c.mul(c.half(c.pi()), c.from(1, sum)), mean)
	})
}

// means returns the arithmetic-geometric mean M of 1 and √(1−m). If asked, it also returns Legendre's
// sum of 2^(n−1)·cₙ², where c₀² = m and cₙ₊₁ = (aₙ − bₙ)/2.
//
// Both numbers stay in one quadrant, so |aₙ₊₁| ≥ |aₙ|/2. As cₙ₊₁ = cₙ²/(4aₙ₊₁), it follows that
// |cₙ₊₁| ≤ |cₙ|²/(2|aₙ|), and the ratio |cₙ/aₙ| is at most the square of the one before. Once that
// is 1/2, each c is at most a quarter of the last. Then with δ = |cₙ|²/|aₙ|, M is within δ of aₙ,
// and the later terms of the sum add up to less than 2ⁿ·δ².
func (c calc) means(m *num, wantSum bool) (mean, sum *num) {
	negligible := -c.Prec
	c = c.more(2*math.Log2(float64(c.Prec)) + 8)
	a, b, sum := c.blur(whole(1)), c.local(func(c calc) *num { return c.sqrt(c.from(1, m)) }), c.share(c.half(m))
	isReal := b.isReal()
	for n := int64(1); ; n++ {
		next := c.local(func(c calc) *num { return c.half(c.add(a, b)) })
		gap := c.local(func(c calc) *num { return c.sub(next, b) })
		if wantSum {
			c.update(&sum, func(c calc) *num { return c.add(sum, c.ldexp(c.sqr(gap), n-1)) })
		}
		ratio := gap.above().Quo(next.top.Below())
		if !wantSum && ratio.Top() < negligible/18 {
			return c.meanOfNeighbours(next, gap), nil
		}
		if requireCertain(n < 200); ratio.Top() < negligible/2 || ratio.Top() < 0 && gap.top.Below().IsZero() {
			delta := ratio.Mul(gap.above())
			return c.widen(next, delta, isReal), c.widen(sum, delta.Mul(delta).Scaled(n), isReal)
		}
		c.update(&b, func(c calc) *num { return c.sqrt(c.mul(a, b)) })
		c.drop(a, gap)
		a = next
	}
}

// meanOfNeighbours returns the mean of a + d and a − d, which is a/₂F₁(1/2, 1/2; 1; t) for t = (d/a)².
// The coefficients fall, so for |t| ≤ 1/2 the terms after the ninth add up to less than |t|⁹.
func (c calc) meanOfNeighbours(a, d *num) *num {
	t := c.sqr(c.quo(d, a))
	sum := whole(6435 * 6435)
	for i, root := range []int64{6864, 7392, 8064, 8960, 10240, 12288, 16384, 32768} { // 2^15·(1/2)ₖ/k!, from k = 7 down
		c := c.at(c.Prec*int64(i+2)/9 + 32)
		sum = c.plus(c.mul(sum, t), root*root)
	}
	return c.quo(c.ldexp(a, 30), c.widen(sum, t.above().Pow(9).Scaled(30), t.isReal()))
}
