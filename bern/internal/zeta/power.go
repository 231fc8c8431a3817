package zeta

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Prefactor returns 2·k!·(P/2π)^k, where P is the product of the primes below
// Split. Times (1 + Sum)/Product of the Euler factors, it is |B_k|.
func Prefactor(s step.Step, z plan.Zeta) Approx {
	return Keep(s, z.Precision, func() Approx {
		var power, f Approx
		s.Fork(z.Precision,
			func() { power = powerOfRatio(s.Sub("power"), z) },
			func() { f = factorial(s.Sub("factorial"), z.K, z.Precision) })
		power.Absorb(f, z.Precision)
		power.Exponent++
		return power
	})
}

// powerOfRatio returns (P/2π)^k. Its loop saves the power so far, and the number
// of the exponent's bits that are left.
func powerOfRatio(s step.Step, z plan.Zeta) Approx {
	return Keep(s, z.Precision, func() Approx {
		base := InverseSquareOfTwoPi(s.Sub("pi"), z.Precision)
		primorial := s.Int(1)
		for q := range primes.Range(2, z.Split) {
			step.Set(&primorial, primorial.Mul(s.Uint(q*q)))
		}
		base.Absorb(Exact(primorial), z.Precision)
		defer base.Release()

		exponent, loop := uint64(z.K/2), s.Sub("loop")
		power, left := Exact(s.Int(1)), int64(bits.Len64(exponent))
		if saved := loop.Load(); saved != nil {
			power, left = unpack(saved), step.Must(saved[2].Int64())
		}
		due := s.Timer()
		checkpoint := func() {
			if due() {
				loop.Save(append(power.pack(s), s.Int(left))...)
				due = s.Timer()
			}
		}
		for ; left > 0; checkpoint() {
			power.MulBy(power, z.Precision)
			if left--; exponent>>left&1 == 1 {
				power.MulBy(base, z.Precision)
			}
			s.Advance(0.4 / float64(bits.Len64(exponent)))
		}
		return power
	})
}

// factorial returns n!. A long one is halved, n! = C(n, n/2)·(n/2)!·(n − n/2)!,
// so that it has checkpoints and is never much longer than the precision.
func factorial(s step.Step, n, precision int64) Approx {
	x := Exact(treeProduct(s, 1, n))
	x.truncate(precision)
	return x
}

func treeProduct(s step.Step, lo, hi int64) apnum.Int {
	if hi-lo < 2 {
		if hi == lo {
			return s.Int(lo)
		}
		return s.Int(lo * hi)
	}
	a, b := treeProduct(s, lo, (lo+hi)/2), treeProduct(s, (lo+hi)/2+1, hi)
	defer step.Release(a, b)
	return a.Mul(b)
}

// Magnitude returns |B_k| as a quotient, given its prefactor and the Euler
// factors of all primes below Cutoff. It takes both over.
func Magnitude(z plan.Zeta, prefactor Approx, f Factors) (top, bottom Approx) {
	// Multiplying by the sum alone is a product of half the length.
	sum := prefactor.Mantissa.MulShift(f.Sum, z.Precision)
	defer step.Release(sum, f.Sum)
	step.Set(&prefactor.Mantissa, prefactor.Mantissa.Add(sum))
	return prefactor, f.Product
}
