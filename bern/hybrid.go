package bern

// Joining the two methods. Let N be the numerator's magnitude. Residues give R
// with N ≡ R modulo M, and the Euler product gives Z with |Z − N| < M/2^Margin. So
//
//	N = R + M·h,  where h is the integer nearest to Z/M − R/M.
//
// Without residues, M is 1 and R is 0. Without the Euler product, M exceeds N.

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/crt"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/bern/internal/zeta"
)

// magnitude returns N.
func (c *computation) magnitude(s step.Step) (n apnum.Int) {
	if !c.plan.UsesZeta() {
		known := c.congruence(s)
		defer known.Release()
		return known.Residue.Mod(known.Modulus)
	}
	var known crt.Congruence
	var factors zeta.Factors
	var prefactor zeta.Quotient
	z := c.plan.Zeta
	// Long products leave threads idle when memory is short or they come in a
	// chain, and residues need no memory. So the two methods run side by side.
	sides := []func(){
		func() {
			s.Fork(z.Precision, func() { prefactor = c.prefactor(s) }, func() { factors = c.eulerFactors(s) })
		},
		func() { known = c.congruence(s) },
	}
	if c.plan.UsesResidues() {
		s.Each(len(sides), func(i int) { sides[i]() })
	} else {
		s.Fork(0, sides...)
	}
	s.Stage("assemble", c.costs.Assemble, func(s step.Step) {
		n = c.assemble(s, prefactor.Times(s, factors, z), known)
	})
	return n
}

func (c *computation) prefactor(s step.Step) (q zeta.Quotient) {
	s.Sub("power").Stage("power", c.costs.Power, func(s step.Step) { q = zeta.Prefactor(s, c.plan.Zeta) })
	return q
}

// eulerFactors returns the factors of all shards, computing those that are missing.
func (c *computation) eulerFactors(s step.Step) (total zeta.Factors) {
	s.Stage("euler", c.costs.Euler, func(s step.Step) {
		total = zeta.Join(s.Sub("joined"), c.plan.Zeta, c.plan.Shards(), func(shard int) zeta.Factors {
			return c.eulerShard(s, shard)
		})
	})
	return total
}

func eulerStep(numerator step.Step, shard int) step.Step {
	return numerator.Sub(fmt.Sprint("euler-", shard))
}

// eulerShard returns the factors of one shard. s is the numerator's step.
func (c *computation) eulerShard(s step.Step, shard int) zeta.Factors {
	z, lo, hi := c.plan.Zeta, c.plan.EulerCuts[shard], c.plan.EulerCuts[shard+1]
	done := func(lo, hi uint64, earlier bool) {
		advance := s.Advance
		if earlier {
			advance = s.Skip
		}
		if c.costs.Euler > 0 {
			advance(c.model.Euler(z, lo, hi) / c.costs.Euler)
		}
	}
	if values := try.Must(c.shards.numbers(shard)); values != nil {
		done(lo, hi, true)
		return zeta.RestoreFactors(s, z, values, lo, hi)
	}
	return zeta.Euler(eulerStep(s, shard), z, lo, hi, c.eulerStride, done)
}

// eulerStride returns how far below hi the next stride of the Euler product goes. It is
// a small part of the time between checkpoints, if that leaves every thread some primes.
func (c *computation) eulerStride(hi uint64) uint64 {
	const leastSeconds = 0.02
	if c.plan.Zeta.IsBrief() && !c.Saves(c.plan.Zeta.Precision) {
		return 0
	}
	q, threads := float64(hi), float64(c.Config().NProcessors)
	seconds := max(c.plan.Interval.Seconds()/8, leastSeconds) * threads
	abreast := float64(c.Concurrency(int64(c.plan.Zeta.TermBits(q)) + 1))
	primes := max(seconds/c.model.Factor(c.plan.Zeta, q*0.75), 4*(abreast-1), 1)
	return hi - uint64(min(primes*math.Log(q+2), q/2+1))
}

// assemble returns N, given b ≈ |B_k|. It releases its arguments.
func (c *computation) assemble(s step.Step, b zeta.Quotient, known crt.Congruence) apnum.Int {
	const fractionBits = 32
	defer known.Release()
	precision := c.plan.Zeta.Precision
	h := s.Sub("quotient").ResumeInt(precision, func() apnum.Int {
		quotient := b.Over(c.denominator, known.Modulus, precision)
		defer quotient.Release()
		if try.Must(quotient.Size()).Radius > 2-plan.Margin {
			c.failCheck("the Euler product is less accurate than planned")
		}
		scaled := quotient.Ldexp(fractionBits)
		mid := scaled.Mid()
		defer scaled.Release()
		defer mid.Release()
		return mid.Floor()
	})
	b.Top.Release()
	b.Bottom.Release()
	s.Advance(0.7)

	offset := known.Residue.Lsh(fractionBits)
	step.Set(&offset, offset.Quo(known.Modulus))
	step.Set(&offset, s.Uint(1<<(fractionBits-1)).Sub(offset))
	step.Set(&h, h.Add(offset))
	offset.Release()
	// The two methods overlap in these bits, so each checks the other.
	const tolerance = 1<<(fractionBits-plan.Margin) + 2
	if miss := int64(try.Must(h.ModWord(1<<fractionBits))) - 1<<(fractionBits-1); max(miss, -miss) > tolerance {
		c.failCheck("the Euler product does not agree with an integer that has the residues")
	}
	step.Set(&h, h.Rsh(fractionBits))
	step.Set(&h, h.Mul(known.Modulus))
	step.Set(&h, h.Add(known.Residue))
	return h
}
