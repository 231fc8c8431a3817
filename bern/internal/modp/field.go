package modp

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/modword"
)

// A field does Montgomery arithmetic modulo an odd prime below 2^63.
type field struct {
	p       uint64
	inverse uint64 // 1/p mod 2^64
	one     scalar
	radix   scalar // 2^64
}

// A scalar holds the residue x as x·2^64 mod p. A bare uint64 holds x itself.
type scalar uint64

func newField(p uint64) field {
	f := field{p: p, inverse: modword.Inverse(p, 0), one: scalar(-p % p)}
	_, square := bits.Div64(uint64(f.one), 0, p)
	f.radix = scalar(square)
	return f
}

// times returns x·c mod p for any x.
func (f *field) times(x uint64, c scalar) uint64 {
	hi, lo := bits.Mul64(x, uint64(c))
	q, _ := bits.Mul64(lo*f.inverse, f.p)
	return f.sub(hi, q)
}

func (f *field) sub(x, y uint64) uint64 { return x - y + f.p&uint64(int64(x-y)>>63) }
func (f *field) add(x, y uint64) uint64 { return f.sub(x+y, f.p) }

// signed returns the representative of x between −p/2 and p/2.
func (f *field) signed(x uint64) int64 { return int64(x - f.p&uint64(int64(f.p/2-x)>>63)) }

func (f *field) scalar(x uint64) scalar { return scalar(f.times(x, f.radix)) }
func (f *field) plain(c scalar) uint64  { return f.times(1, c) }
func (f *field) mul(a, b scalar) scalar { return scalar(f.times(uint64(a), b)) }

func (f *field) pow(base scalar, e uint64) scalar {
	x := f.one
	for ; e > 0; e >>= 1 {
		// Selecting the factor is cheaper than a branch on a random bit.
		x = f.mul(x, f.one^(f.one^base)&-scalar(e&1))
		base = f.mul(base, base)
	}
	return x
}

// dot returns a word congruent to Σ x·c, for a few terms.
func (f *field) dot(xs []uint64, cs []scalar) uint64 {
	var hi, lo uint64
	for i, c := range cs[:len(xs)] {
		hi, lo = MulAdd(hi, lo, xs[i], uint64(c))
	}
	return hi + f.plain(scalar(lo))
}

func (f *field) invert(c scalar) scalar { return f.scalar(modword.Inverse(f.plain(c), f.p)) }

// MulAdd returns the two-word sum hi·2^64 + lo + a·b.
func MulAdd(hi, lo, a, b uint64) (uint64, uint64) {
	h, l := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, carry)
	return hi, lo
}

// GCD returns the greatest common divisor.
func GCD(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
