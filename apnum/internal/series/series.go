// Package series sums hypergeometric series by binary splitting.
//
// A stretch of terms is three numbers: P/Q is the product of its ratios, and T/Q
// its sum. Two neighbours join as
//
//	P = P₁·P₂    Q = Q₁·Q₂    T = T₁·Q₂ + xⁿ·P₁·T₂
//
// where the first has n terms, and the powers of the constant x come from a
// table. The numbers are balls, which are exact until they outgrow the
// precision, and later stretches get only as many bits as they add to the sum.
package series

import (
	"math/bits"
	"sort"
	"sync"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Term is the weight A of one term, and the ratio P/Q.
type Term struct {
	A    Weight
	P, Q Factors
}

// A Weight is two limbs.
type Weight [2]uint64

// MulAdd returns the weight x·y + z.
func MulAdd(x, y, z uint64) Weight {
	hi, lo := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, z, 0)
	return Weight{lo, hi + carry}
}

// Factors is a product of words, in which 0 stands for no factor.
type Factors [5]uint64

// A Series is the sum over k ≥ 1 of A(k)·Xᵏ·P(1)⋯P(k) / (Q(1)⋯Q(k)). Each of
// its terms is at most half of the one before in size.
type Series struct {
	X    ball.Dyadic // with an exponent of at most 0
	Term func(k uint64) Term
	// Decay returns a d, rising with k, for which term k is at most 2^−d in size.
	Decay func(k float64) float64
	// Progress, if set, is told the share of the work that is done. Calls never overlap.
	Progress func(done float64)
}

// A summation is one sum in progress.
type summation struct {
	Series
	terms     int64
	termBits  int64 // about how much a term adds to T
	leafTerms int64
	powers    map[int64]ball.Ball // of X

	mu         sync.Mutex
	work, done float64
}

// RoomPerBit is how many times its precision a sum needs at least, at its last join.
const RoomPerBit = 6

// Sum returns T and Q whose quotient is the sum, to within about 2^−Prec. Q is exact.
func (s Series) Sum(a ball.Arith) (t, q ball.Ball) {
	a.S.Require(RoomPerBit * float64(a.Prec))
	a = a.Open()
	defer a.Close()
	terms := s.termsFor(a.Prec)
	if terms == 0 || s.X.IsZero() {
		t, q = ball.Ball{}, ball.Of(1)
	} else {
		all := s.begin(a, terms).split(a.More(16), 1, terms+1, false)
		t, q = all.t, all.q
	}
	// The tail is at most twice its first term, and one more bit covers rounding in Decay.
	tail := ball.Pow2(2 - int64(min(s.Decay(float64(terms+1))*(1-0x1p-40), ball.MaxExponent)))
	return a.Keep(t.Widened(tail.Mul(q.Above()))), a.Keep(q)
}

// termsFor returns how many terms exceed 2^−prec.
func (s Series) termsFor(prec int64) int64 {
	small := func(k int) bool { return s.Decay(float64(k+1)) >= float64(prec+2) }
	limit := 1
	for !small(limit) {
		limit *= 2
	}
	return int64(sort.Search(limit, small))
}

func (s Series) begin(a ball.Arith, terms int64) *summation {
	sum := &summation{Series: s, terms: terms, powers: map[int64]ball.Ball{1: s.X.Ball()}}
	sum.termBits = s.Term(uint64(terms)).bits() + max(s.X.Abs.BitLen(), -s.X.Exp)
	sum.leafTerms = max(leafBits/sum.termBits, 1)
	// The stretches of one level have two lengths at most.
	for short, long := terms, terms; long > sum.leafTerms; short, long = short/2, (long+1)/2 {
		sum.power(a, max(short/2, 1))
		sum.power(a, long/2)
	}
	for n, power := range sum.powers {
		if 8*n <= terms { // it is a factor in four joins or more
			sum.powers[n] = a.Reused(power)
		}
	}
	for n := terms; n >= sum.reportedTerms(); n /= 2 {
		sum.work += float64(terms) * sum.weight(n) / float64(n)
	}
	return sum
}

// power enters Xⁿ in the table.
func (s *summation) power(a ball.Arith, n int64) ball.Ball {
	power, ok := s.powers[n]
	switch {
	case ok:
	case n%2 == 1:
		power = a.Mul(s.power(a, n-1), s.X.Ball())
	default:
		power = a.Sqr(s.power(a, n/2))
	}
	s.powers[n] = power
	return power
}

// split returns the stretch of the terms from lo to hi−1.
func (s *summation) split(a ball.Arith, lo, hi int64, needP bool) stretch {
	if hi-lo <= s.leafTerms {
		return s.leaf(a, lo, hi)
	}
	a = a.Open()
	defer a.Close()
	mid := lo + (hi-lo)/2
	var left, right stretch
	a.S.Fork(2, (hi-lo)*s.termBits/128, func(inner *nat.Scope, i int) {
		if a := (ball.Arith{S: inner, Prec: a.Prec}); i == 0 {
			left = s.split(a, lo, mid, true).keep(a)
		} else {
			right = s.split(s.after(a, lo, mid), mid, hi, needP).keep(a)
		}
	})

	var joined stretch
	if needP {
		joined.p = s.after(a, lo, hi).Mul(left.p, right.p)
	}
	a.Drop(right.p)
	if power := s.powers[mid-lo]; power.Mid.Abs.IsOne() && left.isExact() && right.isExact() && (hi-lo)*s.termBits < a.Prec {
		joined.t, joined.q = joinAtOnce(a, left, power.Mid, right)
	} else {
		joined.t, joined.q = joinInTurn(a, s.after(a, lo, mid), left, power, right)
	}
	s.report(hi - lo)
	return joined.withExactQ().keep(a)
}

// after returns a with the precision that is left once the terms from lo to hi−1 are past.
func (s *summation) after(a ball.Arith, lo, hi int64) ball.Arith {
	if (hi-lo)*s.termBits < a.Prec/16 {
		return a // not worth a logarithm
	}
	return a.At(max(a.Prec-int64(s.Decay(float64(hi-1))-s.Decay(float64(lo-1))), 64))
}
