package modp

// A third of the terms, if 3 divides both k − 1 and p − 1.
//
// Let ζ be a cube root of 1, so that χ(ζ) = 1. By Kummer's congruence, B_k/k is
// (1/p)·Σ χ(y)·y over all y, where χ is taken to p-adic precision. The residues y, ζy and ζ²y
// have one weight, and add up to p, or to 2p if t(y) = 1, where t(y) says whether the first
// two pass p. Since χ(−y) = −χ(y) and t(−y) = 1 − t(y),
//
//	B_k ≡ −k·Σ (−1)^t(y)·χ(y),
//
// where y takes one of each six {±y, ±ζy, ±ζ²y}. The t of y, y/2, y/4, … are the carries in
// the sum of the 2-adic numbers −y/p and −ζy/p, if that starts with the carry t(y). So the
// routines that sum parities can sum these bits instead.

// HasThirds reports whether a third of the terms will do.
func HasThirds(k, p uint64) bool { return k%3 == 1 && p%3 == 1 }

// thirdsSum returns Σ (−1)^y·χ(y), from look-ups over the sixes.
func (s *Solver) thirdsSum() uint64 {
	g := &s.group
	g.cubeRoot = g.pow(g.scalar(g.generator(3)), 2*g.order/3)
	g.order /= 3
	sum := s.lookUp(&s.thirds, s.kernels.thirds)
	return g.sub(g.times(sum, g.mul(g.two.y, g.two.chi)), sum) // times 2^k − 1
}

// carries returns 64 values of t from y on, given as many parities.
func (g *group) carries(y, parities uint64) uint64 {
	turned := g.times(y, g.cubeRoot)
	others, _ := g.nextBits(turned)
	return parities ^ others ^ (parities + others + (g.p-y-turned)>>63)
}
