package modp

// Harvey's Algorithm 1. For any c with c^k ≢ 1, and y over the pairs {y, p − y},
//
//	B_k ≡ 2k/(1 − c^k) · Σ χ(c·y)·((c − 1)/2 − ⌊c·y/p⌋).
//
// With c a primitive root, y runs over the first n powers of c.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/modword"
)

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
	twiceSum := g.sub(modword.Mul(weights, c-1, p), g.add(floors, floors))
	divisor := g.sub(1, g.times(c, root.chi))
	return s.finish(modword.Mul(modword.Mul(twiceSum, k, p), modword.Inverse(divisor, p), p))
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

// plainSquare returns B_k mod p² one term at a time, for k > 2. With z = y − p/2
// and t = ⌊c·y/p⌋ − (c − 1)/2, the next z is c·z − p·t, and expanding
// B_k = p^(k−1)·Σ B_k(y/p) about 1/2 gives
//
//	(1 − c^k)·B_k ≡ k·Σ ((k − 1)·p·(c·z)^(k−2)·(t² + (c² − 1)/12) − 2t·(c·z)^(k−1)).
func (s *Solver) plainSquare(k, p uint64) (uint64, error) {
	const termsPerPoll = 1 << 12
	c, f := s.enter(k, p).primitiveRoot(), newField(p*p)
	half, m := f.scalar((f.p+1)/2), f.scalar(k-1)
	root, z := f.scalar(c), f.scalar(f.sub(1, f.times(p, half)))
	oddRatio, evenRatio, centre := f.pow(root, k-1), f.pow(root, k-2), f.times(c-1, half)
	offset := f.times(c*c-1, f.invert(f.scalar(12)))

	var sum uint64
	y, odd, even := uint64(1), f.plain(f.pow(z, k-1)), f.times(p, f.mul(m, f.pow(z, k-2)))
	for i := range s.group.order {
		if i%termsPerPoll == 0 && s.stopped() {
			break
		}
		floor := c * y / p
		t := f.sub(floor, centre)
		by := f.scalar(t)
		odd, even = f.times(odd, oddRatio), f.times(even, evenRatio)
		sum = f.add(sum, f.times(even, f.scalar(f.times(t, by)+offset)))
		sum = f.sub(sum, f.times(2*odd, by))
		y, odd = c*y-floor*p, f.sub(odd, f.times(even, by))
	}
	divisor := f.scalar(f.sub(1, f.times(c, oddRatio)))
	return s.finish(f.times(sum, f.mul(f.scalar(k), f.invert(divisor))))
}
