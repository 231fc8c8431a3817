package apnum

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Quo returns x/y rounded towards zero, like Go's / operator.
func (x Int) Quo(y Int) Int {
	if q, _, ok := x.divideShort(y, wantQuotient); ok {
		return q
	}
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed { return c.Quo(x.Abs, y.Abs).WithSign(x.Neg != y.Neg) })
}

// Rem returns x − y·x.Quo(y), which has the sign of x, like Go's % operator.
func (x Int) Rem(y Int) Int {
	if _, r, ok := x.divideShort(y, wantRemainder); ok {
		return r
	}
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed { return c.Mod(x.Abs, y.Abs).WithSign(x.Neg) })
}

// QuoRem returns x.Quo(y) and x.Rem(y).
func (x Int) QuoRem(y Int) (q, r Int) {
	if q, r, ok := x.divideShort(y, wantQuotient|wantRemainder); ok {
		return q, r
	}
	return engineOf(x, y).computeTwo(func(c call) (nat.Signed, nat.Signed) {
		x, y := c.in(x), c.in(y)
		q, r := c.DivMod(x.Abs, y.Abs)
		return q.WithSign(x.Neg != y.Neg), r.WithSign(x.Neg)
	})
}

// Div returns the Euclidean quotient: the q with x = q·y + x.Mod(y).
func (x Int) Div(y Int) Int {
	if q, _, ok := x.divideShort(y, wantQuotient|euclidean); ok {
		return q
	}
	return x.binary(y, call.div)
}

// Mod returns x modulo y, in [0, |y|).
func (x Int) Mod(y Int) Int {
	if _, r, ok := x.divideShort(y, wantRemainder|euclidean); ok {
		return r
	}
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed { return c.mod(x, y.Abs).Signed() })
}

// DivMod returns x.Div(y) and x.Mod(y).
func (x Int) DivMod(y Int) (q, m Int) {
	if q, m, ok := x.divideShort(y, wantQuotient|wantRemainder|euclidean); ok {
		return q, m
	}
	return engineOf(x, y).computeTwo(func(c call) (nat.Signed, nat.Signed) { return c.divMod(c.in(x), c.in(y)) })
}

func (c call) divMod(x, y nat.Signed) (nat.Signed, nat.Signed) {
	q, r := c.DivMod(x.Abs, y.Abs)
	if x.Neg && !r.IsZero() {
		c.Set(&q, c.Inc(q))
		c.Set(&r, c.Sub(y.Abs, r))
	}
	return q.WithSign(x.Neg != y.Neg), r.Signed()
}

func (c call) div(x, y nat.Signed) nat.Signed {
	if !x.Neg {
		return c.Quo(x.Abs, y.Abs).WithSign(y.Neg)
	}
	q, _ := c.divMod(x, y)
	return q
}

func (c call) mod(x nat.Signed, m nat.Nat) nat.Nat { return c.residue(c.Mod(x.Abs, m), x.Neg, m) }

// residue returns ±r modulo m, for a result r below m.
func (c call) residue(r nat.Nat, neg bool, m nat.Nat) nat.Nat {
	if neg && !r.IsZero() {
		c.Set(&r, c.Sub(m, r))
	}
	return r
}

// ModWord returns x modulo m, in [0, m).
func (x Int) ModWord(m uint64) (uint64, error) {
	if e, a, _ := onHeap(x, x); e != nil && !a.neg && m != 0 {
		return limb.Mod1(a.abs, m, 0), nil
	}
	return ask(engineOf(x), func(c call) uint64 { return c.mod(c.in(x), nat.Word(m)).Limb(0) })
}

// DivExact returns x/y where y divides x, faster than [Int.QuoRem]. It checks
// the result modulo a 64-bit prime, and fails with [ErrDomain] if that shows a remainder.
func (x Int) DivExact(y Int) Int {
	const prime = 0xd6e8feb86659fd99
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed {
		q := c.QuoExact(x.Abs, y.Abs)
		residue := func(n nat.Nat) nat.Nat { return c.Mod(n, nat.Word(prime)) }
		require(c.Cmp(residue(c.Mul(residue(q), residue(y.Abs))), residue(x.Abs)) == 0, "an exact division leaves a remainder")
		return q.WithSign(x.Neg != y.Neg)
	})
}

// Reciprocal returns an integer within 2 of 2^n / x: the reciprocal for
// fixed-point arithmetic, at about two thirds of the cost of a division.
func (x Int) Reciprocal(n int64) Int {
	if z, ok := x.reciprocalSmall(n); ok {
		return z
	}
	return x.unary(func(c call, x nat.Signed) nat.Signed {
		require(n >= 0, "a negative shift")
		return c.Reciprocal(x.Abs, n).WithSign(x.Neg)
	})
}

// GCD returns the greatest common divisor, which is never negative. That of 0 and 0 is 0.
func (x Int) GCD(y Int) Int {
	if e, a, b := onHeap(x, y); e != nil && max(len(a.abs), len(b.abs)) <= nat.BareGCDLimbs {
		g, _ := e.machine.BareGCD(a.abs, b.abs, false)
		if z, ok := e.stored(false, g); ok {
			return z
		}
	}
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed { return c.GCD(x.Abs, y.Abs).Signed() })
}

// ExtendedGCD returns g = x.GCD(y) and the least u and v with g = u·x + v·y.
func (x Int) ExtendedGCD(y Int) (g, u, v Int) {
	e := engineOf(x, y)
	err := e.run(func(c call) {
		x, y := c.in(x), c.in(y)
		gcd, a, b := c.ExtendedGCD(x.Abs, y.Abs)
		g, u, v = c.out(gcd.Signed()), c.out(a.Abs.WithSign(a.Neg != x.Neg)), c.out(b.Abs.WithSign(b.Neg != y.Neg))
	})
	if err != nil {
		return failed(e, err), failed(e, err), failed(e, err)
	}
	return g, u, v
}

// LCM returns the least common multiple, which is never negative.
func (x Int) LCM(y Int) Int {
	return x.binary(y, func(c call, x, y nat.Signed) nat.Signed {
		if x.Abs.IsZero() {
			return x
		}
		return c.Mul(c.QuoExact(x.Abs, c.GCD(x.Abs, y.Abs)), y.Abs).Signed()
	})
}

// ModInverse returns the z in [0, |m|) with x·z ≡ 1 modulo m. It fails with
// [ErrDomain] if x and m share a factor.
func (x Int) ModInverse(m Int) Int {
	return x.binary(m, func(c call, x, m nat.Signed) nat.Signed { return c.modInverse(x, m.Abs).Signed() })
}

func (c call) modInverse(x nat.Signed, m nat.Nat) nat.Nat {
	g, u := c.ModularCofactor(c.mod(x, m), m)
	if !g.IsOne() {
		nat.Check(fmt.Errorf("%w: there is no inverse, as the number and the modulus share a factor", ErrDomain))
	}
	return u
}

// ModPow returns x^n modulo m, in [0, |m|). A negative n uses the inverse of x.
func (x Int) ModPow(n, m Int) Int {
	return engineOf(x, n, m).compute(func(c call) nat.Signed {
		x, n, m := c.in(x), c.in(n), c.in(m).Abs
		return c.modPow(x, n, m, c.Modulus(m))
	})
}

func (c call) modPow(x, n nat.Signed, m nat.Nat, prepared nat.Divisor) nat.Signed {
	if n.Neg {
		return c.PowModBy(c.modInverse(x, m), n.Abs, prepared).Signed()
	}
	return c.PowModBy(c.mod(x, m), n.Abs, prepared).Signed()
}
