package special

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
)

// Gamma returns Γ(z).
func Gamma(z Value) Value { return unary(z, calc.gamma) }

// LogGamma returns the branch of log Γ(z) that is real for z > 0, with its only cut along
// the negative axis. On the cut it is continuous from above.
func LogGamma(z Value) Value { return unary(z, calc.logGamma) }

// Digamma returns ψ(z) = Γ′(z)/Γ(z).
func Digamma(z Value) Value { return unary(z, calc.digamma) }

// Polygamma returns the n-th derivative of ψ, for an integer n ≥ 0.
func Polygamma(n, z Value) Value { return binary(n, z, calc.polygamma) }

// How far Stirling's series wants its argument shifted, for each bit of precision.
const stirlingReach = 0.4

func (c calc) gamma(z *num) *num {
	require(!c.isPole(z), atPole)
	return c.gammaToThe(z, 1)
}

// rgamma returns 1/Γ(z), which is entire.
func (c calc) rgamma(z *num) *num {
	if c.isPole(z) {
		return whole(0)
	}
	return c.gammaToThe(z, -1)
}

// gammaToThe returns Γ(z)^sign, for a sign of ±1. Neither goes by way of the other, which
// may be out of range.
func (c calc) gammaToThe(z *num, sign int64) *num {
	if n, ok := c.integer(z); ok && c.affords(risingBits(z, n)) {
		return c.powInt(c.factorial(n-1), sign)
	}
	c.mustRound()
	if sign > 0 && !z.isExact() && !z.isRight() { // find a pole before the work, not after
		requireCertain(!c.sub(z, c.floor(c.add(z, fraction(1, 2)))).top.Below().IsZero())
	}
	return c.local(func(c calc) *num {
		if r, ok := c.rgammaByTaylor(parameter{v: z}); ok {
			return c.powInt(r.v, -sign)
		}
		if _, d, ok := z.small(); ok && d > 1 && z.abs() < float64(c.Prec)/16 && (hasClosedForm(d) || c.Prec >= leastForEngine) {
			return c.powInt(c.gammaOfFraction(z), sign)
		}
		if real(z.estimate()) < -0.5 { // Γ(z)·Γ(1−z) = π/sin πz
			sine := c.sinPi(z)
			if sign < 0 {
				return c.quo(c.mul(sine, c.gammaToThe(c.from(1, z), 1)), c.pi())
			}
			return c.quo(c.mul(c.pi(), c.gammaToThe(c.from(1, z), -1)), sine)
		}
		size := wholeBits(z)
		c = c.more(min(size, 128) + math.Log2(size+float64(c.Prec)) + 4)
		logarithm, shift := c.stirling(z)
		if sign < 0 {
			return c.mul(c.exp(neg(logarithm)), c.shiftProduct(parameter{v: z}, shift).v)
		}
		return c.quo(c.exp(logarithm), c.shiftProduct(parameter{v: z}, shift).v)
	})
}

func (c calc) factorial(n int64) *num {
	if n <= 20 {
		f := int64(1)
		for ; n > 1; n-- {
			f *= n
		}
		return whole(f)
	}
	f := try.Must(product.Factorial(c.eng, uint64(n)))
	defer f.Release()
	r := f.Rat()
	defer r.Release()
	return c.fromRat(r)
}

// shiftProduct returns (z)ₙ for Re z > −1. It keeps the first factor apart if that is not on the right.
func (c calc) shiftProduct(z parameter, n int64) dual {
	if n == 0 || z.v.isRight() {
		return c.risingDual(z, n)
	}
	return c.mulDuals(c.risingDual(z, 1), c.risingDual(parameter{c.plus(z.v, 1), z.slope}, n-1))
}

// stirling returns log Γ(z + shift) for a shift that it chooses.
func (c calc) stirling(z *num) (logarithm *num, shift int64) {
	zero := whole(0)
	shift, p := c.shiftFor(zero, z, stirlingReach)
	x := c.plus(z, shift)
	leading := c.sub(c.mul(c.add(x, fraction(-1, 2)), c.log(x)), x)
	return c.add(c.add(leading, c.half(c.logTwoPi())), c.stirlingSum(zero, x, p)), shift
}

