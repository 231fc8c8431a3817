package special

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/bernoulli"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
)

// Zeta returns Riemann's ζ(s). Its time grows in proportion to |Im s|.
func Zeta(s Value) Value { return unary(s, calc.zeta) }

// HurwitzZeta returns ζ(s, a), the continuation of the sum of (a + k)^−s over k ≥ 0.
func HurwitzZeta(s, a Value) Value { return binary(s, a, calc.hurwitz) }

// How far the Euler–Maclaurin formula wants its argument shifted, for each bit of precision.
const zetaReach = 0.14

func (c calc) zeta(s *num) *num {
	n, isInteger := c.integer(s)
	switch {
	case isInteger && n > c.Prec: // 1 < ζ(n) < 1 + 2^(1−n)
		return c.widen(whole(1), ball.Pow2(-c.Prec), true)
	case isInteger && n >= 2:
		return c.remembered("ζ", n, func(c calc) *num { return inexact(elementary.Zeta(n).Approx(c.Arith).Point()) })
	case isInteger && n < 0 && !s.isOdd():
		return whole(0)
	case isInteger && n < 0 && c.affords(risingBits(s, -n)):
		b := c.bernoulliBlock(c.Arith, (1-n)/2, 1)[0]
		return c.over(ratio(b.Num, b.Den), n-1)
	case real(s.estimate()) < -0.5: // ζ(s) = 2·(2π)^(s−1)·sin(πs/2)·Γ(1−s)·ζ(1−s)
		t := c.from(1, s)
		return c.twice(c.mul(c.zeta(t), c.pow(c.twice(c.more(min(wholeBits(s), 64)).pi()), neg(t)), c.sinPi(c.half(s)), c.gamma(t)))
	}
	return c.hurwitzBySum(s, whole(1))
}

func (c calc) hurwitz(s, a *num) *num {
	n, isInteger := c.integer(s)
	const farLeft = 1 << 10
	switch {
	case c.is(a, 1):
		return c.zeta(s)
	case isInteger && n <= 0:
		return c.over(c.bernoulliPolynomial(1-n, a), n-1)
	case real(a.estimate()) < -farLeft-float64(c.Prec):
		// The terms on the left are e^(∓πis) times those of their mirror images.
		near := c.sub(a, c.floor(a))
		if c.isPole(a) {
			require(s.isLeft(), atPole)
		}
		mirrored := c.sub(c.hurwitz(s, c.from(1, near)), c.hurwitz(s, c.from(1, a)))
		return c.add(c.hurwitz(s, near), c.mul(c.expPiI(negIf(!a.isBelow(), s)), mirrored))
	}
	return c.hurwitzBySum(s, a)
}

func (c calc) hurwitzBySum(s, a *num) *num {
	require(!c.is(s, 1), atPole)
	if s.isZero() {
		return c.sub(fraction(1, 2), a)
	}
	c.mustRound()
	if sum, ok := c.hurwitzByFewTerms(s, a); ok {
		return sum
	}
	c = c.more(2*wholeBits(s) + math.Log2(float64(c.Prec)))
	if sigma := real(s.estimate()); sigma < 0 { // the direct terms are far larger than their sum
		for range 2 {
			c = c.more(-sigma / 2 * math.Log2(2+(float64(c.Prec)+s.abs())/(a.abs()+1+s.abs()/17)))
		}
	}
	reach := zetaReach
	if _, ok := c.integer(s); ok {
		reach *= 1.5
	}
	n, p := c.shiftFor(s, a, reach)
	x := c.plus(a, n)
	direct := c.powerSum(s, a, n)
	far := c.add(c.add(c.quo(x, c.plus(s, -1)), fraction(1, 2)), c.mul(s, c.stirlingSum(s, x, p)))
	return c.add(direct, c.mul(c.pow(x, neg(s)), far))
}

// hurwitzByFewTerms is for a real part σ of s so large that the series itself will do.
//
// Let x = a + n have a positive real part. As in eulermaclaurin.go, |(x + t)^−s| is at most
// |x^−s|·e^|τ·arg x|/(1 + t²/|x|²) for σ ≥ 2. So the terms from n on add up to at most
// |x^−s|·e^|τ·arg x|·(1 + π·|x|/2).
func (c calc) hurwitzByFewTerms(s, a *num) (*num, bool) {
	z, w := a.estimate(), s.estimate()
	if real(w) < 4 || c.rough(s).Radius().Top() > 0 {
		return nil, false
	}
	first := max(math.Ceil(-real(z)), 0)
	nearest := math.Hypot(real(z)+first, imag(z)) + 0x1p-30
	loss := float64(c.Prec) + wholeBits(a) + 8
	if !a.isReal() {
		loss += math.Abs(imag(w)) * math.Pi * math.Log2E
	}
	radius := nearest * math.Exp2(loss/real(w)) * (1 + 0x1p-40)
	count := max(math.Ceil(math.Sqrt(max(radius*radius-imag(z)*imag(z), 0))-real(z)), first+2)
	if !(count < first+zetaReach*float64(c.Prec)+s.abs()/5) || count > mostTerms {
		return nil, false
	}
	x := c.plus(a, int64(count))
	requireCertain(x.isRight())
	tail := c.at(64).pow(x, neg(s)).above().Mul(ball.Pow2(0).Add(x.above().Scaled(1)))
	if !allReal(s) && !allReal(a) {
		tail = tail.Scaled(int64(min(c.im(s).abs()*math.Pi/2*math.Log2E*roundUp, farthest)) + 1)
	}
	return c.widen(c.more(math.Log2(count)).powerSum(s, a, int64(count)), tail, allReal(s, a)), true
}

