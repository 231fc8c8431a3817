package poly

// An integer polynomial f is stored as the one integer f(2^w), where every
// coefficient is below 2^(w−1) in size.
//
// Suppose that it is positive, and read its slots of w bits in two's complement. A
// negative slot has borrowed 1 from the next. So coefficient i is slot i, plus 1 if
// slot i − 1 is negative. In base 10, 3x − 2 at x = 100 is 298: the slots are 98,
// which is −2, and 2, which with the borrow is 3.
//
// Hence the slots do not depend on w, and going to another width only extends or
// cuts their signs.

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// An Int is a polynomial with integer coefficients, as its Value at 2^Width.
type Int struct {
	Value nat.Signed
	Width int64 // positive
}

// Len returns the degree plus 1, which is 0 for 0.
func (f Int) Len() int64 {
	if f.Value.Abs.IsZero() {
		return 0
	}
	return f.Value.Abs.BitLen()/f.Width + 1
}

// Negated returns the view −f.
func (f Int) Negated() Int { return Int{f.Value.Negated(), f.Width} }

func (f Int) keep(s *nat.Scope) Int { return Int{s.KeepSigned(f.Value), f.Width} }

// Build returns the polynomial with n coefficients, each below 2^size in magnitude.
// It asks for them in rising order, each in a scope of its own.
func Build(s *nat.Scope, n, size int64, coefficient func(s *nat.Scope, i int64) nat.Signed) Int {
	s = s.Open()
	defer s.Close()
	width, inner := size+1, s.Open()
	defer inner.Close()
	w := newBitWriter(s, n, width)
	borrow := false
	for i := range n {
		// A negative slot −a is the complement of a − 1.
		c := coefficient(inner, i)
		if c.Neg != borrow && !c.Abs.IsZero() {
			c.Abs, borrow = inner.Dec(c.Abs), c.Neg
		}
		flip := uint64(0)
		if borrow {
			flip = ^flip
		}
		if word, short := c.Abs.Uint64(); short {
			w.put(word^flip, min(width, 64))
			w.repeat(flip, width-64)
		} else {
			w.copy(newBitReader(inner, c.Abs), 0, width, flip)
		}
		inner.Close()
	}
	return Int{slots(s, w.finish(), 0, n*width, false), width}.keep(s)
}

// slots returns the value of the whole slots in so many bits of x, from bit at up,
// with the borrow that they have lent. It negates that if asked.
func slots(s *nat.Scope, x nat.Nat, at, length int64, negate bool) nat.Signed {
	z := s.Bits(x, at, length).Signed()
	if z.Abs.Bit(length - 1) {
		power := s.PowerOfTwo(length)
		s.SetSigned(&z, s.Diff(z.Abs, power))
		s.Drop(power)
	}
	if x.Bit(at - 1) {
		s.SetSigned(&z, s.AddSigned(z, nat.Int64(1)))
	}
	return z.Abs.WithSign(z.Neg != negate)
}

// Slice returns the coefficients of f from lo up to hi, moved down by lo.
func Slice(s *nat.Scope, f Int, lo, hi int64) Int {
	if hi = min(hi, f.Len()); lo >= hi {
		return Int{Width: 1}
	}
	return Int{slots(s, f.Value.Abs, lo*f.Width, (hi-lo)*f.Width, f.Value.Neg), f.Width}
}

// size returns a t for which no coefficient exceeds 2^t in magnitude: the longest
// slot without its sign.
func size(s *nat.Scope, f Int) (t int64) {
	r := newBitReader(s, f.Value.Abs)
	for i := range f.Len() {
		at := i * f.Width
		flip := -r.bits(at+f.Width-1, 1)
		for next := t; next < f.Width; next += 64 {
			count := min(f.Width-next, 64)
			if word := r.bits(at+next, count) ^ flip>>(64-count); word != 0 {
				t = next + int64(bits.Len64(word))
			}
		}
	}
	return t
}

// valueAt returns f(2^width), for a width that holds the coefficients.
func valueAt(s *nat.Scope, f Int, width int64) nat.Signed {
	if width == f.Width {
		return s.Share(f.Value.Abs).WithSign(f.Value.Neg)
	}
	r, w := newBitReader(s, f.Value.Abs), newBitWriter(s, f.Len(), width)
	for i := range f.Len() {
		w.copy(r, i*f.Width, min(f.Width, width), 0)
		w.repeat(-r.bits((i+1)*f.Width-1, 1), width-f.Width)
	}
	return w.finish().WithSign(f.Value.Neg)
}

// Add returns f + g·x^shift.
func Add(s *nat.Scope, f, g Int, shift int64) Int {
	s = s.Open()
	defer s.Close()
	width := max(size(s, f), size(s, g)) + 3
	y := valueAt(s, g, width)
	s.Set(&y.Abs, s.Shl(y.Abs, shift*width))
	return Int{s.AddSigned(valueAt(s, f, width), y), width}.keep(s)
}

// Mul returns the coefficients of f·g from lo up to hi, moved down by lo.
//
// A coefficient is a sum of n products, so it is below 2^t·2^u·2^len(n) for the sizes
// t and u. One more bit holds the sign. Another keeps what lies below slot lo under a
// quarter of its unit, so that the error of a middle product cannot change the borrow.
func Mul(s *nat.Scope, f, g Int, lo, hi int64) Int {
	s = s.Open()
	defer s.Close()
	square := f.Value.Abs.Span().Same(g.Value.Abs.Span()) && f.Value.Neg == g.Value.Neg && f.Width == g.Width
	if f = Slice(s, f, 0, hi); square {
		g = f
	} else {
		g = Slice(s, g, 0, hi)
	}
	if hi = min(hi, f.Len()+g.Len()-1); lo >= hi || f.Len() == 0 || g.Len() == 0 {
		return Int{Width: 1}
	}
	width := size(s, f) + size(s, g) + int64(bits.Len64(uint64(min(f.Len(), g.Len())))) + 2
	s.Require(2 * float64(f.Len()+g.Len()) * float64(width))
	x := valueAt(s, f, width)
	y := x
	if !square {
		y = valueAt(s, g, width)
	}
	first := max(lo*width/64-1, 0)
	z := s.MulMiddle(x.Abs, y.Abs, first, nat.LimbsFor(hi*width))
	s.Drop(x.Abs, y.Abs)
	return Int{slots(s, z, lo*width-64*first, (hi-lo)*width, x.Neg != y.Neg), width}.keep(s)
}

// Inverse returns 1/f modulo x^n, for a constant term of ±1. See [Ring.Inverse].
func Inverse(s *nat.Scope, f Int, n int64) Int {
	if n == 1 {
		return Slice(s, f, 0, 1)
	}
	s = s.Open()
	defer s.Close()
	h := (n + 1) / 2
	g := Inverse(s, f, h)
	e := Mul(s, f, g, h, n)
	correction := Mul(s, g, e, 0, n-h)
	s.Drop(e.Value.Abs)
	return Add(s, g, correction.Negated(), h).keep(s)
}
