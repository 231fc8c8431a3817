package apnum

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
)

// A PiAlgorithm is a way to compute π. The empty one means [Chudnovsky].
type PiAlgorithm string

// The algorithms, fastest first. They share no formula, so one can check another.
const (
	Chudnovsky    PiAlgorithm = "chudnovsky"     // a series, by binary splitting
	GaussLegendre PiAlgorithm = "gauss-legendre" // an iteration that doubles the digits
	Borwein       PiAlgorithm = "borwein"        // an iteration that quadruples them
)

func (p PiAlgorithm) constant() elementary.Constant {
	switch p {
	case GaussLegendre:
		return elementary.PiByGaussLegendre()
	case Borwein:
		return elementary.PiByBorwein()
	}
	require(p == Chudnovsky || p == "", fmt.Sprintf("%q is not chudnovsky, gauss-legendre or borwein", p))
	return elementary.Pi()
}

// WithCheck returns a view of e, as [Engine.WithContext] does, that computes π, e,
// the other constants, ζ(n) and the logarithms of integers up to 2^60 by two formulas
// each. If they disagree, the result is [ErrWrongResult].
func (e *Engine) WithCheck() *Engine {
	return e.WithContext(elementary.WithCheck(context.Background()))
}

// irrational returns a constant, rounded.
func (e *Engine) irrational(p Precision, approx func(ball.Arith) ball.Ball) Float {
	return e.computeFloat(p, func(_ call, a ball.Arith) ball.Result { return a.Settle(ball.Formula{Approx: approx}) })
}

// Pi returns π. The engine remembers up to 2^21 bits of it.
func (e *Engine) Pi(p Precision) Float { return e.irrational(p, e.pi.approx) }

// A piCache holds the best π so far that is short enough for the Go heap.
type piCache struct{ best atomic.Pointer[knownPi] }

type knownPi struct {
	ball.Ball
	prec int64
}

func (c *piCache) approx(a ball.Arith) ball.Ball {
	const longest = 1<<21 + ball.GuardBits
	known := c.best.Load()
	if known != nil && known.prec >= a.Prec && !elementary.Checks(a) {
		return a.Trim(known.Ball)
	}
	if known != nil { // so that slowly rising precisions do not each start afresh
		a = a.At(max(a.Prec, min(known.prec*5/4, longest)))
	}
	pi := elementary.Pi().Approx(a)
	if a.Prec <= longest {
		kept := pi
		kept.Mid.Signed = detach(pi.Mid.Signed).v.signed()
		c.best.CompareAndSwap(known, &knownPi{kept, a.Prec})
	}
	return pi
}

// PiBy computes π afresh by the given algorithm. All give the same result.
func (e *Engine) PiBy(algorithm PiAlgorithm, p Precision) Float {
	return e.irrational(p, func(a ball.Arith) ball.Ball { return algorithm.constant().Approx(a) })
}

// E returns e, the base of natural logarithms.
func (e *Engine) E(p Precision) Float { return e.irrational(p, elementary.E().Approx) }

// Ln2 returns the natural logarithm of 2.
func (e *Engine) Ln2(p Precision) Float { return e.irrational(p, elementary.LogOf(2).Approx) }

// EulerGamma returns Euler's constant γ = 0.57721….
func (e *Engine) EulerGamma(p Precision) Float {
	return e.irrational(p, elementary.EulerGamma().Approx)
}

// Catalan returns Catalan's constant, 0.91596….
func (e *Engine) Catalan(p Precision) Float { return e.irrational(p, elementary.Catalan().Approx) }

// Phi returns the golden ratio, 1.61803….
func (e *Engine) Phi(p Precision) Float { return e.irrational(p, elementary.Phi().Approx) }

// Lemniscate returns the lemniscate constant ϖ = 2.62205…, which is half the length
// of Bernoulli's lemniscate.
func (e *Engine) Lemniscate(p Precision) Float {
	return e.irrational(p, elementary.Lemniscate().Approx)
}

// Zeta returns Riemann's ζ(n), for n ≥ 2.
func (e *Engine) Zeta(n int64, p Precision) Float {
	return e.irrational(p, func(a ball.Arith) ball.Ball {
		require(n >= 2, "zeta of an integer below 2")
		return elementary.Zeta(n).Approx(a)
	})
}