func (c calc) logGamma(z *num) *num {
	require(!c.isPole(z), atPole)
	if c.is(z, 1) || c.is(z, 2) {
		return whole(0)
	}
	c.mustRound()
	x := z.estimate()
	switch {
	case z.isPositive() && real(x) < stirlingReach*float64(c.Prec):
		return c.log(c.gamma(z))
	case real(x) < -0.5:
		return c.sub(c.sub(c.log(c.pi()), c.logSinPi(z)), c.logGamma(c.from(1, z)))
	}
	c = c.more(2 * math.Log2(float64(c.Prec)))
	logarithm, shift := c.stirling(z)
	if shift == 0 {
		return logarithm
	}
	// The angle of the product is the sum of its factors' angles, which floating point gives to far within π.
	rest, angle := c.risingBy(c.plus(z, 1), shift-1), 0.0
	for k := int64(1); k < shift; k++ {
		angle += cmplx.Phase(x + complex(float64(k), 0))
	}
	requireCertain(c.rough(z).Radius().Float64()*float64(shift) < 0.1)
	halfTurns := int64(math.Round(angle / math.Pi))
	logRest := c.add(c.log(negIf(halfTurns%2 != 0, rest)), timesI(c.mul(c.pi(), whole(halfTurns))))
	return c.sub(logarithm, c.add(c.log(z), logRest))
}

// logSinPi returns the branch of log sin πz that is real between 0 and 1, and continuous in
// the closed upper half-plane. Each unit to the right takes πi from it.
func (c calc) logSinPi(z *num) *num {
	if z.isBelow() {
		return conj(c.logSinPi(conj(z)))
	}
	if imag(z.estimate()) > 1 { // sin πz = (i/2)·e^(−πiz)·(1 − e^(2πiz))
		linear := c.sub(timesI(c.mul(c.pi(), c.sub(fraction(1, 2), z))), c.logOf(2))
		return c.add(linear, c.log(c.from(1, c.expPiI(c.twice(z)))))
	}
	n := c.floor(z)
	sine := c.sinPi(c.sub(z, n))
	requireCertain(c.rough(z).Radius().Float64() < 0.25)
	return c.sub(c.log(sine), timesI(c.mul(c.pi(), n)))
}

// cotPi returns cot πz, and does not overflow far from the real axis.
func (c calc) cotPi(z *num) *num {
	if math.Abs(imag(z.estimate())) < 1 {
		return c.quo(c.cosPi(z), c.sinPi(z))
	}
	below := z.isBelow()
	q := c.expPiI(c.twice(negIf(below, z)))
	return negIf(below, overI(c.quo(c.plus(q, 1), c.from(1, q))))
}

func (c calc) digamma(z *num) *num {
	require(!c.isPole(z), atPole)
	c.mustRound()
	one := whole(1)
	if n, ok := c.integer(z); ok && n <= c.Prec {
		return c.sub(c.reciprocals(one, n-1), c.eulerGamma())
	}
	if r, ok := c.rgammaByTaylor(parameter{z, 1}); ok {
		return neg(c.quo(r.d, r.v))
	}
	if real(z.estimate()) < -0.5 {
		return c.sub(c.digamma(c.from(1, z)), c.mul(c.pi(), c.cotPi(z)))
	}
	c = c.more(8)
	shift, p := c.shiftFor(one, z, stirlingReach)
	x := c.plus(z, shift)
	far := c.sub(c.log(x), c.quo(c.add(fraction(1, 2), c.stirlingSum(one, x, p)), x))
	return c.sub(far, c.reciprocals(z, shift))
}

// reciprocals returns the sum of 1/(z + k) for k below n.
func (c calc) reciprocals(z *num, n int64) *num {
	if n == 0 {
		return whole(0)
	}
	if _, _, ok := z.small(); ok {
		return c.quo(c.sum(series{upper: fixed(z), lower: fixed(c.plus(z, 1)), z: whole(1), terms: n}).v, z)
	}
	p := c.shiftProduct(parameter{z, 1}, n)
	return c.quo(p.d, p.v)
}

