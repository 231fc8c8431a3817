package zeta

// (2π)². The engine's π is one long operation, so a job that must be able to
// resume sums the Chudnovskys' series itself, in steps that are checkpointed:
//
//	1/π = T/(426880·√10005),  T = Σ (13591409 + 545140134·n)·Π_{j≤n} p(j)/q(j),
//	p(j) = −(6j − 5)(2j − 1)(6j − 1),  q(j) = j³·640320³/24.
//
// Only the square is needed, so there is no root to take. Each term is under
// 2^−47 of the one before, apart from its linear factor.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/step"
)

const bitsPerTerm = 47

// squareOfTwoPi returns (2π)², to a relative 32·2^−precision.
func squareOfTwoPi(s step.Step, precision int64) Approx {
	if !s.Saves(precision) {
		pi := s.Pi(apnum.Precision(precision))
		defer pi.Release()
		mantissa, exponent := pi.MantExp()
		x := Approx{mantissa, exponent + 1}
		x.MulBy(x, precision)
		return x
	}
	return Resume(s, precision, func() Approx {
		quotient := s.Sub("quotient")
		x := Resume(quotient, precision, func() Approx {
			series := sumSeries(quotient.Sub("series"), 0, precision/bitsPerTerm+3, false)
			x := Exact(series.q)
			x.DivideBy(Exact(series.t), precision)
			return x
		})
		x.MulBy(x, precision)
		x.MulBy(Exact(s.Uint(4*426880*426880*10005)), precision)
		return x
	})
}

// A series is some terms: p/q is the ratio across them, and t/q their sum.
type series struct{ p, q, t apnum.Int }

func sumSeries(s step.Step, lo, hi int64, needRatio bool) series {
	if hi-lo == 1 {
		return seriesTerm(s, lo)
	}
	length := 2 * bitsPerTerm * (hi - lo)
	values := s.Resume(length, func() []apnum.Int {
		var left, right series
		s.Fork(length,
			func() { left = sumSeries(s.Sub("0"), lo, (lo+hi)/2, true) },
			func() { right = sumSeries(s.Sub("1"), (lo+hi)/2, hi, needRatio) })
		step.Set(&left.t, left.t.Mul(right.q))
		step.Set(&right.t, right.t.Mul(left.p))
		step.Set(&left.t, left.t.Add(right.t))
		step.Set(&left.q, left.q.Mul(right.q))
		if needRatio {
			step.Set(&left.p, left.p.Mul(right.p))
		} else {
			step.Set(&left.p, s.Int(0))
		}
		step.Release(right.p, right.q, right.t)
		return []apnum.Int{left.p, left.q, left.t}
	})
	return series{values[0], values[1], values[2]}
}

func seriesTerm(s step.Step, n int64) series {
	linear := s.Int(545140134).Mul(s.Int(n)).Add(s.Int(13591409))
	if n == 0 {
		return series{s.Int(1), s.Int(1), linear}
	}
	p := s.Int(5 - 6*n).Mul(s.Int(2*n - 1)).Mul(s.Int(6*n - 1))
	return series{p, s.Int(n).Pow(3).Mul(s.Int(640320 * 640320 * 640320 / 24)), p.Mul(linear)}
}
