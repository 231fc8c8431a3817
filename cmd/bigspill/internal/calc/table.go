package calc

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/special"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

type scope = num.Scope

type section struct {
	title     string
	functions []function
}

// table drives evaluation and the help, and a test holds the manual to it. In a
// usage, z and w are any numbers, x and y real ones, q a fraction, and the other
// letters integers.
//
// A new family of functions is a section in a file of its own, like [conditions],
// and one line here. Its names give way to the user's without more ado.
var table = []section{
	{"Operators", []function{
		{"z + w", "sum", likewise, binary((*scope).Add).on(addedTerms(product.Function.Add))},
		{"z - w", "difference", likewise, binary((*scope).Sub).on(addedTerms(product.Function.Sub))},
		{"-z", "negative", likewise, unary((*scope).Neg).on(negatedTerm)},
		{"z * w", "product", likewise, binary((*scope).Mul).on(multipliedTerms)},
		{"z / w", "quotient", likewise, binary((*scope).Quo).on(dividedTerms)},
		{"x % y", "remainder, never negative", exactly, realBinary((*scope).Mod)},
		{"z ^ w", "principal power; 0^0 is 1", likewise, raise},
		{"n!", "factorial", exactly, counting(product.Factorial).on(factorialTerm)},
		{"n!!", "double factorial, n(n-2)(n-4)...", exactly, counting(product.DoubleFactorial)},
		{"n << k", "n times 2^k, rounded down", exactly, shift(1)},
		{"n >> k", "n over 2^k, rounded down", exactly, shift(-1)},
	}},
	conditions,
	{"Constants", []function{
		{"pi", "3.14159...", roughly, realConstant((*apnum.Engine).Pi)},
		{"e", "2.71828...", roughly, realConstant((*apnum.Engine).E)},
		{"i", "the imaginary unit", exactly, constant(imaginaryUnit)},
		{"eulergamma", "Euler's constant, 0.57721...", roughly, realConstant((*apnum.Engine).EulerGamma)},
		{"catalan", "Catalan's constant, 0.91596...", roughly, realConstant((*apnum.Engine).Catalan)},
		{"phi", "the golden ratio, 1.61803...", roughly, realConstant((*apnum.Engine).Phi)},
		{"lemniscate", "the lemniscate constant, 2.62205...", roughly, realConstant((*apnum.Engine).Lemniscate)},
	}},
	{"Integers", []function{
		{"gcd(n, m, ...)", "greatest common divisor", exactly, intBinary(apnum.Int.GCD).folded()},
		{"lcm(n, m, ...)", "least common multiple", exactly, intBinary(apnum.Int.LCM).folded()},
		{"powmod(n, k, m)", "n^k modulo m", exactly, integral(3, powMod)},
		{"invmod(n, m)", "inverse of n modulo m", exactly, intBinary(apnum.Int.ModInverse)},
		{"isqrt(n)", "square root, rounded down", exactly, intUnary(apnum.Int.Sqrt)},
		{"digits(n)", "number of decimal digits", exactly, measuring(decimalDigits)},
		{"digits(n, b)", "number of digits in base b", exactly, integral(2, digitsInBase)},
		{"bits(n)", "number of bits in abs(n)", exactly, measuring(apnum.Int.BitLen)},
		{"popcount(n)", "number of ones among those bits", exactly, measuring(apnum.Int.OnesCount)},
		{"num(q)", "numerator", exactly, termOf(apnum.Rat.Num)},
		{"den(q)", "denominator", exactly, termOf(apnum.Rat.Denom)},
	}},
	numberTheory,
	{"Sums, products and sequences", []function{
		{"factorial(n)", "n!", exactly, counting(product.Factorial).on(factorialTerm)},
		{"primorial(n)", "product of the primes up to n", exactly, counting(primorial)},
		{"binomial(z, w)", "binomial coefficient, of any numbers", exactly, integral(2, binomial).orElse(countsSubsets, of2(special.Binomial)).on(binomialTerm)},
		{"rising(z, w)", "z(z+1)...(z+w-1), or gamma(z+w) / gamma(z)", exactly, stepping(product.Rising).orElse(fractionAndCount, of2(special.Rising))},
		{"falling(q, n)", "q(q-1)...(q-n+1)", exactly, stepping(product.Falling)},
		{"prod(k, from, to, z)", "product of z as k runs through the integers", exactly, inForm(4, productForm)},
		{"sum(k, from, to, z)", "sum of z as k runs through the integers", exactly, inForm(4, sumForm)},
		{"bernoulli(k)", "Bernoulli number; bernoulli(1) is -1/2", exactly, unary(bernoulli)},
	}},
	relatives,
	{"Rounding and comparing", []function{
		{"floor(x)", "nearest integer at or below", exactly, realUnary((*scope).Floor)},
		{"ceil(x)", "nearest integer at or above", exactly, realUnary((*scope).Ceil)},
		{"trunc(x)", "nearest integer towards zero", exactly, realUnary((*scope).Trunc)},
		{"round(x)", "nearest integer; ties go away from zero", exactly, realUnary((*scope).Round)},
		{"modf(x)", "fractional part, x - trunc(x)", exactly, realUnary((*scope).Frac)},
		{"fmod(x, y)", "remainder with the sign of x", exactly, realBinary((*scope).Fmod)},
		{"sign(x)", "-1, 0 or 1", likewise, realUnary(sign)},
		{"cmp(x, y)", "sign(x - y)", exactly, realBinary(compare)},
		{"min(x, y, ...)", "least", likewise, realBinary(extreme(-1)).folded()},
		{"max(x, y, ...)", "greatest", likewise, realBinary(extreme(1)).folded()},
		{"exponent(x)", "the n with 2^(n-1) <= abs(x) < 2^n", exactly, realUnary((*scope).Exponent)},
		{"approx(z)", "z in digits, even if it is exact", roughly, approximate},
	}},
	{"Complex numbers", []function{
		{"re(z)", "real part", likewise, unary(realPart)},
		{"im(z)", "imaginary part", likewise, unary(imaginaryPart)},
		{"conj(z)", "conjugate", likewise, unary((*scope).Conj)},
		{"abs(z)", "absolute value", likewise, unary((*scope).Abs)},
		{"norm(z)", "abs(z)^2", likewise, unary((*scope).Norm)},
		{"arg(z)", "angle, above -pi and at most pi", roughly, unary((*scope).Arg)},
		{"polar(x, y)", "x * exp(i*y)", likewise, binary(polar)},
	}},
	{"Roots, powers and logarithms", []function{
		{"sqrt(z)", "principal square root", likewise, unary((*scope).Sqrt)},
		{"cbrt(z)", "root(z, 3)", likewise, unary(cubeRoot)},
		{"root(z, n)", "real n-th root if there is one, else the principal one", likewise, rooting(1)},
		{"invroot(z, n)", "1 / root(z, n)", likewise, rooting(-1)},
		{"pow(z, w)", "z ^ w", likewise, raise},
		{"exp(z)", "e ^ z", roughly, unary((*scope).Exp)},
		{"log(z)", "natural logarithm", roughly, unary((*scope).Log)},
		{"log(z, w)", "logarithm to the base w", roughly, logarithm},
		{"log2(z)", "log(z, 2)", roughly, logarithmTo(2)},
		{"log10(z)", "log(z, 10)", roughly, logarithmTo(10)},
		{"agm(z, w)", "arithmetic-geometric mean", roughly, binary((*scope).AGM)},
	}},
	{"Circular and hyperbolic functions", []function{
		{"sin(z)", "sine, of radians", roughly, entire(apnum.Ball.Sin)},
		{"cos(z)", "cosine", roughly, entire(apnum.Ball.Cos)},
		{"tan(z)", "tangent", roughly, entire(apnum.Ball.Tan)},
		{"asin(z)", "inverse sine", roughly, branched(apnum.Ball.Asin)},
		{"acos(z)", "inverse cosine", roughly, branched(apnum.Ball.Acos)},
		{"atan(z)", "inverse tangent", roughly, branched(apnum.Ball.Atan)},
		{"atan2(y, x)", "arg(x + i*y)", roughly, realBinary(atan2)},
		{"sinh(z)", "hyperbolic sine", roughly, entire(apnum.Ball.Sinh)},
		{"cosh(z)", "hyperbolic cosine", roughly, entire(apnum.Ball.Cosh)},
		{"tanh(z)", "hyperbolic tangent", roughly, entire(apnum.Ball.Tanh)},
		{"asinh(z)", "inverse hyperbolic sine", roughly, branched(apnum.Ball.Asinh)},
		{"acosh(z)", "inverse hyperbolic cosine", roughly, branched(apnum.Ball.Acosh)},
		{"atanh(z)", "inverse hyperbolic tangent", roughly, branched(apnum.Ball.Atanh)},
	}},
	gammaFunctions,
	zetaFunctions,
	hypergeometricFunctions,
	specialIntegrals,
	besselFunctions,
	orthogonalFunctions,
	continuedFractions,
	files,
}

// aliases gives other usual names for some functions.
var aliases = map[string]string{"ln": "log", "real": "re", "imag": "im", "frac": "modf", "mod": "%", "π": "pi"}