// powerSum returns the sum of (a + k)^−s for k below n.
func (c calc) powerSum(s, a *num, n int64) *num {
	s = neg(s)
	work := float64(productsAPower)
	if m, ok := c.integer(s); ok {
		work = 4 + 2*float64(bits.Len64(uint64(max(m, -m))))
	} else if c.is(a, 1) {
		c.budget(float64(n)*work/4, 0)
		return c.powerSumOfNaturals(s, n)
	}
	c.budget(float64(n)*work, 0)
	sum := inexact(ball.Point{})
	if top, den, ok := a.small(); ok && top > 0 && work == productsAPower { // the logarithms may be remembered
		for k := range n {
			c.update(&sum, func(c calc) *num { return c.add(sum, c.naturalPower(top+k*den, s)) })
		}
		return c.quo(sum, c.naturalPower(den, s))
	}
	for k := range n {
		c.update(&sum, func(c calc) *num { return c.add(sum, c.blur(c.pow(c.plus(a, k), s))) })
	}
	return sum
}

// naturalPowers gives k^s for odd k in rising order. It keeps those that fit a table, so that
// only the primes take an exponential.
type naturalPowers struct {
	s     *num
	table []*num // at k/2
}

func (c calc) newNaturalPowers(s *num, largest int64) *naturalPowers {
	const bytes = 8*slabLimbs + 512 // of the Go heap that a number may keep alive
	return &naturalPowers{s, make([]*num, 0, min(largest/6+1, c.eng.Config().Ramsize/64/bytes))}
}

// next returns k^s, for the odd k after the last. The result belongs to c.
func (p *naturalPowers) next(c calc, k int64) *num {
	power := c.local(func(c calc) *num {
		if k == 1 {
			return whole(1)
		}
		for d := int64(3); d*d <= k && d < 1024; d += 2 {
			if k%d == 0 && k/d/2 < int64(len(p.table)) {
				return c.mul(p.table[d/2], p.table[k/d/2])
			}
		}
		return c.naturalPower(k, p.s)
	})
	if len(p.table) < cap(p.table) {
		p.table = append(p.table, c.share(power))
	}
	return power
}

// naturalPower returns k^s as a ball.
func (c calc) naturalPower(k int64, s *num) *num {
	if _, d, ok := s.small(); ok && d <= 4 {
		return c.blur(c.pow(whole(k), s))
	}
	fine := c.more(wholeBits(s) + 6)
	return c.exp(fine.mul(s, fine.logOf(k)))
}

// powerSumOfNaturals returns 1^s + … + n^s. Each k is an odd number times 2^j, so that is the sum
// over j of 2^(js) times the odd terms up to n/2^j, by Horner's rule.
func (c calc) powerSumOfNaturals(s *num, n int64) *num {
	powers, two := c.newNaturalPowers(s, n), c.naturalPower(2, s)
	sum, odd, k := whole(0), whole(0), int64(1)
	for j := bits.Len64(uint64(n)) - 1; j >= 0; j-- {
		for ; k <= n>>j; k += 2 {
			power := powers.next(c, k)
			c.update(&odd, func(c calc) *num { return c.add(odd, power) })
			c.drop(power)
		}
		c.update(&sum, func(c calc) *num { return c.add(c.mul(sum, two), odd) })
	}
	return sum
}

// bernoulliPolynomial returns Bₙ(x) = Σ binomial(n, k)·Bₖ·x^(n−k), for n ≥ 1.
func (c calc) bernoulliPolynomial(n int64, x *num) *num {
	size := float64(n) * (math.Log2(float64(n)) + float64(x.height()))
	if !x.isExact() || !c.affords(size) || size*float64(n) > 1<<32 {
		c = c.more(min(10*x.abs(), 4*float64(n)) + math.Log2(float64(n)))
		x = c.blur(x)
	}
	c.at(int64(min(float64(n)*16, farthest))).budget(0, float64(n)*20)
	c.budget(2*float64(n), 0)
	square, sum, binomial := c.sqr(x), c.share(c.sub(x, c.half(whole(n)))), whole(1)
	for first := int64(1); 2*first <= n; {
		count := min(bernoulli.BlockLen(2*first, c.eng.Config().Memorythreshold/4), n/2-first+1)
		for _, b := range c.bernoulliBlock(c.Arith, first, count) {
			k := 2 * first
			c.update(&binomial, func(c calc) *num { return c.over(c.mul(binomial, whole(n-k+2), whole(n-k+1)), k*(k-1)) })
			c.update(&sum, func(c calc) *num {
				step := square
				if k == 2 {
					step = x
				}
				return c.add(c.mul(sum, step), c.mul(binomial, ratio(b.Num, b.Den)))
			})
			c.S.Drop(b.Num.Abs, b.Den)
			first++
		}
	}
	if n%2 == 1 && n > 1 {
		return c.mul(sum, x)
	}
	return sum
}
