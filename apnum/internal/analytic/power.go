package analytic

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Quo returns z/w.
func Quo(a ball.Arith, z, w ball.Point) ball.Point {
	if w.IsZero() {
		nat.Check(nat.ErrDivisionByZero)
	}
	return a.QuoPoints(z, w)
}

// Sqrt returns the principal square root. Its larger part is √((|z| + |x|)/2), and
// the product of its parts is y/2.
func Sqrt(a ball.Arith, z ball.Point) ball.Point {
	switch {
	case z.Below().IsZero():
		return rootNearZero(z, 2)
	case z.IsReal() && z.X.Mid.Neg:
		return ball.Point{Y: a.Sqrt(z.X.Abs())}
	case z.IsReal():
		return a.Sqrt(z.X).Point()
	case z.Y.Straddles() && z.X.Mid.Neg:
		return ball.UnknownPoint()
	}
	large := a.Sqrt(a.Add(a.Modulus(z), z.X.Abs()).Scaled(-1))
	small := a.Quo(z.Y, large).Scaled(-1)
	if z.X.Mid.Neg {
		return ball.Point{X: small.Abs(), Y: large.NegatedIf(z.Y.Mid.Neg)}
	}
	return ball.Point{X: large, Y: small}
}

// rootNearZero holds all the n-th roots of a z that may be 0.
func rootNearZero(z ball.Point, n int64) ball.Point {
	if z.IsZero() {
		return z
	}
	return ball.Point{}.Widened(ball.Pow2(z.Above().Top()/n + 1))
}

// Root returns the principal n-th root, for n ≥ 1.
func Root(a ball.Arith, z ball.Point, n int64) ball.Point {
	switch {
	case n == 1:
		return z
	case n == 2:
		return Sqrt(a, z)
	case z.Below().IsZero():
		return rootNearZero(z, n)
	case z.IsReal() && !z.X.Mid.Neg:
		return root(a, z.X, n).Point()
	}
	more := a.More(logarithmBits(z))
	return expIfKnown(a, more.Over(Log(more, z), ball.Of(n)))
}

// logarithmBits bounds the bits before the point in log z.
func logarithmBits(z ball.Point) int64 { return int64(bits.Len64(uint64(max(z.Top(), -z.Top())))) + 2 }

func expIfKnown(a ball.Arith, z ball.Point) ball.Point {
	if z.IsUnknown() {
		return ball.UnknownPoint()
	}
	return Exp(a, z)
}

// PowInt returns z^n, where 0^0 is 1.
func PowInt(a ball.Arith, z ball.Point, n int64) ball.Point {
	count := nat.Int64(n).Abs.Limb(0)
	if n < 0 {
		if z = Quo(a.More(2*int64(bits.Len64(count))), one().Point(), z); z.IsUnknown() {
			return z
		}
	}
	return a.PowPoint(z, count)
}

// Pow returns exp(w·log z). It goes by PowInt where w is whole or half, as a part of
// the result may then be tiny or zero.
func Pow(a ball.Arith, z, w ball.Point) ball.Point {
	if w.IsReal() && w.X.Rad.IsZero() && w.Top() < 62 {
		if y := a.Reduce(w.X.Mid); y.Exp >= -1 {
			if y.Exp < 0 {
				z, y = Sqrt(a.More(max(y.Top(), 0)), z), y.Scaled(1)
			}
			if z.IsUnknown() {
				return z
			}
			return PowInt(a, z, int64(y.Sign())*int64(y.Abs.Limb(0))<<y.Exp)
		}
	}
	if z.IsZero() {
		return powerOfZero(w)
	}
	// An absolute error in the exponent is a relative one in the result. A power
	// that needs more than twice the precision is left to the caller to try again.
	more := a.More(min(max(w.Top(), 0), a.Prec) + logarithmBits(z))
	logarithm := Log(more, z)
	if logarithm.IsUnknown() {
		return logarithm
	}
	return expIfKnown(a, more.MulPoints(w, logarithm))
}

func powerOfZero(w ball.Point) ball.Point {
	switch {
	case w.X.Straddles():
		return ball.UnknownPoint()
	case w.X.Mid.Neg:
		nat.Check(nat.ErrDivisionByZero)
	}
	require(!w.X.IsZero(), "0 to an imaginary power")
	return ball.Point{}
}
