package apnum

// Neg returns −z.
func (z Complex) Neg() Complex { return z.partwise(Float.Neg) }

// Conj returns the conjugate of z.
func (z Complex) Conj() Complex { return z.engine().pairOf(z.re.Clone(), z.im.Neg()) }

// Add returns z + w, with each part correctly rounded.
func (z Complex) Add(w Complex) Complex {
	return engineOf(z.re.mant, w.re.mant).pairOf(z.re.Add(w.re), z.im.Add(w.im))
}

// Sub returns z − w, with each part correctly rounded.
func (z Complex) Sub(w Complex) Complex {
	return engineOf(z.re.mant, w.re.mant).pairOf(z.re.Sub(w.re), z.im.Sub(w.im))
}

// Mul returns z·w.
func (z Complex) Mul(w Complex) Complex { return z.evaluate(w, 0, pair.mul) }

// Sqr returns z².
func (z Complex) Sqr() Complex { return z.unary(0, pair.sqr) }

// Quo returns z/w.
func (z Complex) Quo(w Complex) Complex { return z.evaluate(w, 0, pair.quo) }

// Inv returns 1/z.
func (z Complex) Inv() Complex { return z.unary(0, pair.inv) }

// Norm returns |z|².
func (z Complex) Norm() Float { return z.toReal(pair.norm) }

// Abs returns |z|.
func (z Complex) Abs() Float { return z.toReal(pair.abs) }

// Arg returns the angle of z, in (−π, π], correctly rounded. That of 0 is [ErrDomain].
func (z Complex) Arg() Float { return z.im.Atan2(z.re) }

// Sqrt returns the square root whose real part is positive, or else whose
// imaginary part is not negative.
func (z Complex) Sqrt() Complex { return z.extend(Float.Sqrt, 0, pair.sqrt) }

func (z pair) add(w pair) pair    { return pair{z.re.add(w.re), z.im.add(w.im)} }
func (z pair) sub(w pair) pair    { return pair{z.re.sub(w.re), z.im.sub(w.im)} }
func (z pair) conj() pair         { return pair{z.re, z.im.neg()} }
func (z pair) ldexp(n int64) pair { return pair{z.re.ldexp(n), z.im.ldexp(n)} }
func (z pair) times(t term) pair  { return pair{z.re.mul(t), z.im.mul(t)} }
func (z pair) over(t term) pair   { return pair{z.re.quo(t), z.im.quo(t)} }

// mul has k = 2.
func (z pair) mul(w pair) pair {
	return pair{dot(z.re, w.re, z.im.neg(), w.im), dot(z.re, w.im, z.im, w.re)}
}

// sqr has k = 3, as a sum of exact parts is rounded once.
func (z pair) sqr() pair { return pair{z.re.add(z.im).mul(z.re.sub(z.im)), z.re.mul(z.im).ldexp(1)} }

// norm has k = 2.
func (z pair) norm() term { return z.re.sqr().add(z.im.sqr()) }

// quo has k = 5.
func (z pair) quo(w pair) pair {
	if w.im.sign() == 0 {
		return z.over(w.re)
	}
	return z.mul(w.conj()).over(w.norm())
}

func (z pair) inv() pair { return z.sheet().integer(1).pair().quo(z) }

// abs has k = 2.
func (z pair) abs() term {
	if large, small := z.sorted(); small.sign() == 0 {
		return large
	}
	return z.norm().sqrt()
}

// sqrt has k = 4. The root's larger part is √((|z| + |x|)/2), and the product of
// its parts is y/2.
func (z pair) sqrt() pair {
	if z.isZero() {
		return z
	}
	large := z.abs().add(z.re.abs()).ldexp(-1).sqrt()
	small := z.im.abs().quo(large).ldexp(-1)
	if z.re.sign() < 0 {
		return pair{small, large.signedAs(z.im)}
	}
	return pair{large, small.signedAs(z.im)}
}
