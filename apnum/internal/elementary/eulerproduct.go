package elementary

// The Euler product L = Π q^s/(q^s − χ(q)), over the primes q, is made in two parts.
//
// For a small prime, q^s is shorter than half the precision. It is formed exactly,
// and q^s − χ(q) goes into a running product. The numerators are one power of the
// primorial, which the caller can often join to another.
//
// For a large prime, the product of two terms q^−s is below the precision. So the
// factors of the large primes make 1 + Σ χ(q)·q^−s, and each term is needed only to
// the precision less the length of q^s.

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/primes"
)

// An EulerProduct is that of ζ(S), or if Beta is set, of Dirichlet's β(S), whose χ(q)
// is 0 for q = 2 and otherwise ±1 ≡ q (mod 4).
type EulerProduct struct {
	S    int64
	Beta bool
}

func (l EulerProduct) character(q uint64) int64 {
	if l.Beta {
		return 2 - int64(q%4)
	}
	return 1
}

// powerBits returns a little less than the length of q^S.
func (l EulerProduct) powerBits(q uint64) int64 {
	return int64(min(float64(l.S)*math.Log2(float64(max(q, 2)))*(1-0x1p-40), 1<<62))
}

// Denominators returns Π (q^S − χ(q)) over the primes from lo up to hi.
func (l EulerProduct) Denominators(a ball.Arith, lo, hi uint64) ball.Ball {
	a = a.More(int64(bits.Len64(hi)))
	return overPrimes(a, lo, hi, one(), ball.Arith.Mul, func(uint64) int64 { return a.Prec }, func(a ball.Arith, q uint64) ball.Ball {
		return a.Sub(a.Pow(ball.Of(int64(q)), uint64(l.S)), ball.Of(l.character(q)))
	})
}

// Terms returns Σ χ(q)·q^−S over the primes from lo up to hi, within about 2^−Prec.
func (l EulerProduct) Terms(a ball.Arith, lo, hi uint64) ball.Ball {
	a = a.More(int64(bits.Len64(hi)) + 4)
	length := func(q uint64) int64 { return a.Prec - l.powerBits(q) }
	return overPrimes(a, lo, hi, ball.Ball{}, ball.Arith.Add, length, func(a ball.Arith, q uint64) ball.Ball {
		if l.character(q) == 0 || length(q) <= 0 {
			return ball.Ball{Rad: ball.Pow2(-max(l.powerBits(q), a.Prec))}
		}
		const guard = 8 // keeps a power of only a few bits away from zero
		a = a.At(length(q) + guard)
		return a.Quo(one(), a.Pow(ball.Of(int64(q)), uint64(l.S))).NegatedIf(l.character(q) < 0)
	})
}

// overPrimes joins a value for each prime from lo up to hi, given the bits that it
// has. It goes downwards, so that a sum is never much longer than its next term, in
// rounds of primes for which about as many threads have room.
func overPrimes(a ball.Arith, lo, hi uint64, identity ball.Ball, join func(ball.Arith, ball.Ball, ball.Ball) ball.Ball,
	length func(q uint64) int64, value func(a ball.Arith, q uint64) ball.Ball,
) ball.Ball {
	const widestRound, leastSharedLimbs = 1 << 14, 1 << 10
	a = a.Open()
	defer a.Close()
	total := identity
	for hi > lo {
		from := max(lo, hi-min(max(hi/4, 16), widestRound, hi))
		list, limbs := slices.Collect(primes.Range(from, hi)), nat.LimbsFor(max(length(from), 1))
		hi = from
		lanes := make([]ball.Ball, min(a.S.Threads(), len(list), int(int64(len(list))*limbs/leastSharedLimbs)+1))
		var taken atomic.Int64
		a.S.Fork(len(lanes), max(limbs, leastSharedLimbs), func(s *nat.Scope, lane int) {
			a, part := ball.Arith{S: s, Prec: a.Prec}, identity
			if lane == 0 {
				part = a.Share(total)
			}
			for i := len(list) - int(taken.Add(1)); i >= 0; i = len(list) - int(taken.Add(1)) {
				s.Poll()
				inner := a.Open()
				func() {
					defer inner.Close()
					a.Set(&part, inner.Keep(join(inner, part, value(inner, list[i]))))
				}()
			}
			lanes[lane] = a.Keep(part)
		})
		for i, part := range lanes {
			if i > 0 {
				lanes[i] = join(a, total, part)
				a.Drop(part)
			}
			a.Set(&total, lanes[i])
		}
	}
	return a.Keep(total)
}

// Tail bounds the sum of n^−S over all n from the given one on, which is at least 2:
// the first term, and the integral from there.
func (l EulerProduct) Tail(from uint64) ball.Bound {
	n := ball.Of(int64(from))
	first := ball.Pow2(0).Quo(n.Below()).Pow(l.S)
	return first.Add(first.Mul(n.Above()).Quo(ball.Of(l.S - 1).Below()))
}

// LargeFactors returns the product of the factors of all primes from split on, given the
// [EulerProduct.Terms] of those below cutoff, less 1.
//
// Multiplied out, that product is 1 plus a term ±n^−S for each n whose prime factors
// are all large. The primes from cutoff on add at most Tail(cutoff). Every other
// n > 1 is a product of two such numbers, so together they add at most Tail(split)².
func (l EulerProduct) LargeFactors(terms ball.Ball, split, cutoff uint64) ball.Ball {
	return terms.Widened(l.Tail(max(cutoff, 2)).Add(l.Tail(max(split, 2)).Pow(2)))
}

// zetaByPrimes returns ζ(s), from the primes below a cutoff where the terms become negligible.
func zetaByPrimes(a ball.Arith, s int64, cutoff uint64) ball.Ball {
	a = a.More(8).Open()
	defer a.Close()
	l, split := EulerProduct{S: s}, min(uint64(math.Exp2(float64(a.Prec)/2/float64(s-1)))+2, cutoff)
	primorial := overPrimes(a, 0, split, one(), ball.Arith.Mul, func(uint64) int64 { return 1 },
		func(_ ball.Arith, q uint64) ball.Ball { return ball.Of(int64(q)) })
	small := a.Quo(a.Pow(primorial, uint64(s)), l.Denominators(a, 0, split))
	return a.Keep(a.Add(small, a.Mul(small, l.LargeFactors(l.Terms(a, split, cutoff), split, cutoff))))
}
