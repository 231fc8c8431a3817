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
type Quotient struct{ Top, Bottom apnum.Ball }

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
	twos := int64(1)
	if z.Sequence == plan.Euler {
		twos += 2 * z.Exponent()
	}
	set(&q.Top, q.Top.Ldexp(twos))
	return q
}

// ballOf returns x as a ball, and releases it.
func ballOf(x apnum.Int) apnum.Ball {
	defer x.Release()
	return x.Ball()
}

// mulBy replaces *x with its product with y, and releases y.
func mulBy(x *apnum.Ball, y apnum.Ball, precision int64) {
	defer y.Release()
	set(x, x.Mul(y, apnum.Precision(precision)))
}

// powerOfRatio returns (2π/P)^Exponent. Its loop saves the power so far, and the number
// of the exponent's bits that are left.
func powerOfRatio(s step.Step, z plan.Zeta) apnum.Ball {
	p := apnum.Precision(z.Precision)
	return resume(s, z.Precision, 32*(z.K+2), z.Precision, func() apnum.Ball {
		var ratio apnum.Ball
		s.Sub("pi").Part(piShare, func(s step.Step) { ratio = s.PiBall(p) })
		set(&ratio, ratio.Ldexp(1))
		set(&ratio, ratio.Quo(ballOf(try.Must(product.Primorial(s.Engine, max(z.Split, 1)-1))), p))
		defer ratio.Release()
		if z.IsBrief() && !s.Saves(z.Precision) {
			return ratio.PowInt(z.Exponent(), p)
		}
		base := ratio.Sqr(p)
		defer base.Release()
		if z.Exponent()%2 == 0 {
			ratio.Release()
		}

		exponent, loop := uint64(z.K/2), s.Sub("loop")
		power, left := s.Ball(1), int64(bits.Len64(exponent))
		if saved := loop.Load(); saved != nil {
			left = try.Must(saved[2].Int64())
			power = restored(s, saved, 1, 64*int64(exponent>>left), z.Precision)
		}
		for left > 0 {
			s.Poll()
			set(&power, power.Sqr(p))
			if left--; exponent>>left&1 == 1 {
				set(&power, power.Mul(base, p))
			}
			s.Advance(loopShare / float64(bits.Len64(exponent)))
			if loop.Due(z.Precision) {
				save(loop, power, s.Int(left))
			}
		}
		if z.Exponent()%2 == 1 {
			set(&power, power.Mul(ratio, p))
		}
		return power
	})
}

// factorial returns n!. A long one is halved, n! = C(n, n/2)·(n/2)!·(n − n/2)!,
// so that it has checkpoints and is never much longer than the precision.
func factorial(s step.Step, n, precision int64) apnum.Ball {
	length, p := n*int64(bits.Len64(uint64(n))), apnum.Precision(precision)
	if n < 2 || !s.Saves(length) {
		x := ballOf(try.Must(product.Factorial(s.Engine, uint64(n))))
		set(&x, x.Trim(p))
		return x
	}
	return resume(s, length, 32*n, precision, func() apnum.Ball {
		x := factorial(s.Sub("half"), n/2, precision)
		set(&x, x.Sqr(p))
		mulBy(&x, ballOf(try.Must(product.Binomial(s.Engine, s.Int(n), s.Int(n/2)))), precision)
		if n%2 == 1 {
			mulBy(&x, s.Ball(n-n/2), precision)
		}
		return x
	})
}

// Times returns |B_k|, given its prefactor q and the Euler factors of all primes
// below Cutoff. It takes both over.
func (q Quotient) Times(s step.Step, f Factors, z plan.Zeta) Quotient {
	s.Fork(z.Precision, func() { mulBy(&q.Bottom, f.Product, z.Precision) }, func() {
		// Multiplying by the sum alone is a product of half the length.
		rest := f.Sum
		set(&rest, rest.Widen(productOf(z).Neglected(s.Engine, z.Split, z.Cutoff)))
		set(&rest, rest.Mul(q.Top, apnum.Precision(max(z.Precision+try.Must(rest.Size()).Upper, 1))))
		defer rest.Release()
		set(&q.Top, q.Top.Add(rest, apnum.Precision(z.Precision)))
	})
	return q
}

// Over returns q·m/n, and releases q.
func (q Quotient) Over(m, n apnum.Int, precision int64) apnum.Ball {
	mulBy(&q.Top, m.Ball(), precision)
	mulBy(&q.Bottom, n.Ball(), precision)
	defer release(q.Top, q.Bottom)
	return q.Top.Quo(q.Bottom, apnum.Precision(precision))
}
