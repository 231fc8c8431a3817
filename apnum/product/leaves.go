package product

// The values of a chain are the leaves of a product tree. Each thread takes the
// chain to the start of its own share, and steps from there.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// multiplyValues returns the product of the first count values of d.
func (r *request) multiplyValues(d differences, count int64) apnum.Int {
	bits := d.valueBits(count)
	open := func(first int64) func(int64) apnum.Int { return d.leaves(r.eng, first, bits) }
	t := tree{r.eng, open, bits/64 + 1, true}
	return r.inTurn(uint64(count*t.factorWords), func() apnum.Int { return t.resume(d, count) })
}

// resume is [tree.product] for the values of d, as a step if it is long.
func (t tree) resume(d differences, count int64) apnum.Int {
	if !t.marks(count) {
		return t.product(count)
	}
	terms := []apnum.Number{t.eng.Int(count)}
	for _, x := range d {
		terms = append(terms, x)
	}
	name, err := t.eng.Fingerprint(terms...)
	if err != nil {
		return t.eng.FailedInt(err)
	}
	step := apnum.Step{Name: "values-" + name, Optional: true, Stage: "product", Time: EstimateTree(t.eng, float64(d.valueBits(count))*float64(count)).Time}
	x, _ := apnum.Resume(t.eng, step, func(eng *apnum.Engine) apnum.Int {
		t.eng = eng
		return t.product(count)
	})
	return x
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
