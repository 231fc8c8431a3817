package special

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// A walk bounds the terms of a series from above, in far fewer steps than there are terms.
//
// The size of v + d·ε is taken to be |v| + |d|. Then the size of a product is at most
// the product of the sizes, and that of 1/(b + s·ε) is (1 + |s|/|b|)/|b|. So a bound on
// the ratios t(k+1)/t(k) over a stretch of n terms, to the power n, bounds their product.
//
// Over a stretch, |a + k| is convex in k, and so largest at one end. And |b + k| grows
// if the real part is positive, and otherwise falls by at most 1 a term.
type walk struct {
	c            calc
	upper, lower []gauge
	z            ball.Bound
	limit        int64
	k            int64
	term         ball.Bound // on t(k)
}

// A gauge is a parameter in floating point.
type gauge struct {
	re, im float64
	err    float64 // bounds the distance to the true value
	slope  float64 // in size
	exact  *num
}

// These factors outweigh the rounding of some dozens of operations on float64s.
const (
	roundUp   = 1 + 0x1p-40
	roundDown = 1 - 0x1p-40
)

// largestParameter keeps a product of two within the range of a float64.
const largestParameter = 0x1p200

func gaugeOf(p parameter) gauge {
	x := p.v.estimate()
	size := math.Abs(real(x)) + math.Abs(imag(x))
	if size > largestParameter {
		refuse("a parameter is above 2^200")
	}
	g := gauge{real(x), imag(x), size*0x1p-49 + 0x1p-900, math.Abs(float64(p.slope)), p.v}
	if !p.v.isExact() {
		g.err += p.v.top.Radius().Float64()
		requireCertain(g.err < largestParameter)
	}
	return g
}

// distance returns about |x + k|.
func (g *gauge) distance(k int64) float64 {
	re := g.re + float64(k)
	if g.im == 0 {
		return math.Abs(re)
	}
	return math.Sqrt(re*re + g.im*g.im)
}

// above returns at least the size of x + k.
func (g *gauge) above(k int64) float64 {
	return (g.distance(k) + g.err + g.slope + float64(k)*0x1p-52) * roundUp
}

// isNearZero reports whether floating point cannot tell the size of x + k.
func (g *gauge) isNearZero(k int64) bool { return g.distance(k) < 0x1p-20+16*g.err }

func (c calc) newWalk(s series) walk {
	all := make([]gauge, 0, len(s.upper)+len(s.lower))
	for _, a := range s.upper {
		all = append(all, gaugeOf(a))
	}
	for _, b := range s.lower {
		all = append(all, gaugeOf(b))
	}
	w := walk{c: c, upper: all[:len(s.upper)], lower: all[len(s.upper):], z: s.z.above(), limit: s.terms, term: ball.Pow2(0)}
	if w.limit == 0 {
		w.limit = math.MaxInt64
	}
	return w
}

// stride returns the length of a stretch over which no factor changes by much.
func (w *walk) stride() int64 {
	const fineness = 256
	if w.k < 2*fineness {
		return 1
	}
	nearest := float64(w.k)
	for _, side := range [][]gauge{w.upper, w.lower} {
		for i := range side {
			nearest = min(nearest, side[i].distance(w.k)-16*side[i].err)
		}
	}
	return max(min(int64(nearest/fineness), w.limit-w.k), 1)
}

// advance moves on by a stretch, and returns the bound on its ratios.
func (w *walk) advance() ball.Bound {
	n, ratio := w.stride(), w.z
	if w.k+n >= w.limit { // there is no such term
		w.k = w.limit
		if n == 1 {
			return ratio
		}
		w.k, n = w.limit-n, n-1
	}
	factor := 1.0 // which cannot leave the range, as no series has more than three large parameters on a side
	for i := range w.upper {
		if a := &w.upper[i]; a.isNearZero(w.k) {
			ratio = ratio.Mul(w.c.plus(a.exact, w.k).above().Add(ball.BoundOf(a.slope)))
		} else if n == 1 {
			factor *= a.above(w.k)
		} else {
			factor *= max(a.above(w.k), a.above(w.k+n-1))
		}
	}
	for i := range w.lower {
		b := &w.lower[i]
		if b.isNearZero(w.k) {
			ratio = ratio.Mul(w.inverseNearZero(b))
			continue
		}
		least := b.distance(w.k)*roundDown - b.err
		if b.re+float64(w.k) < 2*b.err {
			least -= float64(n - 1)
		}
		factor *= (least + b.slope) / (least * least)
	}
	ratio = ratio.Mul(ball.BoundOf(factor * roundUp))
	if w.k += n; n == 1 {
		w.term = w.term.Mul(ratio)
	} else {
		w.term = w.term.Mul(ratio.Pow(n))
	}
	return ratio
}

// inverseNearZero bounds the size of 1/(b + k).
func (w *walk) inverseNearZero(b *gauge) ball.Bound {
	if w.k > 1<<40 {
		refuse("a lower parameter is below -2^40")
	}
	least := w.c.rough(w.c.plus(b.exact, w.k)).Below()
	requireCertain(!least.IsZero())
	return ball.Pow2(0).Add(ball.BoundOf(b.slope).Quo(least)).Quo(least)
}

// laterRatios bounds every ratio from k on, for a series with no more upper parameters
// than lower ones. Let β = Re b + k be positive. For m ≥ 0, |b + k + m| ≥ β + m and
// |a + k + m| ≤ |a + k| + m. The quotient of those moves from |a + k|/β towards 1.
func (w *walk) laterRatios() float64 {
	if len(w.upper) > len(w.lower) {
		return math.Inf(1)
	}
	ratio := w.z
	for i := range w.lower {
		b := &w.lower[i]
		least := (b.re+float64(w.k)*roundDown)*roundDown - b.err
		if least < 0.5 {
			return math.Inf(1)
		}
		factor := 1 / least
		if i < len(w.upper) {
			factor = max(w.upper[i].above(w.k)/least, 1)
		}
		ratio = ratio.Mul(ball.BoundOf(factor * (1 + b.slope/least) * roundUp))
	}
	return ratio.Float64()
}
