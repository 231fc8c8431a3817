package nat

import (
	"math"
	"math/bits"
)

// The n-th root r of x comes from that of its upper bits by one step of
//
//	r′ = ((n−1)·r + x/r^(n−1)) / n
//
// By the inequality of the means, the step never lands below the root. If r is
// too large by a fraction δ, then r′ is by under n·δ²/2. So a start with
// half of the bits and log₂ n more ends at the root or at one more.

// RootRem returns r = ⌊x^(1/n)⌋ and x − r^n, for n > 0.
func (s *Scope) RootRem(x Nat, n uint64) (root, rem Nat) {
	switch {
	case n == 1 || x.IsZero():
		return s.Share(x), Nat{}
	case n == 2:
		return s.SqrtRem(x)
	case n >= uint64(x.BitLen()):
		return Word(1), s.Dec(x)
	}
	s = s.Open()
	defer s.Close()
	root = s.rootFromAbove(x, n)
	for steps := 0; ; steps++ {
		assert(steps < 4, "a root is far from its estimate")
		power := s.Pow(root, n)
		if s.Cmp(power, x) <= 0 {
			return s.Keep(root), s.Keep(s.Sub(x, power))
		}
		s.Drop(power)
		s.Set(&root, s.Dec(root))
	}
}

// rootFromAbove returns ⌊x^(1/n)⌋ or one more.
func (s *Scope) rootFromAbove(x Nat, n uint64) Nat {
	length := ceilDiv(x.BitLen(), int64(n)) // of the root
	k := (length - int64(bits.Len64(n)) - 4) / 2
	if length <= 36 || k < 1 {
		return s.shortRoot(x, n)
	}
	s = s.Open()
	defer s.Close()
	upper := s.Shr(x, k*int64(n))
	r := s.Inc(s.rootFromAbove(upper, n)) // above the root by at most 2·2^k, once shifted
	s.Drop(upper)
	q := s.Quo(s.Shr(x, k*int64(n-1)), s.Pow(r, n-1))
	r, _ = s.DivWord(s.Add(s.Shl(s.MulAddWord(r, n-1, 0), k), q), n)
	return s.Keep(r)
}

// shortRoot is rootFromAbove for roots that floating point gets to within 1/2.
func (s *Scope) shortRoot(x Nat, n uint64) Nat {
	// Whole multiples of n leave the exponent first, as they would swamp its fraction.
	exponent := x.BitLen() - 1
	fraction := math.Log2(float64(x.WordAt(exponent-63)) / (1 << 63))
	whole, rest := uint64(exponent)/n, uint64(exponent)%n
	return Word(uint64(math.Round(math.Ldexp(math.Exp2((float64(rest)+fraction)/float64(n)), int(whole)))))
}
