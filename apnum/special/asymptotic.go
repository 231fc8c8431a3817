package special

import (
	"math"
	"math/cmplx"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// The one asymptotic expansion is that of U*(a, b, z) = z^a·U(a, b, z):
//
//	U* = Σ (a)ₖ·(a−b+1)ₖ/k! · (−1/z)^k
//
// Olver bounded the error after n terms. The form here is that of Arb's manual,
// "Algorithms for hypergeometric functions", which cites DLMF §13.7. Let σ = |b − 2a|/|z|.
//
//   - If σ < 1, and Re z ≥ 0 or |Im z| ≥ |b − 2a|, put ν = 1.
//   - Otherwise, if σ ≤ 1/2, put ν = 1 + 2σ².
//
// With τ = ν·σ, α = 1/(1 − τ) and ρ = |2a² − 2ab + b|/2 + τ·(1 + τ/4)·α², the error is at most
//
//	2α·Cₙ·exp(2α·ρ·C₁/|z|)
//
// times the first term left out. There Cₙ is at most χ(n) ≤ 1 + n in the first case, and
// (χ(n) + σ·ν²·n)·νⁿ ≤ (1 + 3n)·νⁿ in the second, where χ(n) = √π·Γ(n/2 + 1)/Γ(n/2 + 1/2).

// isFar reports whether |z| is large enough for e^−|z|, which is about the least term, to be near the precision.
func (c calc) isFar(z float64) bool { return z > 0.65*float64(c.Prec) }

// An expansion is U*, ready to be summed.
type expansion struct {
	series
	plan
	isReal bool
}

// expand returns the expansion of U*(a, b, z), if that ends or reaches the precision.
func (c calc) expand(a, b, z *num) (e expansion, ok bool) {
	other := c.plus(c.sub(a, b), 1)
	if !c.isPole(a) && !c.isPole(other) && !c.isFar(z.abs()) {
		return e, false
	}
	e.series = c.ending(pFq(fixed(a, other), nil, neg(c.more(8).inv(z))))
	if ends := e.series.terms; ends > 0 && ends < c.Prec || c.exactOnly {
		return e, ends > 0
	}
	e.isReal, e.peak = allReal(a, b) && z.isPositive(), ball.Pow2(0)
	w := c.newWalk(e.series)
	if excess, bounded := c.olver(&w.upper[0], gaugeOf(parameter{v: b}), z); bounded {
		// Beyond the parameters, the ratios only grow.
		rising := int64(min(w.upper[0].distance(0)+w.upper[1].distance(0), 4*z.abs(), mostTerms))
		for ratio := 0.0; w.k < min(mostTerms, w.limit) && (ratio < 1 || w.k < rising); {
			ratio, e.peak = w.advance().Float64(), e.peak.Max(w.term)
			if w.term.Top() > -c.Prec || w.k < 2 || w.k == w.limit {
				continue
			}
			if bits := excess(float64(w.k)); float64(w.term.Top())+bits <= float64(-c.Prec) {
				e.plan.terms, e.tail = w.k, w.term.Scaled(int64(bits)+1)
				return e, true
			}
		}
	}
	return e, e.series.terms > 0
}

// olver returns at least log₂ of the error after n terms, over the first term left out.
func (c calc) olver(a *gauge, b gauge, z *num) (excess func(n float64) float64, ok bool) {
	x, y, point := complex(a.re, a.im), complex(b.re, b.im), c.rough(z)
	size, err := cmplx.Abs(x)+cmplx.Abs(y), a.err+b.err
	r, modulus := (cmplx.Abs(y-2*x)+4*err)*roundUp, min(point.Below().Float64(), 1e300)
	sigma, nu, slope := r/modulus*roundUp, 1.0, 1.0
	if isRight := point.X.IsPositive() || point.X.IsZero(); !isRight && point.Y.Below().Float64() < r {
		if nu, slope = 1+2*sigma*sigma, 3; sigma > 0.5 {
			return nil, false
		}
	}
	tau := nu * sigma
	alpha := 1 / (1 - tau)
	rho := cmplx.Abs(2*x*(x-y)+y)/2 + 8*err*(size+err+1) + tau*(1+tau/4)*alpha*alpha
	constant := math.Log2(2*alpha) + 2*alpha*rho*(1+slope)*nu/modulus*math.Log2E
	return func(n float64) float64 {
		return (constant+math.Log2(1+slope*n)+n*math.Log2(nu*roundUp))*1.001 + 1
	}, tau < 0.9999
}

// sumExpansion returns U*.
func (c calc) sumExpansion(e expansion) *num {
	if e.plan.terms == 0 {
		return c.sum(e.series).v
	}
	tail := e.tail
	e.tail = ball.Bound{}
	return c.widen(c.sumAsPlanned(e.series, e.plan).v, tail, e.isReal)
}

// uStar returns U*(a, b, z), if the expansion serves.
func (c calc) uStar(a, b, z *num) (*num, bool) {
	e, ok := c.expand(a, b, z)
	if !ok {
		return nil, false
	}
	return c.sumExpansion(e), true
}
