package special

import (
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// A series is the sum over k ≥ 0 of the terms
//
//	t(k) = z^k · Π (a)ₖ / Π (b)ₖ
//
// where a runs through the upper parameters and b through the lower, and (a)ₖ is
// a(a+1)⋯(a+k−1). The usual k! is a lower parameter 1.
type series struct {
	upper, lower []parameter
	z            *num
	terms        int64 // if positive, the sum stops after so many
}

// pFq returns the hypergeometric series with the usual k!.
func pFq(upper, lower []parameter, z *num) series {
	return series{upper: upper, lower: append(slices.Clip(lower), parameter{v: whole(1)}), z: z}
}

// all reports whether every parameter passes a test.
func (s series) all(test func(parameter) bool) bool {
	fails := func(p parameter) bool { return !test(p) }
	return !slices.ContainsFunc(s.upper, fails) && !slices.ContainsFunc(s.lower, fails)
}

func (s series) isReal() bool {
	return s.z.isReal() && s.all(func(p parameter) bool { return p.v.isReal() })
}

func (s series) moves() bool { return !s.all(func(p parameter) bool { return p.slope == 0 }) }

// height returns about the bits that a term adds to an exact sum of n terms, z aside.
// It is infinite unless the parameters are exact.
func (s series) height(n int64) (bits float64) {
	exact := s.all(func(p parameter) bool {
		bits += float64(p.v.height()) + math.Log2(float64(n)+1)
		return p.v.isExact()
	})
	if !exact {
		return math.Inf(1)
	}
	return bits
}

// cancels reports whether the sum may be much smaller than its largest term.
func (s series) cancels() bool {
	return !s.z.isPositive() || !s.all(func(p parameter) bool { return p.v.isPositive() })
}

// ending stops s where an upper parameter makes the terms 0.
func (c calc) ending(s series) series {
	if s.z.isZero() {
		s.terms = 1
	}
	for _, a := range s.upper {
		if m, ok := c.pole(a.v); ok && a.slope == 0 && (s.terms == 0 || m < s.terms) {
			s.terms = m + 1
		}
	}
	for _, b := range s.lower {
		m, ok := c.pole(b.v)
		require(!ok || s.terms != 0 && s.terms <= m+1, atPole)
	}
	return s
}

// sum returns the sum of a series that ends or converges.
func (c calc) sum(s series) dual {
	s = c.ending(s)
	if n := s.terms; n == 1 {
		return dual{v: whole(1)}
	} else if n > 0 && s.z.isExact() && c.affords(float64(n)*(s.height(n)+float64(s.z.height()))) {
		return c.bySplitting(s, n)
	}
	c.mustRound()
	return c.sumAsPlanned(s, c.plan(s))
}

// hyper returns the sum of pFq, for parameters that do not move.
func (c calc) hyper(upper, lower []*num, z *num) *num {
	return c.sum(pFq(fixed(upper...), fixed(lower...), z)).v
}

// regularized returns pFq/Γ(b), for a series with the one lower parameter b. At b = −m
// that factor leaves only a multiple of ε of the terms up to k = m, and the others are
//
//	z^(m+1) · Π (a)ₘ₊₁ / ((m+1)!·Γ(b+m+1))
//
// times a series with the upper parameters a+m+1, and the lower ones b+m+1 and m+2.
func (c calc) regularized(upper []parameter, b parameter, z *num) dual {
	m, atPole := c.pole(b.v)
	if !atPole {
		return c.mulDuals(c.rgammaDual(b), c.sum(pFq(upper, []parameter{b}, z)))
	}
	one := parameter{whole(1), b.slope}
	head, rest := pFq(nil, fixed(b.v), z), series{lower: []parameter{one, {v: whole(m + 2)}}, z: z}
	factor := c.scaleDual(c.rgammaDual(one), c.mul(c.powInt(z, m+1), c.rgamma(whole(m+2))))
	for _, a := range upper {
		factor = c.mulDuals(factor, c.risingDual(a, m+1))
		head.upper = append(head.upper, parameter{v: a.v})
		rest.upper = append(rest.upper, parameter{c.plus(a.v, m+1), a.slope})
	}
	sum := factor
	if !factor.v.isZero() || !factor.derivative().isZero() {
		sum = c.mulDuals(factor, c.sum(rest))
	}
	if head.terms = m + 1; b.slope != 0 {
		sum = c.addDuals(sum, c.mulDuals(c.rgammaDual(b), c.sum(head)))
	}
	return sum
}

// A plan says how many terms of a series to add.
type plan struct {
	terms int64
	peak  ball.Bound // on every term
	tail  ball.Bound // on what they leave out
}

// mostTerms is far more than a day's work.
const mostTerms = 1 << 44

// plan leaves out the terms from which all are negligible. They are bounded a stretch at
// a time, and at last by a geometric series. That covers terms that fall and rise again,
// as they do while a lower parameter is negative.
func (c calc) plan(s series) plan {
	p, cancels := plan{peak: ball.Pow2(0)}, s.cancels()
	for w := c.newWalk(s); ; {
		p.peak = p.peak.Max(w.term)
		negligible := p.peak.Top() - c.Prec
		if cancels {
			negligible = -c.Prec
		}
		switch {
		case s.terms > 0 && w.k >= s.terms:
			if p.terms == 0 {
				p.terms = s.terms
			}
			return p
		case w.term.Top() > negligible || w.k < 2:
			p.terms, p.tail = 0, ball.Bound{}
		case p.terms == 0:
			p.terms = w.k
		}
		if p.terms == 0 && w.k > mostTerms || w.k > farthest/2 {
			refuse("the series would take more than 2^44 terms")
		}
		if p.terms > 0 {
			if gap := 1 - w.laterRatios(); gap > 0x1p-30 {
				p.tail = p.tail.Add(w.term.Mul(ball.BoundOf(1.001 / gap)))
				return p
			}
		}
		from, first := w.k, w.term
		if w.advance(); p.terms > 0 {
			p.tail = p.tail.Add(first.Max(w.term).Mul(ball.BoundOf(float64(w.k-from) * roundUp)))
		}
	}
}
