package ball

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Sqrt returns √x, for a ball that stands for a number that is not negative.
func (a Arith) Sqrt(x Ball) Ball {
	if x.IsUnknown() {
		return Unknown()
	}
	if x.Mid.Sign() <= 0 {
		return Ball{Rad: x.Rad.sqrt(upwards)}
	}
	x = a.Trim(x)
	// |√(x+ξ) − √x| = |ξ| / (√(x+ξ) + √x)
	// That is at most √|ξ|, and at most |ξ| over twice the root of the least point.
	moved := x.Rad.Quo(x.Below().sqrt(downwards).Scaled(1)).Min(x.Rad.sqrt(upwards))
	if u, _, ok := a.bothShort(&x, &x); ok && a.limbs() <= a.longestShort() {
		bare := a.bare()
		bare.Prec, bare.Room = a.Prec+2, make([]uint64, 20*a.limbs()+32)
		return bare.sqrt(u).Ball().Widened(moved)
	}
	a.S.Require(float64(a.Prec))
	even := a.S.Shl(x.Mid.Abs, x.Mid.Exp&1)
	defer a.S.Drop(even)
	shift := nat.LimbsFor(max(a.Prec+2-even.BitLen()/2, 0))
	root := Dyadic{a.S.SqrtApprox(even, shift).Signed(), x.Mid.Exp>>1 - 64*shift}
	return Ball{root, moved.Add(Pow2(root.Exp + 2))}
}

// Newton's iteration for x^(−1/n) needs no division. For any y, let e = 1 − x·y^n. Then
//
//	x^(−1/n) = y·(1 − e)^(−1/n) = y·(1 + e/n + r),  where |r| ≤ 2e²/n if |e| ≤ 1/2
//
// as no later coefficient of the binomial series exceeds 1/n. So the last step
// alone gives the bound, and the earlier ones only make it small.

// InvRoot returns x^(−1/n), for positive x and n. A float64 cannot start the
// iteration for a large n, so that must be at most 2^32.
func (a Arith) InvRoot(x Ball, n int64) Ball {
	a.S.Require(float64(a.Prec))
	a = a.Open()
	defer a.Close()
	// Taking out a power of 2^n keeps x·y^n well within range.
	whole := x.Mid.Top() / n
	x = x.Scaled(-whole * n)
	return a.Keep(a.refineInvRoot(x, n).Scaled(-whole))
}

func (a Arith) refineInvRoot(x Ball, n int64) Ball {
	const startBits = 48
	a = a.Open()
	defer a.Close()
	half := (a.Prec+int64(bits.Len64(uint64(n))))/2 + 2
	y := FromFloat64(math.Exp2(-x.Mid.Log2() / float64(n))).Ball()
	if half > startBits {
		y = a.At(half).refineInvRoot(x, n).Mid.Ball()
	}
	e := a.Sub(Of(1), a.Mul(x, a.Pow(y, uint64(n))))
	if e.Above().Top() >= 0 {
		return Unknown()
	}
	short := a.At(a.Prec - min(half, -e.Above().Top()) + 2)
	step := short.Quo(e.Widened(e.Above().Pow(2).Scaled(1)), Of(n))
	return a.Keep(a.Add(y, short.Mul(y, step)))
}
