package ball

import "github.com/bigspill/bigspill/apnum/internal/nat"

// The integers near a ball. Each function decides from the bits after the point,
// and then makes one pass at most over those before it.

// Floor returns the greatest integer that is not above x, if that is certain.
func (a Arith) Floor(x Ball) (_ nat.Signed, ok bool) {
	if !x.Rad.IsZero() && a.Touches(x, 0) {
		return nat.Signed{}, false
	}
	return a.whole(x.Mid, x.Mid.Neg && a.S.TrailingZeros(x.Mid.Abs) < -x.Mid.Exp), true
}

// Nearest returns the integer nearest to x, with ties away from zero, if that is certain.
func (a Arith) Nearest(x Ball) (_ nat.Signed, ok bool) {
	if a.At(64).Sub(a.fraction(x), Of(1).Scaled(-1)).Straddles() && !x.Rad.IsZero() {
		return nat.Signed{}, false
	}
	return a.nearest(x.Mid), true
}

// Integers returns how many integers x may hold: 0, 1, or 2 for any more. If it is 1,
// it returns that integer too.
func (a Arith) Integers(x Ball) (_ nat.Signed, count int) {
	below := a.fraction(x)
	for _, distance := range []Ball{below, a.At(x.Mid.Abs.BitLen()+64).Sub(Of(1), below)} {
		if distance.Below().IsZero() {
			count++
		}
	}
	if x.Rad.Top() > 0 {
		count = 2
	}
	if count != 1 {
		return nat.Signed{}, count
	}
	return a.nearest(x.Mid), 1
}

// fraction returns |x| less the whole part of its midpoint.
func (a Arith) fraction(x Ball) Ball { return Ball{a.Tail(x.Mid, 0), x.Rad}.Abs() }

func (a Arith) nearest(x Dyadic) nat.Signed { return a.whole(x, x.Abs.Bit(-x.Exp-1)) }

// whole returns x rounded towards zero, or the next integer away from zero.
func (a Arith) whole(x Dyadic, away bool) nat.Signed {
	n := a.Fixed(x, 0).Abs
	if away {
		a.S.Set(&n, a.S.Inc(n))
	}
	return n.WithSign(x.Neg)
}
