package modp

// The tables of tiles. With m = 3^(threes−1)·5^(fives−1), level s describes the
// tile of the points y·2^a·d with a < s and d dividing m, by the cell
// i = ⌊2^s·m·y/p⌋. Since f(d·y) is the parity of ⌊2d·y/p⌋ as a sign,
//
//	level s+1 [i] = level s [⌊i/2⌋] + χ(2)^s·face[i mod 2m],
//	face[i] = Σ χ(d)·(−1)^⌊i·d/m⌋.
//
// Because f is odd, the second half of each is the first, reversed and negated.

// An entry is a residue from 0 to p inclusive.
type entry interface{ uint32 | uint64 }

// A refiner sets fine[i] = coarse[i/2] + face[i mod len(face)]. It may read and
// write up to overrun entries past each.
type refiner[E entry] func(fine, coarse, face []E, p uint64)

const overrun = 8

type tileTables[E entry] struct {
	shape  shape
	cells  uint64 // m
	table  []E    // the top level
	levels [maxCells<<(digitBits+1) + overrun]E
	face   [2*maxCells + overrun]E
}

func (t *tileTables[E]) level(s uint64) []E { return t.levels[t.cells<<s : t.cells<<(s+1)] }

func (t *tileTables[E]) build(g *group, s shape, chi3, chi5 scalar, refine refiner[E]) {
	powers3, powers5 := [tileSide]uint64{1, 3, 9}, [tileSide]uint64{1, 5, 25}
	t.shape, t.cells = s, s.cells()
	t.table = t.level(digitBits)

	// Collect the jumps in the first half of the face, and then add them up.
	var half [maxCells]uint64
	face, m := t.face[:2*t.cells], t.cells
	weight3 := uint64(1)
	for _, d3 := range powers3[:s.threes] {
		weight := weight3
		for _, d5 := range powers5[:s.fives] {
			half[0] += weight
			for i, gap, jump := m/(d3*d5), m/(d3*d5), 2*(g.p-weight); i < m; i, jump = i+gap, 2*g.p-jump {
				half[i] += jump
			}
			weight = g.times(weight, chi5)
		}
		weight3 = g.times(weight3, chi3)
	}
	for i := uint64(1); i < m; i++ {
		half[i] += half[i-1]
	}

	clear(t.level(0))
	factor := g.one
	for s := range uint64(digitBits) {
		for i, x := range half[:m] {
			x = g.times(x, factor)
			half[i], face[i], face[len(face)-1-i] = x, E(x), E(g.p-x)
		}
		refine(t.level(s+1), t.level(s), face, g.p)
		factor = g.two.chi
	}
}

// refine is the refiner in plain Go.
func refine[E entry](fine, coarse, face []E, p uint64) {
	f := field{p: p}
	last := len(fine) - 1
	for start := 0; start < len(coarse); start += len(face) {
		for j, x := range face[:min(len(face), len(coarse)-start)] {
			i := start + j
			sum := f.add(uint64(coarse[i>>1]), uint64(x))
			fine[i], fine[last-i] = E(sum), E(p-sum)
		}
	}
}
