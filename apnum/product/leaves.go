package product

// The values of a chain are the leaves of a product tree. Stepping only adds, so
// it can be done modulo any power of two that holds the values themselves: the
// components are then rows of words in two's complement, updated in place.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// maxPackedWords bounds the heap that one packed chain takes.
const maxPackedWords = 1 << 15

// multiplyValues returns the product of the first count values of d.
func (j *job) multiplyValues(d differences, count int64) apnum.Int {
	bound, err := d.mapped(apnum.Int.Abs).at(j.eng, j.eng.Int(count)).BitLen()
	if err != nil {
		return j.eng.FailedInt(err)
	}
	width := bound/64 + 1 // with room for the sign
	open := func(first int64) func(int64) apnum.Int {
		moved := d
		if first > 0 {
			moved = d.advanced(j.eng, j.eng.Int(first))
		}
		if width*int64(len(d)) > maxPackedWords {
			return j.plainLeaves(moved)
		}
		return j.packedLeaves(moved, int(width))
	}
	return tree{j.eng, open, width}.product(count)
}

func (j *job) plainLeaves(d differences) func(n int64) apnum.Int {
	next := d.values()
	return func(n int64) apnum.Int {
		leaf := j.eng.Int(1)
		for range n {
			leaf = mulAndFree(leaf, next())
		}
		return leaf
	}
}

// A packedChain is a pure-sum chain modulo 2^(64·width).
type packedChain struct {
	rows      []uint64
	magnitude []uint64 // width words, for the value last taken
}

func (j *job) packedLeaves(d differences, width int) func(n int64) apnum.Int {
	c := packedChain{make([]uint64, len(d)*width), make([]uint64, width)}
	if err := c.load(d); err != nil {
		return func(int64) apnum.Int { return j.eng.FailedInt(err) }
	}
	room := max(leafWords, width) + 1
	leaf, spare := make([]uint64, room), make([]uint64, room)
	schoolbook := limb.Thresholds{Karatsuba: room}
	return func(n int64) apnum.Int {
		leaf = append(leaf[:0], 1)
		negative := false
		for range n {
			value, below := c.next()
			spare = spare[:len(leaf)+len(value)]
			schoolbook.Mul(spare, leaf, value, nil)
			leaf, spare, negative = limb.Trim(spare), leaf, negative != below
		}
		if negative {
			return j.eng.IntFromWords(leaf).Neg()
		}
		return j.eng.IntFromWords(leaf)
	}
}

func (c packedChain) load(d differences) error {
	width := len(c.magnitude)
	for k, component := range d {
		if err := component.Bits(0, 64*int64(width)).ReadWords(c.rows[k*width:][:width], 0); err != nil {
			return err
		}
	}
	return nil
}

// next returns the value, and then steps.
func (c packedChain) next() (magnitude []uint64, negative bool) {
	width := len(c.magnitude)
	if negative = int64(c.rows[width-1]) < 0; negative {
		clear(c.magnitude)
		limb.Sub(c.magnitude, c.magnitude, c.rows)
	} else {
		copy(c.magnitude, c.rows)
	}
	for rows := c.rows; len(rows) > width; rows = rows[width:] {
		limb.Add(rows, rows[:width], rows[width:])
	}
	return limb.Trim(c.magnitude), negative
}
