package nat

// The remainders of x by many numbers come from Bernstein's scaled remainder
// tree. A pass up the tree multiplies the numbers in pairs. A pass down gives
// each node, whose product is m, the fraction y = frac(x/m). A child's is the
// fractional part of y times its sibling's product: a middle product, and no
// division. At a leaf, y·m is the remainder.
//
// The claim is that one limb more than m has is enough for y. Measure the error
// of y in units of 1/m. Multiplying by the sibling's product scales the error
// and the unit alike, so that changes nothing. Cutting the result to its
// limbs adds under 2/B. The root starts within 4/B, so at any depth the error is
// far below the 1/2 that rounding y·m allows.
//
// For a batch GCD, let P be the product of all the numbers m, and x = Σ P/m. Every
// term but one is a multiple of a given m, so x ≡ P/m modulo m. The pass up
// makes x as the numerator of Σ 1/m.

import (
	"fmt"
	"math"
)

// keptLevels is how many levels of products a pass up keeps for the pass down.
// The rest are made again when it gets there, which bounds the number of nodes
// and the disk that they take.
const keptLevels = 10

// A node stands for a sublist.
type node struct {
	product  Nat
	children *[2]node // nil if they are not kept
	owner    *Scope   // of the children's products
}

// A fraction is value/B^limbs.
type fraction struct {
	value Nat
	limbs int64
}

// Product returns the product of a list that is not empty.
func (s *Scope) Product(l List) Nat {
	return s.ResumeNat(s.treeStep("product", l), func(s *Scope) Nat {
		s.TakeTurn(l.Limbs.Len())
		root, _ := s.ascend(s, l.whole(), 0, false)
		return root.product
	})
}

// Remainders returns x modulo each number of a list that is not empty.
func (s *Scope) Remainders(x Nat, l List) Nat {
	return s.remainderTree(s.treeStep("remainders", l, x), l, &x, func(_ *Scope, r, _ Nat) Nat { return r })
}

// BatchGCD returns, for each number of a list that is not empty, 1 less than its GCD
// with the product of the others. That is mostly 0, and takes no room.
func (s *Scope) BatchGCD(l List) Nat {
	return s.remainderTree(s.treeStep("batch-gcd", l), l, nil, func(s *Scope, r, m Nat) Nat { return s.Dec(s.GCD(r, m)) })
}

func (s *Scope) treeStep(name string, l List, more ...Nat) Step {
	numbers := []Signed{l.Limbs.Signed(), l.Ends.Signed()}
	for _, x := range more {
		numbers = append(numbers, x.Signed())
	}
	return Step{Name: name + "-" + s.Fingerprint(numbers...), Stage: name}
}

// remainderTree returns what atLeaf makes of each remainder of x or, if that is
// nil, of the sum of the cofactors.
func (s *Scope) remainderTree(step Step, l List, x *Nat, atLeaf func(s *Scope, r, m Nat) Nat) Nat {
	const upwardShare = 0.45
	s.Require(64 * float64(l.Limbs.Len()) * min(math.Log2(float64(l.Ends.Len()))+1, keptLevels))
	return s.ResumeNat(step, func(tree *Scope) Nat {
		tree.TakeTurn(l.Limbs.Len())
		var root node
		y := tree.resumeFractions(Step{Name: "up", Share: upwardShare}, func(s *Scope) []fraction {
			var numerator Nat
			if root, numerator = s.ascend(tree, l.whole(), keptLevels, x == nil); x != nil {
				numerator = s.Mod(*x, root.product)
			}
			defer tree.Drop(root.product)
			limbs := root.product.Len() + 1
			return []fraction{{s.QuoApprox(numerator, limbs, root.product).Low(limbs), limbs}}
		})
		return tree.ResumeNat(Step{Name: "down", Share: 1 - upwardShare}, func(s *Scope) Nat {
			return s.descend(l.whole(), root, y[0], tree, atLeaf)
		})
	})
}

// stepOf returns the step for half of l. A node's own products get what its halves leave.
func (l sublist) stepOf(half sublist) Step {
	levels := math.Log2(float64(l.hi-l.lo)) + 1
	return Step{
		Name:  fmt.Sprint(half.lo, "-", half.hi),
		Share: float64(half.Limbs.Len()) / float64(l.Limbs.Len()) * (1 - 1/levels),
	}
}

