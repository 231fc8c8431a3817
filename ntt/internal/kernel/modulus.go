package kernel

import "math/bits"

// NewModulus prepares the prime p for s, given a square root i of −1.
func (s *Set) NewModulus(p, i uint64) Modulus {
	// Each Newton step doubles the number of right bits, and p is its own inverse modulo 8.
	inverse := p
	for range 5 {
		inverse *= 2 - p*inverse
	}
	m := Modulus{P: p, Inverse: inverse, Float: float64(p), Reciprocal: 1 / float64(p)}
	m.I = s.Encode(&m, i)
	return m
}

// Mul returns a·b mod P for plain integers a and b, of which one is below P.
func (m *Modulus) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, rem := bits.Div64(hi, lo, m.P)
	return rem
}

// Pow returns a^e mod P for a plain integer a < P.
func (m *Modulus) Pow(a, e uint64) uint64 {
	z := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			z = m.Mul(z, a)
		}
		a = m.Mul(a, a)
	}
	return z
}

// Invert returns a^-1 mod P for a plain integer a.
func (m *Modulus) Invert(a uint64) uint64 {
	return m.Pow(a%m.P, m.P-2)
}
