package special

import "math"

// Erf returns the error function.
func Erf(z Value) Value { return unary(z, calc.erf) }

// Erfc returns 1 − erf z.
func Erfc(z Value) Value { return unary(z, calc.erfc) }

// Erfi returns erf(iz)/i.
func Erfi(z Value) Value {
	return unary(z, func(c calc, z *num) *num { return overI(c.erf(timesI(z))) })
}

// ErfInv returns the inverse of the error function, for a real x between −1 and 1.
func ErfInv(x Value) Value { return unary(x, calc.erfInv) }

// FresnelS returns the integral of sin(πt²/2) from 0 to z.
func FresnelS(z Value) Value {
	return unary(z, func(c calc, z *num) *num { return c.fresnel(z, 1) })
}

// FresnelC returns the integral of cos(πt²/2) from 0 to z.
func FresnelC(z Value) Value {
	return unary(z, func(c calc, z *num) *num { return c.fresnel(z, 0) })
}

// square returns z² with the bits that its exponential needs.
func (c calc) square(z *num) *num { return c.more(min(2*wholeBits(z), float64(c.Prec))).sqr(z) }

func (c calc) erf(z *num) *num {
	if z.isZero() {
		return z
	}
	c.mustRound()
	square, left := c.square(z), z.isLeft()
	// The complement needs only the bits that e^(−z²) leaves.
	if tail, ok := c.more(-c.growth(square)).farErfc(negIf(left, z), square); ok {
		return negIf(left, c.from(1, tail))
	}
	var sum, factor *num
	c.both(func(c calc) *num { return c.hyp1F1(fraction(1, 2), fraction(3, 2), neg(square)) }, calc.invSqrtPi, &sum, &factor)
	return c.mul(sum, c.twice(z), factor)
}

// farErfc is erfc by the asymptotic expansion, for Re z > 0.
func (c calc) farErfc(z, square *num) (*num, bool) {
	if !z.isRight() || !c.isFar(square.abs()) {
		return nil, false
	}
	u, ok := c.uStar(fraction(1, 2), fraction(1, 2), square)
	if !ok {
		return nil, false
	}
	return c.quo(c.mul(u, c.exp(neg(square)), c.invSqrtPi()), z), true
}

func (c calc) erfc(z *num) *num {
	square := c.square(z)
	if tail, ok := c.farErfc(z, square); ok {
		return tail
	}
	if z.isRight() {
		c = c.more(c.growth(square))
	}
	return c.from(1, c.erf(z))
}

func (c calc) erfInv(y *num) *num {
	requireCertain(!y.top.Y.Straddles())
	require(y.isReal(), "the argument must be real")
	if y.isZero() {
		return y
	}
	if y.isNegative() {
		return neg(c.erfInv(neg(y)))
	}
	gap := c.from(1, y)
	requireCertain(!gap.top.X.Straddles())
	require(gap.isPositive(), "the argument must be between -1 and 1")
	c.mustRound()
	guess, nearOne := c.mul(y, fromComplex(math.SqrtPi/2)), gap.abs() < 0.25
	if logGap := gap.log2() * math.Ln2; nearOne {
		guess = fromComplex(complex(guessErfcInv(logGap), 0))
	} else if y.log2() > -26 {
		guess = fromComplex(complex(math.Erfinv(real(y.estimate())), 0))
	}
	lost := int64(2 * wholeBits(guess))
	return c.solve(func(c calc, x *num) (value *num, slope func(calc, *num) *num) {
		if nearOne {
			value = c.sub(gap, c.erfc(x))
		} else {
			value = c.sub(c.erf(x), y)
		}
		// The slope moves by the factor e^(−2xr − r²), and e^u is within 2|u| of 1 for |u| ≤ 1.
		half := c.at(c.Prec/2 + 2*lost + 16)
		central := half.twice(half.mul(half.exp(neg(half.sqr(x))), half.invSqrtPi()))
		return value, func(c calc, r *num) *num {
			u := x.above().Scaled(1).Add(r.above()).Mul(r.above())
			requireCertain(u.Top() <= 0)
			return c.widen(central, central.above().Mul(u).Scaled(1), true)
		}
	}, c.midpoint(guess), 48, lost)
}

// guessErfcInv solves log erfc x = y in floating point, for y < −1.
func guessErfcInv(y float64) float64 {
	x := math.Sqrt(-y)
	for range 8 {
		u := 1 / (2 * x * x)
		scaled := (1 - u*(1-3*u*(1-5*u*(1-7*u*(1-9*u))))) / (x * math.SqrtPi) // e^(x²)·erfc x
		if x < 25 {
			scaled = math.Exp(x*x) * math.Erfc(x)
		}
		x += (math.Log(scaled) - x*x - y) * scaled * math.SqrtPi / 2
	}
	return x
}

// fresnel returns C for odd = 0 and S for odd = 1. With w = πz²/2, C ± i·S is z·₁F₁(1/2; 3/2; ±iw).
func (c calc) fresnel(z *num, odd int64) *num {
	if z.isZero() {
		return z
	}
	fine := c.more(min(2*wholeBits(z), float64(c.Prec)) + 2*min(z.abs()*z.abs(), float64(c.Prec)))
	w := fine.half(fine.mul(fine.pi(), fine.sqr(z)))
	if !c.isFar(w.abs()) {
		sum := c.hyper(list(fraction(1+2*odd, 4)), list(fraction(1+2*odd, 2), fraction(5+2*odd, 4)), neg(fine.sqr(c.half(w))))
		if odd == 1 {
			sum = c.over(c.mul(sum, w), 3)
		}
		return c.mul(sum, z)
	}
	up := c.hyp1F1(fraction(1, 2), fraction(3, 2), timesI(w))
	down := conj(up)
	if !w.isReal() {
		down = c.hyp1F1(fraction(1, 2), fraction(3, 2), overI(w))
	}
	if odd == 1 {
		return c.mul(z, c.realIf(w.isReal(), c.half(overI(c.sub(up, down)))))
	}
	return c.mul(z, c.realIf(w.isReal(), c.half(c.add(up, down))))
}
