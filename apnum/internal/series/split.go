package series

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A stretch is a run of terms. Its Q is exact.
type stretch struct {
	p, q, t Jet
	// regular says that it fills its level, and has lost just the common factors
	// that the plan takes from the levels up to there.
	regular bool
}

func (r *stretch) drop(a ball.Arith) {
	r.p.Drop(a)
	r.q.Drop(a)
	r.t.Drop(a)
}

// alignedLimbs is the length from which a spare limb costs less than shifts do.
const alignedLimbs = 1 << 12

// split returns the stretch of a node, which is a share of the step around it.
func (s *summation) split(a ball.Arith, n node, share float64) (whole stretch) {
	for n.level > 0 && s.end(n) == s.end(node{n.lo, n.level - 1}) {
		n.level--
	}
	if n.level == 0 {
		a.S.Poll()
		return s.leaf(n.lo, s.end(n))
	}
	var step nat.Step
	if s.tracked && a.S.Tracks(s.limbs(n)) {
		step = nat.Step{Name: fmt.Sprint(n.lo, "to", s.end(n)), Share: share}
	}
	var left, right stretch
	state := []*Jet{&whole.p, &whole.q, &whole.t, &left.p, &left.q, &left.t, &right.p, &right.q, &right.t}
	Resume(a, step, state, func(a ball.Arith, next func() bool) {
		if next() {
			left, right = s.splitHalves(a, n)
			whole.regular = left.regular && right.regular && s.end(n)-n.lo == s.unit<<n.level
			if s.joinAtOnce(a, n, &whole, &left, &right) {
				s.finish(a, n, &whole)
				return
			}
		}
		// Each product frees what it was the last to need.
		advance := func() { a.S.Advance(s.joinShare(n.level) / 4) }
		later := s.from(a, s.halves(n)[1].lo)
		if next() {
			whole.p = left.p.mul(s.from(a, s.end(n)), right.p)
			right.p.Drop(a)
			advance()
		}
		if next() {
			if power := s.powers[n.level-1]; left.p.limbs() > 1 {
				left.p.times(later, power)
			} else {
				right.t.times(later, power) // which may have its transform ready
			}
			right.t.set(a, left.p.mul(later, right.t))
			left.p.Drop(a)
			advance()
		}
		if next() {
			whole.t = left.t.mul(s.from(a, n.lo), right.q)
			left.t.Drop(a)
			whole.t.absorb(s.from(a, n.lo), &right.t)
			advance()
		}
		if next() {
			whole.q = left.q.mul(a.At(exact), right.q)
			left.drop(a)
			right.drop(a)
			s.finish(a, n, &whole)
		}
	})
	return whole
}

func (s *summation) splitHalves(a ball.Arith, n node) (left, right stretch) {
	var halves [2]stretch
	a.S.Fork(2, s.limbs(n)/2, func(inner *nat.Scope, i int) {
		a := ball.Arith{S: inner, Prec: a.Prec}
		half := s.split(a, s.halves(n)[i], (1-s.joinShare(n.level))/2)
		keep(a, []*Jet{&half.p, &half.q, &half.t})
		halves[i] = half
	})
	return halves[0], halves[1]
}

// joinAtOnce joins with nine transforms instead of twelve, and frees both halves.
// It declines unless they are exact, X is 1, and all the transforms fit in memory.
func (s *summation) joinAtOnce(a ball.Arith, n node, whole, left, right *stretch) bool {
	var exps [6]int64
	for i, x := range [6]Jet{left.p, left.q, left.t, right.p, right.q, right.t} {
		var ok bool
		if exps[i], ok = x.exponent(); !ok {
			return false
		}
	}
	limbs := left.t.limbs() + right.q.limbs()
	if !s.X.IsOne() || limbs > s.atOnceLimbs {
		return false
	}
	p1, q1, t1, p2, q2, t2 := exps[0], exps[1], exps[2], exps[3], exps[4], exps[5]
	parts := len(left.t)
	sums := make([][]nat.Term, 3*parts)

	// A short P is not worth a transform of the full length.
	withLater, withP := 16*left.p.limbs() > limbs, 3*left.p.limbs() > limbs
	exp := min(t1+q2, p1+t2)
	left.t.lower(a, t1+q2-exp)
	right.t.lower(a, p1+t2-exp)
	if withLater {
		addTerms(sums, left.p, right.t)
	}
	addTerms(sums, left.t, right.q)
	addTerms(sums[parts:], left.q, right.q)
	if withP = withP && 64*limbs < s.from(a, s.end(n)).Prec; withP {
		addTerms(sums[2*parts:], left.p, right.p)
	} else {
		sums = sums[:2*parts]
	}

	results := a.S.SumProducts(sums...)
	whole.t, whole.q = jetOf(results[:parts], exp), jetOf(results[parts:2*parts], q1+q2)
	if withP {
		whole.p = jetOf(results[2*parts:], p1+p2)
	} else {
		whole.p = left.p.mul(s.from(a, s.end(n)), right.p)
	}
	if !withLater {
		later := left.p.mul(a.At(exact), right.t)
		whole.t.absorb(a.At(exact), &later)
	}
	left.drop(a)
	right.drop(a)
	return true
}

// finish makes a joined stretch ready for the next level.
func (s *summation) finish(a ball.Arith, n node, whole *stretch) {
	if c := s.cancellers[n.level]; c != nil && whole.regular {
		whole.regular = c.cancel(a, whole)
	}
	if whole.q.limbs() >= alignedLimbs && s.X.IsOne() {
		whole.p.align(a)
		whole.q.align(a)
		whole.t.align(a)
	}
}
