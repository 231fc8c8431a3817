package bern

import (
	"fmt"
	"iter"
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Polynomial returns the value of the Bernoulli polynomial B_n(x) = Σ C(n, k)·B_k·x^(n−k).
func Polynomial(eng *apnum.Engine, n int64, x apnum.Rat) (y apnum.Rat, err error) {
	defer try.Catch(&err)
	requireIndex(n)
	return polynomial(eng, n, x), nil
}

// EulerPolynomial returns the value of the Euler polynomial
// E_n(x) = 2·(B_(n+1)(x) − 2^(n+1)·B_(n+1)(x/2))/(n + 1).
func EulerPolynomial(eng *apnum.Engine, n int64, x apnum.Rat) (y apnum.Rat, err error) {
	defer try.Catch(&err)
	requireDegree(n)
	if try.Must(x.Add(x).Cmp(eng.Int(1).Rat())) == 0 {
		e := try.Must(Euler(eng, n))
		defer e.Release()
		return checked(eng.Rat(e, eng.Int(1).Lsh(n))), nil
	}
	whole, half := polynomial(eng, n+1, x), polynomial(eng, n+1, x.Quo(eng.Int(2).Rat()))
	defer whole.Release()
	defer half.Release()
	return checked(whole.Sub(half.Mul(eng.Int(1).Lsh(n + 1).Rat())).Mul(eng.Rat(eng.Int(2), eng.Int(n+1)))), nil
}

// PowerSum returns 1^k + 2^k + … + n^k, for n ≥ 0 of any size.
func PowerSum(eng *apnum.Engine, k int64, n apnum.Int) (sum apnum.Int, err error) {
	defer try.Catch(&err)
	requireIndex(k)
	require(try.Must(n.Sign()) >= 0, "a sum has a negative number of terms")
	if terms, err := n.Int64(); err == nil && terms/2 <= k {
		sum = eng.Int(0)
		for i := terms; i > 0; i-- { // the longest first, which may be refused
			power := eng.Int(i).Pow(uint64(k))
			step.Set(&sum, sum.Add(power))
			power.Release()
		}
		return sum, nil
	}
	requireDegree(k)
	upper := polynomial(eng, k+1, n.Add(eng.Int(1)).Rat())
	defer upper.Release()
	return checked(upper.Sub(polynomial(eng, k+1, eng.Int(1).Rat())).Num().DivExact(eng.Int(k + 1))), nil
}

func checked[T interface{ Err() error }](x T) T { return try.Must(x, x.Err()) }

func requireDegree(n int64) {
	if requireIndex(n); n > maxIndex {
		try.Check(fmt.Errorf("%w: polynomials stop at the degree 2^40", apnum.ErrTooLarge))
	}
}

func polynomial(eng *apnum.Engine, n int64, x apnum.Rat) apnum.Rat {
	requireDegree(n)
	x = x.Reduce()
	defer x.Release()
	if twice, err := x.Add(x).Num().Int64(); err == nil && isWhole(x.Add(x)) && 0 <= twice && twice <= 2 {
		return polynomialAtHalves(eng, n, twice)
	}
	h := horner{a: x.Num(), b: x.Denom()}
	defer step.Release(h.a, h.b)
	const copies = 8 // of the result, at the last products and the GCD
	try.Check(eng.Require(copies * float64(n) * (math.Log2(float64(n+1)) + float64(try.Must(h.a.BitLen())+try.Must(h.b.BitLen())))))
	common := try.Must(product.Primorial(eng, uint64(n+1))) // a multiple of every denominator
	defer common.Release()
	var stop func()
	h.next, stop = iter.Pull(scaledCoefficients(eng, n, common))
	defer stop()
	top, bottom := h.value(n+1), h.b.Pow(uint64(n))
	step.Set(&bottom, bottom.Mul(common))
	defer step.Release(top, bottom)
	return checked(eng.Rat(top, bottom))
}

func isWhole(x apnum.Rat) bool { return try.Must(x.Denom().BitLen()) == 1 }

// polynomialAtHalves returns B_n at 0, 1/2 or 1, where it is a multiple of B_n and needs no table.
func polynomialAtHalves(eng *apnum.Engine, n, halves int64) apnum.Rat {
	b := number(eng, n, collect(nil))
	defer b.Release()
	switch {
	case halves == 0:
		return b.Clone()
	case n%2 == 1:
		return checked(b.Mul(eng.Int(1 - halves).Rat()))
	case halves == 1:
		return checked(b.Mul(eng.Rat(eng.Int(2), eng.Int(1).Lsh(n)).Sub(eng.Int(1).Rat())))
	}
	return b.Clone()
}

// scaledCoefficients yields the integers common·C(n, k)·B_k, for k from 0 to n.
func scaledCoefficients(eng *apnum.Engine, n int64, common apnum.Int) iter.Seq[apnum.Int] {
	return func(yield func(apnum.Int) bool) {
		weight := common.Clone()
		defer func() { weight.Release() }()
		for k, b := range eng.Bernoulli(0, n) {
			num, part := b.Num(), weight.Quo(b.Denom())
			c := num.Mul(part)
			step.Release(num, part)
			b.Release()
			if !yield(c) {
				return
			}
			step.Set(&weight, weight.Mul(eng.Int(n-k)))
			step.Set(&weight, weight.Quo(eng.Int(k+1)))
		}
	}
}

// A horner evaluates a polynomial at a/b by halves, so that its products are balanced.
// It gets the coefficients from the leading one down.
type horner struct {
	a, b apnum.Int
	next func() (apnum.Int, bool)
}

// value returns Σ c_k·a^(count−1−k)·b^k, for the next so many coefficients.
func (h *horner) value(count int64) apnum.Int {
	if count == 1 {
		c, _ := h.next()
		return checked(c)
	}
	scaled := func(count int64, base apnum.Int, exponent int64) apnum.Int {
		part, power := h.value(count), base.Pow(uint64(exponent))
		defer step.Release(part, power)
		return part.Mul(power)
	}
	upper, lower := scaled(count/2, h.a, count-count/2), scaled(count-count/2, h.b, count/2)
	defer step.Release(upper, lower)
	return checked(upper.Add(lower))
}
