package series

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A level describes the nodes of one height.
type level struct {
	cancels    bool
	width      width
	join, tree nat.Cost // of a node's own work, and of that with all the nodes under it
}

// chooseLevels decides where common factors are removed.
func (p *plan) chooseLevels(s *nat.Scope) {
	const leastHeight = 5 // under which too few joins would gain
	var height int
	for _, b := range p.blocks {
		height = max(height, b.level)
	}
	p.levels = make([]level, height+1)
	if height >= leastHeight && p.commonBits(p.unit<<height) > 0 {
		p.chooseCancels(s)
	}
}

// priceLevels fills in the costs of the levels.
func (p *plan) priceLevels(s *nat.Scope) {
	p.levels[0] = level{width: p.width, tree: p.leafCost()}
	for i := 1; i < len(p.levels); i++ {
		l, below := &p.levels[i], p.levels[i-1]
		l.width, l.join = below.width, p.joinCost(s, i, below.width)
		if l.cancels {
			l.width = p.widthAfterCancel(i)
			l.join = l.join.Then(p.cancelCost(s, i))
		}
		half := p.limbsAt(i-1, below.width.p+below.width.q+below.width.t)
		l.tree = below.tree.Then(s.Holding(below.tree, p.parts()*half)).Then(l.join)
	}
}

// chooseCancels finds the cheapest set of levels at which to remove common factors.
// A removal costs about as much as a join, and shortens all the joins above it. On
// disk both cost more, which favours the last level that fits in memory.
func (p *plan) chooseCancels(s *nat.Scope) {
	// A fold depends on the length of its block about as a join does. A fraction
	// goes on to a greatest common divisor.
	joinsPerFold := 1.0
	if p.prec == exact {
		joinsPerFold = 12
	}
	height := len(p.levels) - 1
	nodes, folds := make([]float64, height+1), make([]float64, height+1)
	for _, b := range p.blocks {
		folds[b.level] += joinsPerFold
		for i := range b.level + 1 {
			nodes[i] += math.Ldexp(1, b.level-i)
		}
	}
	// Time goes about as the width, so one price for each level serves all the choices.
	join, cancel := make([]float64, height+1), make([]float64, height+1)
	for i := 1; i <= height; i++ {
		const nodesPerSetUp, levelsUncancelled = 2, 4
		w := p.widthAfterCancel(max(i-levelsUncancelled, 0))
		join[i] = p.joinCost(s, i, w).Seconds / w.total()
		cancel[i] = (nodes[i] + nodesPerSetUp) * p.cancelCost(s, i).Seconds
	}
	// least[i] is the time of the levels above i if it is the last so far to cancel,
	// and next[i] the one that then should. Level 0 stands for none.
	least, next := make([]float64, height+1), make([]int, height+1)
	for i := height; i >= 0; i-- {
		bits := p.widthAfterCancel(i).total()
		least[i] = math.Inf(1)
		seconds := folds[i] * join[i] * bits
		for j := i + 1; j <= height; j++ {
			seconds += nodes[j] * join[j] * bits
			if total := seconds + cancel[j] + least[j]; total < least[i] {
				least[i], next[i] = total, j
			}
			seconds += folds[j] * join[j] * bits
		}
		if seconds <= least[i] {
			least[i], next[i] = seconds, 0
		}
	}
	for i := next[0]; i != 0; i = next[i] {
		p.levels[i].cancels = true
	}
}

func (p *plan) widthAfterCancel(level int) width {
	if level == 0 {
		return p.width
	}
	return p.width.less(p.commonBits(p.unit << level))
}

// longestQuotient returns a length that few numbers exceed after a level has cancelled.
func (p *plan) longestQuotient(level int) int64 {
	// The last terms are wider than the mean by up to log₂ e for each degree.
	degree, _ := p.Q.leading()
	return p.limbsAt(level, p.widthAfterCancel(level).t+math.Log2E*float64(degree+1)) + 16
}

func (p *plan) parts() int64 { return int64(p.Order + 1) }

// productsPerJet returns how many products of numbers make one of jets.
func (p *plan) productsPerJet() float64 { return float64(p.parts() * (p.parts() + 1) / 2) }

// limbsAt returns the length of a number of a level, given its bits for each term.
func (p *plan) limbsAt(level int, bits float64) int64 {
	return int64(min(float64(p.unit<<level)*bits, 2*float64(p.prec))/64) + 1
}

