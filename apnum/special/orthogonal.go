package special

// The degree n of each of these may be any number. For a natural one it is a polynomial.

// Legendre returns Legendre's Pₙ(z) = ₂F₁(−n, n+1; 1; (1−z)/2), for any n.
func Legendre(n, z Value) Value {
	return binary(n, z, func(c calc, n, z *num) *num {
		if c.isPole(c.plus(n, 1)) {
			n = c.from(-1, n)
		}
		return c.gegenbauer(n, fraction(1, 2), z)
	})
}

// Hermite returns the physicists' Hₙ(z), for any n.
func Hermite(n, z Value) Value { return binary(n, z, calc.hermite) }

// Laguerre returns the generalized Lₙᵃ(z) = binomial(n+a, n)·₁F₁(−n; a+1; z), for any n.
func Laguerre(n, a, z Value) Value {
	return ternary(n, a, z, func(c calc, n, a, z *num) *num {
		factor, regularize := c.jacobiFactor(n, a)
		switch {
		case factor.isZero():
			return factor
		case regularize:
			return c.mul(factor, c.regularized1F1(neg(n), c.plus(a, 1), z))
		}
		return c.mul(factor, c.hyp1F1(neg(n), c.plus(a, 1), z))
	})
}

// ChebyT returns Chebyshev's Tₙ(z) = cos(n·arccos z), for any n.
func ChebyT(n, z Value) Value {
	return binary(n, z, func(c calc, n, z *num) *num {
		if _, ok := c.integer(n); ok {
			t, _ := c.chebyshev(negIf(n.isNegative(), n), z)
			return t
		}
		if _, ok := c.integer(c.twice(n)); ok {
			t, _ := c.chebyshev(c.twice(negIf(n.isNegative(), n)), c.halfAngle(z))
			return t
		}
		return c.hyp2F1(neg(n), n, fraction(1, 2), c.half(c.from(1, z)))
	})
}

// ChebyU returns Chebyshev's Uₙ(z) = sin((n+1)·θ)/sin θ, where z = cos θ, for any n.
func ChebyU(n, z Value) Value {
	return binary(n, z, func(c calc, n, z *num) *num {
		m := c.plus(n, 1)
		if _, ok := c.integer(n); ok {
			_, u := c.chebyshev(negIf(m.isNegative(), m), z)
			return negIf(m.isNegative(), u)
		}
		if _, ok := c.integer(c.twice(n)); ok {
			w := c.halfAngle(z)
			require(!w.isZero(), atPole)
			_, u := c.chebyshev(c.twice(negIf(m.isNegative(), m)), w)
			return negIf(m.isNegative(), c.quo(u, c.twice(w)))
		}
		return c.mul(m, c.hyp2F1(neg(n), c.plus(n, 2), fraction(3, 2), c.half(c.from(1, z))))
	})
}

// Gegenbauer returns Cₙᵃ(z) = binomial(n+2a−1, n)·₂F₁(−n, n+2a; a+1/2; (1−z)/2), for any n.
func Gegenbauer(n, a, z Value) Value { return ternary(n, a, z, calc.gegenbauer) }

// JacobiP returns Jacobi's Pₙᵃᵇ(z) = binomial(n+a, n)·₂F₁(−n, n+a+b+1; a+1; (1−z)/2), for any n.
func JacobiP(n, a, b, z Value) Value {
	return quaternary(n, a, b, z, func(c calc, n, a, b, z *num) *num {
		n, a, b = c.sharpened(n), c.sharpened(a), c.sharpened(b) // the series must find −b, if it is an integer
		g := c.plus(a, 1)
		factor, regularize := c.jacobiFactor(n, a)
		if factor.isZero() {
			return factor
		}
		f := calc.hyp2F1
		if regularize {
			f = calc.regularized2F1
		}
		return c.mul(factor, f(c, neg(n), c.add(c.add(n, b), g), g, c.half(c.from(1, z))))
	})
}

// jacobiFactor returns binomial(n+a, n), the factor of a series whose lower parameter is a+1. If it
// vanishes only by the pole of Γ(a+1), it leaves that out, and the series must be regularized.
func (c calc) jacobiFactor(n, a *num) (factor *num, regularize bool) {
	top := c.plus(c.add(n, a), 1)
	if c.isPole(c.plus(a, 1)) && !c.isPole(top) {
		return c.gammaRatio(list(top), list(c.plus(n, 1))), true
	}
	return c.binomial(c.add(n, a), n), false
}

// halves returns m and r for a natural n = 2m + r.
func (c calc) halves(n *num) (m *num, r int64, ok bool) {
	if count, ok := c.integer(n); !ok || count < 0 {
		return nil, 0, false
	}
	if n.isOdd() {
		r = 1
	}
	return c.half(c.plus(n, -r)), r, true
}

