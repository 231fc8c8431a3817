package special

import (
	"math"
	"math/cmplx"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Hyp2F1 returns Gauss's function ₂F₁(a, b; c; z). Its cut runs from 1 to the right, and is
// continuous from below. An integer c ≤ 0 is a pole, unless an integer a or b between c and 0
// ends the series first.
func Hyp2F1(a, b, c, z Value) Value { return quaternary(a, b, c, z, calc.hyp2F1) }

// In this file, g is the lower parameter.

// A route is a way to ₂F₁, by a series in some function of z.
type route int

const (
	inZ          route = iota // z
	inPfaff                   // z/(z−1)
	inMiddle                  // z/(z−2)
	inInverse                 // 1/z
	inInverseGap              // 1/(1−z)
	inGap                     // 1−z
	inGapInverse              // 1−1/z
)

// chooseRoute weighs the terms that each series needs against what they cost. The last four
// take two series and several values of Γ. No z is left with a ratio above 0.8 or so.
func chooseRoute(z complex128) (best route) {
	least := math.Inf(1)
	for r, way := range []struct{ ratio, cost float64 }{
		inZ:          {cmplx.Abs(z), 1},
		inPfaff:      {cmplx.Abs(z / (z - 1)), 1.2},
		inMiddle:     {cmplx.Abs(z / (z - 2)), 24},
		inInverse:    {1 / cmplx.Abs(z), 5},
		inInverseGap: {1 / cmplx.Abs(1-z), 5},
		inGap:        {cmplx.Abs(1 - z), 5},
		inGapInverse: {cmplx.Abs(1 - 1/z), 5.1},
	} {
		if cost := way.cost / -math.Log(max(way.ratio, 1e-300)); way.ratio < 0.95 && cost < least {
			best, least = route(r), cost
		}
	}
	return best
}

func (c calc) hyp2F1(a, b, g, z *num) *num {
	if c.isPole(a) || c.isPole(b) || c.isPole(g) || z.isZero() {
		return c.hyper(list(a, b), list(g), z)
	}
	ga, gb, gap := c.sub(g, a), c.sub(g, b), c.from(1, z)
	excess := c.sub(ga, b)
	switch {
	case gap.isZero(): // Gauss's theorem
		requireCertain(!excess.top.X.Straddles())
		require(excess.isRight(), atPole)
		return c.gammaRatio(list(g, excess), list(ga, gb))
	case c.isPole(ga) || c.isPole(gb): // Euler's transformation
		return c.mul(c.pow(gap, excess), c.hyper(list(ga, gb), list(g), z))
	}
	c.mustRound()
	conjugates := allReal(a, b) || c.sub(a, conj(b)).isZero()
	return c.realIf(conjugates && g.isReal() && gap.isPositive(), c.hyp2F1By(chooseRoute(z.estimate()), a, b, g, z))
}

// regularized2F1 returns ₂F₁(a, b; g; z)/Γ(g).
func (c calc) regularized2F1(a, b, g, z *num) *num {
	if m, ok := c.pole(g); ok {
		n := whole(m + 1)
		if factor := c.mul(c.rising(a, n), c.rising(b, n)); !factor.isZero() {
			return c.mul(factor, c.powInt(z, m+1), c.regularized2F1(c.add(a, n), c.add(b, n), c.plus(n, 1), z))
		}
		return whole(0)
	}
	return c.mul(c.hyp2F1(a, b, g, z), c.rgamma(g))
}

// hyp2F1By has the linear transformations. In the last four, each of two terms is a regularized
// series over two values of Γ, and their difference is divided by a sine.
func (c calc) hyp2F1By(r route, a, b, g, z *num) *num {
	if r == inZ {
		return c.hyper(list(a, b), list(g), z)
	}
	c = c.more(16)
	ga, gb, gap := c.sub(g, a), c.sub(g, b), c.from(1, z)
	type p = parameter
	term := func(c calc, u, v, lower p, x *num, first, second p) dual {
		return c.mulDuals(c.regularized([]p{u, v}, lower, x), c.rgammaDual(first), c.rgammaDual(second))
	}
	switch r {
	case inPfaff:
		return c.mul(c.pow(gap, neg(a)), c.hyper(list(a, gb), list(g), neg(c.quo(z, gap))))
	case inMiddle:
		return c.hyp2F1InMiddle(a, b, g, z)
	case inInverse, inInverseGap:
		d := c.sub(b, a)
		return c.mul(c.gamma(g), c.overSine(d, func(c calc, e int64) dual { // b moves
			base, x, u, v := gap, c.inv(gap), p{gb, -e}, p{ga, 0}
			if r == inInverse {
				base, x, u, v = neg(z), c.inv(z), p{c.from(1, ga), 0}, p{c.from(1, gb), e}
			}
			return c.subDuals(
				c.mulDuals(term(c, p{a, 0}, u, p{c.from(1, d), -e}, x, p{b, e}, p{ga, 0}), c.powDual(base, p{neg(a), 0})),
				c.mulDuals(term(c, p{b, e}, v, p{c.plus(d, 1), e}, x, p{a, 0}, p{gb, -e}), c.powDual(base, p{neg(b), -e})))
		}))
	}
	d := c.sub(ga, b)
	return c.mul(c.gamma(g), c.overSine(d, func(c calc, e int64) dual { // g moves
		x, u, v := gap, p{b, 0}, p{gb, e}
		if r == inGapInverse {
			x, u, v = neg(c.quo(gap, z)), p{c.from(1, ga), -e}, p{c.from(1, a), 0}
		}
		first := term(c, p{a, 0}, u, p{c.from(1, d), -e}, x, p{ga, e}, p{gb, e})
		second := c.mulDuals(term(c, p{ga, e}, v, p{c.plus(d, 1), e}, x, p{a, 0}, p{b, 0}), c.powDual(gap, p{d, e}))
		if r == inGapInverse {
			first, second = c.scaleDual(first, c.pow(z, neg(a))), c.mulDuals(second, c.powDual(z, p{neg(ga), -e}))
		}
		return c.subDuals(first, second)
	}))
}

// hyp2F1InMiddle serves near e^(±πi/3), which every linear transformation leaves on the unit
// circle. In Euler's integral, expand (1 − zt)^−a about t = 1/2. With w = z/(z−2) that gives
//
//	₂F₁ = (1 − z/2)^−a · Σ uₖ·φₖ,    uₖ = (a)ₖ·w^k/k!,    φₖ = ₂F₁(−k, b; g; 2)
//
// and a contiguous relation gives (g + k)·φₖ₊₁ = (g − 2b)·φₖ + k·φₖ₋₁.
//
// Let n > |g|. From n on, the larger of two neighbouring |φ| grows by a factor of at most
// max(1, (n + |g − 2b|)/(n − |g|)) a step, and |u| by at most |w|·max(1, (n + |a|)/(n + 1)). If the
// product r of those is below 1, the terms from n on add up to at most |uₙ|·max(|φₙ|, |φₙ₋₁|)/(1−r).
func (c calc) hyp2F1InMiddle(a, b, g, z *num) *num {
	const stride = 16 // terms that share a long product by a power of w
	slope, rough := c.sub(g, c.twice(b)), c.at(64).quo(z, c.plus(z, -2))
	expected := (float64(c.Prec) + 8*(a.abs()+slope.abs()+g.abs())) / -rough.log2()
	c.budget(8*expected, 0)
	negligible := -c.Prec
	c = c.more(expected/stride + 4*math.Log2(expected))
	table := c.powers(c.quo(z, c.plus(z, -2)), stride)
	// Here previous and current are φₖ₋₁ and φₖ, each times (a)ₖ/k!.
	sum, row, power := whole(0), whole(0), whole(1)
	previous, current := whole(0), c.share(c.blur(whole(1)))
	for k := int64(0); ; k++ {
		if n := float64(k); k%stride == 0 && k > 0 {
			c.update(&sum, func(c calc) *num { return c.add(sum, c.mul(row, power)) })
			c.update(&power, func(c calc) *num { return c.mul(power, table[stride]) })
			c.update(&row, func(calc) *num { return whole(0) })
			r := rough.abs() * max(1, (n+slope.abs())/(n-g.abs())) * max(1, (n+a.abs())/(n+1)) * 1.0001
			size := power.above().Mul(current.above().Max(previous.above()))
			if n > 2*g.abs() && r < 0.99 && size.Top() < negligible {
				sum = c.widen(sum, size.Mul(ball.BoundOf(1.001/(1-r))), false)
				return c.mul(sum, c.pow(c.from(1, c.half(z)), neg(a)))
			}
			requireCertain(n < 64*expected)
		}
		step := c.more(min(power.log2()+max(current.log2(), 0), 0) + 32)
		step.update(&row, func(c calc) *num { return c.add(row, c.mul(current, table[k%stride])) })
		growth := c.local(func(c calc) *num { return c.over(c.plus(a, k), k+1) })
		next := step.local(func(c calc) *num {
			return c.mul(c.add(c.mul(slope, current), c.mul(previous, whole(k))), c.quo(growth, c.plus(g, k)))
		})
		step.update(&previous, func(c calc) *num { return c.mul(current, growth) })
		c.drop(current, growth)
		current = next
	}
}
