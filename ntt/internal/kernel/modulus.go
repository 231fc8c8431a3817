package kernel

import "github.com/bigspill/bigspill/ntt/modword"

// NewModulus prepares the prime p for s, given a square root i of −1.
func (s *Set) NewModulus(p, i uint64) Modulus {
	m := Modulus{P: p, Inverse: modword.Inverse(p, 0), Float: float64(p), Reciprocal: 1 / float64(p)}
	m.I = s.Encode(&m, i)
	return m
}

// Mul returns a·b mod P for plain integers a and b.
func (m *Modulus) Mul(a, b uint64) uint64 { return modword.Mul(a, b, m.P) }

// Pow returns a^e mod P for a plain integer a.
func (m *Modulus) Pow(a, e uint64) uint64 { return modword.Pow(a, e, m.P) }

// Invert returns a^-1 mod P for a plain integer a.
func (m *Modulus) Invert(a uint64) uint64 { return modword.Inverse(a, m.P) }
