package ball

import "math/bits"

// Midpoints are cut at whole limbs, which takes no copy. An operation on exact
// operands whose result fits the precision is exact, except for roots and long quotients.

// Add returns x + y.
func (a Arith) Add(x, y Ball) Ball {
	if u, v, ok := a.bothShort(&x, &y); ok && u.IsNear(&v, a.Prec) {
		bare := a.bare()
		return bare.Add(u, v).Ball()
	}
	top := max(x.Mid.Top(), y.Mid.Top())
	if mayCancel := x.Mid.Neg != y.Mid.Neg && min(x.Mid.Top(), y.Mid.Top()) >= top-1; !mayCancel {
		unit := addExponents(top, -a.Prec-2)
		x, y = x.dropBelow(unit), y.dropBelow(unit)
	}
	return a.finish(a.Trim(Ball{a.Sum(x.Mid, y.Mid), x.Rad.Add(y.Rad)}))
}

// dropBelow counts the limbs that are worth under 2^unit as error.
func (x Ball) dropBelow(unit int64) Ball {
	if x.Mid.Top() <= unit {
		return Ball{Rad: x.Above()}
	}
	return x.dropLimbs((unit - x.Mid.Exp) / 64)
}

// Sub returns x − y.
func (a Arith) Sub(x, y Ball) Ball { return a.Add(x, y.Negated()) }

// Sqr returns x².
func (a Arith) Sqr(x Ball) Ball { return a.Mul(x, x) }

// Mul returns x·y.
func (a Arith) Mul(x, y Ball) Ball {
	if u, v, ok := a.bothShort(&x, &y); ok {
		bare := a.bare()
		return bare.Mul(u, v).Ball()
	}
	x, y = a.Trim(x), a.Trim(y)
	z := Ball{Rad: productError(x, y)}
	drop := x.Mid.Abs.Len() + y.Mid.Abs.Len() - 1 - a.limbs()
	if drop <= 0 {
		z.Mid = a.Product(x.Mid, y.Mid)
		return a.finish(z)
	}
	z.Mid.Signed = a.S.MulHigh(x.Mid.Abs, y.Mid.Abs, drop).WithSign(x.Mid.Neg != y.Mid.Neg)
	z.Mid.Exp = addExponents(x.Mid.Exp, y.Mid.Exp+64*drop)
	return a.finish(z.Widened(Pow2(z.Mid.Exp + 1)))
}

// productError bounds the distance of x·y from the product of the midpoints.
func productError(x, y Ball) Bound {
	if x.Rad.IsZero() && y.Rad.IsZero() {
		return Bound{}
	}
	return x.Above().Mul(y.Rad).Add(y.Mid.Above().Mul(x.Rad))
}

// Quo returns x/y, which is unknown if y may be 0.
func (a Arith) Quo(x, y Ball) Ball {
	if u, v, ok := a.bothShort(&x, &y); ok && a.limbs() <= a.longestShort() {
		bare := a.bare()
		return bare.Quo(u, v).Ball()
	}
	x, y = a.Trim(x), a.Trim(y)
	least := y.Below()
	if least.IsZero() {
		return Unknown()
	}
	neg, exp := x.Mid.Neg != y.Mid.Neg, addExponents(x.Mid.Exp, -y.Mid.Exp)
	var z Ball
	if y.Mid.Abs.IsOne() || x.Mid.IsZero() {
		z.Mid = Dyadic{a.S.Share(x.Mid.Abs).WithSign(neg), 0}.Scaled(exp)
	} else if x.Mid.Abs.IsOne() {
		a.S.Require(float64(a.Prec))
		k := a.limbs()
		z.Mid = Dyadic{a.S.Inverse(y.Mid.Abs, k).WithSign(neg), addExponents(exp, -64*(y.Mid.Abs.Len()+k))}
		z.Rad = Pow2(z.Mid.Exp + 2)
	} else {
		a.S.Require(float64(a.Prec))
		shift := (a.Prec+3+y.Mid.Abs.BitLen()-x.Mid.Abs.BitLen())>>6 + 1
		z.Mid = Dyadic{a.S.QuoApprox(x.Mid.Abs, shift, y.Mid.Abs).WithSign(neg), addExponents(exp, -64*shift)}
		z.Rad = Pow2(z.Mid.Exp + 2)
	}
	// (x+ξ)/(y+η) − x/y = (ξ − η·x/y)/(y+η)
	return a.finish(z.Widened(x.Rad.Quo(least).Add(z.Above().Mul(y.Rad.Quo(least)))))
}

// Pow returns x^n.
func (a Arith) Pow(x Ball, n uint64) Ball {
	if n == 0 {
		return Of(1)
	}
	a.S.Require(min(float64(a.Prec), float64(n)*float64(x.Mid.Abs.BitLen()-1)))
	a = a.More(int64(bits.Len64(n))).Open()
	defer a.Close()
	power, left := a.shortPower(x, n)
	for i := left - 1; i >= 0; i-- {
		a.Set(&power, a.Sqr(power))
		if n>>i&1 == 1 {
			a.Set(&power, a.Mul(power, x))
		}
	}
	return a.Keep(power)
}

// shortPower takes the first steps of Pow on bare limbs, for as long as no transform would
// pay. It returns x^(n/2^left).
func (a Arith) shortPower(x Ball, n uint64) (power Ball, left int) {
	const leastSteps = 3
	left = bits.Len64(n) - 1
	longest := min(a.S.LongestBasecase(), a.limbs()+1)
	base, ok := x.Short(longest)
	size := max(base.top(), -base.Exp, base.Exp, base.Rad.Top(), 1)
	if !ok || left < leastSteps || len(base.Abs) == 0 || bits.Len64(uint64(size))+left >= 58 || a.Prec > ModestExponent {
		return a.Share(x), left
	}
	bare, z := a.bare(), base
	each := int(2*longest) + bare.MulScratch(int(longest), int(longest))
	limbs := a.S.OnBareLimbs(int64(2*each), func(room []uint64) []uint64 {
		turn := 0
		mul := func(y Short) {
			bare.Room, turn = room[turn*each:][:each], 1-turn
			z = bare.Mul(z, y)
		}
		for ; left > 0 && min(int64(2*len(z.Abs)+len(base.Abs)), a.limbs()) <= longest; left-- {
			if mul(z); n>>(left-1)&1 == 1 {
				mul(base)
			}
		}
		return z.Abs
	})
	return Ball{Dyadic{limbs.WithSign(z.Neg), z.Exp}, z.Rad}, left
}