func (p *plan) leafCost() nat.Cost {
	const perTerm, perLimbProduct = 60e-9, 1.5e-9
	words := p.width.t/64 + 1
	return nat.Cost{Seconds: float64(p.unit) * p.productsPerJet() * (perTerm + 2*perLimbProduct*words*float64(p.limbsAt(0, p.width.t)))}
}

// joinCost prices the join of a level whose halves have the width w.
func (p *plan) joinCost(s *nat.Scope, level int, w width) (c nat.Cost) {
	const perJoin, shareAtOnce = 2e-6, 0.75
	limbs := func(bits float64) int64 { return p.limbsAt(max(level-1, 0), bits) }
	ps, qs, ts := limbs(w.p), limbs(w.q), limbs(w.t+p.bitsOfX())
	// Each product, with what else is alive meanwhile.
	for _, m := range [4][3]int64{
		{ps, ps, 2 * (qs + ts)}, {limbs(w.p + p.bitsOfX()), ts, 2*(ps+qs) + ts}, {ts, qs, 3*ps + qs + ts}, {qs, qs, 2*ps + qs + ts},
	} {
		c = c.Then(s.Holding(s.MulCost(m[0], m[1], false), p.parts()*(m[0]+m[1]+m[2])))
	}
	if p.X.IsOne() && ts+qs <= p.atOnceLimbs {
		c = c.Times(shareAtOnce * float64(p.parts()))
	} else {
		c = c.Times(p.productsPerJet())
	}
	return c.Then(nat.Cost{Seconds: perJoin})
}

func (p *plan) cancelCost(s *nat.Scope, level int) (c nat.Cost) {
	w := p.widthAfterCancel(level)
	for _, bits := range [3]float64{w.p, w.q, w.t} {
		limbs := p.limbsAt(level, bits)
		c = c.Then(s.MulMiddleCost(limbs, limbs, false, limbs, 2*limbs))
	}
	return c.Times(float64(p.parts()))
}

// blockCost prices a block's tree, and its part in Horner's rule.
func (p *plan) blockCost(s *nat.Scope, n node) (tree, fold nat.Cost) {
	l := p.levels[n.level]
	filled := float64(p.end(n)-n.lo) / float64(p.unit<<n.level)
	limbs := func(bits float64) int64 { return p.limbsAt(n.level, filled*bits) }
	ps, qs, ts := limbs(l.width.p), limbs(l.width.q), limbs(l.width.t)
	later := nat.LimbsFor(p.precisionFrom(p.end(n)))
	fold = s.Holding(s.MulCost(min(ps, later), later, false), p.parts()*(ps+qs+ts+later)).Times(p.productsPerJet())
	if sum := nat.LimbsFor(p.precisionFrom(n.lo)); n.lo > 1 {
		fold = fold.Then(s.Holding(s.QuoCost(sum, qs, false), p.parts()*(2*sum+qs)+sum).Times(p.productsPerJet()))
	}
	return s.Holding(l.tree.Times(filled), p.parts()*later), fold
}

func (p *plan) cost(s *nat.Scope) (c nat.Cost) {
	p.priceLevels(s)
	for _, n := range p.blocks {
		tree, fold := p.blockCost(s, n)
		c = c.Then(tree).Then(fold)
	}
	return c
}

// Cost forecasts [Series.SumTo], or [Series.Sum] if n is 0.
func (s Series) Cost(a ball.Arith, n int64) nat.Cost { return s.plan(a, n).cost(a.S) }

// joinShare returns the part of a node's time that its own join takes.
func (p *plan) joinShare(level int) float64 {
	return p.levels[level].join.Seconds / max(p.levels[level].tree.Seconds, 1e-9)
}

// step returns the step of the whole sum, which has no name if it is not worth tracking.
func (p *plan) step(s *nat.Scope) nat.Step {
	if !s.Tracks(p.limbs(node{1, 0}) * (p.terms / p.unit)) {
		return nat.Step{}
	}
	numbers := []nat.Signed{p.X.Signed}
	for _, n := range []int64{p.X.Exp, int64(p.Order), p.prec, p.terms, p.tail.Top(), p.unit} {
		numbers = append(numbers, nat.Int64(n))
	}
	numbers = p.Q.describe(p.P.describe(p.A.describe(numbers)))
	for _, n := range p.blocks {
		numbers = append(numbers, nat.Int64(n.lo))
	}
	return nat.Step{Name: fmt.Sprint("series", s.Fingerprint(numbers...)), Stage: "series", Time: p.cost(s).Time()}
}
