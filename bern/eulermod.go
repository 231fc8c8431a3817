package bern

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

// EulerMod returns E_k modulo any m > 0, at the cost that [Mod] has.
func EulerMod(eng *apnum.Engine, k int64, m uint64) (residue uint64, err error) {
	defer try.Catch(&err)
	require(m > 0, "the modulus is 0")
	if isTrivial(k) {
		return try.Must(trivial(eng, plan.Euler, k).Num().ModWord(m)), nil
	}
	for _, part := range primePowers(m) {
		residue = addMod(residue, part.lift(part.euler(eng, k), m), m)
	}
	return residue, nil
}

// euler returns E_k mod q, for even k > 0.
func (r primePower) euler(eng *apnum.Engine, k int64) uint64 {
	if r.p == 2 {
		return r.eulerByDifferences(eng, k)
	}
	cost := r.sumsCost()
	if r.e == 1 { // and so the residues have the period p − 1
		k = int64((uint64(k)-1)%(r.p-1) + 1)
		cost = plan.Euler.NewModel(eng.Config()).Residue(float64(r.p))
	}
	series, ok := r.seriesCost(eng, uint64(k))
	switch {
	case ok && (series < cost || r.p >= modp.MaxPrime):
		inverse := r.invertSeries(eng, 0, k/2+1)
		defer inverse.Release()
		var coefficient [1]uint64
		try.Check(inverse.Read(coefficient[:], k/2))
		return r.mul(coefficient[0], r.factorials()(uint64(k)))
	case r.p >= modp.MaxPrime:
		try.Check(errHugePrime)
	case r.e > 1:
		return r.eulerBySums(eng, k)
	}
	residue, err := modp.NewSolver(eng.Context(), eng.Config().Kernel).EulerResidue(uint64(k), r.p)
	try.Check(cancelled(eng))
	return try.Must(residue, err)
}

// eulerBySums serves an odd p. With x = 2a + 1 − p and a from 0 up to p,
//
//	E_k = Σ_a (−1)^a · Σ_j C(k, j)·E_j·p^j·x^(k−j).
//
// The terms at x and −x are equal, and the sign is that of the one at x = 0 when 4 divides x.
func (r primePower) eulerBySums(eng *apnum.Engine, k int64) uint64 {
	weights := make([]uint64, r.e)
	for j := int64(0); j < r.e; j += 2 {
		small := try.Must(try.Must(Euler(eng, j)).ModWord(r.q))
		weights[j] = r.mul(r.mul(r.binomial(eng, k, j), small), r.pow(r.p, uint64(j)))
	}
	half := r.add(r.powerSum(eng, weights, k, 4, 4, r.p/4), r.neg(r.powerSum(eng, weights, k, 2, 4, (r.p+1)/4)))
	sum := r.add(r.add(half, half), r.powerSum(eng, weights, k, 0, 0, 1))
	if r.p%4 == 3 {
		return r.neg(sum)
	}
	return sum
}

// eulerByDifferences serves p = 2. Euler's transform of E_k = 2·Σ (−1)^n·f(n), with
// f(n) = (2n + 1)^k, gives E_k = Σ (−1)^j·Δ^j f(0)/2^j. Term j is a multiple of j!, which
// has more than j − 8 factors of 2 for the j in question.
func (r primePower) eulerByDifferences(eng *apnum.Engine, k int64) (sum uint64) {
	terms := r.e + 8
	modulus := eng.Int(1).Lsh(r.e + terms)
	row := make([]apnum.Int, terms)
	for n := range row {
		row[n] = eng.Int(2*int64(n)+1).ModPow(eng.Int(k), modulus)
	}
	for j := range terms {
		sum = r.add(sum, try.Must(row[0].Rsh(j).ModWord(r.q)))
		for n := range terms - 1 - j {
			row[n] = row[n].Sub(row[n+1])
		}
	}
	return sum
}
