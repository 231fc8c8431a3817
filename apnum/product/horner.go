package product

// Horner's rule in the exponent makes Π P_k^(2^k) from the highest k down, mostly
// by squaring. The same schedule drives the work and its estimate.

import (
	"github.com/bigspill/bigspill/apnum"
)

// hornerStride is how many bits of the exponents one round of Horner's rule takes.
// Multiplying the long running value by a short factor costs as much as squaring
// it, so the short factors of several bits are joined first.
const hornerStride = 3

// A hornerStep multiplies by what P_lo to P_(hi−1) make, or squares if there are none.
type hornerStep struct{ lo, hi int }

func (s hornerStep) squares() bool { return s.lo == s.hi }

// hornerSchedule returns the steps that lead from P_(hi−1) to what P_lo to P_(hi−1) make.
func hornerSchedule(lo, hi int) []hornerStep {
	if hi-lo == 1 {
		return nil
	}
	low := hornerStride
	if hi-lo <= hornerStride {
		low = 1
	}
	steps := append(hornerSchedule(lo+low, hi), make([]hornerStep, low)...)
	return append(steps, hornerStep{lo, lo + low})
}

// horner is joinFactors for all the factors, as the loop of the step that eng is in.
// Its state is the value so far and the number of steps taken.
func horner(eng *apnum.Engine, factors []apnum.Int) apnum.Int {
	defer release(factors)
	lengths := make([]float64, len(factors))
	for k, x := range factors {
		lengths[k] = float64(bitLen(x))
	}
	schedule, shares := hornerSchedule(0, len(factors)), hornerShares(eng, lengths)

	x, taken := factors[len(factors)-1].Clone(), int64(0)
	if state, err := apnum.Restore[apnum.Int](eng); err != nil {
		return eng.FailedInt(err)
	} else if state != nil {
		replace(&x, state[0])
		taken, _ = state[1].Int64() // it was saved from one
	}
	for i, step := range schedule {
		if int64(i) < taken {
			eng.Skip(shares[i])
			continue
		}
		x = step.take(x, factors)
		eng.Advance(shares[i])
		if i+1 < len(schedule) && eng.Due(bitLen(x)) {
			if err := apnum.Checkpoint(eng, x, eng.Int(int64(i+1))); err != nil {
				replace(&x, eng.FailedInt(err))
			}
		}
		if x.Err() != nil {
			break
		}
	}
	return x
}

// take returns x after the step, and releases what that uses up.
func (s hornerStep) take(x apnum.Int, factors []apnum.Int) apnum.Int {
	if s.squares() {
		defer x.Release()
		return x.Sqr()
	}
	return mulAndFree(x, joinFactors(factors, s.lo, s.hi))
}

// joinFactors returns what P_lo to P_(hi−1) make, and releases them.
func joinFactors(factors []apnum.Int, lo, hi int) apnum.Int {
	x := factors[hi-1]
	for _, step := range hornerSchedule(lo, hi) {
		x = step.take(x, factors)
	}
	return x
}

// estimateHorner returns the estimate for each step on factors of those lengths in
// bits, and the length of the result.
func estimateHorner(eng *apnum.Engine, lengths []float64) (steps []apnum.Estimate, bits float64) {
	bits = lengths[len(lengths)-1]
	for _, step := range hornerSchedule(0, len(lengths)) {
		if step.squares() {
			steps, bits = append(steps, eng.EstimateSqr(bits)), 2*bits
			continue
		}
		inner, short := estimateHorner(eng, lengths[step.lo:step.hi])
		steps, bits = append(steps, sequence(inner).Then(eng.EstimateMul(bits, short))), bits+short
	}
	return steps, bits
}

func hornerShares(eng *apnum.Engine, lengths []float64) (shares []float64) {
	steps, _ := estimateHorner(eng, lengths)
	total := max(sequence(steps).Time.Seconds(), 1e-9)
	for _, step := range steps {
		shares = append(shares, step.Time.Seconds()/total)
	}
	return shares
}

// sequence returns the estimate for some steps, one after another.
func sequence(steps []apnum.Estimate) (total apnum.Estimate) {
	for _, step := range steps {
		total = total.Then(step)
	}
	return total
}

func release(values []apnum.Int) {
	for _, x := range values {
		x.Release()
	}
}
