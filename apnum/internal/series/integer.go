package series

import (
	"math"
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// An integer is a short number on the Go heap, which its methods change in place.
type integer struct {
	neg bool
	abs []uint64 // without leading zeros
}

func integerOf(x nat.Signed) integer { return integer{x.Neg, slices.Clone(x.Abs.Words())} }

// signed returns a view, which is valid until x changes.
func (x *integer) signed() nat.Signed { return nat.FromWords(x.abs).WithSign(x.neg) }

func (x *integer) above() ball.Bound { return ball.Dyadic{Signed: x.signed()}.Above() }

func (x *integer) isZero() bool { return len(x.abs) == 0 }

// log2 returns about the binary logarithm of |x|, and 0 for 0.
func (x *integer) log2() float64 {
	if x.isZero() {
		return 0
	}
	return x.signed().Abs.Log2()
}

// twos returns how often 2 divides x.
func (x *integer) twos() int64 {
	for i, w := range x.abs {
		if w != 0 {
			return int64(64*i + bits.TrailingZeros64(w))
		}
	}
	return math.MaxInt64
}

func (x *integer) clear() { x.neg, x.abs = false, x.abs[:0] }

func (x *integer) set(y *integer) { x.neg, x.abs = y.neg, append(x.abs[:0], y.abs...) }

func (x *integer) setOne() { x.neg, x.abs = false, append(x.abs[:0], 1) }

// pad appends zeros, up to n words in all.
func (x *integer) pad(n int) {
	old := len(x.abs)
	x.abs = slices.Grow(x.abs, n-old)[:n]
	clear(x.abs[old:])
}

func (x *integer) setShifted(y *integer, shift int64) {
	words := int(shift / 64)
	x.clear()
	x.pad(words + len(y.abs) + 1)
	x.abs[len(x.abs)-1] = limb.Shl(x.abs[words:][:len(y.abs)], y.abs, uint(shift%64))
	x.neg, x.abs = y.neg, limb.Trim(x.abs)
}

// mulAddWord sets |x| to |x|·w + carry, for a w that is not 0.
func (x *integer) mulAddWord(w, carry uint64) {
	const fewWords = 4 // for which the kernel is not worth its call
	if abs := x.abs; len(abs) > fewWords {
		carry = limb.Mul1(abs, abs, w, carry)
	} else {
		for i, word := range abs {
			hi, lo := bits.Mul64(word, w)
			abs[i], carry = bits.Add64(lo, carry, 0)
			carry += hi
		}
	}
	if carry != 0 {
		x.abs = append(x.abs, carry)
	}
}

// addMulWord adds y·w, or subtracts it.
func (x *integer) addMulWord(y *integer, w uint64, subtract bool) {
	n, neg := len(y.abs), y.neg != subtract
	if n+1 >= len(x.abs) {
		x.pad(n + 2)
	}
	low, high := x.abs[:n], x.abs[n:]
	if x.neg == neg {
		if limb.Add1(high, high, limb.AddMul1(low, y.abs, w)) != 0 {
			x.abs = append(x.abs, 1)
		}
	} else if limb.Sub1(high, high, limb.SubMul1(low, y.abs, w)) != 0 {
		for i, w := range x.abs {
			x.abs[i] = ^w
		}
		limb.Add1(x.abs, x.abs, 1)
		x.neg = neg
	}
	x.abs = limb.Trim(x.abs)
}

func (x *integer) add(y *integer) { x.addMulWord(y, 1, false) }

// setProduct sets x to y·z, neither of which is x.
func (x *integer) setProduct(y, z *integer) {
	n := len(y.abs) + len(z.abs)
	x.neg, x.abs = y.neg != z.neg, slices.Grow(x.abs[:0], n)[:n]
	limb.Thresholds{Karatsuba: math.MaxInt32}.Mul(x.abs, y.abs, z.abs, nil)
	x.abs = limb.Trim(x.abs)
}

// addProduct adds y·z, with the help of a spare integer.
func (x *integer) addProduct(y, z, spare *integer) {
	switch {
	case y.isZero() || z.isZero():
	case len(z.abs) == 1:
		x.addMulWord(y, z.abs[0], z.neg)
	default:
		spare.setProduct(y, z)
		x.add(spare)
	}
}

// mul multiplies by y, with the help of a spare integer.
func (x *integer) mul(y, spare *integer) {
	if len(y.abs) != 1 {
		spare.setProduct(x, y)
		*x, *spare = *spare, *x
	} else if x.neg = x.neg != y.neg; y.abs[0] != 1 {
		x.mulAddWord(y.abs[0], 0)
	}
}

// A shortJet is a [Jet] of integers.
type shortJet []integer

func (x shortJet) clear() {
	for i := range x {
		x[i].clear()
	}
}

func (x shortJet) addProduct(y, z shortJet, spare *integer) {
	for i := range x {
		for j := range i + 1 {
			x[i].addProduct(&y[j], &z[i-j], spare)
		}
	}
}

func (x shortJet) mul(y shortJet, spare *integer) {
	for i := len(x) - 1; i >= 0; i-- {
		x[i].mul(&y[0], spare)
		for j := range i {
			x[i].addProduct(&x[j], &y[i-j], spare)
		}
	}
}

// jet returns a copy of x·2^exp. The twos that its parts share go to their exponent.
func (x shortJet) jet(exp int64) Jet {
	twos := int64(math.MaxInt64)
	for i := range x {
		twos = min(twos, x[i].twos())
	}
	z := make(Jet, len(x))
	for i, part := range x {
		if !part.isZero() {
			odd := make([]uint64, len(part.abs)-int(twos/64))
			limb.Shr(odd, part.abs[twos/64:], uint(twos%64))
			z[i].Mid = ball.Dyadic{Signed: nat.FromWords(odd).WithSign(part.neg), Exp: exp + twos}
		}
	}
	return z
}