// byParity returns (−1)^m·(2z)^r·factor.
func (c calc) byParity(m *num, r int64, z, factor *num) *num {
	return negIf(m.isOdd(), c.mul(factor, c.powInt(c.twice(z), r)))
}

// polynomialSquare returns z², with the bits that a polynomial of degree m in it may lose.
func (c calc) polynomialSquare(m, z *num) *num { return c.more(min(3*m.abs(), 1<<24)).sqr(z) }

func (c calc) gegenbauer(n, a, z *num) *num {
	if m, r, ok := c.halves(n); ok { // a polynomial in z², which has no pole whatever a is
		if c.is(z, 1) || c.is(z, -1) {
			return negIf(r == 1 && z.isNegative(), c.binomial(c.plus(c.add(n, c.twice(a)), -1), n))
		}
		sum := c.hyper(list(neg(m), c.plus(c.add(m, a), r)), list(fraction(1+2*r, 2)), c.polynomialSquare(m, z))
		return c.byParity(m, r, z, c.mul(sum, c.binomial(c.plus(c.add(m, a), r-1), m), c.powInt(a, r)))
	}
	g, top := c.add(a, fraction(1, 2)), c.add(n, c.twice(a))
	x := c.half(c.from(1, z))
	if c.isPole(g) { // by the duplication formula, Γ(a+1/2)/Γ(2a) = 2^(1−2a)·√π/Γ(a)
		factor := c.mul(c.gammaRatio(list(top), list(c.plus(n, 1), a)), c.pow(whole(2), c.from(1, c.twice(a))), c.sqrtPi())
		return c.mul(factor, c.regularized2F1(neg(n), top, g, x))
	}
	factor := c.gammaRatio(list(top), list(c.plus(n, 1), c.twice(a)))
	if factor.isZero() {
		return factor
	}
	return c.mul(factor, c.hyp2F1(neg(n), top, g, x))
}

func (c calc) hermite(n, z *num) *num {
	if m, r, ok := c.halves(n); ok {
		sum := c.hyper(list(neg(m)), list(fraction(1+2*r, 2)), c.polynomialSquare(m, z))
		return c.byParity(m, r, z, c.mul(sum, c.gammaRatio(list(c.plus(n, 1)), list(c.plus(m, 1)))))
	}
	c.mustRound()
	a, square := neg(c.half(n)), c.square(z)
	if z.isRight() && c.isFar(square.abs()) {
		if u, ok := c.uStar(a, fraction(1, 2), square); ok {
			return c.mul(u, c.pow(c.twice(z), n))
		}
	}
	if z.isRight() {
		c = c.more(c.growth(square))
		square = c.square(z)
	}
	b := c.add(a, fraction(1, 2))
	even := c.mul(c.rgamma(b), c.hyp1F1(a, fraction(1, 2), square))
	odd := c.mul(c.rgamma(a), c.twice(z), c.hyp1F1(b, fraction(3, 2), square))
	return c.mul(c.sub(even, odd), c.pow(whole(2), n), c.sqrtPi())
}

// halfAngle returns cos(θ/2) for z = cos θ.
func (c calc) halfAngle(z *num) *num { return c.sqrt(c.half(c.plus(z, 1))) }

// chebyshev returns Tₙ(z) and Uₙ₋₁(z) for a natural n. They are the parts of the n-th power of
// z + √(z²−1), which goes by squaring. For z = p/q it keeps v = 2·Tₖ·q^k and u = Uₖ₋₁·q^(k−1), so
// that there are no fractions until the end.
func (c calc) chebyshev(n, z *num) (t, u *num) {
	if n.isZero() {
		return whole(1), n
	}
	mid := n.top.X.Mid
	length := mid.Top()
	if bits := n.abs() * float64(z.height()+1); !z.isExact() || (!c.exactOnly || !c.affords(bits)) && z.height() > 1 {
		c = c.more(3 * float64(length))
		z = c.blur(z)
	}
	c.budget(4*float64(length), 0)
	p, q := terms(z)
	gap := c.twice(c.sub(c.sqr(p), c.sqr(q)))
	v, u, power := c.share(c.twice(p)), whole(1), c.share(q)
	for i := length - 2; i >= 0; i-- {
		c.update(&u, func(c calc) *num { return c.mul(v, u) })
		c.update(&power, func(c calc) *num { return c.sqr(power) })
		c.update(&v, func(c calc) *num { return c.sub(c.sqr(v), c.twice(power)) })
		if i >= mid.Exp && mid.Abs.Bit(i-mid.Exp) {
			next := c.local(func(c calc) *num { return c.add(c.mul(p, v), c.mul(gap, u)) })
			c.update(&u, func(c calc) *num { return c.add(c.mul(p, u), c.half(v)) })
			c.update(&power, func(c calc) *num { return c.mul(power, q) })
			c.drop(v)
			v = next
		}
	}
	return c.half(c.quo(v, power)), c.quo(c.mul(u, q), power)
}
