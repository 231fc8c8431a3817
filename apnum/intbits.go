package apnum

import "github.com/bigspill/bigspill/apnum/internal/nat"

// Lsh returns x·2^n. A negative n shifts right.
func (x Int) Lsh(n int64) Int {
	if e, a, _ := onHeap(x, x); e != nil && a.shifts(n) {
		if v, z := e.newShort(a.shiftedLimbs(n)); v != nil {
			return v.set(a.shifted(z, n))
		}
	}
	return x.unary(func(c call, x nat.Signed) nat.Signed { return c.shift(x, max(n, -1<<62)) })
}

// Rsh returns ⌊x / 2^n⌋, like Go's >> operator. A negative n shifts left.
func (x Int) Rsh(n int64) Int { return x.Lsh(-max(n, -1<<62)) }

func (c call) shift(x nat.Signed, left int64) nat.Signed {
	z := c.Shl(x.Abs, left)
	if x.Neg && left < 0 && c.TrailingZeros(x.Abs) < -left {
		c.Set(&z, c.Inc(z))
	}
	return z.WithSign(x.Neg)
}

// And returns x & y. Like all bitwise operations, it takes negative numbers in two's complement.
func (x Int) And(y Int) Int { return x.bitwise(y, func(x, y uint64) uint64 { return x & y }) }

// AndNot returns x &^ y.
func (x Int) AndNot(y Int) Int { return x.bitwise(y, func(x, y uint64) uint64 { return x &^ y }) }

// Or returns x | y.
func (x Int) Or(y Int) Int { return x.bitwise(y, func(x, y uint64) uint64 { return x | y }) }

// Xor returns x ^ y.
func (x Int) Xor(y Int) Int { return x.bitwise(y, func(x, y uint64) uint64 { return x ^ y }) }

func (x Int) bitwise(y Int, op nat.Logic) Int {
	if e, a, b := onHeap(x, y); e != nil && !a.neg && !b.neg {
		if v, z := e.newShort(a.logicLimbs(op, b)); v != nil {
			return v.set(a.logic(z, op, b))
		}
	}
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed { return c.Bitwise(op, x, y) })
}

// Not returns ^x, which is −x − 1.
func (x Int) Not() Int {
	return x.unary(func(c call, x nat.Signed) nat.Signed { return c.SubSigned(nat.Int64(-1), x) })
}

// Bits returns count bits of x from bit lo up: ⌊x / 2^lo⌋ mod 2^count.
func (x Int) Bits(lo, count int64) Int {
	return x.unary(func(c call, x nat.Signed) nat.Signed {
		require(lo >= 0 && count >= 0, "a negative bit position or count")
		if !x.Neg {
			return c.Bits(x.Abs, lo, count).Signed()
		}
		return c.Sub(c.Dec(c.PowerOfTwo(count)), c.Bits(c.Dec(x.Abs), lo, count)).Signed()
	})
}

// Bit returns bit i of x.
func (x Int) Bit(i int64) (uint, error) {
	if e, a, _ := onHeap(x, x); e != nil && !a.neg && 0 <= i && i < 64*int64(len(a.abs)) {
		return uint(a.abs[i/64] >> (i % 64) & 1), nil
	}
	return ask(engineOf(x), func(c call) uint {
		x := c.in(x)
		require(i >= 0, "a negative bit position")
		// Negation flips the bits above the lowest one that is set.
		if x.Abs.Bit(i) != (x.Neg && i > c.TrailingZeros(x.Abs)) {
			return 1
		}
		return 0
	})
}

// SetBit returns x with bit i set to bit, which is 0 or 1.
func (x Int) SetBit(i int64, bit uint) Int {
	return x.unary(func(c call, x nat.Signed) nat.Signed {
		require(i >= 0 && bit <= 1, "a negative bit position, or a bit other than 0 or 1")
		fill := -uint64(bit)
		return c.Bitwise(func(x, mask uint64) uint64 { return x&^mask | fill&mask }, x, c.PowerOfTwo(i).Signed())
	})
}

// BitLen returns the length of |x| in bits, which is 0 for 0.
func (x Int) BitLen() (int64, error) {
	n, err := x.known()
	return n.Abs.BitLen(), err
}

// OnesCount returns the number of bits set in |x|.
func (x Int) OnesCount() (int64, error) {
	return ask(engineOf(x), func(c call) int64 { return c.OnesCount(c.in(x).Abs) })
}

// TrailingZeros returns the exponent of 2 in x, and 0 for 0.
func (x Int) TrailingZeros() (int64, error) {
	return ask(engineOf(x), func(c call) int64 { return c.TrailingZeros(c.in(x).Abs) })
}
