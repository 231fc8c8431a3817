package num

import (
	"cmp"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Ball returns z as a ball, which stays the scope's.
func (s *Scope) Ball(z Number) apnum.Ball {
	if z.Im.IsZero() {
		return s.enclose(z.Re)
	}
	return Own(s, s.enclose(z.Re).WithImag(s.enclose(z.Im)))
}

// FromBall takes over z. A part that is exactly 0 becomes an exact one.
func (s *Scope) FromBall(z apnum.Ball) Number {
	w := Number{s.inexact(Own(s, z).Real()), s.inexact(z.Imag())}
	if !w.IsZero() && try.Must(z.Size()).Upper < -apnum.MaxExponent {
		try.Check(apnum.ErrUnderflow)
	}
	return w
}

// A Function is one of those of [apnum.Ball].
type Function func(apnum.Ball, apnum.Precision) apnum.Ball

// Entire returns f(z), for a function without branch cuts whose value at 0 is whole.
func (s *Scope) Entire(f Function, z Number) Number {
	w := f(s.Ball(z), s.Precision)
	if z.IsZero() {
		return Of(s.FromInt(w.UniqueInt()))
	}
	return s.Image(w, z)
}

// Branched returns f(z), for a function with branch cuts along the axes.
func (s *Scope) Branched(f Function, z Number) Number {
	w := f(s.Ball(z), s.Precision)
	if isUncertain(w.Err()) && z.Re.straddles() != z.Im.straddles() && (z.Re.sign != 0 || z.Im.sign != 0) {
		offset := z.Im
		if z.Re.straddles() {
			offset = z.Re
		}
		s.doubt("the argument's offset from a branch cut", offset)
	}
	return s.Image(w, z)
}

// Image takes over w, the value of a function. If that says nothing, it doubts the
// argument that is most likely to blame.
func (s *Scope) Image(w apnum.Ball, arguments ...Number) Number {
	radius := func(z Number) int64 { return try.Must(s.Ball(z).Size()).Radius }
	vaguest := func() Number {
		return slices.MaxFunc(arguments, func(z, w Number) int { return cmp.Compare(radius(z), radius(w)) })
	}
	if isUncertain(w.Err()) {
		if z := vaguest(); radius(z) < 0 {
			s.Doubt("the argument, which may be a pole,", z, doubtDigits)
		}
		s.Doubt("the argument", vaguest(), doubtDigits)
	}
	value := s.FromBall(w)
	if (value.Re.straddles() || value.Im.straddles()) && radius(value) >= 0 && radius(vaguest()) > 0 {
		s.Doubt("the argument", vaguest(), doubtDigits)
	}
	return value
}

// Exp returns e^z.
func (s *Scope) Exp(z Number) Number { return s.Entire(apnum.Ball.Exp, z) }

// Arg returns the angle of z, in (−π, π].
func (s *Scope) Arg(z Number) Number { return s.Branched(apnum.Ball.Arg, z) }

// AGM returns the arithmetic-geometric mean, as a·agm(1, b/a). An exact ratio shows
// whether it is on the cut.
func (s *Scope) AGM(a, b Number) Number {
	if a.IsZero() || b.IsZero() || s.Add(a, b).IsZero() {
		return Number{}
	}
	if s.Sub(a, b).IsZero() {
		return a
	}
	if cmp.Or(a.Im.sign, -a.Re.sign) > 0 { // for the side of the cut that apnum takes
		a, b = b, a
	}
	ratio := s.Quo(b, a)
	mean := s.Engine.Ball(1).AGM(s.Ball(ratio), s.Precision)
	if isUncertain(mean.Err()) {
		s.Doubt("the ratio of the arguments", ratio, doubtDigits)
	}
	return s.Mul(a, s.FromBall(mean))
}
