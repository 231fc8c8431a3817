package calc

import (
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/special"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// In these usages, a, b, c, s and v are any numbers too.

var gammaFunctions = section{"Gamma and its relatives", []function{
	{"gamma(z)", "gamma function; gamma(n+1) is n!", likewise, of1(special.Gamma)},
	{"loggamma(z)", "its logarithm, continuous off the negative axis", likewise, of1(special.LogGamma)},
	{"digamma(z)", "derivative of loggamma", likewise, of1(special.Digamma)},
	{"polygamma(n, z)", "n-th derivative of digamma", likewise, of2(special.Polygamma)},
	{"beta(a, b)", "gamma(a) * gamma(b) / gamma(a+b)", likewise, of2(special.Beta)},
	{"gammainc(a, z)", "integral of t^(a-1) * exp(-t) from z to infinity", likewise, of2(special.GammaInc)},
	{"betainc(a, b, z)", "integral of t^(a-1) * (1-t)^(b-1) from 0 to z", likewise, of3(special.BetaInc)},
}}

var zetaFunctions = section{"Zeta, its relatives and Lambert's W", []function{
	{"zeta(s)", "Riemann's zeta function", exactly, unary(zeta).orElse(allIntegers, of1(special.Zeta))},
	{"zeta(s, a)", "Hurwitz's zeta function, the sum of (a+k)^-s", likewise, of2(special.HurwitzZeta)},
	{"polylog(s, z)", "polylogarithm, the sum of z^k / k^s", likewise, of2(special.Polylog)},
	{"glaisher", "1.28242...", roughly, of0(special.Glaisher)},
	{"khinchin", "2.68545...", roughly, of0(special.Khinchin)},
	{"lambertw(z)", "principal solution of w * exp(w) = z", likewise, of1(func(z special.Value) special.Value { return special.LambertW(z, special.Value{}) })},
	{"lambertw(z, k)", "the solution on branch k", likewise, of2(special.LambertW)},
}}

var hypergeometricFunctions = section{"Hypergeometric functions", []function{
	{"hyp0f1(b, z)", "confluent limit function", likewise, of2(special.Hyp0F1)},
	{"hyp1f1(a, b, z)", "Kummer's function", likewise, of3(special.Hyp1F1)},
	{"hyp2f1(a, b, c, z)", "Gauss's function", likewise, of4(special.Hyp2F1)},
	{"hyperu(a, b, z)", "Tricomi's function", likewise, of3(special.HyperU)},
}}

var specialIntegrals = section{"Error functions and other integrals", []function{
	{"erf(z)", "error function", likewise, of1(special.Erf)},
	{"erfc(z)", "1 - erf(z)", likewise, of1(special.Erfc)},
	{"erfi(z)", "erf(i*z) / i", likewise, of1(special.Erfi)},
	{"erfinv(x)", "inverse of erf", likewise, of1(special.ErfInv)},
	{"fresnels(z)", "integral of sin(pi * t^2 / 2) from 0 to z", likewise, of1(special.FresnelS)},
	{"fresnelc(z)", "integral of cos(pi * t^2 / 2) from 0 to z", likewise, of1(special.FresnelC)},
	{"ei(z)", "exponential integral", likewise, of1(special.Ei)},
	{"expint(v, z)", "exponential integral of order v", likewise, of2(special.ExpInt)},
	{"li(z)", "logarithmic integral", likewise, of1(special.Li)},
	{"si(z)", "sine integral", likewise, of1(special.Si)},
	{"ci(z)", "cosine integral", likewise, of1(special.Ci)},
	{"shi(z)", "hyperbolic sine integral", likewise, of1(special.Shi)},
	{"chi(z)", "hyperbolic cosine integral", likewise, of1(special.Chi)},
	{"ellipk(z)", "complete elliptic integral of the first kind; z is k^2", likewise, of1(special.EllipK)},
	{"ellipe(z)", "complete elliptic integral of the second kind", likewise, of1(special.EllipE)},
}}

var besselFunctions = section{"Bessel and Airy functions", []function{
	{"besselj(v, z)", "Bessel function of the first kind", likewise, of2(special.BesselJ)},
	{"bessely(v, z)", "Bessel function of the second kind", likewise, of2(special.BesselY)},
	{"besseli(v, z)", "modified Bessel function of the first kind", likewise, of2(special.BesselI)},
	{"besselk(v, z)", "modified Bessel function of the second kind", likewise, of2(special.BesselK)},
	{"airyai(z)", "Airy's Ai", likewise, of1(special.AiryAi)},
	{"airybi(z)", "Airy's Bi", likewise, of1(special.AiryBi)},
}}

var orthogonalFunctions = section{"Orthogonal polynomials, of any degree v", []function{
	{"legendre(v, z)", "Legendre's P", likewise, of2(special.Legendre)},
	{"hermite(v, z)", "Hermite's H", likewise, of2(special.Hermite)},
	{"laguerre(v, a, z)", "generalized Laguerre's L", likewise, of3(special.Laguerre)},
	{"chebyt(v, z)", "Chebyshev's T", likewise, of2(special.ChebyT)},
	{"chebyu(v, z)", "Chebyshev's U", likewise, of2(special.ChebyU)},
	{"gegenbauer(v, a, z)", "Gegenbauer's C", likewise, of3(special.Gegenbauer)},
	{"jacobip(v, a, b, z)", "Jacobi's P", likewise, of4(special.JacobiP)},
}}

// ofValues adapts a function of package special. The result is exact if the operands are, and
// the package knows it as a fraction.
func ofValues(operands int, f func(*apnum.Engine, []special.Value) special.Value) action {
	return numeric(operands, func(s *scope, z []num.Number) num.Number {
		part := func(x num.Real) special.Value {
			if x.IsFraction() {
				return special.Of(s.Engine, s.Rat(x))
			}
			return special.Of(s.Engine, s.Ball(num.Of(x)))
		}
		values := make([]special.Value, len(z))
		for i := range z {
			values[i] = part(z[i].Re).WithImag(part(z[i].Im))
		}
		v := f(s.Engine, values)
		if !slices.ContainsFunc(z, func(z num.Number) bool { return !z.IsExact() }) {
			re, im, ok, err := v.Exact()
			if try.Check(err); ok {
				return num.Number{Re: s.FromRat(re), Im: s.FromRat(im)}
			}
		}
		return s.Image(v.Ball(s.Precision), z...)
	})
}

func of0(f func(*apnum.Engine) special.Value) action {
	return ofValues(0, func(eng *apnum.Engine, _ []special.Value) special.Value { return f(eng) })
}

func of1(f func(z special.Value) special.Value) action {
	return ofValues(1, func(_ *apnum.Engine, x []special.Value) special.Value { return f(x[0]) })
}

func of2(f func(a, z special.Value) special.Value) action {
	return ofValues(2, func(_ *apnum.Engine, x []special.Value) special.Value { return f(x[0], x[1]) })
}

func of3(f func(a, b, z special.Value) special.Value) action {
	return ofValues(3, func(_ *apnum.Engine, x []special.Value) special.Value { return f(x[0], x[1], x[2]) })
}

func of4(f func(a, b, c, z special.Value) special.Value) action {
	return ofValues(4, func(_ *apnum.Engine, x []special.Value) special.Value { return f(x[0], x[1], x[2], x[3]) })
}

// orElse keeps an action for the operands that suit it, and gives the rest to a more general one.
func (a action) orElse(suits func(*scope, []num.Number) bool, general action) action {
	particular := a.apply
	a.apply = func(s *scope, z []num.Number) value {
		if suits(s, z) {
			return particular(s, z)
		}
		return general.apply(s, z)
	}
	return a
}

func allIntegers(s *scope, z []num.Number) bool {
	return !slices.ContainsFunc(z, func(z num.Number) bool { return !s.IsInt(z) })
}

// countsSubsets leaves out k ≤ n < 0, where the limit of the gamma functions is not 0.
func countsSubsets(s *scope, z []num.Number) bool {
	return allIntegers(s, z) && (s.Sign(z[0].Re) >= 0 || s.Cmp(z[1].Re, z[0].Re) > 0)
}

func fractionAndCount(s *scope, z []num.Number) bool {
	return isRealFraction(z[0]) && s.IsInt(z[1]) && s.Sign(z[1].Re) >= 0
}
