package modp

// The parities of y, y/2, y/4, … modulo p are the bits of the 2-adic number
// −y/p. One step of Montgomery reduction, w = −y/p mod 2^64 and y' = (y + w·p)/2^64,
// yields 64 of them and the residue to go on from.

import "math/bits"

// cosets describes the orbits of halving: count of them, each of length pairs,
// with step leading from one to the next.
type cosets struct {
	count, length uint64
	step          point
}

func (g *group) cosets() cosets {
	length := g.orderOf(g.two.y)
	count := g.order / length
	return cosets{count, length, g.cosetStep(count)}
}

// nextBits returns 64 parities from y on, and y/2^64, for 0 < y < p.
func (f *field) nextBits(y uint64) (parities, next uint64) {
	parities = -y * f.inverse
	hi, _ := bits.Mul64(parities, f.p)
	return parities, hi + 1
}

// bitWeights holds r^j for each bit j of a word, and for the next word.
type bitWeights [65]scalar

func (w *bitWeights) fill(g *group) {
	w[0], w[1] = g.one, g.half.chi
	for known := 1; known < 64; known *= 2 {
		ratio := w[known]
		for j, weight := range w[1 : known+1] {
			w[known+1+j] = g.mul(weight, ratio)
		}
	}
}

// sum returns the terms of length halvings from start on, a bit at a time.
func (w *bitWeights) sum(g *group, start point, length uint64) uint64 {
	var total, parities uint64
	y, weight := g.plain(start.y), g.plain(start.chi)
	for ; length > 0; length -= min(length, 64) {
		from := y
		if parities, y = g.nextBits(y); g.cubeRoot != 0 {
			parities = g.carries(from, parities)
		}
		parities = twisted(parities, y, g.twist)
		total = g.add(total, g.times(weight, w.signedSum(g, parities, min(length, 64))))
		weight = g.times(weight, w[64])
	}
	return total
}

// signedSum returns Σ r^j·(−1)^(bit j) over the low count bits.
func (w *bitWeights) signedSum(g *group, parities, count uint64) scalar {
	var all, odd uint64
	for _, weight := range w[:count] {
		all, odd, parities = all+uint64(weight), odd+uint64(weight)&-(parities&1), parities>>1
	}
	return scalar(g.times(64*g.p+all-2*odd, g.one))
}

// bitSum takes the whole sum a bit at a time, which suits the smallest primes.
func (s *Solver) bitSum() uint64 {
	g := &s.group
	var weights bitWeights
	weights.fill(g)
	orbits := g.cosets()
	total, start := uint64(0), g.origin()
	for range orbits.count {
		total = g.add(total, weights.sum(g, start, orbits.length))
		start = g.move(start, orbits.step)
	}
	return total
}
