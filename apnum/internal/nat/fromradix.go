package nat

import (
	"encoding/binary"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// A DigitReader collects digits, most significant first, and makes a number of them.
type DigitReader struct {
	s       *Scope
	radix   Radix
	spilled *storage.Builder // the groups before pending
	pending []uint64
	partial uint64 // the digits after the last whole group
	count   int64  // of those digits
}

const pendingGroups = 4096

// NewDigitReader returns an empty reader, valid until s closes.
func (s *Scope) NewDigitReader(base int) *DigitReader {
	return &DigitReader{s: s, radix: NewRadix(base)}
}

// Add appends digits, given by their values.
func (d *DigitReader) Add(digits []byte) {
	for len(digits) > 0 {
		n := min(int64(len(digits)), d.radix.digits-d.count)
		partial := d.radix.appendDigits(d.partial, digits[:n])
		digits, d.partial, d.count = digits[n:], partial, d.count+n
		if d.count == d.radix.digits {
			d.pending, d.partial, d.count = append(d.pending, partial), 0, 0
			if len(d.pending) == pendingGroups {
				d.spill()
			}
		}
	}
}

// appendDigits returns the group whose digits are those of group, then the given ones.
func (r *Radix) appendDigits(group uint64, digits []byte) uint64 {
	// In decimal, neighbouring lanes of a word join all at once.
	for ; r.base == 10 && len(digits) >= 8; digits = digits[8:] {
		ones := binary.LittleEndian.Uint64(digits)
		twos := (10*ones + ones>>8) & 0x00ff_00ff_00ff_00ff
		fours := (100*twos + twos>>16) & 0x0000ffff_0000ffff
		group = group*1e8 + (1e4*fours+fours>>32)&0xffffffff
	}
	for _, digit := range digits {
		group = group*r.base + uint64(digit)
	}
	return group
}

func (d *DigitReader) spill() {
	if d.spilled == nil {
		d.spilled = d.s.m.store.NewBuilder()
		d.s.Own(d.spilled)
	}
	Check(d.spilled.Append(d.s.m.ctx, d.pending))
	d.pending = d.pending[:0]
}

// Number returns the value of the digits, as a result of the reader's scope.
// It ends the reader's use.
func (d *DigitReader) Number() Nat {
	s := d.s.Open()
	defer s.Close()
	var groups storage.Span
	if d.spilled == nil {
		slices.Reverse(d.pending)
		groups = storage.SpanOf(d.pending)
	} else {
		d.spill()
		groups = s.reversed(d.spilled.Span())
		d.spilled.Release()
	}
	whole := s.fromGroups(View(groups).span, d.radix)
	s.free(groups)
	scale := uint64(1)
	for range d.count {
		scale *= d.radix.base
	}
	return s.Keep(s.MulAddWord(whole, scale, d.partial))
}

// reversed returns the words of span in the opposite order.
func (s *Scope) reversed(span storage.Span) storage.Span {
	z := s.Alloc(span.Len())
	end := span.Len()
	s.each(pass{z: z}, func(z, _, _ []uint64) {
		end -= int64(len(z))
		Check(span.Read(z, end))
		slices.Reverse(z)
	})
	return z
}

// fromGroups returns the number with the given groups.
func (s *Scope) fromGroups(groups storage.Span, r Radix) Nat {
	if r.odd == 1 {
		z := s.Alloc(LimbsFor(groups.Len() * r.twos))
		s.repack(z, 64, groups, r.twos)
		return s.Finish(z)
	}
	s = s.Open()
	defer s.Close()
	t := s.newRadixTree(r, groups.Len())
	return s.Keep(s.parseNode(&t, groups, t.height))
}

// parseNode returns high·G^g + low, where G is the group's radix.
func (s *Scope) parseNode(t *radixTree, groups storage.Span, height int) Nat {
	s = s.Open()
	defer s.Close()
	if groups.Len() <= s.m.store.BlockWords() && groups.OnDisk() {
		groups = s.Clone(View(groups)).span // one read for all the leaves below
	}
	if height == 0 {
		value := make([]uint64, 0, groups.Len())
		for _, group := range slices.Backward(load(groups, nil)) {
			value = append(value, limb.Mul1(value, value, t.group, group))
		}
		return FromWords(value)
	}
	g := t.groupsAt(height - 1)
	var halves [2]Nat
	s.Fork(2, g, func(s *Scope, i int) {
		halves[i] = s.Keep(s.parseNode(t, clip(groups, int64(i)*g, int64(i+1)*g), height-1))
	})
	low, high := halves[0], halves[1]
	s.Set(&high, s.Mul(high, t.powers[height-1]))
	return s.Keep(s.AddAt(low, high, t.zerosAt(height-1)))
}
