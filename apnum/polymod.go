package apnum

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/poly"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/ntt/modword"
)

// A ModPoly is a polynomial or power series with coefficients modulo a word, or the
// error that took its place. Like a number it is immutable and lives in memory or on
// disk, where it takes a word for each coefficient. The zero ModPoly is 0, for any modulus.
type ModPoly struct {
	words   Int // limb i is the coefficient of x^i
	modulus uint64
}

// ModPoly returns Σ coefficients[i]·x^i modulo m, which need not be prime.
func (e *Engine) ModPoly(m uint64, coefficients []uint64) ModPoly {
	return e.ModPolyFunc(m, int64(len(coefficients)), func(dst []uint64, first int64) error {
		copy(dst, coefficients[first:])
		return nil
	})
}

// ModPolyFunc returns a polynomial of n coefficients modulo m, which need not fit in
// memory. It calls fill for one stretch after another, from the constant term up, to set
// dst to the coefficients from that of x^first on. They need not be reduced.
func (e *Engine) ModPolyFunc(m uint64, n int64, fill func(dst []uint64, first int64) error) ModPoly {
	return ModPoly{modulus: m, words: e.compute(func(c call) nat.Signed {
		const shortest, longest = 1 << 12, 1 << 15 // words in a stretch
		if m == 0 {
			try.Check(ErrDivisionByZero)
		}
		require(n >= 0, "a negative number of coefficients")
		c.Require(64 * float64(n))
		z, stretch := c.Alloc(n), min(max(n/16&^(shortest-1), shortest), longest)
		buffer := make([]uint64, min(n, stretch))
		for first := int64(0); first < n; first += stretch {
			c.Poll()
			dst := buffer[:min(stretch, n-first)]
			try.Check(fill(dst, first))
			for i, w := range dst {
				if w >= m {
					dst[i] = w % m
				}
			}
			try.Check(z.Write(dst, first))
		}
		return c.Finish(z).Signed()
	})}
}

// Err is like [Int.Err].
func (f ModPoly) Err() error { return f.words.Err() }

// Release is like [Int.Release].
func (f ModPoly) Release() { f.words.Release() }

// Modulus returns the modulus, which is 0 for the zero ModPoly.
func (f ModPoly) Modulus() uint64 { return f.modulus }

// Len returns the degree plus 1, which is 0 for 0.
func (f ModPoly) Len() (int64, error) {
	n, err := f.words.known()
	return n.Abs.Len(), err
}

// Read fills dst with the coefficients from that of x^first on, and with zeros past the last.
func (f ModPoly) Read(dst []uint64, first int64) error { return f.words.ReadWords(dst, first) }

func (f ModPoly) binary(g ModPoly, op func(r poly.Ring, f, g nat.Nat) nat.Nat) ModPoly {
	m := max(f.modulus, g.modulus)
	return ModPoly{modulus: m, words: f.words.binary(g.words, func(c call, x, y nat.Signed) nat.Signed {
		require(f.modulus == g.modulus || min(f.modulus, g.modulus) == 0, "polynomials with different moduli")
		return op(poly.Ring{S: c.Scope, M: m}, x.Abs, y.Abs).Signed()
	})}
}

// Add returns f + g.
func (f ModPoly) Add(g ModPoly) ModPoly { return f.binary(g, poly.Ring.Add) }

// Sub returns f − g.
func (f ModPoly) Sub(g ModPoly) ModPoly { return f.binary(g, poly.Ring.Sub) }

// Slice returns the terms of f from x^lo up to but not including x^hi, divided by x^lo.
func (f ModPoly) Slice(lo, hi int64) ModPoly {
	return f.binary(ModPoly{}, func(r poly.Ring, f, _ nat.Nat) nat.Nat {
		requireSlice(lo, hi)
		return r.S.Share(f.Limbs(lo, hi))
	})
}

func requireSlice(lo, hi int64) {
	require(0 <= lo && lo <= hi, "a negative or backward range of terms")
}

// allTerms exceeds the length of any polynomial.
const allTerms = 1 << 62

// Mul returns f·g.
func (f ModPoly) Mul(g ModPoly) ModPoly { return f.MulSlice(g, 0, allTerms) }

// MulSlice returns f.Mul(g).Slice(lo, hi), and skips the work that only other terms
// need. With lo = 0 it is the product of power series.
func (f ModPoly) MulSlice(g ModPoly, lo, hi int64) ModPoly {
	return f.binary(g, func(r poly.Ring, f, g nat.Nat) nat.Nat {
		requireSlice(lo, hi)
		return r.Mul(f, g, lo, hi)
	})
}

// MulCyclic returns f·g modulo x^n − 1, where f and g have at most n coefficients.
func (f ModPoly) MulCyclic(g ModPoly, n int64) ModPoly {
	return f.binary(g, func(r poly.Ring, f, g nat.Nat) nat.Nat {
		require(n >= max(f.Len(), g.Len(), 1), "a cyclic product is shorter than its factors")
		return r.MulCyclic(f, g, n)
	})
}

// Inverse returns the first n terms of the power series 1/f. It fails with
// [ErrDomain] if the constant term shares a factor with the modulus.
func (f ModPoly) Inverse(n int64) ModPoly {
	return f.binary(ModPoly{}, func(r poly.Ring, f, _ nat.Nat) nat.Nat {
		requireSlice(0, n)
		constant := modword.Inverse(f.Limb(0), r.M)
		if constant == 0 && r.M != 1 {
			try.Check(errNoSeriesInverse)
		}
		if n == 0 || r.M == 1 {
			return nat.Nat{}
		}
		r.S.Require(64 * float64(n))
		return r.Inverse(f, n, constant)
	})
}

var errNoSeriesInverse = fmt.Errorf("%w: the series has no inverse, as its constant term has none", ErrDomain)
