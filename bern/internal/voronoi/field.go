package voronoi

// Montgomery's reduction needs no correction when its argument fits a word.
//
// Let m = z/p mod 2^64, so that m·p = h·2^64 + z for some h below p. Then h ≡ z/R
// modulo p, with R = −2^64. A residue x is "scaled" if it is held as x·R, and the
// product of a scaled residue and any other reduces to the kind of the other.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/modword"
)

type field struct{ p, inverse uint64 }

func newField(p uint64) field { return field{p, modword.Inverse(p, 0)} }

// scaled returns x·R mod p.
func (f field) scaled(x uint64) uint64 { return modword.Mul(x, f.p- -f.p%f.p, f.p) }

// reduce returns z/R mod p.
func (f field) reduce(z uint64) uint64 { return f.times(z, f.inverse) }

// factor prepares c for times, which then waits for two multiplications and not three.
func (f field) factor(c uint64) uint64 { return c * f.inverse }

// times returns x·c/R mod p, given the factor of c.
func (f field) times(x, factor uint64) uint64 {
	h, _ := bits.Mul64(x*factor, f.p)
	return h
}
