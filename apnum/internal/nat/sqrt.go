package nat

import (
	"math"
	"math/bits"
)

// Square roots come from Newton's iteration for 1/√x, which needs no division:
//
//	v = w + w·(1 − x·w²)/2
//
// Let x have 2n or 2n−1 limbs. The bounds are those of Scope.Inverse: with w
// for h limbs and 2h ≥ k+3, the step leaves under 14/B², the cut of x under 1/B,
// and the short product and the halving under 2.
//
// The last step is Karp and Markstein's. With w for half of the limbs, r = x·w
// is half of the root, and r + w·(x − r²)/2 is all of it.

// InvSqrt returns a value within 3 of B^(n+k)/√x, where x has 2n or 2n−1 limbs and k ≥ 0.
func (s *Scope) InvSqrt(x Nat, k int64) Nat {
	s = s.Open()
	defer s.Close()
	x = x.High((x.Len() - (k + 3)) &^ 1)
	n := ceilDiv(x.Len(), 2)
	if k <= 4 {
		root, _ := s.sqrtByHalves(s.Quo(s.PowerOfTwo(128*(n+k)), x))
		return s.Keep(root)
	}
	h := k/2 + 2
	w := s.InvSqrt(x, h)
	square := s.Sqr(w)
	e := s.Residual(Word(1), 2*(n+h), square, x, 2*n+h+1)
	s.Drop(square)
	return s.Keep(s.halfStep(w, k-h, e, w, 2*n+3*h-k))
}

// halfStep returns x·B^n + e·w/(2·B^shift).
func (s *Scope) halfStep(x Nat, n int64, e Signed, w Nat, shift int64) Nat {
	s = s.Open()
	defer s.Close()
	delta := s.MulHigh(e.Abs, w, shift)
	s.Set(&delta, s.Shr(delta, 1))
	return s.Keep(s.correct(x, n, delta.WithSign(e.Neg)))
}

// SqrtApprox returns a value within 3 of √x·B^shift, for shift ≥ 0.
func (s *Scope) SqrtApprox(x Nat, shift int64) Nat {
	s = s.Open()
	defer s.Close()
	m := ceilDiv(x.Len(), 2)
	n := m + shift // limbs in the result
	if n < s.m.newton/2+4 || x.IsZero() {
		root, _ := s.sqrtByHalves(s.Shl(x, 128*shift))
		return s.Keep(root)
	}
	h := n/2 + 2
	w := s.Reused(s.InvSqrt(x, h))
	r := s.MulHigh(x, w, 2*m) // within 5 of √x·B^(h−m)
	e := s.Residual(x.High(2*(m-h)), max(2*(h-m), 0), r, r, h+1)
	return s.Keep(s.halfStep(r, n-h, e, w, 3*h-n))
}

// SqrtRem returns r = ⌊√x⌋ and x − r².
func (s *Scope) SqrtRem(x Nat) (root, rem Nat) {
	if x.Len() < s.m.newton {
		return s.sqrtByHalves(x)
	}
	s = s.Open()
	defer s.Close()
	root = s.SqrtApprox(x, 0)
	root, rem = s.settleRoot(root, s.Residual(x, 0, root, root, root.Len()+2))
	return s.Keep(root), s.Keep(rem)
}

// settleRoot corrects a near square root of x, given x − root². Both are results of s.
func (s *Scope) settleRoot(root Nat, rest Signed) (Nat, Nat) {
	for steps := 0; ; steps++ {
		assert(steps < 6, "a square root is far from its estimate")
		down := rest.Neg
		if down {
			s.Set(&root, s.Dec(root))
		}
		gap := s.MulAddWord(root, 2, 1) // from root² to the next square
		if !down && s.Cmp(rest.Abs, gap) < 0 {
			return root, rest.Abs
		}
		s.SetSigned(&rest, s.AddSigned(rest, gap.WithSign(!down)))
		s.Drop(gap)
		if !down {
			s.Set(&root, s.Inc(root))
		}
	}
}

// sqrtByHalves is Zimmermann's method, which is the faster one below the
// transforms: the root of the upper half, and a division for the rest.
func (s *Scope) sqrtByHalves(x Nat) (root, rem Nat) {
	if x.Len() <= 2 {
		return sqrtTwoWords(x.Limb(1), x.Limb(0))
	}
	s = s.Open()
	defer s.Close()
	k := (x.BitLen() - 1) / 4 // so that the upper root is at least 2^k, and the result at most 1 too large
	if k > 64 {
		k &^= 63 // whole limbs need no shifts
	}
	root, rem = s.sqrtByHalves(s.Shr(x, 2*k))
	q, u := s.DivMod(s.Add(s.Shl(rem, k), s.Bits(x, k, k)), s.Shl(root, 1))
	rest := s.Diff(s.Add(s.Shl(u, k), s.Bits(x, 0, k)), s.Sqr(q))
	root, rem = s.settleRoot(s.Add(s.Shl(root, k), q), rest)
	return s.Keep(root), s.Keep(rem)
}

// sqrtTwoWords descends by Newton's iteration from just above the root.
func sqrtTwoWords(hi, lo uint64) (root, rem Nat) {
	r := uint64(math.MaxUint64)
	if above := math.Sqrt(float64(hi)*0x1p64+float64(lo))*(1+0x1p-50) + 1; above < 0x1p64 {
		r = uint64(above)
	}
	for hi < r {
		q, _ := bits.Div64(hi, lo, r)
		if q >= r {
			break
		}
		r = q + (r-q)/2
	}
	squareHi, squareLo := bits.Mul64(r, r)
	restLo, borrow := bits.Sub64(lo, squareLo, 0)
	return Word(r), FromWords([]uint64{restLo, hi - squareHi - borrow})
}
