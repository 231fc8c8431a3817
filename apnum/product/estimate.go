package product

import (
	"fmt"
	"math"
	"math/bits"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
)

// EstimateFactorial says what [Factorial] takes by its default method.
func EstimateFactorial(eng *apnum.Engine, n uint64) apnum.Estimate {
	if n < sieveFrom {
		return apnum.Estimate{}
	}
	sorting, powering := estimateFromPrimes(eng, n, factorialQuotient(n))
	return sorting.Then(powering)
}

// EstimateTree says what it takes to multiply short factors into a product of that
// many bits. The other functions of this package take about as long, or less.
func EstimateTree(eng *apnum.Engine, bits float64) (total apnum.Estimate) {
	for nodes := 1.0; bits/nodes > 64*leafWords; nodes *= 2 {
		total = total.Then(eng.EstimateMul(bits/nodes/2, bits/nodes/2).Times(nodes))
	}
	total.JobDisk = jobBytes(bits)
	return total
}

// jobBytes bounds the checkpoints of a product: the result, and the parts that it replaces.
func jobBytes(bits float64) int64 { return int64(min(bits/4, 1<<62)) }

// estimateFromPrimes returns the estimates for the two parts of [request.fromPrimes].
func estimateFromPrimes(eng *apnum.Engine, limit uint64, of exponents) (sorting, powering apnum.Estimate) {
	// The logarithms of the primes in a stretch add up to about its width.
	const exactBelow, stretchesPerOctave = 1 << 8, 32
	lengths := make([]float64, bits.Len64(limit))
	add := func(p uint64, length float64) {
		for rest, _ := of(p); rest != 0; rest &= rest - 1 {
			lengths[bits.TrailingZeros64(rest)] += length
		}
	}
	for p := range primes.Range(3, min(limit+1, exactBelow)) {
		add(p, math.Log2(float64(p)))
	}
	for lo := uint64(exactBelow); lo < limit; {
		width := min(lo/stretchesPerOctave, limit-lo)
		add(lo+width/2, float64(width)/math.Ln2)
		lo += width
	}
	for len(lengths) > 1 && lengths[len(lengths)-1] == 0 {
		lengths = lengths[:len(lengths)-1]
	}

	sorting.Time = time.Duration(min(sieveNanoseconds*float64(limit)/float64(eng.Config().NProcessors), 1<<62))
	for _, length := range lengths {
		sorting = sorting.Then(EstimateTree(eng, length))
	}
	steps, length := estimateHorner(eng, lengths)
	powering = sequence(steps).Then(eng.EstimatePass(length)) // for the power of two
	sorting.JobDisk, powering.JobDisk = sorting.JobDisk/2, jobBytes(length)
	return sorting, powering
}

// require refuses a tree for a product of that many bits if it could not be stored.
func require(eng *apnum.Engine, bits float64) error {
	if err := eng.Require(bits); err != nil || bits < leastEstimatedBits {
		return err
	}
	return requireRoom(eng, eng.EstimateMul(bits/2, bits/2), bits)
}

// require is the function of that name, except where the method is by primes, which
// knows better what it needs.
func (r *request) require(bits float64) error {
	if r.method == Fastest || r.method == Primes {
		return nil
	}
	return require(r.eng, bits)
}

// leastEstimatedBits is the length below which a product needs no scratch to speak of.
const leastEstimatedBits = 1 << 24

func requireRoom(eng *apnum.Engine, need apnum.Estimate, bits float64) error {
	need.JobDisk = 0 // the job may hold them already, along with those of other work
	return eng.RequireRoom(fmt.Sprintf("a product of %.3g bits", bits), need)
}

// checked ends a chain of operations.
func checked[T interface{ Err() error }](x T) (T, error) { return x, x.Err() }

// failedInt returns err both ways, so that the result cannot pass for a number.
func failedInt(eng *apnum.Engine, err error) (apnum.Int, error) { return eng.FailedInt(err), err }

func failedRat(eng *apnum.Engine, err error) (apnum.Rat, error) { return eng.FailedInt(err).Rat(), err }
