package apnum

import (
	"errors"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A complex function is a formula in real ones, worked on a sheet with guard
// bits. The operands enter it unrounded, and each real operation errs by a factor
// of at most 1 ± u, where u = 2^−prec. The formulas never subtract numbers that
// both carry errors and may cancel, so each part errs by at most k·u for the
// small k given beside it. As k < 2^8 and u ≤ 2^−(p+32), the last rounding, to p
// bits, leaves less than 0.51 ulp.
//
// If the operands are exact, so is the sheet. The first step that has no end then
// fails with ErrPrecision.

const complexGuardBits = 32

// A sheet owns the intermediate values of one formula.
type sheet struct {
	call
	prec Precision
	held []Float
}

// A term is a real number on a sheet.
type term struct {
	x Float
	s *sheet
}

// A pair is a complex number on a sheet.
type pair struct{ re, im term }

// evaluate returns the value of a formula in z and w, with extra guard bits.
func (z Complex) evaluate(w Complex, extra int64, formula func(z, w pair) pair) (result Complex) {
	e, p := engineOf(z.re.mant, z.im.mant, w.re.mant, w.im.mant), min(z.precision(), w.precision())
	err := e.run(func(c call) {
		s := &sheet{call: c, prec: p}
		defer s.keepOnly(0)
		if p != Exact {
			s.prec = max(p, z.width(), w.width()) + complexGuardBits + Precision(extra)
		}
		value := formula(s.enter(z), s.enter(w))
		result = e.pairOf(value.re.x.WithPrecision(p), value.im.x.WithPrecision(p))
	})
	if err != nil {
		return e.failedComplex(err)
	}
	return result
}

// unary is evaluate for one operand.
func (z Complex) unary(extra int64, formula func(pair) pair) Complex {
	return z.evaluate(z, extra, func(z, _ pair) pair { return formula(z) })
}

// extend returns a function that agrees with f wherever that is defined.
func (z Complex) extend(f func(Float) Float, extra int64, formula func(pair) pair) Complex {
	if value, ok := z.onAxis(f); ok {
		return value
	}
	return z.unary(extra, formula)
}

// onAxis returns f(z) if z is real and in the domain of f.
func (z Complex) onAxis(f func(Float) Float) (_ Complex, ok bool) {
	if !z.isReal() {
		return Complex{}, false
	}
	x := f(z.re)
	defer x.Release()
	return x.Complex(), !errors.Is(x.Err(), ErrDomain)
}

func (z Complex) isReal() bool {
	sign, err := z.im.Sign()
	return sign == 0 && err == nil
}

// toReal is unary for a formula with a real value.
func (z Complex) toReal(formula func(pair) term) Float {
	return z.unary(0, func(z pair) pair { return formula(z).pair() }).re
}

// width returns the bits in the longer mantissa.
func (z Complex) width() Precision {
	re, _ := z.re.mant.BitLen() // an error shows when the part is used
	im, _ := z.im.mant.BitLen()
	return Precision(max(re, im))
}

func (s *sheet) enter(z Complex) pair {
	return pair{s.hold(z.re.WithPrecision(s.prec)), s.hold(z.im.WithPrecision(s.prec))}
}

func (s *sheet) hold(x Float) term {
	s.held = append(s.held, x)
	nat.Check(x.Err())
	return term{x, s}
}

// keepOnly frees the values from the first on, except the parts of survivors.
func (s *sheet) keepOnly(first int, survivors ...pair) {
	kept := s.held[:first]
	for _, x := range s.held[first:] {
		if slices.ContainsFunc(survivors, func(z pair) bool { return z.re.x == x || z.im.x == x }) {
			kept = append(kept, x)
		} else {
			x.Release()
		}
	}
	s.held = kept
}

func (s *sheet) integer(n int64) term { return s.hold(s.eng.Float(n).WithPrecision(s.prec)) }

func (t term) apply(f func(Float) Float) term { return t.s.hold(f(t.x)) }
func (t term) neg() term                      { return t.apply(Float.Neg) }
func (t term) abs() term                      { return t.apply(Float.Abs) }
func (t term) sqr() term                      { return t.apply(Float.Sqr) }
func (t term) sqrt() term                     { return t.apply(Float.Sqrt) }
func (t term) add(u term) term                { return t.apply(u.x.Add) }
func (t term) mul(u term) term                { return t.apply(u.x.Mul) }
func (t term) sub(u term) term                { return u.apply(t.x.Sub) }
func (t term) quo(u term) term                { return u.apply(t.x.Quo) }
func (t term) atan2(u term) term              { return u.apply(t.x.Atan2) }
func (t term) plus(n int64) term              { return t.add(t.s.integer(n)) }
func (t term) ldexp(n int64) term             { return t.s.hold(t.x.Ldexp(n)) }
func (t term) at(p Precision) term            { return t.s.hold(t.x.WithPrecision(p)) }
func (t term) sign() int                      { return nat.Must(t.x.Sign()) }
func (t term) exponent() int64                { return nat.Must(t.x.Exponent()) }
func (t term) pair() pair                     { return pair{t, t.s.integer(0)} }

// signedAs returns t, negated if u is negative.
func (t term) signedAs(u term) term {
	if u.sign() < 0 {
		return t.neg()
	}
	return t
}

func (t term) sinCos() (sin, cos term) {
	x, y := t.x.SinCos()
	return t.s.hold(x), t.s.hold(y)
}

// dot returns a·b + c·d. The products are exact, so k = 2 however much cancels.
func dot(a, b, c, d term) term {
	wide := a.s.prec
	if wide != Exact {
		wide *= 2
	}
	return a.at(wide).mul(b.at(wide)).add(c.at(wide).mul(d.at(wide))).at(a.s.prec)
}

func (z pair) sheet() *sheet { return z.re.s }
func (z pair) isZero() bool  { return z.re.sign() == 0 && z.im.sign() == 0 }

// swapped returns i times the conjugate. Conjugating by it turns each
// hyperbolic function but cosh into its circular one, and keeps a zero at +0.
func (z pair) swapped() pair { return pair{z.im, z.re} }

// sorted returns the absolute values of the parts, the larger first.
func (z pair) sorted() (large, small term) {
	if nat.Must(z.re.x.CmpAbs(z.im.x)) < 0 {
		z = z.swapped()
	}
	return z.re.abs(), z.im.abs()
}

// exponent returns an e with 2^(e−1) ≤ |z| < 2^(e+1), unless z is 0.
func (z pair) exponent() int64 {
	large, _ := z.sorted()
	return large.exponent()
}
