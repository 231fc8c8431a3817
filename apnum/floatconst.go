package apnum

import (
	"cmp"
	"fmt"
	"io"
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

func (p PiAlgorithm) function() func(ball.Arith, elementary.Progress) ball.Ball {
	switch p {
	case GaussLegendre:
		return elementary.GaussLegendre
	case Borwein:
		return elementary.Borwein
	}
	require(p == Chudnovsky || p == "", fmt.Sprintf("%q is not chudnovsky, gauss-legendre or borwein", p))
	return elementary.Chudnovsky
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
	if known != nil && known.prec >= a.Prec {
		return a.Trim(known.Ball)
	}
	if known != nil { // so that slowly rising precisions do not each start afresh
		a = a.At(max(a.Prec, min(known.prec*5/4, longest)))
	}
	pi := elementary.Chudnovsky(a, nil)
	if a.Prec <= longest {
		kept := pi
		kept.Mid.Signed = detach(pi.Mid.Signed).v.signed()
		c.best.CompareAndSwap(known, &knownPi{kept, a.Prec})
	}
	return pi
}

// PiBy computes π afresh by the given algorithm. All give the same result.
func (e *Engine) PiBy(algorithm PiAlgorithm, p Precision) Float {
	return e.irrational(p, func(a ball.Arith) ball.Ball { return algorithm.function()(a, nil) })
}

// E returns e, the base of natural logarithms.
func (e *Engine) E(p Precision) Float { return e.irrational(p, elementary.E) }

// Ln2 returns the natural logarithm of 2.
func (e *Engine) Ln2(p Precision) Float { return e.irrational(p, elementary.Ln2) }

// Zeta returns Riemann's ζ(n), for n ≥ 2.
func (e *Engine) Zeta(n int64, p Precision) Float {
	return e.irrational(p, func(a ball.Arith) ball.Ball {
		require(n >= 2, "zeta of an integer below 2")
		return elementary.Zeta(a, n)
	})
}

// PiDigits says what [Engine.WritePi] writes.
type PiDigits struct {
	Count     int64 // of digits after the point
	Base      int   // from 2 to 36; 0 means 10
	Algorithm PiAlgorithm
	// Progress, if set, is told the stage ("pi" or "digits") and about what share
	// of the whole is done. Calls never overlap, but come from any goroutine.
	Progress func(stage string, done float64)
}

// teller returns a Progress that is not nil, and that a second attempt cannot turn back.
func (d PiDigits) teller() func(stage string, done float64) {
	var most float64
	return func(stage string, done float64) {
		if most = max(most, done); d.Progress != nil {
			d.Progress(stage, most)
		}
	}
}

// WritePi writes π up to a number of digits after the point, with no newline.
// They are π's own digits: the last is not rounded. The text is never held in memory.
func (e *Engine) WritePi(w io.Writer, d PiDigits) error {
	return e.run(func(c call) {
		base := cmp.Or(d.Base, 10)
		requireBase(base)
		require(d.Count >= 0, "a negative number of digits")
		const piShare = 0.8
		pi, tell := d.Algorithm.function(), d.teller()
		tell("pi", 0)
		a := c.arith(DigitsIn(min(d.Count, int64(maxPrecision))+1, base))
		a.Retry(func(a ball.Arith) bool {
			x := pi(a, func(share float64) { tell("pi", piShare*share) })
			tell("digits", piShare)
			digits, units, certain := a.Expand(x, d.Count, base)
			if certain {
				numeral{digits: digits, first: digits.Len(), point: units, last: units - d.Count}.write(c.writer(w))
			}
			return certain
		})
		tell("digits", 1)
	})
}
