package modp

// Harvey's Algorithm 1. For any c with c^k ≢ 1, and y over the pairs {y, p − y},
//
//	B_k ≡ 2k/(1 − c^k) · Σ χ(c·y)·((c − 1)/2 − ⌊c·y/p⌋).
//
// With c a primitive root, y runs over the first n powers of c.

import "math/bits"

// Plain returns B_k mod p one term at a time.
func (s *Solver) Plain(k, p uint64) (uint64, error) {
	const termsPerPoll = 1 << 12 // also keeps the lazy sums below 2^62
	g := s.enter(k, p)
	c := g.primitiveRoot()
	root := g.point(c)
	ratio, _ := bits.Div64(c, 0, p) // c/p as a binary fraction

	var weights, floors uint64
	y, weight := uint64(1), g.plain(root.chi)
	for left := g.order; left > 0 && !s.stopped(); left -= min(left, termsPerPoll) {
		var hi, lo uint64
		for range min(left, termsPerPoll) {
			q, _ := bits.Mul64(y, ratio)
			y = c*y - q*p
			if y >= p { // rare: the truncated ratio made q one too small
				y, q = y-p, q+1
			}
			hi, lo = MulAdd(hi, lo, q, weight)
			weights += weight
			weight = g.times(weight, root.chi)
		}
		weights %= p
		floors = g.add(floors, bits.Rem64(hi, lo, p))
	}
	twiceSum := g.sub(MulMod(weights, c-1, p), g.add(floors, floors))
	divisor := g.sub(1, g.times(c, root.chi))
	return s.finish(MulMod(MulMod(twiceSum, k, p), Inverse(divisor, p), p))
}

// primitiveRoot returns a generator of the nonzero residues. Of a pair that
// generates the pairs, one member at least is such a root.
func (g *group) primitiveRoot() uint64 {
	y := g.generator(g.order)
	if g.pow(g.scalar(y), g.order) == g.one {
		return g.p - y
	}
	return y
}
