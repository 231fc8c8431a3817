package modp

// Discrete logarithms in the group of pairs, by Pohlig and Hellman's reduction to
// prime powers and Shanks's baby and giant steps within each. The order rarely
// has a large factor, so they cost about a hundredth of the sum they prepare.

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/ntt/modword"
)

const maxBabySteps = 1 << 14

// babySteps is an open-addressed hash table from base^i to i.
type babySteps struct {
	slots  [2 * maxBabySteps]uint16 // i + 1, or 0 if free
	values [maxBabySteps]uint32     // the low half of base^i
	shift  int
}

// logarithms fills logs, which is 0, with those of the first multipliers to some generator.
func (s *Solver) logarithms(logs []uint64) {
	if s.logs == nil {
		s.logs = new(babySteps)
	}
	g := &s.group
	known := uint64(1)
	for _, f := range g.factors {
		project := func(y uint64) scalar { return g.pow(g.scalar(y*y), g.order/f.power) }
		base := project(g.generator(f.prime)) // mostly that of 2, whose logarithm then takes no search
		steps := min(uint64(math.Sqrt(float64(len(logs)-1)*float64(f.power)/2))+2, f.power, maxBabySteps)
		s.logs.fill(&g.field, base, steps)
		giant, lift := g.pow(base, f.power-steps), modword.Inverse(known, f.power)
		for i, y := range multipliers[:len(logs)] {
			log := s.logs.search(s, base, giant, steps, project(y))
			logs[i] += known * modword.Mul(log+f.power-logs[i]%f.power, lift, f.power)
		}
		known *= f.power
	}
}

// A progression gives the terms of a geometric sequence, by four chains of
// multiplications that overlap.
type progression struct {
	terms [4]scalar
	leap  scalar
}

func newProgression(f *field, first, ratio scalar) progression {
	square, second := f.mul(ratio, ratio), f.mul(first, ratio)
	return progression{[4]scalar{first, second, f.mul(first, square), f.mul(second, square)}, f.mul(square, square)}
}

// next returns term i, for i = 0, 1, 2, … in turn.
func (p *progression) next(f *field, i uint64) scalar {
	x := p.terms[i%4]
	p.terms[i%4] = f.mul(x, p.leap)
	return x
}

func (t *babySteps) slot(x scalar) uint64 { return uint64(x) * 0x9e3779b97f4a7c15 >> t.shift }
func (t *babySteps) next(slot uint64) uint64 {
	return (slot + 1) & (math.MaxUint64 >> t.shift)
}

func (t *babySteps) fill(f *field, base scalar, steps uint64) {
	// A sparse table spares the search most of its unpredictable branches.
	size := min(8<<bits.Len64(steps), len(t.slots))
	t.shift = bits.LeadingZeros64(uint64(size - 1))
	clear(t.slots[:size])
	powers := newProgression(f, f.one, base)
	for i := range steps {
		x := powers.next(f, i)
		slot := t.slot(x)
		for t.slots[slot] != 0 {
			slot = t.next(slot)
		}
		t.slots[slot], t.values[i] = uint16(i+1), uint32(x)
	}
}

// search returns the logarithm of x, a power of base; giant is base^−steps.
func (t *babySteps) search(s *Solver, base, giant scalar, steps uint64, x scalar) uint64 {
	const stepsPerPoll = 1 << 20
	f := &s.group.field
	giants := newProgression(f, x, giant)
	for j := uint64(1); j%stepsPerPoll != 0 || !s.stopped(); j++ {
		x := giants.next(f, j-1)
		for slot := t.slot(x); t.slots[slot] != 0; slot = t.next(slot) {
			if i := uint64(t.slots[slot] - 1); t.values[i] == uint32(x) && f.pow(base, i) == x {
				return (j-1)*steps + i
			}
		}
	}
	return 0
}
