package apnum

import (
	"fmt"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// A Polynomial has integer coefficients, and describes the terms of a [Series]. It
// is kept as the product that it was made as. The zero Polynomial is 1.
type Polynomial struct{ factors []polynomialFactor }

type polynomialFactor struct {
	coefficients []Int
	power        float64 // which cannot overflow
}

// Poly returns the polynomial with the given coefficients, from the constant up.
// So Poly(1, 2) is 2k + 1.
func Poly(coefficients ...int64) Polynomial {
	long := make([]Int, len(coefficients))
	for i, c := range coefficients {
		long[i] = detach(nat.Int64(c))
	}
	return PolyInts(long...)
}

// PolyInts is [Poly] for longer coefficients. They must stay unreleased while it is in use.
func PolyInts(coefficients ...Int) Polynomial {
	return Polynomial{[]polynomialFactor{{slices.Clone(coefficients), 1}}}
}

// Mul returns the product of p and the others.
func (p Polynomial) Mul(others ...Polynomial) Polynomial {
	for _, q := range others {
		p.factors = slices.Concat(p.factors, q.factors)
	}
	return p
}

// Pow returns pⁿ.
func (p Polynomial) Pow(n uint) (z Polynomial) {
	for _, f := range p.factors {
		if f.power *= float64(n); n > 0 {
			z.factors = append(z.factors, f)
		}
	}
	return z
}

// inPolynomial returns p(k + shift). The limits keep its values short enough for the Go heap.
func (c call) inPolynomial(p Polynomial, shift int64) (z series.Polynomial) {
	const mostDegree, mostBits = 256, 1 << 16
	var degree, bits float64
	for _, f := range p.factors {
		coefficients, longest := make([]nat.Signed, len(f.coefficients)), int64(1)
		for i, x := range f.coefficients {
			coefficients[i] = c.in(x)
			longest = max(longest, coefficients[i].Abs.BitLen())
		}
		degree += f.power * float64(max(len(coefficients)-1, 0))
		if bits += f.power * float64(longest); degree > mostDegree || bits > mostBits {
			nat.Check(fmt.Errorf("%w: a polynomial of a series has a degree above %d, or coefficients of over %d bits", ErrTooLarge, mostDegree, mostBits))
		}
		z = z.Mul(series.PolyOf(coefficients...).Shifted(shift).Pow(int(f.power)))
	}
	return z
}
