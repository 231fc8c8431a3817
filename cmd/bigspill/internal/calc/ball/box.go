package ball

import (
	"errors"

	"github.com/bigspill/bigspill/apnum"
)

// A box is a Number whose parts are balls or exactly zero. It is convex, so a
// function whose slope is at most L throughout moves by at most L·radius in it.
type box struct {
	Number
	mid    apnum.Complex
	radius bound // above the distance from mid to any point
	most   bound // above the modulus of any point
	least  bound // below it
}

func (s *Scope) box(z Number) box {
	z = Number{s.blur(z.Re), s.blur(z.Im)}
	re, im := s.enclose(z.Re), s.enclose(z.Im)
	return box{
		Number: z,
		mid:    Keep(s, s.Engine.Complex(re.mid, im.mid)),
		radius: re.radius.plus(im.radius),
		most:   re.most().plus(im.most()),
		least:  re.least().max(im.least()),
	}
}

// crossesNegativeAxis reports whether b may lie on both sides of that cut.
func (b box) crossesNegativeAxis() bool { return b.Im.straddles() && !b.Re.isPositive() }

// A Function is one of apnum's, whose error in each part is below an ulp.
type Function func(apnum.Complex) apnum.Complex

// An image is a function's value at the midpoint of a box.
type image struct {
	from   box
	re, im apnum.Float
	size   bound // above the modulus of the true value
}

func (s *Scope) image(f Function, b box) image {
	w := Keep(s, f(b.mid))
	re, im := Keep(s, w.Real()), Keep(s, w.Imag())
	return image{b, re, im, sizeOf(re).plus(sizeOf(im))}
}

// widen returns the enclosure of a function that moves by at most spread in the box.
func (s *Scope) widen(w image, spread bound) Number {
	part := func(mid apnum.Float) Real {
		return s.around(mid, spread.plus(sizeOf(mid).ldexp(1-int64(s.Precision))))
	}
	return Number{part(w.re), part(w.im)}
}

// widenSmooth is widen for a box without a singular point. Each function here
// maps stretches of the axes, between such points, onto the axes. Elsewhere on
// an axis, by Lindemann's theorem, a part vanishes at a binary fraction only if
// that is 0 or the whole value is. So the midpoint shows which parts are zero
// throughout.
func (s *Scope) widenSmooth(w image, spread bound) Number {
	z := s.widen(w, spread)
	from := w.from
	onAxis := from.Im.IsZero() && from.Re.sign != 0 || from.Re.IsZero() && from.Im.sign != 0
	switch {
	case z.Im.sign == 0 && (from.Im.IsZero() || onAxis && z.Re.sign != 0):
		z.Im = Real{}
	case z.Re.sign == 0 && onAxis && z.Im.sign != 0:
		z.Re = Real{}
	}
	return z
}

// exactly returns f(z) if that is a binary fraction. The parts of z must be such.
func (s *Scope) exactly(f Function, z Number) (_ Number, ok bool) {
	re, im := Keep(s, s.Rat(z.Re).Float(apnum.Exact)), Keep(s, s.Rat(z.Im).Float(apnum.Exact))
	w := f(Keep(s, s.Engine.Complex(re, im)))
	if errors.Is(w.Err(), apnum.ErrPrecision) {
		return Number{}, false
	}
	Keep(s, w)
	return Number{s.FromRat(Keep(s, w.Real()).Rat()), s.FromRat(Keep(s, w.Imag()).Rat())}, true
}
