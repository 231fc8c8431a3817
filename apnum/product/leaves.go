package product

// The values of a chain are the leaves of a product tree. Each thread takes the
// chain to the start of its own share, and steps from there.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// multiplyValues returns the product of the first count values of d.
func (j *job) multiplyValues(d differences, count int64) apnum.Int {
	bits := d.valueBits(count)
	open := func(first int64) func(int64) apnum.Int { return d.leaves(j.eng, first, bits) }
	return tree{j.eng, open, bits/64 + 1}.product(count)
}

// leaves returns a function that multiplies the next n values of d, starting
// after first steps. No value that is asked for may be longer than bits.
func (d differences) leaves(eng *apnum.Engine, first, bits int64) func(n int64) apnum.Int {
	p, ok := pack(d, bits)
	if ok && first > 0 {
		var binomials *packed
		if binomials, ok = pack(binomialRow(eng, eng.Int(first), len(d)), bits); ok {
			p.advance(binomials)
		}
	}
	if ok {
		return p.leaves(eng)
	}
	d = d.advanced(eng, eng.Int(first))
	return func(n int64) apnum.Int {
		leaf := eng.Int(1)
		for ; n > 0 && leaf.Err() == nil; n-- {
			replace(&leaf, leaf.Mul(d[0]))
			step(d, len(d))
		}
		return leaf
	}
}

// leaves multiplies in place up to leafWords, and as Ints beyond that.
func (p *packed) leaves(eng *apnum.Engine) func(n int64) apnum.Int {
	room := max(leafWords, p.width) + 1
	leaf, spare := make([]uint64, room), make([]uint64, room)
	schoolbook := limb.Thresholds{Karatsuba: room}
	inPlace := func(n int64) apnum.Int {
		leaf = append(leaf[:0], 1)
		negative := false
		for range n {
			value, below := p.read(0)
			spare = spare[:len(leaf)+len(value)]
			schoolbook.Mul(spare, leaf, value, nil)
			leaf, spare, negative = limb.Trim(spare), leaf, negative != below
			step(p, p.len())
		}
		return signed(eng, leaf, negative)
	}
	return func(n int64) apnum.Int { return tree{factorWords: int64(p.width)}.serial(inPlace, n) }
}
