// Package fixed has the exponential and cosine for short numbers, where the
// bookkeeping of binary splitting would cost more than its products. It sums
// Taylor's series in fixed point on bare limbs, by Smith's rectangular
// splitting: N terms take N passes with a word, but only 2√N products. Divisions
// wait until their product fills a word, which only takes away from the error.
//
// Errors are in units of the last limb, and every operation rounds down by
// under one. For an argument below 1/4 that is off by under 2, each power is off
// by under 3. A step of Horner's rule divides the error so far, by at least 2 in
// all steps but the last, and adds under 4. A product between two rows leaves
// under 12. So with the tail, a sum is off by under 2^5.
package fixed

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Suits reports whether the precision is low enough for this package.
func Suits(a ball.Arith) bool { return a.Prec <= 3*64*a.S.HeapLimbs() }

// A number is limbs of which the last is the whole part.
type number []uint64

// An arith has the room for products of numbers of one length.
type arith struct {
	limb.Thresholds
	n                int // limbs after the point
	product, scratch []uint64
}

func newArith(a ball.Arith, bits int64) arith {
	f := arith{Thresholds: a.S.Basecase(), n: int(nat.LimbsFor(bits))}
	size := 2 * (f.n + 1)
	room := make([]uint64, size+f.MulScratch(f.n+1, f.n+1))
	f.product, f.scratch = room[:size], room[size:]
	return f
}

// number returns |x|.
func (f arith) number(x ball.Dyadic) number {
	z := make(number, f.n+1)
	if x.Top() > -64*int64(f.n) {
		for i := range z {
			z[i] = x.Abs.WordAt(64*int64(i-f.n) - x.Exp)
		}
	}
	return z
}

// ball returns x with an error of 2^errorBits units.
func (f arith) ball(x number, errorBits int64) ball.Ball {
	unit := -64 * int64(f.n)
	return ball.Ball{Mid: ball.Natural(nat.FromWords(x)).Scaled(unit), Rad: ball.Pow2(unit + errorBits)}
}

// mul sets z = x·y. Any of them may be the same.
func (f arith) mul(z, x, y number) {
	f.Mul(f.product, x, y, f.scratch)
	copy(z, f.product[f.n:])
}

// taylor returns the sum of (±x)ᵏ / (q(1)⋯q(k)) over k ≥ 0, where x < 2^−zeros ≤ 1/4.
func (f arith) taylor(x number, zeros int64, alternate bool, q func(k uint64) uint64) number {
	terms := 0
	for decay := int64(0); decay <= 64*int64(f.n); decay += zeros + int64(bits.Len64(q(uint64(terms)))-1) {
		terms++
	}
	width := max(int(math.Sqrt(float64(terms))), 1)
	table := make(number, (width+1)*len(x))
	power := func(i int) number { return table[i*len(x):][:len(x)] }
	power(0)[f.n] = 1
	copy(power(1), x)
	for i := 2; i <= width; i++ {
		f.mul(power(i), power(i/2), power(i-i/2))
	}
	sum := make(number, len(x))
	divisor := uint64(1) // by which sum is yet to be divided
	for k, column := terms-1, (terms-1)%width; k >= 0; k, column = k-1, column-1 {
		if over, joint := bits.Mul64(divisor, q(uint64(k+1))); over == 0 && joint < 1<<61 {
			divisor = joint
		} else {
			limb.Div1(sum, sum, divisor, 0)
			divisor = q(uint64(k + 1))
		}
		if !alternate {
			limb.AddMul1(sum, power(column), divisor)
		} else if limb.Mul1(f.product[:len(x)], power(column), divisor, 0); limb.Sub(sum, f.product[:len(x)], sum) != 0 {
			clear(sum) // only rounding makes it negative, and 0 is nearer
		}
		if column == 0 && k > 0 {
			f.mul(sum, sum, power(width))
			column = width
		}
	}
	limb.Div1(sum, sum, divisor, 0)
	return sum
}

// halvings returns how often to halve x, and the zeros that then lead it.
func halvings(a ball.Arith, x ball.Dyadic, squaringsPerRoot float64) (h, zeros int64) {
	wanted := max(int64(squaringsPerRoot*math.Cbrt(float64(a.Prec))), 2)
	h = max(x.Top()+wanted, 0)
	return h, min(h-x.Top(), 1<<32)
}

// Exp returns eˣ for |x| < 1/2. A squaring doubles the relative error.
func Exp(a ball.Arith, x ball.Dyadic) ball.Ball {
	h, zeros := halvings(a, x, 0.8)
	errorBits := h + 7
	f := newArith(a, a.Prec+errorBits)
	z := f.taylor(f.number(x.Scaled(-h)), zeros, x.Neg, func(k uint64) uint64 { return k })
	for range h {
		f.mul(z, z, z)
	}
	return f.ball(z, errorBits)
}

// Cos returns cos x for |x| < 1. Each step of cos 2x = 2·cos² x − 1 makes the
// error four times as large, and adds 2.
func Cos(a ball.Arith, x ball.Dyadic) ball.Ball {
	h, zeros := halvings(a, x, 0.5)
	errorBits := 2*h + 6
	f := newArith(a, a.Prec+errorBits)
	z := f.number(x.Scaled(-h))
	f.mul(z, z, z)
	z = f.taylor(z, 2*zeros, true, func(k uint64) uint64 { return (2*k - 1) * 2 * k })
	for range h {
		f.mul(z, z, z)
		limb.Add(z, z, z)
		z[f.n]--
	}
	return f.ball(z, errorBits)
}
