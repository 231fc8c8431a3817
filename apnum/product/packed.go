package product

// Nearly all the work on a chain is adding its components to each other. That is
// many times faster on plain rows of words, in two's complement, than on Ints. It
// is arithmetic modulo a power of two, so the rows need only be wide enough for
// the numbers that are read out, whatever overflows on the way.

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// maxPackedWords bounds the heap that one packed chain takes.
const maxPackedWords = 1 << 15

// A table is the components of a chain, to be changed in place.
type table interface {
	add(to, from int)
	subtract(to, from int)
}

// differences are the table for components that are too long to pack.
func (d differences) add(to, from int)      { replace(&d[to], d[to].Add(d[from])) }
func (d differences) subtract(to, from int) { replace(&d[to], d[to].Sub(d[from])) }

// transformed returns what change makes of d, where no component ends up more
// than 2^growth times the largest of d.
func (d differences) transformed(eng *apnum.Engine, growth int, change func(table)) differences {
	longest := int64(0)
	for _, component := range d {
		longest = max(longest, bitLen(component))
	}
	p, ok := pack(d, longest+int64(growth))
	if !ok {
		if d = d.clone(); firstError(d) == nil {
			change(d)
		}
		return d
	}
	change(p)
	result := make(differences, len(d))
	for j := range result {
		magnitude, negative := p.read(j)
		result[j] = signed(eng, magnitude, negative)
	}
	return result
}

// bitLen returns the length of x, or 0 if it has failed, which shows when it is next used.
func bitLen(x apnum.Int) int64 {
	length, _ := x.BitLen()
	return length
}

// valueBits bounds the length of the first count values, Σ φj·C(t, j) for t < count.
func (d differences) valueBits(count int64) int64 {
	var longest, binomial float64 // logarithms
	for j, component := range d[:min(int64(len(d)), count)] {
		longest = max(longest, float64(bitLen(component))+binomial)
		binomial += math.Log2(float64(count-int64(j)) / float64(j+1))
	}
	return int64(longest+math.Log2(float64(len(d)))) + 2
}

// A packed table holds each component modulo 2^(64·width).
type packed struct {
	rows      []uint64
	width     int
	magnitude []uint64 // of the component last read
}

// pack returns d in rows that hold that many bits and a sign. It fails if they
// would be too large, or if a component has failed.
func pack(d differences, bits int64) (*packed, bool) {
	width := int(bits/64 + 1)
	if width > maxPackedWords/len(d) {
		return nil, false
	}
	p := &packed{make([]uint64, len(d)*width), width, make([]uint64, width)}
	for j, component := range d {
		sign, err := component.Sign()
		if err != nil || component.ReadWords(p.magnitude, 0) != nil {
			return nil, false
		}
		if sign < 0 {
			limb.Sub(p.row(j), p.row(j), p.magnitude)
		} else {
			copy(p.row(j), p.magnitude)
		}
	}
	return p, true
}

func (p *packed) len() int              { return len(p.rows) / p.width }
func (p *packed) row(j int) []uint64    { return p.rows[j*p.width:][:p.width] }
func (p *packed) add(to, from int)      { limb.Add(p.row(to), p.row(to), p.row(from)) }
func (p *packed) subtract(to, from int) { limb.Sub(p.row(to), p.row(to), p.row(from)) }

// read returns a component, in words that are valid until the next read.
func (p *packed) read(j int) (magnitude []uint64, negative bool) {
	row := p.row(j)
	if negative = int64(row[p.width-1]) < 0; negative {
		clear(p.magnitude)
		limb.Sub(p.magnitude, p.magnitude, row)
	} else {
		copy(p.magnitude, row)
	}
	return limb.Trim(p.magnitude), negative
}

// advance moves the chain on by t steps, given C(t, j) in rows of the same width.
func (p *packed) advance(binomials *packed) {
	for j := range p.len() {
		for k := 1; j+k < p.len(); k++ {
			for i, word := range limb.Trim(binomials.row(k)) {
				limb.AddMul1(p.row(j)[i:], p.row(j + k)[:p.width-i], word)
			}
		}
	}
}

func signed(eng *apnum.Engine, magnitude []uint64, negative bool) apnum.Int {
	x := eng.IntFromWords(magnitude)
	if negative {
		replace(&x, x.Neg())
	}
	return x
}
