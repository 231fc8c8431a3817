package nat

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// Printing uses a scaled remainder tree, which needs one reciprocal in all. Let G
// be the group's radix. A node of g groups with the value a holds a fraction y
// with two limbs to spare, such that
//
//	y·G^g = a + 1/2 + ε
//
// The low half of the groups then has the fraction t = y·G^(g/2) mod 1, a middle
// product, with ε grown by under 1/B. As a + 1/2 + ε is far from any integer,
// that error cannot wrap t around. For the high half, y·G^(g/2) = a′ + t, so
// y + (1/2 − t)/G^(g/2) is centred again. This needs only the leading limb of t.
// No carry ever passes between nodes, and so they are independent.

type printTree struct {
	radixTree
	units []Nat  // units[h] is 1/G^g for a node of height h, at that node's scale
	costs []Cost // of a node of each height, if the work is marked as steps
}

// fractionLimbs returns the scale of a node: its fraction is y/B^limbs.
func (t *printTree) fractionLimbs(height int) int64 { return t.limbsFor(t.groupsAt(height)) + 2 }

func (s *Scope) newPrintTree(r Radix, count int64, integer bool) printTree {
	t := printTree{radixTree: s.newRadixTree(r, count)}
	for h, power := range t.powers {
		t.units = append(t.units, s.Reciprocal(power.plain(), 64*(t.fractionLimbs(h)-t.zerosAt(h))))
	}
	if s.Tracks(count) {
		t.costs = s.nodeCosts(&t, integer)
	}
	return t
}

// toGroups returns the groups of x, perhaps with leading zeros.
func (s *Scope) toGroups(x Nat, r Radix) storage.Span {
	count := r.groupsFor(x)
	groups := s.Alloc(count)
	s = s.Open()
	defer s.Close()
	switch {
	case r.odd == 1:
		s.repack(groups, r.twos, x.span, 64)
	case count <= s.m.textLeaf:
		rest, out := append([]uint64(nil), x.Words()...), make([]uint64, count)
		for i := 0; len(rest) > 0; i++ {
			out[i] = limb.Div1(rest, rest, r.group, 0)
			rest = limb.Trim(rest)
		}
		Check(groups.Write(out, 0))
	default:
		s.printStep(groups, x, noPoint, r, func(s *Scope) {
			t := s.newPrintTree(r, count, true)
			s.printHalves(&t, groups, t.height-1, s.splitStep(&t, t.height, func(s *Scope) [2]Nat { return s.splitRoot(&t, x) }))
		})
	}
	return groups
}

// splitRoot halves x by an exact division. The same reciprocal then turns each
// half a into its fraction (a + 1/2)/G^g.
func (s *Scope) splitRoot(t *printTree, x Nat) [2]Nat {
	h := t.height - 1
	zeros, limbs := t.zerosAt(h), t.fractionLimbs(h)

	division := s.Open()
	defer division.Close()
	divisor := division.NewDivisor(t.powers[h], limbs-1)
	halves := division.pairStep(t, Step{Name: "division", Share: 0.6}, func(s *Scope) [2]Nat {
		high, rest := s.DivModBy(x.High(zeros), divisor.once())
		defer s.Drop(rest)
		return [2]Nat{s.AddAt(x.Low(zeros), rest, zeros), high}
	})
	division.Fork(2, limbs, func(inner *Scope, i int) {
		centred := inner.AddAt(Word(1<<63), halves[i], 1)
		division.Drop(halves[i])
		halves[i] = s.Share(inner.quoApproxBy(centred, limbs-zeros-1, divisor))
	})
	return halves
}

// printNode writes the groups of a node, leaving out the leading ones that dst
// has no room for. It takes the node's fraction over, so as to free it early.
func (s *Scope) printNode(t *printTree, dst storage.Span, height int, fraction func(*Scope) Nat) {
	if dst.Len() == 0 {
		return
	}
	s = s.Open()
	defer s.Close()
	if dst.Len() <= s.m.store.BlockWords() && anyOnDisk(dst) {
		// Gather the leaves' short writes.
		if gathered := s.Alloc(dst.Len()); !anyOnDisk(gathered) {
			s.printNode(t, gathered, height, fraction)
			s.copy(dst, gathered)
			return
		}
	}
	if height == 0 {
		Check(dst.Write(t.leafGroups(fraction(s))[:dst.Len()], 0))
		return
	}
	s.printHalves(t, dst, height-1, s.splitNode(t, height, fraction))
}

// splitNode returns the fractions of the halves of a node, and frees its own.
func (s *Scope) splitNode(t *printTree, height int, fraction func(*Scope) Nat) [2]Nat {
	return s.splitStep(t, height, func(s *Scope) [2]Nat {
		y := fraction(s)
		defer s.Drop(y)
		return s.splitFraction(t, y, height)
	})
}

// printHalves prints two nodes of the given height, and drops their fractions.
func (s *Scope) printHalves(t *printTree, dst storage.Span, height int, halves [2]Nat) {
	g := t.groupsAt(height)
	s.Fork(2, g, func(inner *Scope, i int) {
		half := clip(dst, int64(i)*g, int64(i+1)*g)
		inner.childStep(t, half, height, i, func(inner *Scope) {
			inner.printNode(t, half, height, func(node *Scope) Nat {
				defer s.Drop(halves[i])
				return node.Share(halves[i])
			})
		})
	})
}

// splitFraction returns the fractions of the low and the high half of a node.
func (s *Scope) splitFraction(t *printTree, y Nat, height int) [2]Nat {
	s = s.Open()
	defer s.Close()
	h := height - 1
	limbs, halfLimbs := t.fractionLimbs(height), t.fractionLimbs(h)

	point := limbs - t.zerosAt(h)
	low := s.MulMiddle(y, t.powers[h], point-halfLimbs, point)

	offset := s.Diff(Word(1<<63), Word(low.Limb(halfLimbs-1)))
	offset = s.Mul(offset.Abs, t.units[h]).High(1).WithSign(offset.Neg)
	high := s.AddSigned(y.High(limbs-halfLimbs).Signed(), offset)
	assert(!high.Neg && high.Abs.Len() <= halfLimbs, "digits are out of range")
	return [2]Nat{s.Keep(low), s.Keep(high.Abs)}
}

// leafGroups multiplies a leaf's fraction by G again and again. Each product
// gives up a group, and then fewer limbs matter.
func (t *printTree) leafGroups(y Nat) []uint64 {
	limbs := t.fractionLimbs(0)
	buffer := make([]uint64, limbs+t.leaf)
	fraction, groups := buffer[:limbs], buffer[limbs:]
	Check(y.span.Read(fraction[:y.Len()], 0))
	for left := t.leaf; left > 0; left-- {
		fraction = fraction[max(int64(len(fraction))-(left+1), 0):]
		groups[left-1] = limb.Mul1(fraction, fraction, t.group, 0)
	}
	const half, slack = 1 << 63, 1 << 61
	assert(fraction[len(fraction)-1]-(half-slack) < 2*slack, "digits are off centre")
	return groups
}
