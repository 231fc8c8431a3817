package zeta

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// A Quotient is Top/Bottom. Keeping them apart leaves one division for the end.
type Quotient struct{ Top, Bottom Approx }

// The shares of the work on the prefactor.
const piShare, loopShare, factorialShare = 0.4, 0.4, 0.2

// Prefactor returns 2·k!/(2π/P)^k, where P is the product of the primes below
// Split. Times (1 + Sum)/Product of the Euler factors, it is |B_k|. For |E_k|, it
// is 2·k!/(π/2P)^(k+1).
func Prefactor(s step.Step, z plan.Zeta) (q Quotient) {
	s.Fork(z.Precision,
		func() { q.Bottom = powerOfRatio(s.Sub("ratio"), z) },
		func() {
			s.Sub("factorial").Part(factorialShare, func(s step.Step) { q.Top = factorial(s, z.K, z.Precision) })
		})
	if q.Top.Exponent++; z.Sequence == plan.Euler {
		q.Top.Exponent += 2 * z.Exponent()
	}
	return q
}

// squareOfTwoPi returns (2π)², to a relative 32·2^−precision.
func squareOfTwoPi(s step.Step, precision int64) Approx {
	pi := s.Pi(apnum.Precision(precision))
	defer pi.Release()
	mantissa, exponent := pi.MantExp()
	x := Approx{mantissa, exponent + 1}
	x.MulBy(x, precision)
	return x
}

// powerOfRatio returns (2π/P)^Exponent. Its loop saves the power so far, and the number
// of the exponent's bits that are left.
func powerOfRatio(s step.Step, z plan.Zeta) Approx {
	return Resume(s, z.Precision, func() Approx {
		var base Approx
		s.Sub("pi").Part(piShare, func(s step.Step) { base = squareOfTwoPi(s, z.Precision) })
		primorial := try.Must(product.Primorial(s.Engine, max(z.Split, 1)-1))
		step.Set(&primorial, primorial.Sqr())
		base.DivideBy(Exact(primorial), z.Precision)
		defer base.Release()

		exponent, loop := uint64(z.K/2), s.Sub("loop")
		power, left := Exact(s.Int(1)), int64(bits.Len64(exponent))
		if saved := loop.Load(); saved != nil {
			power, left = unpack(saved), try.Must(saved[2].Int64())
		}
		checkpoint := func() {
			if loop.Due(z.Precision) {
				loop.Save(append(power.pack(s), s.Int(left))...)
			}
		}
		for ; left > 0; checkpoint() {
			s.Poll()
			power.MulBy(power, z.Precision)
			if left--; exponent>>left&1 == 1 {
				power.MulBy(base, z.Precision)
			}
			s.Advance(loopShare / float64(bits.Len64(exponent)))
		}
		if z.Exponent()%2 == 1 {
			power.Absorb(base.sqrt(z.Precision), z.Precision)
		}
		return power
	})
}

// factorial returns n!. A long one is halved, n! = C(n, n/2)·(n/2)!·(n − n/2)!,
// so that it has checkpoints and is never much longer than the precision.
func factorial(s step.Step, n, precision int64) Approx {
	length := n * int64(bits.Len64(uint64(n)))
	if n < 2 || !s.Saves(length) {
		x := Exact(try.Must(product.Factorial(s.Engine, uint64(n))))
		x.truncate(precision)
		return x
	}
	return Resume(s, length, func() Approx {
		x := factorial(s.Sub("half"), n/2, precision)
		x.MulBy(x, precision)
		x.Absorb(Exact(try.Must(product.Binomial(s.Engine, s.Int(n), s.Int(n/2)))), precision)
		if n%2 == 1 {
			x.Absorb(Exact(s.Int(n-n/2)), precision)
		}
		return x
	})
}

// Times returns |B_k|, given its prefactor q and the Euler factors of all primes
// below Cutoff. It takes both over.
func (q Quotient) Times(s step.Step, f Factors, z plan.Zeta) Quotient {
	s.Fork(z.Precision, func() { q.Bottom.Absorb(f.Product, z.Precision) }, func() {
		// Multiplying by the sum alone is a product of half the length.
		if short := z.Precision + 2 - q.Top.length(); short > 0 {
			q.Top.replace(Approx{q.Top.Mantissa.Lsh(short), q.Top.Exponent - short})
		}
		rest := q.Top.Mantissa.MulShift(f.Sum, z.Precision)
		defer step.Release(rest, f.Sum)
		step.Set(&q.Top.Mantissa, q.Top.Mantissa.Add(rest))
	})
	return q
}
