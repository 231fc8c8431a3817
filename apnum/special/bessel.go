package special

import "math"

// BesselJ returns Bessel's function of the first kind and order v. Like the other three, it has a
// cut along the negative axis that is continuous from above.
func BesselJ(v, z Value) Value { return binary(v, z, calc.besselJ) }

// BesselY returns Bessel's function of the second kind.
func BesselY(v, z Value) Value { return binary(v, z, calc.besselY) }

// BesselI returns the modified Bessel function of the first kind.
func BesselI(v, z Value) Value { return binary(v, z, calc.besselI) }

// BesselK returns the modified Bessel function of the second kind.
func BesselK(v, z Value) Value { return binary(v, z, calc.besselK) }

// AiryAi returns Airy's function Ai.
func AiryAi(z Value) Value { return unary(z, calc.airyAi) }

// AiryBi returns Airy's function Bi.
func AiryBi(z Value) Value {
	return unary(z, func(c calc, z *num) *num {
		even, odd := c.airyParts(z)
		return c.mul(c.add(even, odd), c.remembered("√3", 0, func(c calc) *num { return c.sqrt(whole(3)) }))
	})
}

func (c calc) besselJ(v, z *num) *num { return c.firstKind(v, z, true) }
func (c calc) besselI(v, z *num) *num { return c.firstKind(v, z, false) }

// firstKind returns (z/2)^v·₀F₁(; v+1; ∓z²/4)/Γ(v+1).
func (c calc) firstKind(v, z *num, oscillates bool) *num {
	if c.isPole(v) && !v.isZero() {
		return negIf(oscillates && v.isOdd(), c.firstKind(neg(v), z, oscillates))
	}
	power := c.pow(c.half(z), v)
	if z.isZero() {
		return power
	}
	c.mustRound()
	return c.mul(power, c.regularized0F1(c.plus(v, 1), negIf(oscillates, c.quarterSquare(z))))
}

func (c calc) besselK(v, z *num) *num {
	require(!z.isZero(), atPole)
	c.mustRound()
	if v.isLeft() {
		v = neg(v)
	}
	if v.isReal() && z.isNegative() { // each part needs digits of its own
		return c.sub(c.mul(c.expPiI(neg(v)), c.besselK(v, neg(z))), timesI(c.mul(c.pi(), c.besselI(v, neg(z)))))
	}
	isReal := v.isOnAxis() && z.isPositive()
	a := c.add(v, fraction(1, 2))
	if u, ok := c.uStar(a, c.twice(a), c.twice(z)); ok {
		return c.realIf(isReal, c.quo(c.mul(u, c.exp(neg(z)), c.sqrtPi()), c.sqrt(c.twice(z))))
	}
	// K = π/2·(I₋ᵥ − Iᵥ)/sin πv
	c = c.more(2 * c.growth(z) / (1 + math.Abs(real(v.estimate()))/z.abs()))
	x, half := c.quarterSquare(z), c.half(z)
	return c.realIf(isReal, c.half(c.overSine(v, func(c calc, e int64) dual {
		i := func(v *num, slope int64) dual {
			return c.mulDuals(c.powDual(half, parameter{v, slope}), c.regularized(nil, parameter{c.plus(v, 1), slope}, x))
		}
		if v.isZero() {
			return c.scaleDual(i(v, e), whole(-2))
		}
		return c.subDuals(i(neg(v), -e), i(v, e))
	})))
}

func (c calc) besselY(v, z *num) *num {
	c.mustRound()
	if _, ok := c.integer(v); !ok {
		sine := c.sinPi(v)
		requireCertain(!sine.top.Below().IsZero())
		c = c.more(max(-sine.log2(), 0))
		sum := neg(c.besselJ(neg(v), z))
		if cosine := c.cosPi(v); !cosine.isZero() {
			sum = c.add(sum, c.mul(cosine, c.besselJ(v, z)))
		}
		return c.quo(sum, sine)
	}
	switch {
	case v.isNegative():
		return negIf(v.isOdd(), c.besselY(neg(v), z))
	case z.isRight() && z.top.Y.Straddles():
	case z.isBelow():
		return conj(c.besselY(v, conj(z)))
	}
	// Hankel's function J + i·Y is 2/(πi)·i^−v·K(−iz), for −π/2 < arg z ≤ π.
	y := neg(c.quo(c.twice(c.mul(c.expPiI(neg(c.half(v))), c.besselK(v, overI(z)))), c.pi()))
	if z.isPositive() {
		return c.re(y)
	}
	return c.add(y, timesI(c.besselJ(v, z)))
}

// airyParts returns the two solutions whose difference is Ai.
func (c calc) airyParts(z *num) (even, odd *num) {
	c.mustRound()
	fine := c.more(min(math.Pow(z.abs(), 1.5), float64(c.Prec)) + 1.5*wholeBits(z))
	x := fine.over(fine.powInt(z, 3), 9)
	atZero := func(thirds int64) *num { // Ai(0) for 2, and −Ai′(0) for 1
		return c.remembered("Airy", thirds, func(c calc) *num {
			return c.mul(c.pow(whole(3), fraction(-thirds, 3)), c.rgamma(fraction(thirds, 3)))
		})
	}
	return c.mul(atZero(2), c.hyp0F1(fraction(2, 3), x)), c.mul(atZero(1), z, c.hyp0F1(fraction(4, 3), x))
}

func (c calc) airyAi(z *num) *num {
	if z.isRight() && z.abs() > 2 { // Ai may be far smaller than its parts
		fine := c.more(1.5 * min(wholeBits(z), float64(c.Prec)))
		root := fine.sqrt(z)
		twiceZeta := fine.mul(z, root, fraction(4, 3))
		if u, ok := c.uStar(fraction(5, 6), fraction(5, 3), twiceZeta); ok {
			return c.quo(c.mul(u, c.exp(neg(c.half(twiceZeta))), c.invSqrtPi()), c.twice(c.sqrt(root)))
		}
		c = c.more(c.growth(twiceZeta))
	}
	return c.sub(c.airyParts(z))
}
