package rounding

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
)

// A drawer draws arguments for a result of some precision. A pair may have one
// longer number, which is given to bigspill as exact.
type drawer struct {
	*rand.Rand
	precision int64
}

// spread returns an integer from lo to hi whose logarithm is even.
func (d drawer) spread(lo, hi int64) int64 {
	n := float64(lo) * math.Pow((float64(hi)+1)/float64(lo), d.Float64())
	return max(min(int64(n), hi), lo)
}

func (d drawer) sign() int64 { return 2*d.Int64N(2) - 1 }

func (d drawer) longer() drawer { return drawer{d.Rand, d.precision + d.spread(1, 2*d.precision)} }

// apply returns a function's value at the drawer's precision, or 0.
func (d drawer) apply(name string, x, y mpfr.Number) mpfr.Number {
	z, _ := mpfr.Apply(name, d.precision, x, y)
	return z
}

// sized returns a number of either sign with the given exponent. Its bits are
// random, or few, or in long runs.
func (d drawer) sized(exponent int64) mpfr.Number {
	length, flip := d.precision, 0.5
	switch d.IntN(6) {
	case 0:
		length = d.spread(1, d.precision)
	case 1:
		flip = 3 / float64(length+3)
	}
	mantissa, bit := new(big.Int), uint(1)
	for i := length - 1; i >= 0; i-- {
		mantissa.SetBit(mantissa, int(i), bit)
		if d.Float64() < flip {
			bit ^= 1
		}
	}
	return mpfr.New(mantissa.Mul(mantissa, big.NewInt(d.sign())), exponent-length)
}

// near returns a number that shares some or all of its leading bits with x.
func (d drawer) near(x mpfr.Number) mpfr.Number {
	shared := []int64{d.spread(1, d.precision), d.precision - 1, d.precision, 4 * d.precision}[d.IntN(4)]
	return d.apply("Add", x, d.sized(max(x.Exponent+int64(x.Mantissa.BitLen())-shared, -apnum.MaxExponent)))
}

// within returns a number with an exponent of at most the given size.
func (d drawer) within(exponent int64) mpfr.Number {
	switch d.IntN(10) {
	case 0, 1:
		return d.near(mpfr.Int(d.sign()))
	case 2:
		return d.apply("Add", mpfr.Int(d.Int64N(9)-4), mpfr.Int(0))
	case 3:
		return d.sized(d.sign() * d.spread(1, exponent))
	case 4:
		return d.sized(d.sign() * d.spread(1, 3*d.precision+64))
	case 5:
		return d.sized(d.sign() * (exponent - d.Int64N(3)))
	}
	return d.sized(d.Int64N(12) - 5)
}

func (d drawer) any() mpfr.Number { return d.within(apnum.MaxExponent) }

// squarable is for the asinh of MPFR 4.2.0, which is short by log 2 if x² overflows.
func (d drawer) squarable() mpfr.Number { return d.within(apnum.MaxExponent / 2) }

func abs(x mpfr.Number) mpfr.Number { return mpfr.New(new(big.Int).Abs(x.Mantissa), x.Exponent) }

// mostly returns x, changed nearly always to lie in a domain.
func (d drawer) mostly(x mpfr.Number, change func(mpfr.Number) mpfr.Number) mpfr.Number {
	if d.IntN(50) == 0 {
		return x
	}
	return change(x)
}

func (d drawer) positive() mpfr.Number { return d.mostly(d.any(), abs) }

// invertIf returns 1/x if it is on the given side of 1 in size, and otherwise x.
func (d drawer) invertIf(above bool) func(mpfr.Number) mpfr.Number {
	return func(x mpfr.Number) mpfr.Number {
		if x.Exponent+int64(x.Mantissa.BitLen()) > 0 == above {
			return d.apply("Inv", x, x)
		}
		return x
	}
}

func (d drawer) fraction() mpfr.Number { return d.mostly(d.any(), d.invertIf(true)) }

func (d drawer) aboveOne() mpfr.Number { return d.mostly(d.positive(), d.invertIf(false)) }

