package apnum

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// With r = √(w/z), the first step leads to (z + w)/2 and z·r, so
//
//	agm(z, w) = (z + w)/2 · agm(1, 2zr/(z + w)).
//
// The one sum that can cancel has exact operands. The last argument is in the
// right half plane, where every principal root is the right choice. A step from
// two numbers at an angle θ ≤ π/2 magnifies their relative errors by at most
// 1/cos(θ/2) and halves θ, so all steps together magnify by at most π/2. Each of
// fewer than 128 steps adds 6u, which the guard bits cover.

// AGM returns the arithmetic-geometric mean, with the root at each step that is
// nearer to the arithmetic mean. Where w/z is negative, both are as near, and the
// first is √z·√w.
func (z Complex) AGM(w Complex) Complex { return z.evaluate(w, 0, pair.agm) }

func (z pair) agm(w pair) pair {
	s := z.sheet()
	sum := z.add(w)
	switch {
	case z.isZero() || w.isZero() || sum.isZero():
		return s.integer(0).pair()
	case z.equals(w):
		return z
	case s.prec == Exact:
		nat.Check(ErrPrecision)
	}
	if cmp.Or(z.im.sign(), -z.re.sign()) > 0 { // so that, on the cut, w is half a turn ahead
		z, w = w, z
	}
	ratio := w.quo(z)
	if ratio.im.sign() == 0 && ratio.re.sign() > 0 {
		return z.times(ratio.re.apply(s.integer(1).x.AGM))
	}
	return sum.ldexp(-1).mul(z.mul(ratio.sqrt()).ldexp(1).quo(sum).meanWithOne())
}

// meanWithOne stops when a and b share half their bits, as (a + b)/2 is then
// within |a − b|²/|a| of the limit.
func (z pair) meanWithOne() pair {
	s := z.sheet()
	a, b, first := s.integer(1).pair(), z, len(s.held)
	for {
		gap, mean := a.sub(b), a.add(b).ldexp(-1)
		if gap.isZero() || gap.exponent() < a.exponent()-int64(s.prec)/2 {
			return mean
		}
		a, b = mean, a.mul(b).sqrt()
		s.keepOnly(first, a, b)
	}
}
