package ball

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// The base cases of arith.go, on bare limbs. They cut and bound as it does.

// A Short is a ball whose midpoint is ±Abs·2^Exp. The limbs have no leading zeros,
// and the exponent is below ModestExponent in size, so that nothing overflows.
type Short struct {
	Abs []uint64
	Neg bool
	Exp int64
	Rad Bound
}

// Limits of the operands of a [Bare].
const (
	LongestShort   = 60 // limbs
	ModestExponent = 1 << 60
)

// A Bare computes with short balls. Its results and scratch come from Room, and from
// the Go heap once that is used up.
type Bare struct {
	limb.Thresholds
	Prec int64
	Room []uint64
}

func (a Arith) bare() Bare { return Bare{Thresholds: a.S.Basecase(), Prec: a.Prec} }

func (a Arith) longestShort() int64 { return min(LongestShort, a.S.HeapLimbs()/2) }

// bothShort returns x and y as short balls, if they are such and need no owner.
func (a Arith) bothShort(x, y *Ball) (u, v Short, ok bool) {
	longest := a.longestShort()
	if !x.isShort(longest) || !y.isShort(longest) || a.Prec > ModestExponent {
		return u, v, false
	}
	return Short{x.Mid.Abs.Words(), x.Mid.Neg, x.Mid.Exp, x.Rad}, Short{y.Mid.Abs.Words(), y.Mid.Neg, y.Mid.Exp, y.Rad}, true
}

func (x *Ball) isShort(longest int64) bool {
	return x.Mid.Abs.Len() <= longest && x.Mid.Abs.Span().Array() == nil && max(x.Mid.Exp, -x.Mid.Exp) < ModestExponent
}

// Short returns x as a short ball, if it is one of up to so many limbs and needs no owner.
func (x *Ball) Short(longest int64) (_ Short, ok bool) {
	if !x.isShort(longest) {
		return Short{}, false
	}
	return Short{x.Mid.Abs.Span().Words(), x.Mid.Neg, x.Mid.Exp, x.Rad}, true
}

// Ball returns x in the general form.
func (x Short) Ball() Ball { return Ball{Dyadic{nat.FromWords(x.Abs).WithSign(x.Neg), x.Exp}, x.Rad} }

// Store is [Short.Ball] without the copies.
func (x *Short) Store(z *Ball) {
	z.Mid.Abs, z.Mid.Neg, z.Mid.Exp, z.Rad = nat.FromWords(x.Abs), x.Neg && len(x.Abs) > 0, x.Exp, x.Rad
}

// Negated returns −x.
func (x Short) Negated() Short {
	x.Neg = !x.Neg
	return x
}

func (x *Short) top() int64 {
	if len(x.Abs) == 0 {
		return -saturation
	}
	return x.Exp + int64(64*len(x.Abs)-bits.LeadingZeros64(x.Abs[len(x.Abs)-1]))
}

// size returns the size of the midpoint, rounded upwards or downwards.
func (x *Short) size(direction float64) Bound {
	n := len(x.Abs)
	if n == 0 {
		return Bound{}
	}
	leading, zeros := x.Abs[n-1], uint(bits.LeadingZeros64(x.Abs[n-1]))
	if leading <<= zeros; n > 1 {
		leading |= x.Abs[n-2] >> (64 - zeros)
	}
	return newBound(float64(int64(leading>>1))*direction, x.Exp+int64(64*n)-int64(zeros)-63)
}

// dropLimbs counts the n lowest limbs as error.
func (x *Short) dropLimbs(n int64) {
	switch {
	case n <= 0:
	case n >= int64(len(x.Abs)):
		*x = Short{Rad: x.Rad.Add(x.size(upwards))}
	default:
		x.Abs, x.Exp = x.Abs[n:], x.Exp+64*n
		x.Rad = x.Rad.Add(Pow2(x.Exp))
	}
}

func (b *Bare) limbs() int64 { return (b.Prec+62)>>6 + 1 }

func (b *Bare) trim(x *Short) { x.dropLimbs(int64(len(x.Abs)) - b.limbs()) }

func (b *Bare) take(n int) []uint64 {
	if n > len(b.Room) {
		return make([]uint64, n)
	}
	words := b.Room[:n:n]
	b.Room = b.Room[n:]
	return words
}

// IsNear reports whether the sum of x and y at precision prec is short.
func (x *Short) IsNear(y *Short, prec int64) bool {
	return min(prec, max(x.Exp-y.Exp, y.Exp-x.Exp)) <= 64*LongestShort
}

