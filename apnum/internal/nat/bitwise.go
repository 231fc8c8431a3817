package nat

import (
	"math/bits"
	"slices"
)

// A Logic is a bitwise operation on words.
type Logic func(x, y uint64) uint64

// Bitwise applies op to the endless two's complement forms of x and y.
func (s *Scope) Bitwise(op Logic, x, y Signed) Signed {
	neg := op(signWord(x.Neg), signWord(y.Neg)) != 0
	xs, ys, zs := newComplement(x.Neg), newComplement(y.Neg), newComplement(neg)
	short, long := min(x.Abs.Len(), y.Abs.Len()), max(x.Abs.Len(), y.Abs.Len())
	z := s.Alloc(long + 1)
	for _, part := range [][2]int64{{0, short}, {short, long}, {long, long + 1}} {
		lo, hi := part[0], part[1]
		p := pass{z: z.Slice(lo, hi), x: clip(x.Abs.span, lo, hi), y: clip(y.Abs.span, lo, hi)}
		s.each(p, func(z, x, y []uint64) {
			for i := range z {
				z[i] = zs.next(op(xs.next(limbOrZero(x, i)), ys.next(limbOrZero(y, i))))
			}
		})
	}
	return s.Finish(z).WithSign(neg)
}

func signWord(neg bool) uint64 {
	if neg {
		return 1<<64 - 1
	}
	return 0
}

func limbOrZero(x []uint64, i int) uint64 {
	if i < len(x) {
		return x[i]
	}
	return 0
}

// A complement negates a stream of limbs, or leaves it as it is.
type complement struct{ flip, carry uint64 }

func newComplement(neg bool) complement { return complement{signWord(neg), signWord(neg) & 1} }

func (c *complement) next(w uint64) uint64 {
	w, c.carry = bits.Add64(w^c.flip, 0, c.carry)
	return w
}

// OnesCount returns the number of bits that are set.
func (s *Scope) OnesCount(x Nat) (count int64) {
	s.scan(x, func(window []uint64) {
		for _, w := range window {
			count += int64(bits.OnesCount64(w))
		}
	})
	return count
}

// TrailingZeros returns the exponent of 2 in x, and 0 for 0.
func (s *Scope) TrailingZeros(x Nat) (count int64) {
	if w := x.Limb(0); w != 0 {
		return int64(bits.TrailingZeros64(w))
	}
	s.run(pass{x: x.span}, func(_, x, _ []uint64) bool {
		i := slices.IndexFunc(x, func(w uint64) bool { return w != 0 })
		if i < 0 {
			count += 64 * int64(len(x))
		} else {
			count += int64(64*i + bits.TrailingZeros64(x[i]))
		}
		return i < 0
	})
	return count
}
