package special

import "math"

// Hyp0F1 returns ₀F₁(; b; z).
func Hyp0F1(b, z Value) Value { return binary(b, z, calc.hyp0F1) }

// Hyp1F1 returns Kummer's function ₁F₁(a; b; z). An integer b ≤ 0 is a pole, unless an
// integer a between b and 0 ends the series first.
func Hyp1F1(a, b, z Value) Value { return ternary(a, b, z, calc.hyp1F1) }

// HyperU returns Tricomi's function U(a, b, z). Its cut is the negative axis, and is
// continuous from above.
func HyperU(a, b, z Value) Value { return ternary(a, b, z, calc.hyperU) }

// The formulas that join U and ₁F₁ are from Arb's manual, "Algorithms for hypergeometric functions".

func (c calc) hyp1F1(a, b, z *num) *num {
	if c.isPole(a) || c.isPole(b) || z.isZero() {
		return c.hyper(list(a), list(b), z)
	}
	rest := c.sub(b, a)
	if !c.isPole(rest) && c.isFar(z.abs()) {
		// ₁F₁/Γ(b) = (−z)^−a·U*(a, b, z)/Γ(b−a) + z^(a−b)·e^z·U*(b−a, b, −z)/Γ(a)
		if first, ok := c.expand(a, b, z); ok {
			if second, ok := c.expand(rest, b, neg(z)); ok {
				u := c.mul(c.sumExpansion(first), c.pow(neg(z), neg(a)), c.gammaRatio(list(b), list(rest)))
				v := c.mul(c.sumExpansion(second), c.pow(z, neg(rest)), c.exp(z), c.gammaRatio(list(b), list(a)))
				return c.realIf(allReal(a, b, z), c.add(u, v))
			}
		}
	}
	// Kummer's transformation spares the cancellation, at the price of an exponential.
	if left := -real(z.estimate()); c.isPole(rest) || left > 8+float64(c.Prec)/16 {
		return c.mul(c.exp(z), c.hyper(list(rest), list(b), neg(z)))
	}
	return c.hyper(list(a), list(b), z)
}

// regularized1F1 returns ₁F₁(a; b; z)/Γ(b).
func (c calc) regularized1F1(a, b, z *num) *num {
	if m, ok := c.pole(b); ok {
		n := whole(m + 1)
		if factor := c.rising(a, n); !factor.isZero() {
			return c.mul(factor, c.powInt(z, m+1), c.regularized1F1(c.add(a, n), c.plus(n, 1), z))
		}
		return whole(0)
	}
	return c.mul(c.hyp1F1(a, b, z), c.rgamma(b))
}

func (c calc) hyperU(a, b, z *num) *num {
	other := c.plus(c.sub(a, b), 1)
	if z.isZero() {
		if c.isPole(a) {
			return negIf(a.isOdd(), c.rising(b, neg(a)))
		}
		requireCertain(!c.from(1, b).top.X.Straddles())
		require(c.from(1, b).isRight(), atPole)
		return c.gammaRatio(list(c.from(1, b)), list(other))
	}
	if u, ok := c.uStar(a, b, z); ok {
		return c.mul(u, c.pow(z, neg(a)))
	}
	c.mustRound()
	c = c.more(c.growth(z) + 3*math.Sqrt(min(a.abs()*z.abs(), 1e30)))
	return c.overSine(b, func(c calc, e int64) dual {
		first := c.mulDuals(c.rgammaDual(parameter{other, -e}), c.regularized(fixed(a), parameter{b, e}, z))
		second := c.regularized([]parameter{{other, -e}}, parameter{c.from(2, b), -e}, z)
		return c.subDuals(first, c.mulDuals(c.scaleDual(second, c.rgamma(a)), c.powDual(z, parameter{c.from(1, b), -e})))
	})
}

// growth returns the bits of e^z before the point, which cancel where a solution that decays is
// made from two that grow.
func (c calc) growth(z *num) float64 { return max(real(z.estimate()), 0) * math.Log2E }

func (c calc) hyp0F1(b, z *num) *num {
	require(!c.isPole(b), atPole)
	if f, ok := c.far0F1(b, z); ok {
		return c.mul(f, c.gamma(b))
	}
	return c.hyper(nil, list(b), z)
}

// regularized0F1 returns ₀F₁(; b; z)/Γ(b).
func (c calc) regularized0F1(b, z *num) *num {
	if f, ok := c.far0F1(b, z); ok {
		return f
	}
	return c.regularized(nil, parameter{v: b}, z).v
}

// far0F1 is regularized0F1 by the asymptotic expansion. With a = b − 1/2 and w² = 16z, ₀F₁ is
// e^(−w/2)·₁F₁(a; 2a; w). So by Legendre's duplication formula the result is
//
//	4^(b−1)/√π · (e^(−w/2)·(−w)^−a·U*(a, 2a, w) + e^(w/2)·w^−a·U*(a, 2a, −w))
func (c calc) far0F1(b, z *num) (*num, bool) {
	if !c.isFar(4 * math.Sqrt(z.abs())) {
		return nil, false
	}
	fine := c.more(wholeBits(z)/2 + 4)
	fine.budget(productsAPower, 0)
	w := fine.ldexp(fine.sqrt(negIf(z.isLeft(), z)), 2)
	if z.isLeft() { // either root will do, and this one is far from the cut
		w = timesI(w)
	}
	a := c.add(b, fraction(-1, 2))
	term := func(w *num) (*num, bool) {
		u, ok := c.uStar(a, c.twice(a), neg(w))
		if !ok {
			return nil, false
		}
		return c.mul(u, c.exp(c.half(w)), c.pow(w, neg(a))), true
	}
	first, ok := term(w)
	if !ok {
		return nil, false
	}
	second := conj(first)
	if !b.isReal() || !z.isNegative() {
		if second, ok = term(neg(w)); !ok {
			return nil, false
		}
	}
	return c.realIf(allReal(b, z), c.mul(c.add(first, second), c.pow(whole(4), c.plus(b, -1)), c.invSqrtPi())), true
}
