package apnum

// Polar returns r·(cos θ + i·sin θ).
func (e *Engine) Polar(r, theta Float) Complex {
	z, w := r.Complex(), theta.Complex()
	defer z.Release()
	defer w.Release()
	value := z.evaluate(w, 0, func(r, theta pair) pair {
		if r.isZero() {
			return r
		}
		return theta.re.turn().times(r.re)
	})
	return e.pairOf(value.re, value.im)
}

// Exp returns e^z.
func (z Complex) Exp() Complex { return z.extend(Float.Exp, 0, pair.exp) }

// Log returns the logarithm whose imaginary part is in (−π, π]. That of 0 is [ErrDomain].
func (z Complex) Log() Complex { return z.extend(Float.Log, 0, pair.log) }

// Sin returns the sine of z.
func (z Complex) Sin() Complex { return z.extend(Float.Sin, 0, circular(pair.sinh)) }

// Cos returns the cosine of z.
func (z Complex) Cos() Complex {
	return z.extend(Float.Cos, 0, func(z pair) pair { return z.swapped().cosh().conj() })
}

// Tan returns the tangent of z.
func (z Complex) Tan() Complex { return z.extend(Float.Tan, 0, circular(pair.tanh)) }

// Sinh returns the hyperbolic sine of z.
func (z Complex) Sinh() Complex { return z.extend(Float.Sinh, 0, pair.sinh) }

// Cosh returns the hyperbolic cosine of z.
func (z Complex) Cosh() Complex { return z.extend(Float.Cosh, 0, pair.cosh) }

// Tanh returns the hyperbolic tangent of z.
func (z Complex) Tanh() Complex { return z.extend(Float.Tanh, 0, pair.tanh) }

// circular turns an odd hyperbolic function into its circular one, and back.
func circular(f func(pair) pair) func(pair) pair {
	return func(z pair) pair { return f(z.swapped()).swapped() }
}

// turn returns e^(it).
func (t term) turn() pair {
	sin, cos := t.sinCos()
	return pair{cos, sin}
}

// sinhCosh has k = 3. The root costs far less than a second exponential.
func (t term) sinhCosh() (sinh, cosh term) {
	sinh = t.apply(Float.Sinh)
	if sinh.exponent() > int64(t.s.prec) { // the two agree, and the square may overflow
		return sinh, sinh.abs()
	}
	return sinh, sinh.sqr().plus(1).sqrt()
}

// exp has k = 3.
func (z pair) exp() pair { return z.im.turn().times(z.re.apply(Float.Exp)) }

// sinh and cosh have k = 5.
func (z pair) sinh() pair {
	sinh, cosh := z.re.sinhCosh()
	sin, cos := z.im.sinCos()
	return pair{sinh.mul(cos), cosh.mul(sin)}
}

func (z pair) cosh() pair {
	sinh, cosh := z.re.sinhCosh()
	sin, cos := z.im.sinCos()
	return pair{cosh.mul(cos), sinh.mul(sin)}
}

// tanh is (sinh x cosh x + i·sin y cos y) / (sinh²x + cos²y), with k = 11.
func (z pair) tanh() pair {
	if z.re.sign() == 0 || z.im.sign() == 0 {
		return pair{z.re.apply(Float.Tanh), z.im.apply(Float.Tan)}
	}
	sinh, cosh := z.re.sinhCosh()
	sin, cos := z.im.sinCos()
	return pair{sinh.mul(cosh), sin.mul(cos)}.over(pair{sinh, cos}.norm())
}

// log has k = 12. Near the unit circle its real part is ½·log1p(|z|² − 1).
// Elsewhere |z| is outside (1/√2, 2), where the logarithm's condition is below 3.
func (z pair) log() pair {
	require(!z.isZero(), "the logarithm of 0")
	angle := z.im.atan2(z.re)
	if e := z.exponent(); e == 0 || e == 1 {
		return pair{z.normLessOne().log1p().ldexp(-1), angle}
	}
	return pair{z.abs().apply(Float.Log), angle}
}

// normLessOne returns |z|² − 1 with k = 6. It can cancel only if the larger part
// is in [1/2, 1], and then the factors of that part's square less 1 are exact.
func (z pair) normLessOne() term {
	large, small := z.sorted()
	return dot(large.plus(-1), large.plus(1), small, small)
}

// log1p returns log(1 + t) for t ≥ −3/4. It at most triples t's relative error,
// and adds 5u: the atanh's argument is in [−0.6, 0.34], where its condition is
// below 1.4.
func (t term) log1p() term {
	if t.exponent() > 0 {
		return t.plus(1).apply(Float.Log)
	}
	return t.quo(t.plus(2)).apply(Float.Atanh).ldexp(1)
}
