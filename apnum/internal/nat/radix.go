package nat

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/storage"
)

// Digits are handled in groups, as many as fit a word: 19 in base 10. A number
// is converted to or from an array of groups, least significant first, along a
// tree whose nodes at one height all have the same number of groups. A power of
// the radix is kept without its zero limbs, which in base 10 are 30% of it.

// A Radix is a base from 2 to 36, and its groups.
type Radix struct {
	base   uint64
	digits int64  // in a group
	group  uint64 // base^digits = odd·2^twos
	odd    uint64
	twos   int64
}

// NewRadix returns the radix for a base from 2 to 36.
func NewRadix(base int) Radix {
	r := Radix{base: uint64(base), group: 1}
	for r.group <= math.MaxUint64/r.base {
		r.group *= r.base
		r.digits++
	}
	r.twos = int64(bits.TrailingZeros64(r.group))
	r.odd = r.group >> r.twos
	return r
}

// GroupDigits returns the number of digits in a group.
func (r Radix) GroupDigits() int { return int(r.digits) }

// limbsFor returns a length that holds any number of that many groups, with
// under a limb to spare at any length that a disk can hold.
func (r Radix) limbsFor(groups int64) int64 {
	return int64(float64(groups)*math.Log2(float64(r.group))/64*(1+1e-14)) + 1
}

// groupsFor returns a count of groups that holds x.
func (r Radix) groupsFor(x Nat) int64 {
	return int64(float64(x.BitLen())/math.Log2(float64(r.group))*(1+1e-14)) + 1
}

// A radixTree has leaves of leaf groups. With g = groupsAt(h), group^g is powers[h]·B^zerosAt(h).
type radixTree struct {
	Radix
	leaf   int64
	height int
	powers []Nat
}

// radixTreeShape returns the tree for at least the given number of groups, without its powers.
func (s *Scope) radixTreeShape(r Radix, groups int64) radixTree {
	t := radixTree{Radix: r, leaf: groups}
	// Leaves multiply, and so can be longer than what is converted by dividing.
	for t.leaf > s.m.textLeaf<<min(t.height, 1) {
		t.height++
		t.leaf = ceilDiv(groups, 1<<t.height)
	}
	return t
}

// newRadixTree returns that tree with its powers.
func (s *Scope) newRadixTree(r Radix, groups int64) radixTree {
	t := s.radixTreeShape(r, groups)
	for h := range t.height {
		power := s.nextPower(&t)
		if h < t.height-1 { // the highest is used once
			power = s.Reused(power)
		}
		t.powers = append(t.powers, power)
	}
	return t
}

// nextPower returns the power for the height above those that t has.
func (s *Scope) nextPower(t *radixTree) Nat {
	h := len(t.powers)
	if h == 0 {
		return s.Shl(s.Pow(Word(t.odd), uint64(t.leaf)), t.twos*t.leaf%64)
	}
	return s.Sqr(t.powers[h-1].plain()).High(t.zerosAt(h) - 2*t.zerosAt(h-1))
}

func (t *radixTree) zerosAt(height int) int64 { return t.twos * t.groupsAt(height) / 64 }

// groupsAt returns the number of groups under a node of the given height.
func (t *radixTree) groupsAt(height int) int64 { return t.leaf << height }

// repack regroups bits, from the low inBits of each word of src to the low
// outBits of each word of dst. It converts for bases that are powers of two.
func (s *Scope) repack(dst storage.Span, outBits int64, src storage.Span, inBits int64) {
	// In a round, some multiple of outBits words becomes as many times inBits words.
	const longest = 64
	rounds := min(ceilDiv(dst.Len(), inBits), max(s.m.store.BlockWords()/longest, 1))
	buffer, release := s.workspace(2 * longest * rounds)
	defer release()
	for done := int64(0); done*inBits < dst.Len(); done += rounds {
		s.Poll()
		in := load(clip(src, done*outBits, (done+rounds)*outBits), buffer)
		part := clip(dst, done*inBits, (done+rounds)*inBits)
		out := buffer[longest*rounds:][:part.Len()]
		repackWords(out, uint(outBits), in, uint(inBits))
		Check(part.Write(out, 0))
	}
}

func repackWords(out []uint64, outBits uint, in []uint64, inBits uint) {
	var pending uint64 // bits read and not yet written
	var count uint
	next := 0
	for i := range out {
		w, have := pending, count
		pending, count = pending>>outBits, count-min(count, outBits)
		for have < outBits {
			word := limbOrZero(in, next)
			next++
			w |= word << have
			used := min(inBits, outBits-have)
			pending, count, have = word>>used, inBits-used, have+used
		}
		out[i] = w & (1<<outBits - 1)
	}
}
