package nat

// Printing as steps. A node of the tree saves its groups, and until it has them, the
// fractions of its halves. The costs here follow toradix.go and expansion.go.

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/storage"
)

// fillStep calls fill as a step whose result is the words of dst.
func (s *Scope) fillStep(step Step, dst storage.Span, fill func(*Scope)) {
	s.Do(step, func(s *Scope) {
		if saved := s.Restore(); saved != nil {
			s.put(dst, saved[0].Abs)
			return
		}
		if fill(s); s.step.Due(64 * dst.Len()) {
			s.Checkpoint(View(dst).Signed())
		}
	})
}

// noPoint marks an integer, whose root is split by a division.
const noPoint = math.MaxInt64

// printStep calls fill, as the step that converts x to the groups of dst if they are
// many. It stands for x/2^point.
func (s *Scope) printStep(dst storage.Span, x Nat, point int64, r Radix, fill func(*Scope)) {
	if !s.Tracks(dst.Len()) {
		fill(s)
		return
	}
	// The length of a leaf decides the shape of the tree.
	name := s.Fingerprint(x.Signed(), Int64(point), Int64(int64(r.base)), Int64(dst.Len()), Int64(s.m.textLeaf))
	cost := s.printCost(r, dst.Len(), point == noPoint)
	s.fillStep(Step{Name: "digits-" + name, Stage: "digits", Time: cost.Time()}, dst, fill)
}

// childStep calls fill, as a step if dst is long: half i of a node, which has that height.
func (s *Scope) childStep(t *printTree, dst storage.Span, height, i int, fill func(*Scope)) {
	if t.costs == nil || !s.Tracks(dst.Len()) {
		fill(s)
		return
	}
	s.fillStep(Step{Name: fmt.Sprint(i), Share: t.halfShare(height + 1)}, dst, fill)
}

// halfShare returns the part of a node's time that each of its halves takes.
func (t *printTree) halfShare(height int) float64 {
	return t.costs[height-1].Seconds / t.costs[height].Seconds
}

// splitStep returns the fractions that split makes of a node, as a step if they are long.
func (s *Scope) splitStep(t *printTree, height int, split func(*Scope) [2]Nat) [2]Nat {
	if t.costs == nil || !s.Tracks(t.groupsAt(height)) {
		return split(s)
	}
	return s.pairStep(t, Step{Name: "split", Share: 1 - 2*t.halfShare(height)}, split)
}

// pairStep is [Scope.Resume] for two results, if the tree is marked as steps.
func (s *Scope) pairStep(t *printTree, step Step, compute func(*Scope) [2]Nat) [2]Nat {
	if t.costs == nil {
		return compute(s)
	}
	pair := s.Resume(step, func(s *Scope) []Signed {
		pair := compute(s)
		return []Signed{pair[0].Signed(), pair[1].Signed()}
	})
	return [2]Nat{pair[0].Abs, pair[1].Abs}
}

// powerLimbs returns about the length of t.powers[height].
func (t *radixTree) powerLimbs(height int) int64 {
	return t.limbsFor(t.groupsAt(height)) - t.zerosAt(height)
}

// nodeCosts returns the cost of a whole node of each height. The root of an integer
// is split by a division.
func (s *Scope) nodeCosts(t *printTree, integer bool) []Cost {
	const leafSeconds = 0.25e-9 // for the square of its length
	costs := []Cost{s.AmongMany(Cost{Seconds: leafSeconds * float64(t.leaf*t.leaf)}, t.leaf)}
	for h := range t.height {
		limbs, half, power := t.fractionLimbs(h+1), t.fractionLimbs(h), t.powerLimbs(h)
		point := limbs - t.zerosAt(h)
		split := s.MulMiddleCost(limbs, power, false, point-half, point).Then(s.PassCost(half, half))
		if integer && h+1 == t.height {
			split = s.QuoCost(half, power, true).Then(s.MulMiddleCost(half, half, false, half, 2*half).Then(s.PassCost(half, half, half)).Times(2))
		}
		costs = append(costs, s.AmongMany(split, limbs).Then(costs[h].Times(2)))
	}
	return costs
}

// printCost returns the cost of making that many groups, with the number that they stand for alive.
func (s *Scope) printCost(r Radix, groups int64, integer bool) Cost {
	const copies = 4 // the number, the groups, the powers, and the halves of the root
	c := s.PassCost(groups, groups)
	if r.odd == 1 || groups <= s.m.textLeaf {
		return s.Holding(c, 2*groups)
	}
	t := printTree{radixTree: s.radixTreeShape(r, groups)}
	for h := 1; h < t.height; h++ {
		c = c.Then(s.MulCost(t.powerLimbs(h-1), t.powerLimbs(h-1), true))
	}
	return s.Holding(c.Then(s.nodeCosts(&t, integer)[t.height]), copies*groups)
}

// TextCost returns the cost of writing so many digits of an integer, by [Scope.Digits],
// or else of a fraction, by [Scope.Expand].
func (s *Scope) TextCost(digits int64, base int, integer bool) Cost {
	const secondsPerDigit = 1.2e-9 // to format it and write it
	r := NewRadix(base)
	groups := ceilDiv(digits, r.digits)
	return s.printCost(r, groups, integer).Then(s.PassCost(groups)).Then(Cost{Seconds: secondsPerDigit * float64(digits)})
}
