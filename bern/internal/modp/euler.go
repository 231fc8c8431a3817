package modp

// The Euler number E_k modulo an odd prime, for even k > 0.
//
// With ψ(y) = ±1 ≡ y (mod 4) for odd y, E_k ≡ 2·Σ ψ(y)·y^k over the odd y below p. Each
// pair {y, p − y} has one odd member, and y^k is the same for both. Going through y mod 4
// and p mod 4 shows that ψ of that member is ψ(p)·(−1)^(a+b), where a is the parity of y
// and b that of y/2 mod p. So the sum is the one for B_k, with each parity added to the next.

import "github.com/bigspill/bigspill/ntt/modword"

// twisted adds each parity to the next if twist is all ones. The last is followed by that of next.
func twisted(parities, next, twist uint64) uint64 { return parities ^ (parities>>1|next<<63)&twist }

// EulerResidue returns E_k mod p.
func (s *Solver) EulerResidue(k, p uint64) (uint64, error) {
	g := s.enter(k+1, p)
	g.two, g.half, g.twist = g.point(2), g.point((p+1)/2), ^uint64(0)
	sum := s.bucketSum
	if p < minBucketPrime {
		sum = s.bitSum
	}
	factor := uint64(2)
	if p%4 == 3 {
		factor = p - 2
	}
	return s.finish(modword.Mul(sum(), factor, p))
}

// EulerPlain returns E_k mod p one term at a time, from the powers of a primitive root.
func (s *Solver) EulerPlain(k, p uint64) (uint64, error) {
	const termsPerPoll = 1 << 12
	g := s.enter(k+1, p)
	root := g.point(g.primitiveRoot())
	var sums [4]uint64 // by the odd member modulo 4
	y, power := uint64(1), uint64(1)
	for i := range g.order {
		if i%termsPerPoll == 0 && s.stopped() {
			break
		}
		odd := y + (p-2*y)&(y%2-1)
		sums[odd%4] = g.add(sums[odd%4], power)
		y, power = g.times(y, root.y), g.times(power, root.chi)
	}
	return s.finish(modword.Mul(g.sub(sums[1], sums[3]), 2, p))
}