func (c calc) polygamma(order, z *num) *num {
	n, ok := c.integer(order)
	require(ok && n >= 0, "the order must be an integer, and not negative")
	if n == 0 {
		return c.digamma(z)
	}
	c.mustRound()
	s := c.plus(order, 1)
	return negIf(s.isOdd(), c.mul(c.gamma(s), c.hurwitz(s, z)))
}

func hasClosedForm(denominator int64) bool { return denominator <= 4 || denominator == 6 }

// gammaOfFraction returns Γ(z) for a short real z that is no integer, with no Bernoulli numbers.
func (c calc) gammaOfFraction(z *num) *num {
	c = c.more(8)
	n, _ := c.integer(c.floor(z))
	x := c.plus(z, -n)
	if n < 0 {
		return c.quo(c.gammaOfProper(x), c.risingBy(z, -n))
	}
	return c.mul(c.gammaOfProper(x), c.risingBy(x, n))
}

// gammaOfProper is gammaOfFraction between 0 and 1. The closed forms are from Arb's manual,
// "Algorithms for the gamma function".
func (c calc) gammaOfProper(x *num) *num {
	n, d, _ := x.small()
	if d == 2 {
		return c.sqrtPi()
	}
	if !hasClosedForm(d) {
		return c.gammaByIntegral(x)
	}
	return c.remembered("Γ(n/12)", 12*n/d, func(c calc) *num {
		switch {
		case n > 1:
			return c.quo(c.pi(), c.mul(c.sinPi(x), c.gammaOfProper(fraction(1, d))))
		case d == 3:
			return c.gammaOfThird()
		case d == 4:
			twoPi := c.twice(c.pi())
			mean, _ := c.means(whole(-1), false)
			return c.sqrt(c.quo(c.mul(twoPi, c.sqrt(twoPi)), mean))
		}
		divisor := c.mul(c.sqrt(c.over(c.pi(), 3)), c.root(whole(2), 3))
		return c.quo(c.sqr(c.gammaOfProper(fraction(1, 3))), divisor)
	})
}

// gammaOfThird uses Γ(1/3)⁶ = 12π⁴/√10 · ₃F₂(1/6, 1/2, 5/6; 1, 1; −9/64000). By Clausen's
// formula that series is the square of ₂F₁(1/12, 5/12; 1; −9/64000), whose terms are shorter.
func (c calc) gammaOfThird() *num {
	var f, pi *num
	c.both(func(c calc) *num {
		return c.hyper(list(fraction(1, 12), fraction(5, 12)), list(whole(1)), fraction(-9, 64000))
	}, calc.pi, &f, &pi)
	// (12/√10)^(1/2) = (72/5)^(1/4), and a root of a short number is cheap.
	factor := inexact(c.InvRoot(ball.Of(5*72*72*72), 4).Point())
	return c.root(c.mul(c.sqr(pi), f, factor, whole(72)), 3)
}

// gammaByIntegral cuts Euler's integral at N, for 0 < x < 1. The part below N is
// N^x·e^−N/x · Σ N^k/(x+1)ₖ, and the part above is the incomplete gamma function. That is
// about e^−N, so its expansion needs only the bits that are left, and N is half of what
// it would take to neglect it.
func (c calc) gammaByIntegral(x *num) *num {
	least := int64(0.36*float64(c.Prec)) + 32
	twos := int64(bits.Len64(uint64(least))) - 5
	leading := least>>twos + 1 // so that its logarithm is likely to be remembered
	n := whole(leading << twos)
	below := c.quo(c.sum(series{lower: fixed(c.plus(x, 1)), z: n}).v, x)
	a := c.from(1, x)
	above, ok := c.at(c.Prec/2).uStar(a, a, n)
	requireCertain(ok)
	fine := c.more(wholeBits(n))
	logarithm := fine.add(fine.logOf(leading), fine.mul(fine.logOf(2), whole(twos)))
	return c.mul(c.add(below, c.quo(above, n)), c.exp(fine.sub(fine.mul(x, logarithm), n)))
}

func list(numbers ...*num) []*num { return numbers }