// ascend returns the node for l with some levels below it, whose products belong
// to owner, and if asked the sum of its cofactors.
func (s *Scope) ascend(owner *Scope, l sublist, levels int, withSum bool) (n node, sum Nat) {
	if l = l.loaded(); l.hi-l.lo == 1 {
		return node{product: owner.Share(l.Limbs)}, Word(1)
	}
	s = s.Open()
	defer s.Close()
	halves, children := l.halves(), new([2]node)
	n = node{children: children, owner: owner}
	if levels <= 0 {
		n = node{owner: s}
	}
	var sums [2]Nat
	s.Fork(2, l.Limbs.Len(), func(s *Scope, i int) {
		if !s.Tracks(halves[i].Limbs.Len()) {
			children[i], sums[i] = s.ascend(n.owner, halves[i], levels-1, withSum)
			s.Keep(sums[i])
			return
		}
		// A half that comes from a checkpoint has no levels below it.
		results := s.Resume(l.stepOf(halves[i]), func(s *Scope) []Signed {
			children[i], sums[i] = s.ascend(n.owner, halves[i], levels-1, withSum)
			defer n.owner.Drop(children[i].product)
			return []Signed{s.Share(children[i].product).Signed(), sums[i].Signed()}
		})
		children[i].product, sums[i] = n.owner.Share(results[0].Abs), s.Keep(results[1].Abs)
	})
	left, right := children[0].product, children[1].product
	if !withSum {
		n.product = owner.Share(s.Mul(left, right))
		return n, Nat{}
	}
	results := s.SumProducts([]Term{{X: left, Y: right}}, []Term{{X: sums[0], Y: right}, {X: sums[1], Y: left}})
	n.product = owner.Share(results[0].Abs)
	return n, s.Keep(results[1].Abs)
}

// descend returns the results for l, given its node's fraction. It frees that,
// which belongs to owner, and the products below the node.
func (s *Scope) descend(l sublist, n node, y fraction, owner *Scope, atLeaf func(s *Scope, r, m Nat) Nat) Nat {
	s = s.Open()
	defer s.Close()
	if l = l.loaded(); l.hi-l.lo == 1 {
		defer owner.Drop(y.value)
		return s.Keep(atLeaf(s, s.nearestResidue(y, l.Limbs), l.Limbs))
	}
	split := func(inner *Scope) []fraction {
		if n.children == nil {
			inner.Do(Step{Name: "up"}, func(inner *Scope) { n, _ = inner.ascend(s, l, keptLevels, false) })
			s.Drop(n.product)
		}
		defer n.owner.Drop(n.children[0].product, n.children[1].product)
		return inner.childFractions(y, n.children[0].product, n.children[1].product)
	}
	var ys []fraction
	tracked := s.Tracks(l.Limbs.Len())
	if tracked {
		ys = s.resumeFractions(Step{Name: "fractions"}, split)
	} else {
		ys = split(s)
	}
	owner.Drop(y.value)

	halves, results := l.halves(), [2]Nat{}
	if n.children == nil { // as the fractions came from a checkpoint
		n.children = new([2]node)
	}
	s.Fork(2, l.Limbs.Len(), func(inner *Scope, i int) {
		half := func(inner *Scope) Nat { return inner.descend(halves[i], n.children[i], ys[i], s, atLeaf) }
		if tracked {
			results[i] = inner.Keep(inner.ResumeNat(l.stepOf(halves[i]), half))
		} else {
			results[i] = inner.Keep(half(inner))
		}
	})
	*n.children = [2]node{}
	return s.Keep(s.AddAt(results[0], results[1], halves[0].Limbs.Len()))
}

// childFractions returns the fractions of two children with the given products.
func (s *Scope) childFractions(y fraction, left, right Nat) []fraction {
	s = s.Open()
	defer s.Close()
	value := s.Reused(y.value)
	child := func(own, sibling Nat) fraction {
		limbs := own.Len() + 1
		return fraction{s.Keep(s.MulMiddle(value, sibling, y.limbs-limbs, y.limbs)), limbs}
	}
	return []fraction{child(left, right), child(right, left)}
}

// nearestResidue returns the integer nearest to y·m, modulo m.
func (s *Scope) nearestResidue(y fraction, m Nat) Nat {
	r := s.Add(s.MulHigh(y.value, m, y.limbs-1), Word(1<<63)).High(1)
	if s.Cmp(r, m) == 0 {
		return Nat{}
	}
	return r
}

func (s *Scope) resumeFractions(step Step, compute func(s *Scope) []fraction) (ys []fraction) {
	saved := s.Resume(step, func(s *Scope) (state []Signed) {
		for _, y := range compute(s) {
			state = append(state, y.value.Signed(), Int64(y.limbs))
		}
		return state
	})
	for ; len(saved) > 0; saved = saved[2:] {
		ys = append(ys, fraction{saved[0].Abs, int64(saved[1].Abs.top)})
	}
	return ys
}
