package zeta

// Consecutive even indices. The sum ζ(k) = Σ n^−k needs more terms than the Euler
// product, but going from k to k + 2 only divides each by n², which takes linear
// time. The odd terms are kept; the factor 1/(1 − 2^−k) supplies the others.
//
// A division leaves a term within 4 units, and a step adds 40ε to the error of
// the prefactor. So over indices up to k the bound in approx.go at most doubles.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// A Sweep yields |B_k| for k = K, K + 2, and so on, all with one precision and cutoff.
type Sweep struct {
	step.Step
	z         plan.Zeta   // its K is the current index
	terms     []apnum.Int // 3^−k, 5^−k, …, in units of 2^−Precision
	prefactor Approx      // 2·k!/(2π)^k
	ratio     Approx      // 1/(2π)²
}

// NewSweep returns a sweep that is at z.K. The caller must release it.
func NewSweep(s step.Step, z plan.Zeta) *Sweep {
	z.Split = 0
	w := &Sweep{Step: s, z: z, terms: make([]apnum.Int, max(z.Cutoff/2, 1)-1)}
	first := Prefactor(s, z)
	w.prefactor, w.ratio = first.Top, Exact(s.Int(1))
	w.prefactor.DivideBy(first.Bottom, z.Precision)
	w.ratio.DivideBy(squareOfTwoPi(s, z.Precision), z.Precision)
	w.eachTerm(s.Concurrency(z.Precision), func(_ int, n uint64, term *apnum.Int) { *term = Term(s, z, n) })
	return w
}

// Release frees the sweep's tables.
func (w *Sweep) Release() {
	step.Release(w.terms...)
	w.prefactor.Release()
	w.ratio.Release()
}

// eachTerm deals the terms out to some lanes, shortest first.
func (w *Sweep) eachTerm(lanes int, visit func(lane int, n uint64, term *apnum.Int)) {
	w.Each(lanes, func(lane int) {
		for i := len(w.terms) - 1 - lane; i >= 0; i -= lanes {
			visit(lane, uint64(2*i+3), &w.terms[i])
		}
	})
}

// Next returns |B_k| for the current index, and moves on to k + 2.
func (w *Sweep) Next() Quotient {
	const termsPerLane = 32
	k, precision := w.z.K, w.z.Precision
	sums := make([]apnum.Int, min(len(w.terms)/termsPerLane+1, int(w.Config().NProcessors)))
	w.eachTerm(len(sums), func(lane int, n uint64, term *apnum.Int) {
		step.Set(&sums[lane], term.Add(sums[lane]))
		step.Set(term, term.Quo(w.Uint(n*n)))
	})
	sum := w.Int(1).Lsh(precision)
	for _, part := range sums {
		step.Set(&sum, sum.Add(part))
		part.Release()
	}
	// 1/(1 − x) = (1 + x)(1 + x²)(1 + x⁴)…
	for shift := k; shift <= precision; shift *= 2 {
		rest := sum.Rsh(shift)
		step.Set(&sum, sum.Add(rest))
		rest.Release()
	}

	var magnitude, next Approx
	w.Fork(precision/16,
		func() { magnitude = w.prefactor.Mul(Approx{sum, -precision}, precision) },
		func() { next = w.prefactor.Mul(w.ratio, precision) })
	sum.Release()
	w.prefactor.replace(next)
	w.prefactor.MulBy(Exact(w.Int(k+1).Mul(w.Int(k+2))), precision)
	w.z.K += 2
	return Quotient{magnitude, Exact(w.Int(1))}
}
