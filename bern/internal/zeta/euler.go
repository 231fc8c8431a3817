// Package zeta evaluates |B_k| = 2·k!·ζ(k)/(2π)^k, with ζ(k) by the Euler product,
// and likewise |E_k| = 2·k!·β(k + 1)/(π/2)^(k+1). It works on balls, so its result
// carries its own error bound.
//
// The primes below Split give the denominators of their factors. Their numerators
// q^k join the power of 2π, which costs nothing. The other primes give terms q^−k,
// of 1.44·k bits on average. See [apnum.EulerProduct].
package zeta

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

func productOf(z plan.Zeta) apnum.EulerProduct {
	return apnum.EulerProduct{S: z.Exponent(), Beta: z.Sequence == plan.Euler}
}

// Factors holds the Euler factors of some primes.
type Factors struct {
	Product apnum.Ball // Π (q^k − 1) over those below Split
	Sum     apnum.Ball // Σ q^−k over the rest
}

func noFactors(s step.Step) Factors { return Factors{s.Ball(1), s.Ball(0)} }

// factorsOf returns those of the primes from lo up to hi.
func factorsOf(s step.Step, z plan.Zeta, lo, hi uint64) Factors {
	l, p, split := productOf(z), apnum.Precision(z.Precision), min(max(z.Split, lo), hi)
	sum := l.Terms(s.Engine, split, hi, p)
	return Factors{l.Denominators(s.Engine, lo, split, p), sum}
}

// absorb adds the primes of other to f, and releases other.
func (f *Factors) absorb(other Factors, z plan.Zeta) {
	defer release(other.Product, other.Sum)
	set(&f.Product, f.Product.Mul(other.Product, apnum.Precision(z.Precision)))
	set(&f.Sum, f.Sum.Add(other.Sum, apnum.Precision(z.Precision)))
}

// Join returns the factors of all shards together. Its checkpoint is the factors
// so far, with the number of shards in them.
func Join(s step.Step, z plan.Zeta, shards int, shard func(i int) Factors) Factors {
	if shards == 1 {
		return shard(0)
	}
	total, next := noFactors(s), 0
	if saved := s.Load(); saved != nil {
		total, next = RestoreFactors(s, z, saved, 0, z.Cutoff), int(try.Must(saved[3].Int64()))
	}
	for next < shards {
		total.absorb(shard(next), z)
		if next++; s.Due(2*z.Precision) || next == shards {
			total.save(s, z.Precision, uint64(next))
		}
	}
	return total
}

// Euler returns the factors of the primes from lo up to hi. It takes them from the
// top, down to where stride says each time, and calls done after each stride. Its
// checkpoint is the factors so far, with the bound of the primes to come.
func Euler(s step.Step, z plan.Zeta, lo, hi uint64, stride func(hi uint64) uint64, done func(lo, hi uint64, earlier bool)) Factors {
	total := noFactors(s)
	if saved := s.Load(); saved != nil {
		left := try.Must(saved[3].Uint64())
		total = RestoreFactors(s, z, saved, left, hi)
		done(left, hi, true)
		hi = left
	} else if lo == hi {
		total.save(s, z.Precision, lo)
	}
	for hi > lo {
		s.Poll()
		from := max(min(stride(hi), hi-1), lo)
		total.absorb(factorsOf(s, z, from, hi), z)
		done(from, hi, false)
		if hi = from; hi == lo || s.Due(2*z.Precision) {
			total.save(s, z.Precision, hi)
		}
	}
	return total
}
