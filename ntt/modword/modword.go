// Package modword is arithmetic modulo a 64-bit word. Operands need not be
// reduced, and a modulus of 0 stands for 2^64.
package modword

import "math/bits"

// Mul returns a·b mod m.
func Mul(a, b, m uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	if hi >= m { // never, if a factor is reduced
		if m == 0 {
			return lo
		}
		hi %= m
	}
	_, rem := bits.Div64(hi, lo, m)
	return rem
}

// Pow returns a^n mod m.
func Pow(a, n, m uint64) uint64 {
	power := Mul(1, 1, m)
	for ; n > 0; n, a = n/2, Mul(a, a, m) {
		if n%2 == 1 {
			power = Mul(power, a, m)
		}
	}
	return power
}

// Inverse returns 1/a mod m, or 0 if a and m share a factor.
func Inverse(a, m uint64) uint64 {
	if m == 0 {
		// An odd a is its own inverse modulo 8, and each step of Newton's method
		// doubles the bits that are right.
		inverse := a * (a & 1)
		for range 5 {
			inverse *= 2 - a*inverse
		}
		return inverse
	}
	// Euclid's algorithm, with x ≡ ∓u·a and y ≡ ±v·a. The signs alternate.
	x, y, u, v, negative := m, a%m, uint64(0), uint64(1), false
	for y > 1 {
		q := x / y
		x, y, u, v, negative = y, x-q*y, v, u+q*v, !negative
	}
	switch {
	case y == 0:
		return 0
	case negative:
		return m - v
	}
	return v
}
