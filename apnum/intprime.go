package apnum

import "github.com/bigspill/bigspill/apnum/internal/nat"

// ProbablyPrime reports whether x passes the Baillie–PSW test. Every prime does.
// No composite is known to, and none below 2^64 does.
func (x Int) ProbablyPrime() (bool, error) {
	return ask(engineOf(x), func(c call) bool {
		x := c.in(x)
		return !x.Neg && c.ProbablyPrime(x.Abs)
	})
}

// NextPrime returns the least number above x for which [Int.ProbablyPrime] holds.
func (x Int) NextPrime() Int {
	return x.unary(func(c call, x nat.Signed) nat.Signed {
		if x.Neg {
			return nat.Int64(2)
		}
		return c.NextPrime(x.Abs).Signed()
	})
}

// Jacobi returns the Jacobi symbol (x|y), which is −1, 0 or 1, for an odd y. For a
// negative y it is Kronecker's, as in math/big. It takes about as long as a GCD.
func (x Int) Jacobi(y Int) (int, error) {
	return ask(engineOf(x, y), func(c call) int {
		x, y := c.in(x), c.in(y)
		require(y.Abs.Bit(0), "the lower argument of a Jacobi symbol must be odd")
		symbol := c.Jacobi(x.Abs, y.Abs)
		if x.Neg && y.Abs.Bit(1) != y.Neg {
			return -symbol
		}
		return symbol
	})
}

// ModSqrt returns the least z ≥ 0 with z² ≡ x modulo a prime p. It fails with
// [ErrDomain] if there is none. If p is composite, it fails or returns some root.
func (x Int) ModSqrt(p Int) Int {
	return x.binary(p, func(c call, x, p nat.Signed) nat.Signed {
		root, ok := c.ModSqrt(c.mod(x, p.Abs), p.Abs)
		require(ok, "the number is no square, or the modulus is no prime")
		return root.Signed()
	})
}

// Valuation returns the greatest k for which p^k divides x. It needs x ≠ 0 and
// p ≥ 2, but p need not be prime.
func (x Int) Valuation(p Int) (int64, error) {
	return ask(engineOf(x, p), func(c call) int64 {
		x, p := c.in(x), c.in(p)
		require(!p.Neg && p.Abs.BitLen() > 1, "the base of a valuation must be at least 2")
		require(!x.Abs.IsZero(), "every power divides 0")
		return c.Valuation(x.Abs, p.Abs)
	})
}

// Fibonacci returns F(n), where F(0) = 0, F(1) = 1 and F(n+1) = F(n) + F(n−1)
// for every n, negative ones too.
func (e *Engine) Fibonacci(n int64) Int {
	return e.compute(func(c call) nat.Signed { return c.Fibonacci(magnitude(n)).WithSign(n < 0 && n%2 == 0) })
}

// Lucas returns L(n) = F(n−1) + F(n+1).
func (e *Engine) Lucas(n int64) Int {
	return e.compute(func(c call) nat.Signed { return c.Lucas(magnitude(n)).WithSign(n < 0 && n%2 != 0) })
}
