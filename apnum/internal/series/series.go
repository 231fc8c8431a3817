package series

import (
	"sync"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Series is the sum over k ≥ 1 of
//
//	A(k)/Q(k) · Π X·P(j)/Q(j),  with the product over 1 ≤ j < k
type Series struct {
	A, P, Q Polynomial
	// Undivided has A(k) in place of A(k)/Q(k). It is faster than a factor Q in A.
	Undivided bool
	// X is a constant that may be too long for P. Its exponent is at most 0, and 0 stands for 1.
	X ball.Dyadic
	// Order is the highest power of ε that is wanted. See [Jet].
	Order int
}

// RoomPerBit is how many times its precision a sum needs at least.
const RoomPerBit = 4

// exact is a precision at which nothing is rounded.
const exact = 1 << 60

// Sum returns T and Q whose quotient is the sum of a series without ε, to within
// about 2^−Prec of its largest term. Q is exact. The terms must end, or come to
// fall at least geometrically.
func (s Series) Sum(a ball.Arith) (t, q ball.Ball) {
	a.S.Require(RoomPerBit * float64(a.Prec))
	ts, qs := s.plan(a, 0).sum(a)
	return ts[0], qs[0]
}

// SumTo is [Series.Sum] for the first n ≥ 1 terms, which may have ε.
func (s Series) SumTo(a ball.Arith, n int64) (t, q Jet) {
	a.S.Require(RoomPerBit * float64(a.Prec))
	return s.plan(a, n).sum(a)
}

// Rise returns about how many bits the largest term of [Series.Sum] has more than the first.
func (s Series) Rise(a ball.Arith) (bits int64) {
	const samples = 64
	p := s.plan(a, 0)
	size := p.sizes()
	for i := range int64(samples) {
		bits = max(bits, int64(size.term(1+i*p.terms/samples)-size.term(1)))
	}
	return bits
}

// Fraction returns the sum of the first n ≥ 1 terms exactly, though not in lowest terms.
func (s Series) Fraction(scope *nat.Scope, n int64) (t, q ball.Dyadic) {
	a := ball.Arith{S: scope, Prec: exact}
	p := s.plan(a, n)
	scope.Require(RoomPerBit * 64 * float64(p.limbs(p.blocks[0])))
	ts, qs := p.sum(a)
	return ts[0].Mid, qs[0].Mid
}

// A summation is one sum in progress.
type summation struct {
	*plan
	tracked    bool         // whether it is a step, so that its nodes can be
	shortX     integer      // the mantissa of X, if a leaf has more than one term
	powers     []ball.Ball  // X to the number of terms at each level
	cancellers []*canceller // for each level, or nil
	spaces     sync.Pool    // of *leafSpace
}

// sum folds the blocks, and leaves the last division to the caller.
func (p *plan) sum(a ball.Arith) (t, q Jet) {
	var block stretch
	var later Jet // the sum from the end of the block on, over the ratios before it
	state := []*Jet{&block.p, &block.q, &block.t, &later}
	step := p.step(a.S)
	Resume(a, step, state, func(a ball.Arith, next func() bool) {
		s := p.begin(a)
		s.tracked = step.Name != ""
		for i := len(p.blocks) - 1; i >= 0; i-- {
			n := p.blocks[i]
			here, after := s.from(a, n.lo), s.from(a, s.end(n))
			var tree, fold float64 // shares of the whole
			if step.Time > 0 {
				treeCost, foldCost := p.blockCost(a.S, n)
				tree, fold = treeCost.Seconds/step.Time.Seconds(), foldCost.Seconds/step.Time.Seconds()
			}
			if next() {
				block = s.split(a, n, tree)
			} else {
				a.S.Skip(tree + fold)
				fold = 0
			}
			if next() {
				if i == len(p.blocks)-1 {
					later = make(Jet, p.Order+1)
					later[0].Rad = p.tail
				}
				if !p.X.IsOne() {
					block.p.times(after, after.Pow(p.X.Ball(), uint64(s.end(n)-n.lo)))
				}
				later.set(a, block.p.mul(after, later))
				block.p.Drop(a)
				block.t.absorb(here, &later)
			}
			if i > 0 && next() {
				block.t.Divide(here, block.q)
				later, block.t = block.t, nil
				block.q.Drop(a)
			}
			a.S.Advance(fold)
		}
	})
	return block.t, block.q
}

// begin makes what the nodes of each level share.
func (p *plan) begin(a ball.Arith) *summation {
	s := &summation{plan: p, cancellers: make([]*canceller, len(p.levels))}
	s.spaces.New = func() any { return newLeafSpace(p.Order + 1) }
	if p.unit > 1 {
		s.shortX = integerOf(p.X.Signed)
	}
	cancelled := int64(1) // terms in the stretches that last lost their common factor
	for i, level := range p.levels {
		terms := p.unit << i
		if level.cancels {
			s.cancellers[i] = p.newCanceller(a.S, terms, cancelled, p.longestQuotient(i))
			if p.longestQuotient(i) < p.atOnceLimbs/2 {
				s.cancellers[i].inverse = a.S.Reused(s.cancellers[i].inverse)
			}
			cancelled = terms
		}
		if i == len(p.levels)-1 {
			break
		}
		power := p.X.Ball()
		switch after := p.from(a, 1+terms); {
		case p.X.IsOne():
		case i == 0:
			power = after.Pow(power, uint64(terms))
		default:
			power = after.Sqr(s.powers[i-1])
		}
		if 8*terms <= p.terms && !p.X.IsOne() { // it is a factor in four joins or more
			power = a.Reused(power)
		}
		s.powers = append(s.powers, power)
	}
	return s
}
