// Package voronoi finds all the Bernoulli numbers modulo a prime p from one product
// of polynomials, as in Hart, Harvey and Ong, "Irregular primes to two billion".
//
// Let g be a primitive root, n = (p − 1)/2, and y_i = g^i mod p. For 0 < j < n,
// Voronoi's congruence says
//
//	B_2j ≡ 2j·g^(2j−1)/(1 − g^2j) · Σ h_i·g^(i·(2j−1)),  h_i = g − 1 − 2·⌊g·y_i/p⌋,
//
// with i from 0 up to n. The sums for all j are a Fourier transform of length n, and
// Bluestein's method makes that a convolution. With ε = n mod 2 and t = j − i,
//
//	i·(2j − 1) = (i² − i − ε·i) − (t² + ε·t) + (j² + ε·j).
//
// As g^n ≡ −1, the choice of ε gives b_t = g^−(t² + ε·t) the period n. So the sum is
// g^(j² + ε·j)·C_j, where C is the cyclic product of b and a_i = h_i·g^(i² − i − ε·i).
package voronoi

import (
	"fmt"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/ntt/modword"
)

// MaxPrime bounds the primes, so that the sum of two products of residues fits a word.
const MaxPrime = 3_000_000_000

// Bits returns how much room the work on a prime may need, with the factors, the
// product and its transform all on disk.
func Bits(p uint64) float64 { return float64(p/2) * (128 + 48*float64(bits.Len64(p))) }

// A Table holds the product C for one prime.
type Table struct {
	field
	g, n    uint64
	product apnum.ModPoly
}

// New returns the table for a prime p from 5 up to MaxPrime with the primitive root g,
// and calls zero with each even k ≤ p − 3 for which p divides B_k, in order. It fails
// unless the whole table passes its check. The caller must release it.
func New(eng *apnum.Engine, p, g uint64, zero func(k int64)) *Table {
	t := &Table{field: newField(p), g: g, n: p / 2}
	a, b := eng.ModPolyFunc(p, int64(t.n), t.signal), eng.ModPolyFunc(p, int64(t.n), t.kernel)
	t.product = a.MulCyclic(b, int64(t.n))
	a.Release()
	b.Release()
	t.check(zero)
	return t
}

// Release frees the table.
func (t *Table) Release() { t.product.Release() }

// power returns g^e, for any e.
func (t *Table) power(e int64) uint64 {
	order := int64(t.p - 1)
	return modword.Pow(t.g, uint64(e%order+order), t.p)
}

func (t *Table) parity() int64 { return int64(t.n % 2) }

// signal fills a.
func (t *Table) signal(dst []uint64, first int64) error {
	t.chirp(dst, first, 1, -1-t.parity(), t.scaled(1))
	f, g, y := t.field, t.g, t.power(first)
	fraction, _ := bits.Div64(g, 0, f.p) // g/p, short by too little to change a floor
	for i, power := range dst {
		floor, _ := bits.Mul64(y, fraction)
		dst[i], y = f.reduce((f.p+g-1-2*floor)*power), g*y-floor*f.p
	}
	return nil
}

// kernel fills b.
func (t *Table) kernel(dst []uint64, first int64) error {
	t.chirp(dst, first, -1, -t.parity(), 1)
	return nil
}

// Reader returns a function from an even k with 0 < k < p − 1 to B_k mod p. It is
// quickest for rising k.
func (t *Table) Reader() func(k uint64) uint64 {
	coefficient := Coefficients(t.product)
	return func(k uint64) uint64 {
		j := int64(k / 2)
		top := modword.Mul(k*coefficient(j), t.power(j*j+(t.parity()+2)*j-1), t.p)
		return modword.Mul(top, modword.Inverse(t.p+1-t.power(2*j), t.p), t.p)
	}
}

// Coefficients returns a function that reads the coefficients of f through a buffer.
func Coefficients(f apnum.ModPoly) func(i int64) uint64 {
	buffer, first := make([]uint64, 1<<12), int64(-1)
	return func(i int64) uint64 {
		if start := i &^ int64(len(buffer)-1); start != first {
			try.Check(f.Read(buffer, start))
			first = start
		}
		return buffer[i-first]
	}
}

// check tests Σ 4^j·(2j + 1)·B_2j ≡ −2, over j from 0 up to n. Every C_j but C_0 has a
// weight that is not 0, so any one wrong value shows.
//
// The term for j > 0 is 2j·(2j + 1)·C_j·u_j/(1 − g^2j), with u_j = 4^j·g^(j² + ε·j + 2j − 1).
// The ratio r_j of u_(j+1) to u_j is r_0·g^2j, so that the divisor is (r_0 − r_j)/r_0.
// The terms are added as one fraction, which leaves a single inverse for the end.
func (t *Table) check(zero func(k int64)) {
	first := modword.Mul(4, t.power(3+t.parity()), t.p)
	sum := checkSum{
		den: 1, first: t.scaled(first), growth: t.factor(t.scaled(t.power(2))),
		ratio: t.scaled(modword.Mul(first, t.power(2), t.p)),
		u:     modword.Mul(4, t.power(2+t.parity()), t.p),
	}
	for range 4 { // for the three reductions of a term, and to leave it scaled
		sum.u = t.scaled(sum.u)
	}
	buffer := make([]uint64, min(t.n, max(t.n/256, 1<<10), 1<<15))
	for j := uint64(1); j < t.n; j += uint64(len(buffer)) {
		buffer = buffer[:min(uint64(len(buffer)), t.n-j)]
		try.Check(t.product.Read(buffer, int64(j)))
		sum.add(t.field, buffer, 2*j)
		for i, c := range buffer {
			if c == 0 {
				zero(2 * (int64(j) + int64(i)))
			}
		}
	}
	if sum.den == 0 || (sum.num*first%t.p+3*sum.den)%t.p != 0 {
		try.Check(fmt.Errorf("%w: the Bernoulli numbers modulo %d do not satisfy their identity; test this machine's memory and disk",
			apnum.ErrWrongResult, t.p))
	}
}

// A checkSum is the terms so far, divided by r_0, as num/den. All else is scaled.
type checkSum struct{ num, den, u, ratio, first, growth uint64 }

// add adds the terms of some C_j, the first of which has 2j = k.
func (s *checkSum) add(f field, product []uint64, k uint64) {
	num, den, u, ratio := s.num, s.den, s.u, s.ratio
	for _, c := range product {
		term := f.reduce(f.reduce(f.reduce(k*(k+1))*c) * u)
		divisor := s.first - ratio
		divisor += f.p & uint64(int64(divisor)>>63)
		num, den = f.reduce(num*divisor+den*term), f.reduce(den*divisor)
		u, ratio, k = f.reduce(u*ratio), f.times(ratio, s.growth), k+2
	}
	s.num, s.den, s.u, s.ratio = num, den, u, ratio
}
