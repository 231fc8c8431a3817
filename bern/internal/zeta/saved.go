package zeta

// A checkpoint holds a ball as the mantissa and the exponent of its midpoint, and after
// all its other values, those of its radius. Version 1 of a job has no radius. There,
// with ε = 2^−Precision, each operation made a relative error below 4ε, and so:
//
//   - (2π/P)² is within 32ε, and its n-th power within 48·n·ε;
//   - n! is within 24·n·ε;
//   - each prime adds at most 12ε to a product of denominators, and 3ε to a sum of terms.

import (
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// set releases *x and replaces it with a result that was computed from it.
func set(x *apnum.Ball, result apnum.Ball) {
	try.Check(result.Err())
	x.Release()
	*x = result
}

// save records x, and between its midpoint and its radius the other values.
func save(s step.Step, x apnum.Ball, others ...apnum.Int) {
	ints := x.Ints()
	defer step.Release(ints...)
	s.Save(slices.Concat(ints[:2], others, ints[2:4])...)
}

// restored returns the ball in the values of a checkpoint, given how many others it
// has. If it has no radius, it is within a relative oldError·2^−precision. The values are released.
func restored(s step.Step, values []apnum.Int, others int, oldError, precision int64) apnum.Ball {
	defer values[0].Release()
	if radius := values[2+others:]; len(radius) > 0 {
		return s.BallFromInts(slices.Concat(values[:2], radius[:2]))
	}
	top := try.Must(values[0].BitLen()) + try.Must(values[1].Int64())
	return s.BallFromInts([]apnum.Int{values[0], values[1], s.Int(oldError), s.Int(top - precision)})
}

// resume is [step.Step.Resume] for a ball, with the arguments of restored.
func resume(s step.Step, length, oldError, precision int64, compute func() apnum.Ball) apnum.Ball {
	if !s.Saves(length) {
		return compute()
	}
	if values := s.Load(); values != nil {
		return restored(s, values, 0, oldError, precision)
	}
	x := compute()
	save(s, x)
	return x
}

// save records f, and how far the work has got. The sum is kept in units of 2^−Precision.
func (f Factors) save(s step.Step, precision int64, progress uint64) {
	if !s.Saves(math.MaxInt64 - 1) {
		return
	}
	scaled := f.Sum.Ldexp(precision)
	mid, wider := scaled.Mid(), scaled.Widen(s.Ball(1))
	sum, product, radius := mid.Floor(), f.Product.Ints(), wider.Ints()
	defer release(scaled, mid, wider)
	defer step.Release(sum, product[0], radius[0])
	s.Save(product[0], product[1], sum, s.Uint(progress), product[2], product[3], radius[2], radius[3])
}

// RestoreFactors returns the factors in a checkpoint of [Euler] or [Join], and releases
// its values. They are those of some of the primes from lo up to hi.
func RestoreFactors(s step.Step, z plan.Zeta, values []apnum.Int, lo, hi uint64) Factors {
	defer values[2].Release()
	radius := []apnum.Int{s.Uint(3 * (hi - lo)), s.Int(0)}
	if len(values) > 4 {
		radius = values[6:]
	}
	sum := s.BallFromInts([]apnum.Int{values[2], s.Int(0), radius[0], radius[1]})
	defer sum.Release()
	small := int64(min(hi, z.Split) - min(lo, z.Split))
	return Factors{restored(s, values, 2, 24*small, z.Precision), sum.Ldexp(-z.Precision)}
}

func release(balls ...apnum.Ball) {
	for _, x := range balls {
		x.Release()
	}
}