// angle is often near a zero or a pole.
func (d drawer) angle() mpfr.Number {
	switch d.IntN(8) {
	case 0, 1:
		pi := drawer{d.Rand, d.precision + 70}.apply("Pi", mpfr.Int(0), mpfr.Int(0))
		return d.near(d.apply("Mul", pi, mpfr.New(big.NewInt(d.sign()*d.spread(1, []int64{4, 1e18}[d.IntN(2)])), -1)))
	case 2:
		return d.sized(-d.spread(1, apnum.MaxExponent))
	}
	return d.within(20000)
}

// nearPower draws numbers whose n-th root is often exact, or nearly.
func nearPower(n int64) func(drawer) mpfr.Number {
	return func(d drawer) mpfr.Number {
		if d.IntN(3) > 0 {
			return d.positive()
		}
		root := drawer{d.Rand, max(d.precision/max(n, -n), 1)}.sized(d.Int64N(9) - 4)
		return d.near(d.apply("PowInt", root, mpfr.Int(n)))
	}
}

func (d drawer) order() int64 { return d.sign() * d.spread(1, []int64{9, 9, 200, 1 << 62}[d.IntN(4)]) }

func (d drawer) root() (x, n mpfr.Number) {
	order := d.order()
	return nearPower(order)(d), mpfr.Int(order)
}

func (d drawer) integerPower() (x, n mpfr.Number) {
	order := d.order()
	if d.IntN(3) == 0 { // for exact results and ties
		return drawer{d.Rand, min(d.precision/max(order, -order)+1, d.precision)}.sized(2), mpfr.Int(order)
	}
	return d.any(), mpfr.Int(order)
}

func (d drawer) power() (x, y mpfr.Number) {
	switch d.IntN(5) {
	case 0:
		k := d.Int64N(4)
		return nearPower(1 << k)(d), mpfr.New(big.NewInt(d.Int64N(19)-9), -k)
	case 1: // near a tie
		x = d.positive()
		long, none := drawer{d.Rand, 3*d.precision + 64}, mpfr.Int(0)
		return x, d.longer().apply("Quo", long.apply("Log", abs(d.tie()), none), long.apply("Log", x, none))
	}
	return d.positive(), d.any()
}

// tie returns a number that is halfway between two of the precision.
func (d drawer) tie() mpfr.Number {
	x := d.sized(d.precision)
	mantissa := new(big.Int).Lsh(x.Mantissa, uint(x.Exponent)+1)
	return mpfr.New(mantissa.Add(mantissa, big.NewInt(1)), -d.precision)
}

func (d drawer) pairWithin(exponent int64) (x, y mpfr.Number) {
	x = d.within(exponent)
	switch d.IntN(6) {
	case 0:
		return x, d.longer().near(x)
	case 1:
		return d.tie(), x
	case 2:
		return drawer{d.Rand, 3 * d.precision}.near(drawer{d.Rand, 3 * d.precision}.apply("Mul", x, d.tie())), x
	}
	return x, d.within(exponent)
}

func (d drawer) pair() (x, y mpfr.Number) { return d.pairWithin(apnum.MaxExponent) }

// modestPair keeps to the exponents at which MPFR is quick.
func (d drawer) modestPair() (x, y mpfr.Number) { return d.pairWithin(30000) }

// point is never the origin, which has an angle only in MPFR.
func (d drawer) point() (y, x mpfr.Number) {
	for {
		if y, x = d.modestPair(); x.Mantissa.Sign() != 0 || y.Mantissa.Sign() != 0 {
			return y, x
		}
	}
}

func (d drawer) means() (x, y mpfr.Number) {
	x, y = d.pairWithin(1 << 60)
	return abs(x), abs(y)
}

func (d drawer) zetaOrder() (_, n mpfr.Number) {
	return mpfr.Int(0), mpfr.Int(d.spread(2, []int64{9, 3 * d.precision, 1 << 62}[d.IntN(5)/2]))
}
