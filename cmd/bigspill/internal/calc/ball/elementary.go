package ball

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum"
)

// In the bounds of this file, m is the midpoint of a box, r its radius, h any
// step of at most that length, and w the function's value at m.

// narrow returns the box of z, and doubts unless its radius is below 1/4.
func (s *Scope) narrow(z Number) box {
	b := s.box(z)
	if !b.radius.less(powerOfTwo(-2)) {
		s.doubtNumber("the argument", b.Number)
	}
	return b
}

// Exp returns e^z. It moves by |w|·|e^h − 1| ≤ 2r|w|.
func (s *Scope) Exp(z Number) Number {
	if z.IsZero() {
		return s.Small(1)
	}
	w := s.image(apnum.Complex.Exp, s.narrow(z))
	return s.widenSmooth(w, w.from.radius.times(w.size).ldexp(1))
}

// Wave returns f(z) for sin, cos, sinh or cosh. By the addition theorem it moves
// by at most |w|(cosh r − 1) + |f′(m)|·sinh r, and |f′(m)| ≤ 1 + |w|.
func (s *Scope) Wave(f Function, z Number) Number {
	if z.IsZero() {
		w, _ := s.exactly(f, z)
		return w
	}
	w := s.image(f, s.narrow(z))
	return s.widenSmooth(w, w.from.radius.times(onePlus(w.size)).ldexp(1))
}

// Tangent returns f(z) for tan or tanh. With t = f(h), it moves by
// |t(1 ± w²)/(1 ∓ wt)|, which is at most 2r(1 + |w|)² if r(1 + |w|) < 1/4.
func (s *Scope) Tangent(f Function, z Number) Number {
	w := s.image(f, s.narrow(z))
	reach := w.from.radius.times(onePlus(w.size))
	if !reach.less(powerOfTwo(-2)) {
		s.doubtNumber("the argument, which may be a pole,", w.from.Number)
	}
	return s.widenSmooth(w, reach.times(onePlus(w.size)).ldexp(1))
}

func onePlus(b bound) bound { return b.plus(powerOfTwo(0)) }

// Log returns the principal logarithm. Going by the norm keeps the real part
// exactly zero on the unit circle.
func (s *Scope) Log(z Number) Number {
	Require(!z.IsZero(), "the logarithm of 0")
	if z.Im.IsZero() {
		return Number{s.logarithmic(apnum.Complex.Log, s.Abs(z)), s.Arg(z).Re}
	}
	return Number{s.mul(s.half(), s.logarithmic(apnum.Complex.Log, s.Norm(z))), s.Arg(z).Re}
}

// Arg returns the angle of z, in (−π, π].
func (s *Scope) Arg(z Number) Number {
	Require(!z.IsZero(), "the angle of 0")
	if z.Im.IsZero() && z.Re.isPositive() {
		return Number{}
	}
	return Of(s.logarithmic(func(m apnum.Complex) apnum.Complex { return Keep(s, m.Arg()).Complex() }, z))
}

// logarithmic returns a part of the logarithm, whose slope is at most 1/|z|.
func (s *Scope) logarithmic(f Function, z Number) Real {
	b := s.box(z)
	if b.least.isZero() {
		s.doubtNumber("the argument", b.Number)
	}
	s.avoidCut(b.crossesNegativeAxis(), b.Im)
	return s.widen(s.image(f, b), b.radius.over(b.least)).Re
}

// A Branching describes an inverse function. Its branch points are ±1, and its
// cuts run outwards from them along the real axis, unless a field says otherwise.
type Branching struct {
	Poles     bool // the slope is 1/|1 − z²|, not the square root of that
	Imaginary bool // the branch points are ±i, and the cuts on that axis
	Leftwards bool // the one cut runs from 1 to −∞
}

// Inverse returns f(z) for an inverse trigonometric or hyperbolic function.
func (s *Scope) Inverse(f Function, shape Branching, z Number) Number {
	b := s.box(z)
	if b.radius.isZero() {
		return s.widen(s.image(f, b), bound{})
	}
	if z = b.Number; shape.Imaginary {
		z.Re, z.Im = z.Im, z.Re
	}
	below, beyond := s.box(s.Sub(s.Small(1), z)), s.box(s.Add(s.Small(1), z))
	clear := below.Re.isPositive() && beyond.Re.isPositive()
	if shape.Leftwards {
		clear = s.neg(below.Re).isPositive()
	}
	s.avoidCut(z.Im.straddles() && !clear, z.Im)

	if below.least.isZero() || beyond.least.isZero() {
		if shape.Poles {
			s.doubtNumber("the argument, which may be a pole,", b.Number)
		}
		// The slope is at most 1/√d at distance d from the nearer branch point,
		// and its integral over a segment of length r at most 4√r.
		return s.widen(s.image(f, b), b.radius.root(2).ldexp(2))
	}
	slope := powerOfTwo(0).over(below.least).over(beyond.least)
	if !shape.Poles {
		slope = slope.root(2)
	}
	return s.widenSmooth(s.image(f, b), b.radius.times(slope))
}

// AGM returns the arithmetic-geometric mean, as a·agm(1, b/a). One step brings
// the two within a right angle of each other. From there a relative change of ε
// in both changes the mean by less than 4ε: see apnum's Complex.AGM.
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
	mean, root := s.box(s.Mul(Of(s.half()), s.Add(s.Small(1), ratio))), s.box(s.Sqrt(ratio))
	change := powerOfTwo(-int64(s.Precision)) // covers the error of Complex.AGM
	for _, x := range []box{mean, root} {
		if !x.radius.ldexp(10).less(x.least) {
			s.doubtNumber("the ratio of the arguments", ratio)
		}
		change = change.max(x.radius.over(x.least))
	}
	w := s.image(root.mid.AGM, mean)
	z := s.widen(w, change.times(w.size).ldexp(3))
	if mean.Im.IsZero() && root.Im.IsZero() {
		z.Im = Real{}
	}
	return s.Mul(a, z)
}
