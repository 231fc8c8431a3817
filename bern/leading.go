package bern

// Leading digits come from the logarithm of |B_k| = 2·k!·ζ(k)/(2π)^k, with ln k!
// by Stirling's series
//
//	(k + ½)·ln k − k + ½·ln 2π + Σ B_2j/(2j·(2j − 1)·k^(2j−1)),
//
// whose error is below the first term left out. The precision is raised until the
// rounding is certain. That ends, for the denominator's factor 3 rules out a tie.
//
// |E_k| = 2·k!·β(k + 1)/(π/2)^(k+1) goes the same way. It can tie, and is then computed exactly.

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Leading returns B_k rounded to n significant digits. For a modest n it is
// immediate, whatever k is.
func Leading(eng *apnum.Engine, k, n int64) (Decimal, error) {
	return leading(eng, plan.Bernoulli, k, n)
}

func leading(eng *apnum.Engine, sequence plan.Sequence, k, n int64) (d Decimal, err error) {
	defer try.Catch(&err)
	require(n >= 1, "the number of digits must be positive")
	if n > maxIndex {
		return d, fmt.Errorf("%w: %d digits", apnum.ErrTooLarge, n)
	}
	try.Check(eng.RequireRoom(fmt.Sprintf("%s to %d digits", sequence.Name(k), n), leadingNeed(eng, sequence, k, n)))
	if isTrivial(k) {
		return roundExact(eng, trivial(eng, sequence, k), n)
	}
	size, _ := sequence.LogMagnitude(k)
	for bits := int64(apnum.Digits(n)) + 32; ; bits += bits/8 + 32 {
		if sequence == plan.Euler && float64(bits+guardBits) > 0.4*size {
			return roundExact(eng, number(eng, k, collect(ofEuler(nil))), n)
		}
		x, tens := scaledMagnitude(eng, sequence, k, bits)
		digits, exponent, certain := roundCertainly(x, bits, n)
		x.Release()
		if sequence.IsNegative(k) {
			step.Set(&digits, digits.Neg())
		}
		if certain {
			return Decimal{digits, tens.Add(eng.Int(exponent))}, nil
		}
		digits.Release()
	}
}

// leadingNeed estimates the least that n digits take: their conversion, unless the number is 0.
func leadingNeed(eng *apnum.Engine, sequence plan.Sequence, k, n int64) apnum.Estimate {
	bits := float64(apnum.Digits(n))
	if bits < 1<<26 || k%2 == 1 && (k > 1 || sequence == plan.Euler) {
		return apnum.Estimate{}
	}
	return eng.EstimateText(bits, 10)
}

// roundExact rounds a number whose denominator is a power of 2, and releases it.
func roundExact(eng *apnum.Engine, b apnum.Rat, n int64) (Decimal, error) {
	defer b.Release()
	digits, exponent := b.Float(apnum.Exact).Significand(n, 10)
	return Decimal{digits, eng.Int(exponent)}, digits.Err()
}

// roundCertainly rounds x to n digits, and reports whether every number within a
// relative 2^−bits of it gives the same.
func roundCertainly(x apnum.Float, bits, n int64) (digits apnum.Int, exponent int64, certain bool) {
	slack := x.Ldexp(1 - bits)
	low, high := x.Sub(slack), x.Add(slack)
	digits, exponent = low.Significand(n, 10)
	other, otherExponent := high.Significand(n, 10)
	certain = try.Must(digits.Cmp(other)) == 0 && exponent == otherExponent
	for _, y := range []apnum.Float{slack, low, high} {
		y.Release()
	}
	other.Release()
	return digits, exponent, certain
}

// The logarithm is below 2^70, and fewer than 2^40 roundings go into it.
const guardBits = 120

// scaledMagnitude returns x and tens with |B_k| or |E_k| = x·10^tens, to a relative 2^−bits.
func scaledMagnitude(eng *apnum.Engine, sequence plan.Sequence, k, bits int64) (x apnum.Float, tens apnum.Int) {
	p := apnum.Precision(bits + guardBits)
	if size, _ := sequence.LogMagnitude(k); float64(p) > 0.6*size {
		b := number(eng, k, collect(nil))
		defer b.Release()
		return b.Float(p).Abs(), eng.Int(0)
	}
	float := func(n int64) apnum.Float { return eng.Float(n).WithPrecision(p) }
	logTwoPi, logTen := eng.Pi(p).Ldexp(1).Log(), float(10).Log()
	log := logFactorial(eng, k, logTwoPi, p)
	if sequence == plan.Euler {
		log = log.Add(beta(eng, k+1, p).Ldexp(1).Log()).Sub(float(k + 1).Mul(eng.Pi(p).Ldexp(-1).Log()))
	} else {
		log = log.Add(eng.Zeta(k, p).Ldexp(1).Log()).Sub(float(k).Mul(logTwoPi))
	}
	whole := log.Quo(logTen).Floor()
	return log.Sub(whole.Mul(logTen)).Exp(), whole.Int()
}

// beta returns Dirichlet's β(s) = 1 − 3^−s + 5^−s − …, up to the terms below 2^−p.
func beta(eng *apnum.Engine, s int64, p apnum.Precision) apnum.Float {
	sum := eng.Ball(1)
	for n := int64(3); ; n += 2 {
		needed := float64(p) - float64(s)*math.Log2(float64(n))
		if needed < -1 {
			defer sum.Release()
			return sum.Mid().Float(p)
		}
		term := eng.Ball(n*(2-n%4)).PowInt(-s, apnum.Precision(needed+16)) // s is odd
		next := sum.Add(term, p)
		term.Release()
		sum.Release()
		sum = next
		try.Check(sum.Err())
	}
}

func logFactorial(eng *apnum.Engine, k int64, logTwoPi apnum.Float, p apnum.Precision) apnum.Float {
	last, ok := stirlingIndex(k, int64(p))
	if !ok {
		f := try.Must(product.Factorial(eng, uint64(k)))
		defer f.Release()
		return f.Float().WithPrecision(p).Log()
	}
	x := eng.Float(k).WithPrecision(p)
	sum := x.Add(eng.Float(1).Ldexp(-1)).Mul(x.Log()).Sub(x).Add(logTwoPi.Ldexp(-1))
	power, square := x, eng.Float(k).Sqr()
	try.Check(Range(eng, 2, last, func(j int64, b apnum.Rat) error {
		defer b.Release()
		if j%2 == 0 {
			sum = sum.Add(b.Float(p).Quo(power.Mul(eng.Float(j * (j - 1)))))
			power = power.Mul(square)
		}
		return sum.Err()
	}))
	return sum
}

// stirlingIndex returns the last index 2j that the series needs for an error
// below 2^−bits, or false if k! itself is cheaper than that many Bernoulli numbers.
func stirlingIndex(k, bits int64) (last int64, ok bool) {
	for last = 2; float64(last) < min(math.Sqrt(float64(k)), 1<<30); last += 2 {
		if size, _ := plan.Bernoulli.LogMagnitude(last + 2); size-float64(last+1)*math.Log2(float64(k)) < -float64(bits) {
			return last, true
		}
	}
	return 0, false
}
