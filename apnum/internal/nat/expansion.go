package nat

import "github.com/bigspill/bigspill/storage"

// A binary fraction is what the root of the scaled remainder tree holds, so its
// digits take no division at all. It is not centred, but each split centres its
// high half by the same low half that it hands down. So only the nodes at the
// low end are off centre, and the last leaf, which lies beyond the digits that
// are wanted, is left out.

// Expand returns the digits of x/2^point in a base from 2 to 36, and the place of
// the units among them. Up to count digits after the point, they are those of a
// number that differs by less than a unit in the last of them. The whole part must
// be under 2^32, and a run of whole leaves of zeros or nines fails.
func (s *Scope) Expand(x Nat, point, count int64, base int) (d Digits, units int64) {
	r := NewRadix(base)
	if r.odd == 1 {
		scaled := s.Shl(x, count*r.twos/r.digits-point)
		defer s.Drop(scaled)
		return s.Digits(scaled, base), count
	}
	least := 1 + ceilDiv(count, r.digits) + 2*s.m.textLeaf + 1
	shape := s.radixTreeShape(r, least)
	groups := s.Alloc(shape.groupsAt(shape.height))
	s.printStep(groups, x, point, r, func(s *Scope) {
		s = s.Open()
		defer s.Close()
		t := s.newPrintTree(r, least, false)
		s.zero(groups.Slice(0, t.leaf))
		s.printLowEnd(&t, groups, t.height, func(s *Scope) Nat {
			scaled := s.Shl(x, 64*t.fractionLimbs(t.height)-point)
			defer s.Drop(scaled)
			fraction, _ := s.DivWord(scaled, r.group) // the whole part is the first group
			return fraction
		})
	})
	kept := from(groups, shape.leaf)
	return Digits{s, r, View(kept)}, (kept.Len() - 1) * r.digits
}

// printLowEnd is printNode for a node that is not centred.
func (s *Scope) printLowEnd(t *printTree, dst storage.Span, height int, fraction func(*Scope) Nat) {
	if height == 0 {
		return
	}
	s = s.Open()
	defer s.Close()
	halves, g := s.splitNode(t, height, fraction), t.groupsAt(height-1)
	s.Fork(2, g, func(inner *Scope, i int) {
		half, printHalf := dst.Slice(int64(i)*g, int64(i+1)*g), [2]printer{(*Scope).printLowEnd, (*Scope).printNode}[i]
		inner.childStep(t, half, height-1, i, func(inner *Scope) {
			printHalf(inner, t, half, height-1, func(node *Scope) Nat {
				defer s.Drop(halves[i])
				return node.Share(halves[i])
			})
		})
	})
}

type printer = func(*Scope, *printTree, storage.Span, int, func(*Scope) Nat)
