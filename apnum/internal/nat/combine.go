package nat

// A sum of several shifted numbers takes one pass, however many they are: each block
// of the result is made of whatever they have there, and one signed carry goes on.

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// An addend is ±limbs·B^at. Limbs that fall below 0 are left out.
type addend struct {
	limbs storage.Span
	at    int64
	neg   bool
}

func plus(x Nat, at int64) addend  { return addend{limbs: x.span, at: at} }
func minus(x Nat, at int64) addend { return addend{limbs: x.span, at: at, neg: true} }

// overlap returns the limbs of a that lie from lo up to hi, and where they start.
func (a addend) overlap(lo, hi int64) (storage.Span, int64) {
	return clip(a.limbs, max(lo-a.at, 0), max(hi-a.at, 0)), max(a.at-lo, 0)
}

// combine sets z to the sum of the addends, less whatever they have beyond its end,
// and returns the carry. The first may be z itself, and then the pass leaves out the
// blocks that nothing changes.
func (s *Scope) combine(z storage.Span, addends ...addend) (carry int64) {
	const cacheBlock = 1 << 11
	inPlace := addends[0].limbs.Same(z)
	spans := []*storage.Span{&z}
	for i := range addends {
		spans = append(spans, &addends[i].limbs)
	}
	held := s.hold(z.Len(), spans...)
	defer held.release()
	block := held.block
	if held.first == nil {
		block = cacheBlock
	}
	for lo := int64(0); lo < z.Len(); lo += block {
		hi := min(lo+block, z.Len())
		if inPlace && carry == 0 && !anyOverlaps(addends[1:], lo, hi) {
			continue
		}
		out := z.Slice(lo, hi).Words()
		if out == nil {
			out = held.first[:hi-lo]
		}
		carry = combineBlock(out, lo, carry, addends, held.second)
		if !z.InMemory() {
			Check(z.Write(out, lo))
		}
		s.Poll()
	}
	return carry
}

func anyOverlaps(addends []addend, lo, hi int64) bool {
	for _, a := range addends {
		if a.at < hi && a.at+a.limbs.Len() > lo {
			return true
		}
	}
	return false
}

// combineBlock sets out to the limbs from lo on, given the carry into them, and returns the next.
func combineBlock(out []uint64, lo, carry int64, addends []addend, buffer []uint64) (next int64) {
	hi := lo + int64(len(out))
	add := func(at int64, words []uint64, neg bool) {
		if neg {
			next -= int64(limb.SubFrom(out[at:], words))
		} else {
			next += int64(limb.AddTo(out[at:], words))
		}
	}
	if part, at := addends[0].overlap(lo, hi); !addends[0].neg && part.Len() > 0 {
		clear(out[:at])
		Check(part.Read(out[at:][:part.Len()], 0))
		clear(out[at+part.Len():])
		addends = addends[1:]
	} else {
		clear(out)
	}
	for _, a := range addends {
		if part, at := a.overlap(lo, hi); part.Len() > 0 {
			add(at, load(part, buffer), a.neg)
		}
	}
	if carry != 0 {
		add(0, []uint64{uint64(max(carry, -carry))}, carry < 0)
	}
	return next
}

// addAround adds to ring in place, modulo B^N − 1, where ring has N limbs.
func (s *Scope) addAround(ring storage.Span, addends ...addend) {
	n, turns := ring.Len(), []addend{{limbs: ring}}
	for _, a := range addends {
		for a.at %= n; a.at+a.limbs.Len() > 0; a.at -= n {
			turns = append(turns, a)
		}
	}
	for carry := s.combine(ring, turns...); carry != 0; {
		c := Int64(carry)
		carry = s.combine(ring, addend{limbs: ring}, addend{limbs: c.Abs.span, neg: c.Neg})
	}
}

// fromTwosComplement makes a result of limbs whose top bit is their sign.
func (s *Scope) fromTwosComplement(z storage.Span) Signed {
	negative := int64(View(from(z, max(z.Len()-1, 0))).top) < 0
	if negative {
		s.complement(z)
		s.addTo(z, Word(1).span)
	}
	return s.Finish(z).WithSign(negative)
}

// complement flips every bit of span.
func (s *Scope) complement(span storage.Span) {
	s.each(pass{z: span, x: span}, func(z, x, _ []uint64) {
		for i, w := range x {
			z[i] = ^w
		}
	})
}
