package num

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum"
)

// A Number is a complex number. The zero Number is exactly 0.
type Number struct{ Re, Im Real }

// Of returns x as a Number.
func Of(x Real) Number { return Number{Re: x} }

// IsExact reports whether both parts of z are fractions.
func (z Number) IsExact() bool { return z.Re.IsExact() && z.Im.IsExact() }

// IsFraction reports whether both parts of z are known as fractions.
func (z Number) IsFraction() bool { return z.Re.IsFraction() && z.Im.IsFraction() }

// asExact returns a z that is known as a fraction as if it had come by exact steps.
func (z Number) asExact() Number {
	z.Re.form, z.Im.form = exact, exact
	return z
}

// asInexact marks an exact z as the result of inexact steps.
func (s *Scope) asInexact(z Number) Number {
	if z.Re.IsExact() && (z.Re.sign != 0 || z.Im.IsZero()) {
		z.Re = s.inForm(inDigits, z.Re)
	}
	if z.Im.IsExact() && z.Im.sign != 0 {
		z.Im = s.inForm(inDigits, z.Im)
	}
	return z
}

// IsZero reports whether z is known to be 0.
func (z Number) IsZero() bool { return z.Re.IsZero() && z.Im.IsZero() }

// Clone returns z with a lifetime of its own, outside any scope.
func (z Number) Clone() Number { return Number{z.Re.clone(), z.Im.clone()} }

// In is Clone for a number of eng, which is another view of z's engine.
func (z Number) In(eng *apnum.Engine) Number { return Number{z.Re.in(eng), z.Im.in(eng)} }

// Release frees a clone.
func (z Number) Release() {
	z.Re.release()
	z.Im.release()
}

// Err returns why z can no longer be used, if it cannot.
func (z Number) Err() error { return cmp.Or(z.Re.fraction.Err(), z.Im.fraction.Err()) }

// Small returns n.
func (s *Scope) Small(n int64) Number { return Of(s.integer(n)) }

// Real returns z, which must be real.
func (s *Scope) Real(z Number) Real {
	if z.Im.straddles() {
		s.doubt("the imaginary part of an argument that must be real", z.Im)
	}
	Require(z.Im.sign == 0, "the argument must be real")
	return z.Re
}

// Neg returns −z.
func (s *Scope) Neg(z Number) Number { return Number{s.neg(z.Re), s.neg(z.Im)} }

// Conj returns the conjugate of z.
func (s *Scope) Conj(z Number) Number { return Number{z.Re, s.neg(z.Im)} }

// Add returns z + w.
func (s *Scope) Add(z, w Number) Number { return Number{s.add(z.Re, w.Re), s.add(z.Im, w.Im)} }

// Sub returns z − w.
func (s *Scope) Sub(z, w Number) Number { return s.Add(z, s.Neg(w)) }

// Mul returns z·w.
func (s *Scope) Mul(z, w Number) Number {
	return Number{
		s.sub(s.mul(z.Re, w.Re), s.mul(z.Im, w.Im)),
		s.add(s.mul(z.Re, w.Im), s.mul(z.Im, w.Re)),
	}
}

// Quo returns z/w.
func (s *Scope) Quo(z, w Number) Number {
	divisor := w.Re
	if !w.Im.IsZero() {
		z, divisor = s.Mul(z, s.Conj(w)), s.Norm(w).Re
	}
	return Number{s.quo(z.Re, divisor), s.quo(z.Im, divisor)}
}

// Norm returns |z|².
func (s *Scope) Norm(z Number) Number { return Of(s.add(s.mul(z.Re, z.Re), s.mul(z.Im, z.Im))) }

// Abs returns |z|.
func (s *Scope) Abs(z Number) Number {
	if z.Re.IsZero() || z.Im.IsZero() {
		return Of(s.abs(s.add(z.Re, z.Im)))
	}
	return Of(s.Sqrt(s.Norm(z)).Re)
}
