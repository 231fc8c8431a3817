package ball

import "github.com/bigspill/bigspill/apnum/internal/nat"

// A Result is a reduced number, and whether it differs from the true value.
type Result struct {
	Dyadic
	Rounded bool
}

// Round returns x rounded to Prec bits: to nearest, with ties to even.
func (a Arith) Round(x Dyadic) Result { return a.RoundAt(x, a.unitOf(x)) }

// unitOf returns the place of the last bit that rounding keeps.
func (a Arith) unitOf(x Dyadic) int64 { return addExponents(x.Top(), -a.Prec) }

// RoundAt returns the multiple of 2^unit that is nearest to x, with ties to even.
func (a Arith) RoundAt(x Dyadic, unit int64) Result {
	drop, twos := addExponents(unit, -x.Exp), a.S.TrailingZeros(x.Abs)
	if drop <= twos || x.IsZero() {
		return Result{a.Reduce(x), false}
	}
	kept := a.S.Shr(x.Abs, drop)
	if x.Abs.Bit(drop-1) && (twos < drop-1 || x.Abs.Bit(drop)) {
		a.S.Set(&kept, a.S.Inc(kept))
	}
	defer a.S.Drop(kept)
	return Result{a.Reduce(Dyadic{kept.WithSign(x.Neg), unit}), true}
}

// RoundSum returns x + y rounded to Prec bits, in time that does not depend on
// how far apart they are.
func (a Arith) RoundSum(x, y Dyadic) Result {
	if x.Top() < y.Top() {
		x, y = y, x
	}
	// Below all bits of x and all that rounding looks at, only the sign of y counts.
	if floor := min(x.Exp, addExponents(a.unitOf(x), -2)); !y.IsZero() && y.Top() < floor {
		y = Dyadic{nat.Word(1).WithSign(y.Neg), floor - 1}
	}
	sum := a.Sum(x, y)
	defer a.S.Drop(sum.Abs)
	return a.Round(sum)
}

// Touches reports whether x may be a multiple of 2^unit. It reads only the bits below.
func (a Arith) Touches(x Ball, unit int64) bool {
	a = a.Open()
	defer a.Close()
	distance := a.Tail(x.Mid, unit).WithSign(false)
	if distance.Top() == unit {
		distance = a.Sum(Int(1).Scaled(unit), distance.Negated())
	}
	return !x.Rad.Less(distance.below())
}
