package apnum

import "github.com/bigspill/bigspill/apnum/internal/nat"

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	if e, a, b := onHeap(x, y); e != nil && e.multiplies(a, b) {
		if v, z := e.newShort(len(a.abs) + len(b.abs)); v != nil {
			return v.set(e.product(z, a, b))
		}
	}
	return x.binary(y, call.MulSigned)
}

// Sqr returns x².
func (x Int) Sqr() Int { return x.Mul(x) }

// Pow returns x^n, where 0^0 is 1. A result that could not be stored is refused at once.
func (x Int) Pow(n uint64) Int {
	if z, ok := x.powSmall(n); ok {
		return z
	}
	return x.unary(func(c call, x nat.Signed) nat.Signed { return c.Pow(x.Abs, n).WithSign(x.Neg && n%2 == 1) })
}

// MulShift returns x·y / 2^n, with its magnitude rounded down or 1 less than
// that. It skips the work that only the dropped bits need, which makes it the
// product for fixed-point arithmetic.
func (x Int) MulShift(y Int, n int64) Int {
	if z, ok := x.mulShiftSmall(y, n); ok {
		return z
	}
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed {
		require(n >= 0, "a negative shift")
		return c.Shr(c.MulHigh(x.Abs, y.Abs, n/64), n%64).WithSign(x.Neg != y.Neg)
	})
}

// MulBits returns count bits of |x·y| from bit lo up: a middle product. It is
// exact if lo is 0, and otherwise may be off by 1 modulo 2^count.
func (x Int) MulBits(y Int, lo, count int64) Int {
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed {
		require(lo >= 0 && count >= 0 && lo+count >= 0, "a negative bit position or count")
		return c.Bits(c.MulMiddle(x.Abs, y.Abs, lo/64, nat.LimbsFor(min(lo+count, 1<<62))), lo%64, count).Signed()
	})
}

// MulModMersenne returns x·y mod 2^n − 1, in about half the time of a full product.
func (x Int) MulModMersenne(y Int, n int64) Int { return x.mulModPower(y, n, -1, call.MulModMersenne) }

// MulModFermat returns x·y mod 2^n + 1.
func (x Int) MulModFermat(y Int, n int64) Int { return x.mulModPower(y, n, 1, call.MulModFermat) }

// mulModPower returns x·y mod 2^n + offset, given that product for naturals.
func (x Int) mulModPower(y Int, n, offset int64, mul func(c call, x, y nat.Nat, n int64) nat.Nat) Int {
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed {
		require(n > 0, "the exponent of the modulus is not positive")
		c.Require(float64(n))
		z := mul(c, x.Abs, y.Abs, n).WithSign(x.Neg != y.Neg)
		if z.Neg {
			return c.AddSigned(c.AddSigned(z, nat.Int64(offset)), c.PowerOfTwo(n).Signed())
		}
		return z
	})
}

// Sqrt returns ⌊√x⌋, for x ≥ 0.
func (x Int) Sqrt() Int { return x.Root(2) }

// SqrtRem returns r = ⌊√x⌋ and x − r².
func (x Int) SqrtRem() (root, rem Int) { return x.RootRem(2) }

// Root returns the n-th root of x, rounded towards zero. If x is negative, n must be odd.
func (x Int) Root(n uint64) Int {
	root, rem := x.RootRem(n)
	rem.Release()
	return root
}

// RootRem returns r = x.Root(n) and x − r^n.
func (x Int) RootRem(n uint64) (root, rem Int) {
	return engineOf(x).computeTwo(func(c call) (nat.Signed, nat.Signed) {
		x := c.in(x)
		require(n > 0, "a zeroth root")
		require(!x.Neg || n%2 == 1, "an even root of a negative number")
		root, rem := c.RootRem(x.Abs, n)
		return root.WithSign(x.Neg), rem.WithSign(x.Neg)
	})
}
