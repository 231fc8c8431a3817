package specials

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"

	"github.com/bigspill/bigspill/cmd/versus/internal/acb"
)

// A drawer draws the arguments of one case.
type drawer struct {
	*rand.Rand
	precision int64
	isReal    bool // whether all are to be real
}

// A kind is a way to draw an argument.
type kind func(d drawer) acb.Fraction

// spread returns a number from lo to hi whose logarithm is even.
func (d drawer) spread(lo, hi float64) float64 { return lo * math.Pow(hi/lo, d.Float64()) }

func (d drawer) sign() float64 { return float64(2*d.IntN(2) - 1) }

func pick[T any](d drawer, choices ...T) T { return choices[d.IntN(len(choices))] }

func exactly(z complex128) acb.Fraction {
	return acb.Fraction{new(big.Rat).SetFloat64(real(z)), new(big.Rat).SetFloat64(imag(z))}
}

func power(n int64) *big.Rat {
	p := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(n, -n))))
	if n < 0 {
		p.Inv(p)
	}
	return p
}

// about returns a number near z: a short fraction, a float64, or one with as many bits as the result.
func (d drawer) about(z complex128) acb.Fraction {
	x, form := exactly(z), d.IntN(4)
	for i, part := range []float64{real(z), imag(z)} {
		switch den := pick[float64](d, 1, 2, 3, 4, 7, 8, 10, 1000); {
		case part == 0:
		case form <= 1 && math.Abs(part) < 1e9 && math.Abs(part*den) > 1:
			x[i].SetFrac64(int64(math.Round(part*den)), int64(den))
		case form == 2:
			for place := int64(0); place < d.precision; place += 63 {
				more := new(big.Rat).Mul(big.NewRat(d.Int64(), 1), power(int64(math.Ilogb(part))-100-place))
				x[i].Add(x[i], more)
			}
		}
	}
	return x
}

// ofSize returns a number of about that modulus: on an axis, just off one, on a diagonal, or anywhere.
func (d drawer) ofSize(r float64) acb.Fraction {
	direction := complex(d.sign(), 0)
	if !d.isReal {
		tilt := d.sign() * d.spread(1e-40, 0.1)
		direction *= pick(d, 1, 1i, complex(1, tilt), complex(tilt, 1), complex(0.7, 0.7*d.sign()),
			cmplx.Rect(1, math.Pi*d.Float64()), cmplx.Rect(1, math.Pi*d.Float64()), cmplx.Rect(1, math.Pi*d.Float64()))
	}
	return d.about(complex(r, 0) * direction)
}

// near returns z, moved by anything from a tenth to less than a unit in the last place.
func (d drawer) near(z complex128) acb.Fraction {
	x, offset := exactly(z), d.ofSize(1)
	scale := power(-int64(d.spread(3, float64(d.precision)+40)))
	for i := range x {
		x[i].Add(x[i], offset[i].Mul(offset[i], scale))
	}
	return x
}

func (d drawer) integer(most float64) complex128 {
	return complex(d.sign()*math.Floor(d.spread(1, most+1)-1), 0)
}

func natural(d drawer) acb.Fraction { return exactly(complex(math.Abs(real(d.integer(60))), 0)) }

func branch(d drawer) acb.Fraction {
	return exactly(pick(d, 0, 0, 0, -1, -1, 1, d.integer(5), d.integer(1e12)))
}

// order is a parameter. Integers and halves, and their neighbours, are where formulas degenerate.
func order(d drawer) acb.Fraction {
	switch d.IntN(8) {
	case 0, 1:
		return exactly(d.integer(12))
	case 2:
		return exactly(d.integer(12) + 0.5)
	case 3:
		return d.near(d.integer(6))
	case 4:
		return d.ofSize(d.spread(5, 150))
	}
	return d.ofSize(d.spread(0.05, 8))
}

func degree(d drawer) acb.Fraction { return pick(d, natural, order)(d) }

func shift(d drawer) acb.Fraction {
	if d.IntN(8) == 0 {
		return d.about(complex(pick(d, d.spread(10, 1e20), -d.spread(10, 3000)), 0))
	}
	return order(d)
}

func nearGammaPoints(d drawer) acb.Fraction {
	switch d.IntN(8) {
	case 0:
		return d.near(pick[complex128](d, 1, 2, 1.4616321449683623, -0.5040830082644554, -0.5))
	case 1:
		return d.ofSize(d.spread(1, 1e15))
	case 2:
		return d.ofSize(d.spread(0.1, 1) * float64(d.precision))
	}
	return order(d)
}

func nearZetaPoints(d drawer) acb.Fraction {
	switch d.IntN(8) {
	case 0:
		return d.near(pick(d, 1, 0, -0.5, 0.5+14.134725141734694i, 0.5-21.022039638771556i))
	case 1:
		return d.about(complex(0.5, d.sign()*d.spread(1, 3000)))
	case 2:
		return d.ofSize(d.spread(10, 2000))
	}
	return order(d)
}

// confluent is for a function whose asymptotic series is in scale·z^exponent, and takes over where
// that is about 0.7 times the precision. It also draws near the given zeros.
func confluent(scale, exponent float64, zeros ...complex128) kind {
	return func(d drawer) acb.Fraction {
		size := func(x float64) float64 { return min(math.Pow(x/scale, 1/exponent), 1e250) }
		switch n := d.IntN(10); {
		case n == 0:
			return d.ofSize(d.spread(1e-60, 0.1))
		case n == 1:
			return d.ofSize(size(d.spread(1e3, 1e15)))
		case n <= 4:
			return d.ofSize(size(d.spread(0.4, 1.5) * float64(d.precision+64)))
		case n == 5 && len(zeros) > 0:
			return d.near(pick(d, zeros...))
		}
		return d.ofSize(d.spread(0.05, 30))
	}
}

// gauss draws around the singular points of ₂F₁, and the circles where its methods change.
func gauss(d drawer) acb.Fraction {
	switch d.IntN(10) {
	case 0:
		return d.near(pick[complex128](d, 1, 1, -1, 2, 0.5))
	case 1:
		return d.ofSize(d.spread(1e-30, 1e30))
	case 2:
		return d.about(cmplx.Rect(1, d.sign()*math.Pi/3) + cmplx.Rect(d.spread(0.001, 0.4), 7*d.Float64()))
	case 3, 4:
		return d.ofSize(d.spread(0.7, 1.4))
	}
	return d.ofSize(d.spread(0.1, 10))
}

func cosine(d drawer) acb.Fraction {
	if d.IntN(6) == 0 {
		return d.near(pick[complex128](d, 1, -1, 0))
	}
	return d.ofSize(pick(d, d.Float64(), d.Float64(), d.spread(1, 1e4)))
}

func lambert(d drawer) acb.Fraction {
	switch d.IntN(5) {
	case 0:
		return d.near(-1 / math.E)
	case 1:
		return d.ofSize(d.spread(1e-150, 1e150))
	}
	return d.ofSize(d.spread(0.03, 10))
}

func probability(d drawer) acb.Fraction {
	d.isReal = true
	return pick(d, d.near(1), d.near(-1), d.near(0), d.ofSize(d.Float64()), d.ofSize(d.Float64()))
}
