package series

import (
	"fmt"
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/primes"
)

// The P, Q and T of any stretch of n terms have a large common factor, which
// depends on n alone. It takes no sieve and no table to find.
//
// Let p be an odd prime, and q a power of it. A linear factor a·k + b, where p does
// not divide a, is a multiple of q at one k in every q. Let the polynomials P and Q
// each have at least d such factors. T is a sum of products, each of P at some i
// consecutive k, of Q at n−1−i others, and of integers. Among the factors of such a
// product, the multiples of q number at least
//
//	d·(⌊i/q⌋ + ⌊(n−1−i)/q⌋) ≥ d·(⌊n/q⌋ − 1)
//
// and P and Q have no fewer. So p divides all three at least Σ d·(⌊n/q⌋ − 1) times,
// summed over the powers q ≤ n. The factor is about (n!/lcm(1…n))^d, which has
// d·(log₂ n − 2.9) bits for each term.
//
// All the stretches of a level have one length, so they share the factor and its
// reciprocal. Dividing by it is then one short product for each number.

// sharedLines returns the d of the prime p.
func (s Series) sharedLines(p int64) int64 {
	count := func(lines []line) (d int64) {
		for _, l := range lines {
			if l.a%p != 0 {
				d += l.power
			}
		}
		return d
	}
	return min(count(s.P.lines), count(s.Q.lines))
}

// commonExponent returns how often p divides the common factor of n terms.
func (s Series) commonExponent(p, n int64) (exponent int64) {
	for n /= p; n > 0; n /= p {
		exponent += n - 1
	}
	return exponent * s.sharedLines(p)
}

// commonBits returns about the length for each term of the common factor of n terms.
func (s Series) commonBits(n int64) float64 {
	const largePrime = 1<<31 - 1
	d := s.sharedLines(largePrime)
	if d == 0 {
		return 0
	}
	bits := float64(d) * (math.Log2(float64(n)) - 2*math.Log2E - 1) // the 1 is for the twos
	for _, p := range []int64{3, 5, 7} {
		bits -= float64(d-s.sharedLines(p)) * math.Log2(float64(p)) / float64(p-1)
	}
	return max(bits, 0)
}

// A canceller divides the stretches of one level by their common factor.
type canceller struct {
	factor, inverse nat.Nat
	limbs           int64 // the inverse is within 3 of B^limbs/factor
}

// newCanceller prepares for stretches of n terms, which are made of stretches of m
// that have lost their own common factor. The quotients have about so many limbs.
func (s Series) newCanceller(scope *nat.Scope, n, m, quotientLimbs int64) *canceller {
	inner := scope.Open()
	defer inner.Close()
	var stack []nat.Nat // of partial products, longest first
	merge := func(all bool) {
		for top := len(stack) - 1; top > 0 && (all || stack[top].BitLen()*2 > stack[top-1].BitLen()); top-- {
			inner.Set(&stack[top-1], inner.Mul(stack[top-1], stack[top]))
			inner.Drop(stack[top])
			stack = stack[:top]
		}
	}
	stack = append(stack, nat.Word(1))
	for prime := range primes.Range(3, uint64(n/2+1)) {
		p := int64(prime)
		stack = append(stack, inner.Pow(nat.Word(prime), uint64(s.commonExponent(p, n)-n/m*s.commonExponent(p, m))))
		merge(false)
	}
	merge(true)
	factor := inner.Keep(stack[0])
	return &canceller{factor, scope.Inverse(factor, quotientLimbs), factor.Len() + quotientLimbs}
}

// cancel divides the numbers of a stretch, unless one of them has been rounded.
func (c *canceller) cancel(a ball.Arith, r *stretch) bool {
	all := []Jet{r.p, r.q, r.t}
	if slices.ContainsFunc(slices.Concat(all...), func(x ball.Ball) bool { return !x.Rad.IsZero() }) {
		return false
	}
	for _, x := range all {
		for i := range x {
			a.S.Set(&x[i].Mid.Abs, c.quotient(a.S, x[i].Mid.Abs))
		}
	}
	return true
}

// quotient divides an exact multiple of the factor, and checks that it was one.
func (c *canceller) quotient(s *nat.Scope, x nat.Nat) nat.Nat {
	const slack = 8
	// This is B times the quotient, but for a few units.
	var scaled nat.Nat
	if x.Len() < c.limbs-1 {
		scaled = s.MulHigh(x, c.inverse, c.limbs-1)
	} else {
		scaled = s.QuoApprox(x, 1, c.factor)
	}
	low := scaled.Limb(0)
	if low+slack > 2*slack {
		nat.Check(fmt.Errorf("%w: a common factor left a remainder; suspect the memory or the disk", nat.ErrWrongResult))
	}
	if low <= slack {
		return scaled.High(1)
	}
	defer s.Drop(scaled)
	return s.Inc(scaled.High(1))
}
