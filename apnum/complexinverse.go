package apnum

// The inverse functions follow Kahan, "Branch Cuts for Complex Elementary
// Functions" (1987). They end in atan2, asinh and log1p, none of which magnifies
// the relative errors of its arguments by more than 3. All have k < 64.

// Asin returns the inverse sine. Its cuts are the real axis outside [−1, 1].
func (z Complex) Asin() Complex { return z.extend(Float.Asin, 0, pair.asin) }

// Acos returns the inverse cosine. Its cuts are the real axis outside [−1, 1].
func (z Complex) Acos() Complex { return z.extend(Float.Acos, 0, pair.acos) }

// Atan returns the inverse tangent. Its cuts are the imaginary axis outside
// (−i, i), and at ±i it is [ErrDomain].
func (z Complex) Atan() Complex { return z.extend(Float.Atan, 0, circular(pair.atanh)) }

// Asinh returns the inverse hyperbolic sine. Its cuts are the imaginary axis
// outside [−i, i].
func (z Complex) Asinh() Complex { return z.extend(Float.Asinh, 0, circular(pair.asin)) }

// Acosh returns the inverse hyperbolic cosine. Its cut is the real axis below 1.
func (z Complex) Acosh() Complex { return z.extend(Float.Acosh, 0, pair.acosh) }

// Atanh returns the inverse hyperbolic tangent. Its cuts are the real axis
// outside (−1, 1), and at ±1 it is [ErrDomain].
func (z Complex) Atanh() Complex { return z.extend(Float.Atanh, 0, pair.atanh) }

// rootsBesideOne returns a = √(1 − x + iy) and b = √(1 + x + iy). Their real
// parts are not negative and their imaginary parts have one sign, so nothing
// cancels in the sums of their products below. It also returns the imaginary
// part of asin z.
func (z pair) rootsBesideOne() (a, b pair, height term) {
	a, b = pair{z.re.neg().plus(1), z.im}.sqrt(), pair{z.re.plus(1), z.im}.sqrt()
	return a, b, a.re.mul(b.im).add(a.im.mul(b.re)).apply(Float.Asinh)
}

func (z pair) asin() pair {
	a, b, height := z.rootsBesideOne()
	return pair{z.re.atan2(a.re.mul(b.re).add(a.im.mul(b.im))), height}
}

func (z pair) acos() pair {
	a, b, height := z.rootsBesideOne()
	return pair{a.re.atan2(b.re).ldexp(1), height.neg()}
}

func (z pair) acosh() pair {
	w := z.acos()
	return pair{w.im.abs(), w.re.signedAs(z.im)}
}

// atanh is ¼·log1p(4x / |1 − z|²) + ½i·atan2(2y, 1 − |z|²) for x ≥ 0, and odd in x.
func (z pair) atanh() pair {
	x := z.re.abs()
	gap := pair{x.plus(-1), z.im}
	require(!gap.isZero(), "an inverse tangent at its pole")
	return pair{
		x.ldexp(2).quo(gap.norm()).log1p().ldexp(-2).signedAs(z.re),
		z.im.ldexp(1).atan2(z.normLessOne().neg()).ldexp(-1),
	}
}
