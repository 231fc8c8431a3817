package bern

// Residues from the inverse of a power series, for a modulus whose prime exceeds the
// indices. The cost does not depend on that prime. With u = x²,
//
//	1 / Σ 2·u^j/(2j + 2)!  =  (x/2)²/sinh²(x/2)  =  Σ (1 − 2j)·B_2j·u^j/(2j)!
//	1 / Σ u^j/(2j)!        =  1/cosh x           =  Σ E_2j·u^j/(2j)!

import (
	"fmt"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/voronoi"
)

// seriesCost returns about the seconds that an inverse up to the index k takes, and
// whether it is possible.
func (r primePower) seriesCost(eng *apnum.Engine, k uint64) (seconds float64, ok bool) {
	const setUp, perTerm, bitsPerTerm = 5e-6, 0.3e-6, 3000
	return setUp + perTerm*float64(k/2), k+4 < r.p && eng.Require(bitsPerTerm*float64(k/2)) == nil
}

// invertSeries returns n terms of 1/f, where f = Σ offset!·u^j/(2j + offset)!.
func (r primePower) invertSeries(eng *apnum.Engine, offset uint64, n int64) apnum.ModPoly {
	ratio := func(j int64) uint64 { return r.mul(2*uint64(j)+offset+1, 2*uint64(j)+offset+2) } // of terms j and j + 1
	next := uint64(1)
	f := eng.ModPolyFunc(r.q, n, func(dst []uint64, first int64) error {
		product := uint64(1)
		for i := range dst {
			product = r.mul(product, ratio(first+int64(i)))
		}
		next = r.quo(next, product)
		term := next
		for i := range slices.Backward(dst) {
			term = r.mul(term, ratio(first+int64(i)))
			dst[i] = term
		}
		return nil
	})
	defer f.Release()
	inverse := f.Inverse(n)

	// No term of f is 0, so the last term of f/f shows any one wrong term of the inverse.
	var sum uint64
	x, y := voronoi.Coefficients(f), voronoi.Coefficients(inverse)
	for j := range n {
		sum = r.add(sum, r.mul(x(n-1-j), y(j)))
	}
	if n > 1 && sum != 0 {
		try.Check(fmt.Errorf("%w: the inverse of a series modulo %d is wrong; test this machine's memory and disk", apnum.ErrWrongResult, r.q))
	}
	return inverse
}

// factorials returns the function from n to n! mod q. Its argument must never fall.
func (r primePower) factorials() func(n uint64) uint64 {
	reached, factorial := uint64(0), uint64(1)
	return func(n uint64) uint64 {
		for ; reached < n; reached++ {
			factorial = r.mul(factorial, reached+1)
		}
		return factorial
	}
}
