package calc

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

var relatives = section{"Relatives of the Bernoulli numbers", []function{
	{"euler(n)", "Euler number; euler(2) is -1", exactly, integral(1, eulerNumber)},
	{"bernpoly(n, z)", "Bernoulli polynomial of degree n", exactly, binary(bernoulliPolynomial)},
	{"eulerpoly(n, z)", "Euler polynomial of degree n", exactly, binary(eulerPolynomial)},
	{"powersum(k, n)", "1^k + 2^k + ... + n^k; n may be huge", exactly, integral(2, powerSum)},
	{"harmonic(n)", "1 + 1/2 + ... + 1/n", exactly, unary(harmonicNumber)},
	{"stirling1(n, k)", "Stirling number of the first kind, with its sign", exactly, stirling(product.Stirling1)},
	{"stirling2(n, k)", "Stirling number of the second kind", exactly, stirling(product.Stirling2)},
}}

func eulerNumber(eng *apnum.Engine, n []apnum.Int) apnum.Int {
	if try.Must(n[0].Sign()) > 0 && try.Must(n[0].Bit(0)) == 1 { // however long
		return eng.Int(0)
	}
	return try.Must(bern.Euler(eng, int64(count(n[0]))))
}

func powerSum(eng *apnum.Engine, n []apnum.Int) apnum.Int {
	return try.Must(bern.PowerSum(eng, int64(count(n[0])), n[1]))
}

func harmonicNumber(s *scope, n num.Number) num.Number {
	return num.Of(s.FromRat(try.Must(product.Harmonic(s.Engine, count(s.Int(n))))))
}

func stirling(f func(eng *apnum.Engine, n, k uint64) (apnum.Int, error)) action {
	return integral(2, func(eng *apnum.Engine, n []apnum.Int) apnum.Int { return try.Must(f(eng, count(n[0]), count(n[1]))) })
}

func isRealFraction(z num.Number) bool { return z.IsExact() && z.Im.IsZero() }

// bernoulliPolynomial leaves fractions to the library, and takes other numbers through Horner's rule.
func bernoulliPolynomial(s *scope, degree, z num.Number) num.Number {
	n := int64(count(s.Int(degree)))
	if isRealFraction(z) {
		return num.Of(s.FromRat(try.Must(bern.Polynomial(s.Engine, n, s.Rat(z.Re)))))
	}
	try.Check(s.Engine.Require(float64(n) * float64(n)))
	sum, binomial := num.Number{}, s.Small(1).Clone()
	defer func() {
		sum.Release()
		binomial.Release()
	}()
	for k, b := range s.Engine.Bernoulli(0, n) {
		s.Replace(&sum, func(s *scope) num.Number { return s.Add(s.Mul(sum, z), s.Mul(binomial, num.Of(s.FromRat(b)))) })
		s.Replace(&binomial, func(s *scope) num.Number { return s.Quo(s.Mul(binomial, s.Small(n-k)), s.Small(k+1)) })
	}
	return num.Own(s, sum.Clone())
}

func eulerPolynomial(s *scope, degree, z num.Number) num.Number {
	n := int64(count(s.Int(degree)))
	if isRealFraction(z) {
		return num.Of(s.FromRat(try.Must(bern.EulerPolynomial(s.Engine, n, s.Rat(z.Re)))))
	}
	m, two := s.Add(degree, s.Small(1)), s.Small(2)
	whole, half := bernoulliPolynomial(s, m, z), bernoulliPolynomial(s, m, s.Quo(z, two))
	return s.Mul(s.Sub(whole, s.Mul(half, s.PowInt(two, s.Int(m)))), s.Quo(two, m))
}
