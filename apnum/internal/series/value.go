package series

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// At returns p(k), for a p that has no ε and 0 ≤ k ≤ MaxTerms.
func (p Polynomial) At(k int64) nat.Signed {
	var z integer
	p = p.merged()
	new(evaluator).value(&z, &p, k)
	return z.signed()
}

// An evaluator holds the temporaries for the values of polynomials.
type evaluator struct {
	factor, spare integer
	parts         shortJet
}

// value sets z to p(k), but for the factors that have ε. The polynomial is merged.
func (e *evaluator) value(z *integer, p *Polynomial, k int64) {
	neg, pending := p.alternates && k%2 == 1, uint64(1) // as many factors as fit a word
	if c := &p.constants[0]; len(c.abs) == 1 {
		z.setOne()
		neg, pending = neg != c.neg, c.abs[0]
	} else {
		z.set(c)
	}
	for _, c := range p.curves {
		e.factor.setValue(c, k)
		z.mul(&e.factor, &e.spare)
	}
	for _, l := range p.lines {
		value := l.a*k + l.b
		if value == 0 {
			z.clear()
			return
		}
		if value < 0 {
			value, neg = -value, neg != (l.power%2 == 1)
		}
		for range l.power {
			if hi, lo := bits.Mul64(pending, uint64(value)); hi == 0 {
				pending = lo
			} else {
				z.mulAddWord(pending, 0)
				pending = uint64(value)
			}
		}
	}
	z.mulAddWord(pending, 0)
	z.neg = z.neg != neg
}

// jet sets z to p(k).
func (e *evaluator) jet(z shortJet, p *Polynomial, k int64) {
	z[1:].clear()
	e.value(&z[0], p, k)
	for _, parts := range p.jets {
		e.parts.clear()
		for i := range min(len(parts), len(z)) {
			e.value(&e.parts[i], &parts[i], k)
		}
		z.mul(e.parts, &e.spare)
	}
}

// setValue sets x to c(k), for k ≥ 0.
func (x *integer) setValue(c curve, k int64) {
	if k == 0 {
		x.set(&c[0])
		return
	}
	x.set(&c[len(c)-1])
	for i := len(c) - 2; i >= 0; i-- {
		// Most often the coefficient is a word, and changes only the lowest word.
		next := &c[i]
		if len(next.abs) == 1 && next.neg == x.neg {
			x.mulAddWord(uint64(k), next.abs[0])
			continue
		}
		x.mulAddWord(uint64(k), 0)
		if len(next.abs) == 1 && !x.isZero() && x.abs[0] > next.abs[0] {
			x.abs[0] -= next.abs[0]
		} else {
			x.add(next)
		}
	}
}
