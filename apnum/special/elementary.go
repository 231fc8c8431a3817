package special

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/analytic"
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/door"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
)

// wholeBits returns the bits of x before the point, which an exponential of it loses.
func wholeBits(x *num) float64 { return float64(max(x.above().Top(), 0)) }

func (c calc) exp(z *num) *num {
	if z.isZero() {
		return whole(1)
	}
	lost := wholeBits(z)
	if z.isReal() {
		lost = min(lost, 64) // beyond that the result is out of range
	}
	c.noteScale(lost)
	c.more(lost).budget(productsAPower, 0)
	if z.isReal() && leastForEngine < c.Prec && c.Prec < 64*leastForEngine && lost < 32 && z.top.X.Rad.Top() < -32 {
		return c.local(func(c calc) *num { return c.expByRows(z, int64(lost)) })
	}
	return inexact(analytic.Exp(c.Arith, c.more(lost).point(z)))
}

// expByRows is the exponential of x/2^h, squared h times. At some thousands of digits the rows of its
// series beat binary splitting.
func (c calc) expByRows(x *num, wholeBits int64) *num {
	h := wholeBits + int64(0.6*math.Cbrt(float64(c.Prec)))
	c = c.more(float64(h))
	power := c.share(c.hyper(nil, nil, c.ldexp(c.blur(x), -h)))
	for range h {
		c.update(&power, func(c calc) *num { return c.sqr(power) })
	}
	return power
}

func (c calc) log(z *num) *num {
	require(!z.isZero(), atPole)
	if c.is(z, 1) {
		return whole(0)
	}
	return inexact(analytic.Log(c.Arith, c.point(z)))
}

func (c calc) arg(z *num) *num { return inexact(analytic.Arg(c.Arith, c.point(z))) }

func (c calc) sqrt(z *num) *num {
	if z.isPositive() {
		return inexact(c.Sqrt(c.point(z).X).Point())
	}
	return inexact(analytic.Sqrt(c.Arith, c.point(z)))
}

func (c calc) root(x *num, n int64) *num { return inexact(analytic.Root(c.Arith, c.point(x), n)) }

// pow returns the principal power.
func (c calc) pow(z, w *num) *num {
	const highestRoot = 24 // that is faster than a logarithm and an exponential
	if z.isZero() && !w.isZero() {
		requireCertain(!w.top.X.Straddles())
		require(w.isRight(), atPole)
		return z
	}
	if n, ok := c.integer(w); ok && max(n, -n) < farthest {
		return c.powInt(z, n)
	}
	if c.is(z, 1) {
		return z
	}
	if n, d, ok := w.small(); ok && (d == 2 || d <= highestRoot && z.isPositive()) {
		return c.powInt(c.more(wholeBits(w)).root(z, d), n)
	}
	fine := c.more(wholeBits(w) + math.Log2(math.Abs(z.log2())+4))
	fine.budget(productsAPower, 0)
	if z.isNegative() && w.isExact() { // an axis must not be missed by rounding
		return c.mul(c.pow(neg(z), w), c.expPiI(w))
	}
	return c.exp(fine.mul(w, fine.log(z)))
}

// sinPi returns sin πz, which is exact at the integers and halfway between them.
func (c calc) sinPi(z *num) *num {
	n := c.floor(c.add(z, fraction(1, 2)))
	rest := c.sub(z, n)
	if halves, ok := c.integer(c.twice(rest)); ok && max(halves, -halves) <= 1 {
		return negIf(n.isOdd(), whole(halves))
	}
	fine := c.more(min(wholeBits(rest), 64))
	return negIf(n.isOdd(), inexact(analytic.Sin(c.Arith, fine.point(fine.mul(fine.pi(), rest)))))
}

func (c calc) cosPi(z *num) *num { return c.sinPi(c.add(z, fraction(1, 2))) }

// expPiI returns e^(πiz).
func (c calc) expPiI(z *num) *num {
	x := c.re(z)
	turn := c.add(c.cosPi(x), timesI(c.sinPi(x)))
	if z.isReal() {
		return turn
	}
	fine := c.more(min(wholeBits(c.im(z)), 64))
	return c.mul(turn, c.exp(neg(fine.mul(fine.pi(), fine.im(z)))))
}

func (c calc) pi() *num {
	c.mustRound()
	return inexact(c.Pi(c.Arith).Point())
}

// guardBits is how many more bits a constant is made with than it is remembered for.
const guardBits = 8

// remembered returns a real constant, which the engine keeps if it has room.
func (c calc) remembered(name string, index int64, compute func(c calc) *num) *num {
	c.mustRound()
	known := c.Memo().Recall(c.Arith, door.Key{Name: name, Index: index}, func(a ball.Arith) []ball.Ball {
		fine := c.at(a.Prec + guardBits)
		return []ball.Ball{fine.point(fine.local(compute)).X}
	})
	return inexact(c.Trim(known[0]).Point())
}

func (c calc) sqrtPi() *num {
	return c.remembered("√π", 0, func(c calc) *num { return c.sqrt(c.pi()) })
}

func (c calc) invSqrtPi() *num {
	return c.remembered("1/√π", 0, func(c calc) *num { return inexact(c.InvRoot(c.Pi(c.Arith), 2).Point()) })
}

func (c calc) eulerGamma() *num {
	return c.remembered("γ", 0, func(c calc) *num { return inexact(elementary.EulerGamma().Approx(c.Arith).Point()) })
}

func (c calc) logTwoPi() *num {
	return c.remembered("log 2π", 0, func(c calc) *num { return c.log(c.twice(c.pi())) })
}

// logOf returns log n. At a high precision, it takes that of a prime p from those of its neighbours:
// log p = (log(p−1) + log(p+1))/2 + artanh(1/(2p²−1)).
func (c calc) logOf(n int64) *num {
	const mostRemembered, leastFromNeighbours = 1 << 14, 11
	if n > mostRemembered {
		return c.log(whole(n))
	}
	for d := int64(2); d*d <= n && c.Prec >= leastForEngine; d++ {
		if n%d == 0 {
			return c.local(func(c calc) *num { return c.add(c.logOf(d), c.logOf(n/d)) })
		}
	}
	return c.remembered("log", n, func(fine calc) *num {
		if n < leastFromNeighbours || c.Prec < leastForEngine {
			return fine.log(whole(n))
		}
		x := fraction(1, 2*n*n-1)
		artanh := fine.mul(x, fine.hyper(list(fraction(1, 2), whole(1)), list(fraction(3, 2)), fine.sqr(x)))
		same := fine.more(-guardBits) // so that what is remembered serves
		return fine.add(fine.half(fine.add(same.logOf(n-1), same.logOf(n+1))), artanh)
	})
}
