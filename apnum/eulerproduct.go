package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
)

// An EulerProduct is Π q^S/(q^S − χ(q)) over the primes q, for S ≥ 2. With χ = 1 that
// is ζ(S). If Beta is set it is Dirichlet's β(S), whose χ(q) is 0 for q = 2, and
// otherwise ±1 ≡ q (mod 4).
//
// Its methods give the parts of the product for ranges of primes, so that a long one
// can be spread over machines. [Engine.Zeta] puts the same parts together.
type EulerProduct struct {
	S    int64
	Beta bool
}

func (l EulerProduct) part(e *Engine, p Precision, hi uint64, compute func(elementary.EulerProduct, ball.Arith) ball.Ball) Ball {
	return e.realBall(p, func(_ call, a ball.Arith) ball.Ball {
		require(l.S >= 2, "an Euler product needs S ≥ 2")
		require(hi < 1<<62, "the primes of an Euler product must be below 2^62")
		a.S.Require(float64(a.Prec))
		return compute(elementary.EulerProduct(l), a)
	})
}

// Denominators returns Π (q^S − χ(q)) over the primes from lo up to hi, to precision p.
func (l EulerProduct) Denominators(e *Engine, lo, hi uint64, p Precision) Ball {
	return l.part(e, p, hi, func(l elementary.EulerProduct, a ball.Arith) ball.Ball { return l.Denominators(a, lo, hi) })
}

// Terms returns Σ χ(q)·q^−S over the primes from lo up to hi, to p bits after the point.
func (l EulerProduct) Terms(e *Engine, lo, hi uint64, p Precision) Ball {
	return l.part(e, p, hi, func(l elementary.EulerProduct, a ball.Arith) ball.Ball { return l.Terms(a, lo, hi) })
}

// Neglected returns a ball around 0 that bounds how far the factors of all the primes
// from split on are from 1 plus the Terms from split up to cutoff.
func (l EulerProduct) Neglected(e *Engine, split, cutoff uint64) Ball {
	return l.part(e, 1, max(split, cutoff), func(l elementary.EulerProduct, _ ball.Arith) ball.Ball {
		return l.LargeFactors(ball.Ball{}, split, cutoff)
	})
}
