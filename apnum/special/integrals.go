package special

import "math"

// GammaInc returns the upper incomplete gamma function: the integral of t^(a−1)·e^−t from z to
// infinity. Its cut is the negative axis, and is continuous from above.
func GammaInc(a, z Value) Value { return binary(a, z, calc.gammaInc) }

// ExpInt returns Eₙ(z) = z^(n−1)·Γ(1−n, z), for any order n.
func ExpInt(n, z Value) Value { return binary(n, z, calc.expInt) }

// Ei returns the exponential integral, which is real on both halves of the real axis.
func Ei(z Value) Value { return unary(z, calc.ei) }

// Li returns the logarithmic integral, Ei(log z).
func Li(z Value) Value {
	return unary(z, func(c calc, z *num) *num {
		if z.isZero() {
			return z
		}
		return c.ei(c.more(math.Log2(math.Abs(z.log2()) + 2)).log(z))
	})
}

// Si returns the integral of sin(t)/t from 0 to z.
func Si(z Value) Value {
	return unary(z, func(c calc, z *num) *num { return overI(c.shi(timesI(z))) })
}

// Shi returns the integral of sinh(t)/t from 0 to z.
func Shi(z Value) Value { return unary(z, calc.shi) }

// Ci returns γ + log z, plus the integral of (cos t − 1)/t from 0 to z.
func Ci(z Value) Value {
	return unary(z, func(c calc, z *num) *num { return c.evenIntegral(timesI(z), z) })
}

// Chi returns γ + log z, plus the integral of (cosh t − 1)/t from 0 to z.
func Chi(z Value) Value {
	return unary(z, func(c calc, z *num) *num { return c.evenIntegral(z, z) })
}

func (c calc) gammaInc(a, z *num) *num {
	if z.isZero() {
		requireCertain(!a.top.X.Straddles())
		require(a.isRight(), atPole)
		return c.gamma(a)
	}
	c.mustRound()
	if _, ok := c.integer(a); !ok && a.isReal() && z.isNegative() {
		// On the cut each part needs digits of its own, and ₁F₁ is real.
		return c.sub(c.gamma(a), c.gammaBelow(a, z))
	}
	return c.mul(c.expInt(c.from(1, a), z), c.pow(z, a))
}

// gammaBelow returns the lower incomplete gamma function.
func (c calc) gammaBelow(a, z *num) *num { return c.mul(c.pow(z, a), c.scaledBelow(a, z)) }

// scaledBelow is gammaBelow without its factor z^a.
func (c calc) scaledBelow(a, z *num) *num {
	if z.isRight() && z.abs() > 8 {
		return c.quo(c.mul(c.exp(neg(z)), c.hyp1F1(whole(1), c.plus(a, 1), z)), a)
	}
	return c.quo(c.hyp1F1(a, c.plus(a, 1), neg(z)), a)
}

func (c calc) expInt(n, z *num) *num {
	a := c.from(1, n)
	if z.isZero() {
		requireCertain(!a.top.X.Straddles())
		require(a.isLeft(), atPole)
		return c.inv(neg(a))
	}
	c.mustRound()
	m, isPole := c.pole(a)
	var value *num
	if e, ok := c.expand(n, n, z); ok && (e.plan.terms > 0 || e.series.terms < c.Prec || z.abs() > a.abs()) {
		value = c.quo(c.mul(c.sumExpansion(e), c.exp(neg(z))), z)
	} else if c := c.more(c.cancellation(a, z)); isPole {
		value = c.expIntOfNatural(m, z)
	} else {
		value = c.sub(c.mul(c.gamma(a), c.pow(z, neg(a))), c.scaledBelow(a, z))
	}
	if n.isReal() && z.isNegative() { // on the cut, the imaginary part is −π·|z|^(n−1)/Γ(n)
		return c.withImag(value, neg(c.mul(c.rgamma(n), c.pi(), c.pow(neg(z), neg(a)))))
	}
	return value
}

// cancellation returns about the bits by which Γ(a, z) is smaller than the terms of its series.
func (c calc) cancellation(a, z *num) float64 {
	x, size := real(z.estimate()), real(a.estimate())
	if size > 1 && x > 0 {
		return max(x-size-size*math.Log(max(x/size, 1)), 0) * math.Log2E
	}
	return c.growth(z)
}

