package bern

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/voronoi"
)

// Mod returns B_k modulo any m that is prime to its denominator; any other m is
// refused with [apnum.ErrDomain].
//
// The time is proportional to the largest prime p of m, whatever k is. When k or, for
// a prime that divides m once, k mod (p − 1) is small, it is about proportional to that
// instead. So p can then be any prime below 2^64.
func Mod(eng *apnum.Engine, k int64, m uint64) (residue uint64, err error) {
	err = ModRange(eng, k, k, m, func(_ int64, r uint64, defined bool) error {
		if !defined {
			common := modp.GCD(m, try.Must(try.Must(Denominator(eng, k)).ModWord(m)))
			require(false, "%d divides the denominator of B_%d; choose a modulus that is prime to it", common, k)
		}
		residue = r
		return nil
	})
	return residue, err
}

// ModRange calls visit with B_k mod m for each k from first to last inclusive, in
// order. The residue is not defined if m shares a factor with the denominator. The error
// of visit ends the range and is returned.
//
// For each prime of m, all the residues come from one product or inverse of polynomials
// if that is cheaper than taking them one at a time as [Mod] does.
func ModRange(eng *apnum.Engine, first, last int64, m uint64, visit func(k int64, residue uint64, defined bool) error) (err error) {
	defer try.Catch(&err)
	requireRange(first, last)
	require(m > 0, "the modulus is 0")
	r := reducer{m: m}
	for _, part := range primePowers(m) {
		r.parts = append(r.parts, &reducerPart{primePower: part, last: last})
	}
	defer r.release()
	return eng.Do(apnum.Step{Stage: "residues"}, func(eng *apnum.Engine) error {
		for k := first; k <= last && k >= 0; k++ {
			try.Check(cancelled(eng))
			residue, defined := r.residue(eng, k)
			try.Check(visit(k, residue, defined))
			eng.Advance(1 / (float64(last-first) + 1))
		}
		return nil
	})
}

func requireRange(first, last int64) {
	requireIndex(first)
	require(first <= last, "the range from %d to %d runs backwards", first, last)
}

// cancelled reports the end of the engine's context as its operations do.
func cancelled(eng *apnum.Engine) error {
	if eng.Context().Err() == nil {
		return nil
	}
	return eng.Parallel(0, nil)
}

// A reducer finds B_k mod m for rising k.
type reducer struct {
	m     uint64
	parts []*reducerPart
}

// A reducerPart does so for one prime power. It chooses its method at the first index that needs one.
type reducerPart struct {
	primePower
	last    int64
	method  func(k int64) uint64
	release func()
}

func (r *reducer) release() {
	for _, part := range r.parts {
		if part.release != nil {
			part.release()
		}
	}
}

func (r *reducer) residue(eng *apnum.Engine, k int64) (residue uint64, defined bool) {
	switch {
	case k == 0:
		return 1 % r.m, true
	case k == 1:
		return r.m / 2 * (r.m % 2), r.m%2 == 1
	case k%2 == 1:
		return 0, true
	}
	for _, part := range r.parts {
		if dividesDenominator(part.p, k) {
			return 0, false
		}
	}
	for _, part := range r.parts {
		if part.method == nil {
			part.choose(eng, k)
		}
		residue = addMod(residue, part.lift(part.method(k), r.m), r.m)
	}
	return residue, true
}

// reduced returns an index m with B_k/k ≡ B_m/m. Modulo a prime, Kummer's congruence gives a small one.
func (r primePower) reduced(k int64) uint64 {
	if r.e > 1 {
		return uint64(k)
	}
	return uint64(k) % (r.p - 1)
}

// choose sets the cheapest method for the indices from first on.
func (r *reducerPart) choose(eng *apnum.Engine, first int64) {
	const transformSetUp, transformPerUnit = 30e-6, 30e-9
	top := r.reduced(r.last)
	singly := float64((r.last-first)/2+1) * r.singleCost(eng)
	series, ok := r.seriesCost(eng, top)
	if !ok || top-r.reduced(first) != uint64(r.last-first) {
		series = math.Inf(1)
	}
	transform := transformSetUp + transformPerUnit*float64(r.p)
	if r.e > 1 || r.p >= voronoi.MaxPrime || transform > min(singly, series) || eng.Require(voronoi.Bits(r.p)) != nil {
		transform = math.Inf(1)
	}
	solver := modp.NewSolver(eng.Context(), eng.Config().Kernel)
	switch least := min(singly, series, transform); {
	case math.IsInf(least, 1):
		try.Check(errHugePrime)
	case least == transform:
		table := voronoi.New(eng, r.p, solver.PrimitiveRoot(r.p), func(int64) {})
		r.method, r.release = r.byKummer(table.Reader()), table.Release
	case least == series:
		inverse := r.invertSeries(eng, 2, int64(top/2+1))
		coefficient, factorial := voronoi.Coefficients(inverse), r.factorials()
		r.release = inverse.Release
		r.method = r.byKummer(func(m uint64) uint64 { return r.neg(r.mul(r.mul(coefficient(int64(m/2)), m), factorial(m-2))) })
	default:
		r.method = r.singly(eng, solver)
	}
}

var errHugePrime = fmt.Errorf("%w: for so large an index the primes of the modulus must be below 2^50", apnum.ErrTooLarge)

// byKummer extends a function of the reduced indices to all.
func (r primePower) byKummer(residue func(m uint64) uint64) func(k int64) uint64 {
	return func(k int64) uint64 {
		m := r.reduced(k)
		if m == uint64(k) {
			return residue(m)
		}
		return r.quo(r.mul(residue(m), uint64(k)), m)
	}
}

// singleCost returns about the seconds that one residue takes by itself.
func (r primePower) singleCost(eng *apnum.Engine) float64 {
	model := plan.Bernoulli.NewModel(eng.Config())
	switch {
	case r.p >= modp.MaxPrime:
		return math.Inf(1)
	case r.e == 1:
		return model.Residue(float64(r.p))
	case r.e == 2 && r.p < modp.MaxSquared:
		return model.ResidueSquared(float64(r.p))
	}
	return r.sumsCost()
}

// sumsCost returns about the seconds of the power sums for one residue.
func (r primePower) sumsCost() float64 { return 10e-6*float64(r.e) + 0.3e-6*float64(r.p) }

func (r primePower) singly(eng *apnum.Engine, solver *modp.Solver) func(k int64) uint64 {
	if r.e > 2 || r.e == 2 && r.p >= modp.MaxSquared {
		return r.bernoulliBySums(eng)
	}
	return func(k int64) uint64 {
		kernel := solver.Residue
		switch {
		case k == 2:
			return r.quo(1, 6)
		case r.e == 2:
			kernel = solver.ResidueSquared
		}
		residue, err := kernel(uint64(k), r.p)
		try.Check(cancelled(eng))
		return try.Must(residue, err)
	}
}