// Add returns x + y.
func (b *Bare) Add(x, y Short) Short {
	xTop, yTop := x.top(), y.top()
	if top := max(xTop, yTop); top > -saturation && (x.Neg == y.Neg || min(xTop, yTop) < top-1) { // nothing cancels
		x.dropLimbs((top - b.Prec - 2 - x.Exp) >> 6)
		y.dropLimbs((top - b.Prec - 2 - y.Exp) >> 6)
	}
	if len(x.Abs) == 0 || len(y.Abs) > 0 && x.Exp < y.Exp {
		x, y = y, x
	}
	if x.Rad = x.Rad.Add(y.Rad); len(y.Abs) > 0 {
		gap := x.Exp - y.Exp
		low, end := int(gap>>6), int(gap>>6)+len(x.Abs)
		z := b.take(max(end+1, len(y.Abs)) + 1)
		clear(z)
		if gap&63 == 0 {
			copy(z[low:], x.Abs)
		} else {
			z[end] = limb.Shl(z[low:end], x.Abs, uint(gap&63))
		}
		if x.Neg == y.Neg {
			limb.AddTo(z, y.Abs)
		} else if limb.SubFrom(z, y.Abs) != 0 {
			for i := range z {
				z[i] = ^z[i]
			}
			limb.Add1(z, z, 1)
			x.Neg = y.Neg
		}
		x.Abs, x.Exp = limb.Trim(z), y.Exp
	}
	b.trim(&x)
	return x
}

// Mul returns x·y.
func (b *Bare) Mul(x, y Short) Short {
	b.trim(&x)
	b.trim(&y)
	z := Short{Neg: x.Neg != y.Neg}
	if !y.Rad.IsZero() {
		z.Rad = x.size(upwards).Add(x.Rad).Mul(y.Rad)
	}
	if !x.Rad.IsZero() {
		z.Rad = z.Rad.Add(y.size(upwards).Mul(x.Rad))
	}
	if len(x.Abs) > 0 && len(y.Abs) > 0 {
		product := b.take(len(x.Abs) + len(y.Abs))
		b.Thresholds.Mul(product, x.Abs, y.Abs, b.take(b.MulScratch(len(x.Abs), len(y.Abs))))
		z.Abs, z.Exp = limb.Trim(product), x.Exp+y.Exp
		b.trim(&z)
	}
	return z
}

// Quo returns x/y, which is unknown if y may be 0. The precision must be short too.
func (b *Bare) Quo(x, y Short) Short {
	b.trim(&x)
	b.trim(&y)
	least := y.size(downwards).subDown(y.Rad)
	if least.IsZero() {
		return Short{Rad: infinity()}
	}
	z := Short{Neg: x.Neg != y.Neg}
	if len(x.Abs) > 0 {
		// The dividend is padded for a quotient of at least limbs() limbs.
		nx, ny := int(b.limbs())+len(y.Abs), len(y.Abs)
		u, q := b.take(nx), b.take(nx-ny+1)
		clear(u[:nx-len(x.Abs)])
		copy(u[nx-len(x.Abs):], x.Abs)
		var scratch []uint64
		if ny > 1 {
			scratch = b.take(b.DivScratch(nx, ny))
		}
		b.DivRem(q, u, y.Abs, scratch)
		z.Abs, z.Exp = limb.Trim(q), x.Exp-y.Exp-64*int64(nx-len(x.Abs))
		if len(limb.Trim(u[:ny])) > 0 {
			z.Rad = Pow2(z.Exp)
		}
		for z.Abs[0] == 0 {
			z.Abs, z.Exp = z.Abs[1:], z.Exp+64
		}
	}
	moved := x.Rad
	if !y.Rad.IsZero() {
		moved = z.size(upwards).Add(z.Rad).Mul(y.Rad).Add(moved)
	}
	z.Rad = z.Rad.Add(moved.Quo(least))
	b.trim(&z)
	return z
}

// sqrt returns the root of the midpoint of a positive x, by Heron's method. If r·q = x,
// then (r + q)/2 exceeds √x by (√r − √q)²/2, which is at most (r − q)²/2r.
func (b *Bare) sqrt(x Short) Short {
	const startBits = 46
	x.Rad = Bound{}
	var r Short
	if prec := b.Prec; prec > 2*startBits {
		b.Prec = prec/2 + 2
		r = b.sqrt(x)
		b.Prec, r.Rad = prec, Bound{}
	} else {
		root := x.size(upwards).sqrt(upwards)
		r = Short{Abs: b.take(1), Exp: root.e - 53}
		r.Abs[0] = uint64(root.m * (1 << 53))
	}
	q := b.Quo(x, r)
	gap, mean := b.Add(r, q.Negated()), b.Add(r, q)
	apart := gap.size(upwards).Add(gap.Rad)
	mean.Exp, mean.Rad = mean.Exp-1, mean.Rad.Add(apart.Mul(apart).Quo(r.size(downwards))).Scaled(-1)
	return mean
}

// IsUnknown reports whether x is the ball of all numbers.
func (x *Short) IsUnknown() bool { return x.Rad.e == saturation }

// IsZero reports whether x is exactly 0.
func (x *Short) IsZero() bool { return len(x.Abs) == 0 && x.Rad.IsZero() }
