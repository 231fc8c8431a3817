package crt

// Reconstruction without a large GCD. With M the product of the moduli,
//
//	R = Σ c_p·M/p,  where c_p = r_p·(M/p)^−1 mod p.
//
// The sum A = Σ M/p is congruent to M/p modulo each p, so the cofactors are the
// remainders of one number. A first pass up the tree gives M and A. A second
// takes y = frac(A/m) down to each node with product m: a child's is the
// fractional part of y times its sibling's product, a middle product. That is
// Bernstein's scaled remainder tree. On its way back up it forms R.
//
// The root's y has guardBits more bits than M. Each level uses up at most one of
// them and adds an error of two units, so 64 are enough for any depth.

import (
	"fmt"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/step"
)

const guardBits = 64

// keptLevels is how many levels of products a pass up the tree keeps for the
// pass down. The rest are made again when it gets there, which bounds the number
// of live values, and the disk to a few times the size of M.
const keptLevels = 6

type node struct {
	span
	modulus  apnum.Int
	children *[2]node // nil if they are not kept
}

// A fraction is value/2^bits.
type fraction struct {
	value apnum.Int
	bits  int64
}

// ByTree returns the congruence that the source's residues amount to.
func ByTree(s step.Step, source Source) Congruence {
	whole := span{source: source, hi: source.Units()}
	values := s.Resume(whole.bits(), func() []apnum.Int {
		t := tree{products: s.Sub("products")}
		root, cofactors := t.build(whole, keptLevels, true)
		y := fraction{bits: try.Must(root.modulus.BitLen()) + guardBits}
		y.value = s.Sub("fraction").ResumeInt(y.bits, func() apnum.Int {
			step.Set(&cofactors, cofactors.Lsh(y.bits))
			step.Set(&cofactors, cofactors.Quo(root.modulus))
			return cofactors.Bits(0, y.bits)
		})
		cofactors.Release()
		return []apnum.Int{t.descend(s.Sub("sum"), &root, y), root.modulus}
	})
	return Congruence{values[0], values[1]}
}

type tree struct{ products step.Step }

// build returns the node for a span with some levels below it, and if asked the
// sum of its cofactors. Nothing within a unit is kept unless it is loaded already.
func (t tree) build(at span, levels int, withSum bool) (node, apnum.Int) {
	s, n := t.products, node{span: at}
	if at.isUnit() {
		inner, sum := t.build(at.withModuli(), 0, withSum)
		n.modulus = inner.modulus
		return n, sum
	}
	if at.isLeaf() {
		cofactors, product := at.cofactors()
		n.modulus = s.IntFromWords(product)
		return n, s.IntFromWords(cofactors)
	}
	if at.loaded || !s.Saves(at.bits()) {
		sum := t.join(&n, levels, withSum)
		return n, sum
	}
	values := s.Sub(fmt.Sprint(at.lo, "-", at.hi)).Resume(at.bits(), func() []apnum.Int {
		sum := t.join(&n, levels, true)
		return []apnum.Int{n.modulus, sum}
	})
	n.modulus = values[0]
	return n, values[1]
}

// join builds the children of n, and sets its product.
func (t tree) join(n *node, levels int, withSum bool) apnum.Int {
	children, halves := new([2]node), n.halves()
	var sums [2]apnum.Int
	t.products.Fork(n.bits(),
		func() { children[0], sums[0] = t.build(halves[0], levels-1, withSum) },
		func() { children[1], sums[1] = t.build(halves[1], levels-1, withSum) })

	n.modulus = children[0].modulus.Mul(children[1].modulus)
	try.Check(n.modulus.Err())
	sum := t.products.Int(0)
	if withSum {
		sum = crossSum(sums, children)
	} else {
		step.Release(sums[:]...)
	}
	if levels > 0 {
		n.children = children
	} else {
		step.Release(children[0].modulus, children[1].modulus)
	}
	return sum
}

// crossSum returns the numerator of the sum of two fractions over the products
// of two nodes, and releases theirs.
func crossSum(numerators [2]apnum.Int, over *[2]node) apnum.Int {
	step.Set(&numerators[0], numerators[0].Mul(over[1].modulus))
	step.Set(&numerators[1], numerators[1].Mul(over[0].modulus))
	defer step.Release(numerators[:]...)
	return numerators[0].Add(numerators[1])
}

// descend returns Σ c_p·m/p over the moduli of n, whose product is m. It
// releases y and everything below n.
func (t tree) descend(s step.Step, n *node, y fraction) apnum.Int {
	defer y.value.Release()
	if n.isUnit() {
		defer s.Advance(n.share())
		n.span = n.withResidues()
		defer func() { n.span = span{} }()
	}
	if n.isLeaf() {
		return s.IntFromWords(n.combine(y.times(n.modulus)))
	}
	if n.loaded {
		return t.split(s, n, y)
	}
	return s.ResumeInt(n.bits(), func() apnum.Int { return t.split(s, n, y) })
}

func (t tree) split(s step.Step, n *node, y fraction) apnum.Int {
	if n.children == nil {
		again, levels := node{span: n.span}, keptLevels
		if n.loaded {
			levels = len(n.moduli)
		}
		step.Release(t.join(&again, levels, false), again.modulus)
		n.children = again.children
	}
	children := n.children
	n.children = nil
	var sums [2]apnum.Int
	half := func(i int) func() {
		return func() {
			sums[i] = t.descend(s.Sub(childNames[i]), &children[i], y.scaledBy(children[1-i].modulus))
		}
	}
	s.Fork(n.bits(), half(0), half(1))
	defer step.Release(children[0].modulus, children[1].modulus)
	return crossSum(sums, children)
}

// scaledBy returns frac(y·m), without the bits that m has made uncertain.
func (y fraction) scaledBy(m apnum.Int) fraction {
	lost := try.Must(m.BitLen())
	return fraction{y.value.MulBits(m, lost, y.bits-lost), y.bits - lost}
}

// times returns the limbs of y·m, which is all but an integer.
func (y fraction) times(m apnum.Int) []uint64 {
	// Two bits after the point settle the rounding, even if they are 1 too small.
	x := y.value.MulShift(m, y.bits-2)
	defer x.Release()
	limbs := make([]uint64, y.bits/64+2)
	try.Check(x.ReadWords(limbs, 0))
	carry := uint64(2)
	for i := range limbs {
		limbs[i], carry = bits.Add64(limbs[i], carry, 0)
	}
	for i := range len(limbs) - 1 {
		limbs[i] = limbs[i]>>2 | limbs[i+1]<<62
	}
	return limbs[:len(limbs)-1]
}
