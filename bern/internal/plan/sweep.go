package plan

import (
	"math"
	"math/bits"
)

// maxSweepCutoff bounds the terms of a sweep, whose handles are on the Go heap.
const maxSweepCutoff = 1 << 13

// Cover returns an evaluation that starts at z's index and serves other's too.
func (z Zeta) Cover(other Zeta) Zeta {
	z.Accuracy, z.Cutoff = max(z.Accuracy, other.Accuracy), max(z.Cutoff, other.Cutoff)
	z.Precision = z.Accuracy + 16 + int64(bits.Len64(uint64(other.K)+z.Cutoff))
	return z
}

// SweepBound returns the prime bound with which a sweep gets count numbers near
// B_k soonest, and whether that beats computing them one at a time.
func (m *Model) SweepBound(k, count int64, mayTakeResidues bool) (bound uint64, pays bool) {
	const denominatorBits = 64
	cost := func(share float64) float64 {
		p := WithShare(k, denominatorBits, share)
		return m.sweep(&p, float64(count))
	}
	share, single := 0.0, WithShare(k, denominatorBits, 0)
	if mayTakeResidues {
		share, single = BestShare(cost), m.Cheapest(k, denominatorBits)
	}
	best := WithShare(k, denominatorBits, share)
	return best.PrimeBound, best.UsesZeta() && best.Zeta.Cutoff <= maxSweepCutoff && cost(share) < m.Costs(&single).Total()
}

// sweep returns the cost of one of count numbers.
func (m *Model) sweep(p *Plan, count float64) float64 {
	const perTerm, perWord, perWordOnDisk = 1e-6, 3e-9, 12e-9
	c, z := m.Costs(p), p.Zeta
	terms, termBits := float64(z.Cutoff)/2, 1.5*float64(p.K)
	words := terms * termBits / 64
	pass := terms*perTerm + words*perWord
	if words > m.workspace/4 {
		pass += words * perWordOnDisk
	}
	pass *= math.Pow(max(float64(z.Cutoff)/maxSweepCutoff, 1), 8) // steers the search below the bound
	setUp := c.Power + terms*(3*squareCost+reciprocalCost)*m.Product(termBits)
	return setUp/count + pass + c.Residues + c.CRT + c.Assemble + c.Check
}
