package apnum

import "cmp"

// A Complex is a pair of Floats of one [Precision], or the error that took its
// place. Like a [Float], it is immutable, and an operation takes its operands as
// they stand and has the least of their precisions. The zero Complex is an exact 0.
//
// Each part of a result is within 0.51 units in its own last place of the true
// part, however small it is beside the other, so a zero part is exactly zero.
// The exceptions are [Complex.Pow], [Complex.PowInt], [Complex.AGM] and roots
// other than the square root. At precision p, their error is less than 2^(1−p)
// times the modulus of the true result. An operation may fail with [ErrOverflow]
// or [ErrUnderflow] if the square of a part is out of range.
//
// Branch cuts are those of C99, with every zero taken as +0. So a real argument
// on a cut belongs to its upper side, and an imaginary one to its right.
type Complex struct{ re, im Float }

// Complex returns re + i·im, with both rounded to the lesser precision.
func (e *Engine) Complex(re, im Float) Complex {
	p := min(re.precision(), im.precision())
	if err := e.run(func(c call) { _, _ = c.inFloat(re), c.inFloat(im) }); err != nil { // as from another engine
		return e.failedComplex(err)
	}
	return e.pairOf(re.WithPrecision(p), im.WithPrecision(p))
}

// pairOf takes over two parts. If either has failed, both do.
func (e *Engine) pairOf(re, im Float) Complex {
	z := Complex{re, im}
	if err := z.Err(); err != nil {
		z.Release()
		return e.failedComplex(err)
	}
	return z
}

func (e *Engine) failedComplex(err error) Complex {
	return Complex{e.FailedFloat(err), e.FailedFloat(err)}
}

// ComplexFromComplex128 returns the exact value of c.
func (e *Engine) ComplexFromComplex128(c complex128) Complex {
	return e.pairOf(e.FloatFromFloat64(real(c)), e.FloatFromFloat64(imag(c)))
}

// Complex returns x + 0i.
func (x Float) Complex() Complex {
	e := engineOf(x.mant)
	return e.pairOf(x.Clone(), Float{mant: e.Int(0), prec: x.prec})
}

func (z Complex) engine() *Engine      { return engineOf(z.re.mant, z.im.mant) }
func (z Complex) precision() Precision { return z.re.precision() }

// partwise applies op to each part.
func (z Complex) partwise(op func(Float) Float) Complex { return z.engine().pairOf(op(z.re), op(z.im)) }

// Err returns the first error of the operations that led to z, or why z can no
// longer be used.
func (z Complex) Err() error { return cmp.Or(z.re.Err(), z.im.Err()) }

// Release frees z, as [Int.Release] does.
func (z Complex) Release() {
	z.re.Release()
	z.im.Release()
}

// Clone returns z with a lifetime of its own.
func (z Complex) Clone() Complex { return z.partwise(Float.Clone) }

// Real returns the real part.
func (z Complex) Real() Float { return z.re.Clone() }

// Imag returns the imaginary part.
func (z Complex) Imag() Float { return z.im.Clone() }

// Precision returns the precision of both parts.
func (z Complex) Precision() (Precision, error) { return z.precision(), z.Err() }

// WithPrecision applies [Float.WithPrecision] to each part.
func (z Complex) WithPrecision(p Precision) Complex {
	return z.partwise(func(x Float) Float { return x.WithPrecision(p) })
}

// Location returns [OnDisk] if either part is there.
func (z Complex) Location() (Location, error) {
	re, reErr := z.re.Location()
	im, imErr := z.im.Location()
	return max(re, im), cmp.Or(reErr, imErr)
}

// Relocate returns z in the given place, as [Int.Relocate] does.
func (z Complex) Relocate(to Location) Complex {
	return z.partwise(func(x Float) Float { return x.Relocate(to) })
}

// Equal reports whether z and w are the same number. Their precisions play no part.
func (z Complex) Equal(w Complex) (bool, error) {
	re, reErr := z.re.Cmp(w.re)
	im, imErr := z.im.Cmp(w.im)
	err := cmp.Or(reErr, imErr)
	return err == nil && re == 0 && im == 0, err
}

// Complex128 applies [Float.Float64] to each part.
func (z Complex) Complex128() (complex128, error) {
	re, reErr := z.re.Float64()
	im, imErr := z.im.Float64()
	return complex(re, im), cmp.Or(reErr, imErr)
}