// expIntOfNatural returns Eₘ₊₁(z), the limit of the general formula:
//
//	(−z)^m/m!·(ψ(m+1) − log z) − Σ (−z)^k/(k!·(k − m)),    over k ≠ m
func (c calc) expIntOfNatural(m int64, z *num) *num {
	x, one := neg(z), whole(1)
	later := c.over(c.mul(x, c.sum(series{upper: fixed(one), lower: fixed(whole(2), whole(m+2)), z: x}).v), m+1)
	sum := c.mul(c.sub(c.sub(c.digamma(whole(m+1)), c.log(z)), later), c.powInt(x, m), c.rgamma(whole(m+1)))
	if m == 0 {
		return sum
	}
	earlier := pFq(fixed(whole(-m)), fixed(whole(1-m)), x)
	earlier.terms = m
	return c.add(sum, c.over(c.sum(earlier).v, m))
}

func (c calc) e1(z *num) *num { return c.expInt(whole(1), z) }

// halfTurn returns log z − log(−z), which is ±πi.
func (c calc) halfTurn(z *num) *num { return negIf(z.isBelow() || z.isPositive(), timesI(c.pi())) }

func (c calc) ei(z *num) *num {
	require(!z.isZero(), atPole)
	if !c.isFar(z.abs()) {
		c = c.more(c.growth(neg(z)))
		sum := c.sum(series{upper: fixed(whole(1)), lower: fixed(whole(2), whole(2)), z: z}).v
		return c.add(c.add(c.eulerGamma(), c.log(negIf(z.isNegative(), z))), c.mul(z, sum))
	}
	if z.isReal() {
		return neg(c.re(c.e1(neg(z))))
	}
	return c.sub(c.halfTurn(z), c.e1(neg(z)))
}

func (c calc) shi(z *num) *num {
	if !c.isFar(z.abs()) {
		return c.mul(z, c.hyper(list(fraction(1, 2)), list(fraction(3, 2), fraction(3, 2)), c.quarterSquare(z)))
	}
	right, left := c.bothE1(z)
	value := c.half(c.add(c.sub(right, left), c.halfTurn(z)))
	if z.isImaginary() {
		return timesI(c.im(value))
	}
	return c.realIf(z.isReal(), value)
}

// quarterSquare returns z²/4, with the bits that a series in it may lose.
func (c calc) quarterSquare(z *num) *num {
	return c.ldexp(c.more(min(1.5*z.abs(), 2*float64(c.Prec))+wholeBits(z)).sqr(z), -2)
}

// bothE1 returns E₁(z) and E₁(−z).
func (c calc) bothE1(z *num) (right, left *num) {
	if right = c.e1(z); z.isImaginary() {
		return right, conj(right)
	}
	return right, c.e1(neg(z))
}

// evenIntegral returns γ + log z, plus the integral of (cosh t − 1)/t from 0 to w, where w is z or iz.
func (c calc) evenIntegral(w, z *num) *num {
	require(!z.isZero(), atPole)
	if !c.isFar(z.abs()) {
		x := c.quarterSquare(w)
		sum := c.sum(series{upper: fixed(whole(1)), lower: fixed(whole(2), whole(2), fraction(3, 2)), z: x}).v
		return c.add(c.add(c.eulerGamma(), c.log(z)), c.mul(x, sum))
	}
	right, left := c.bothE1(w)
	value := neg(c.half(c.add(right, left)))
	if z.isOnAxis() { // the integral is real
		return c.withImag(value, c.arg(z))
	}
	// What is left is log z − (log w + log(−w))/2: a whole number of quarter turns.
	rough := c.at(64)
	angle := rough.sub(rough.arg(z), rough.half(rough.add(rough.arg(w), rough.arg(neg(w)))))
	requireCertain(angle.top.Radius().Top() < -2)
	quarters := int64(math.Round(real(angle.estimate()) / (math.Pi / 2)))
	return c.add(value, timesI(c.mul(c.half(c.pi()), whole(quarters))))
}
