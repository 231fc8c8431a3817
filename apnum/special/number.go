package special

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
)

// A num is a complex fraction or a complex ball. Formulas are written once for both:
// an operation on fractions gives a fraction, until that grows too long to be worth it.
// So parameters keep their exact relations, such as a difference that is an integer.
type num struct {
	top ball.Point // the ball, or else the numerator, whose exponents are then 0
	den nat.Nat    // 0 for a ball

	// What is asked most often. See [num.classify].
	n, d                      int32 // the terms of a small fraction, or else d is 0
	exact, real, zero, stored bool
}

// classify completes a new num.
func (x *num) classify() *num {
	re, im := &x.top.X, &x.top.Y
	x.exact, x.real = !x.den.IsZero(), im.Mid.Abs.IsZero() && im.Rad.IsZero()
	x.zero = x.real && re.Mid.Abs.IsZero() && re.Rad.IsZero()
	x.stored = re.Mid.Abs.Span().Array() != nil || im.Mid.Abs.Span().Array() != nil || x.den.Span().Array() != nil
	if x.exact && x.real && max(re.Mid.Abs.BitLen(), x.den.BitLen()) < 32 {
		n, _ := re.Mid.Abs.Uint64()
		d, _ := x.den.Uint64()
		if x.n, x.d = int32(n), int32(d); re.Mid.Neg {
			x.n = -x.n
		}
	}
	return x
}

// numOf returns top/den, or the ball top if den is 0.
func numOf(top ball.Point, den nat.Nat) *num { return (&num{top: top, den: den}).classify() }

// ratio returns n/den, which must be in lowest terms.
func ratio(n nat.Signed, den nat.Nat) *num { return numOf(ball.Dyadic{Signed: n}.Ball().Point(), den) }

// A calc computes with nums. Its scope owns their limbs.
type calc struct {
	ball.Arith
	room int64 // bits of the longest fraction
	*attempt
}

// more returns c with extra bits of precision, which may be negative.
func (c calc) more(bits float64) calc { return c.at(c.Prec + int64(max(min(bits, 1<<59), -1<<59))) }

func (c calc) at(prec int64) calc {
	c.Prec = min(max(prec, 64), 1<<59)
	return c
}

// local returns the result of some work, and frees its temporaries.
func (c calc) local(work func(c calc) *num) *num {
	if c.S.Poll(); c.isShort() {
		return c.share(work(c))
	}
	c.Arith = c.Open()
	defer c.Close()
	return c.keep(work(c))
}

// isShort reports whether all that c makes is on the Go heap, so that scopes would be wasted.
func (c calc) isShort() bool { return max(c.Prec, c.room)/64 < c.S.HeapLimbs()/4 }

// keep returns x with a reference that the outer scope owns.
func (c calc) keep(x *num) *num {
	if x == nil || !x.isStored() {
		return x
	}
	return numOf(c.KeepPoint(x.top), c.S.Keep(x.den))
}

// share returns x with a reference of its own, fit to start the variable of a loop.
func (c calc) share(x *num) *num {
	if x == nil || !x.isStored() {
		return x
	}
	return numOf(c.SharePoint(x.top), c.S.Share(x.den))
}

// update is the step of a loop. It frees the old value, which must come from
// [calc.share] or [calc.local], so that the loop runs in constant space.
func (c calc) update(x **num, step func(c calc) *num) {
	next := c.local(step)
	c.drop(*x)
	*x = next
}

func (c calc) drop(results ...*num) {
	for _, x := range results {
		if x != nil && x.isStored() {
			c.S.Drop(x.top.X.Mid.Abs, x.top.Y.Mid.Abs, x.den)
		}
	}
}

func (x *num) isStored() bool { return x.stored }

// whole returns the integer n.
func whole(n int64) *num { return fraction(n, 1) }

// fraction returns n/d, which must be in lowest terms with d > 0.
func fraction(n, d int64) *num {
	if i := uint64(n) + uint64(len(commonest)/2); d <= 2 && i < uint64(len(commonest)) {
		return commonest[i][d-1]
	}
	return newFraction(n, d)
}

// commonest has the integers and halves near 0, which formulas are full of.
var commonest = func() (table [16][2]*num) {
	for i := range table {
		n := int64(i - len(table)/2)
		table[i] = [2]*num{newFraction(n, 1), newFraction(n, 2)}
	}
	return table
}()

func newFraction(n, d int64) *num {
	x := new(struct {
		num
		words [2]uint64
	})
	x.words = [2]uint64{uint64(max(n, -n)), uint64(d)}
	x.top.X.Mid.Neg, x.top.X.Mid.Abs, x.den = n < 0, nat.FromWords(x.words[:1]), nat.FromWords(x.words[1:])
	if x.exact, x.real, x.zero = true, true, n == 0; (x.words[0]|x.words[1])>>31 == 0 {
		x.n, x.d = int32(n), int32(d)
	}
	return &x.num
}

func integerOf(n nat.Signed) *num { return ratio(n, nat.Word(1)) }

// inexact returns the ball z, or asks for more precision if that is unknown.
func inexact(z ball.Point) *num {
	x := &num{top: z}
	requireCertain(!x.top.X.IsUnknown() && !x.top.Y.IsUnknown())
	return x.classify()
}

// fromComplex returns a guess as a ball of radius 0.
func fromComplex(z complex128) *num {
	return inexact(ball.Point{X: ball.FromFloat64(real(z)).Ball(), Y: ball.FromFloat64(imag(z)).Ball()})
}

func (c calc) fromRat(x apnum.Rat) *num {
	return ratio(c.InRat(x))
}

func (c calc) toRat(x *num) apnum.Rat { return c.OutRat(x.top.X.Mid.Signed, x.den).(apnum.Rat) }

// fromPoint makes a fraction of a short ball with no radius.
func (c calc) fromPoint(z ball.Point) *num {
	const shortBits = 192
	if c.exactOnly {
		return c.fractionOf(z, c.room)
	}
	return c.fractionOf(z, shortBits)
}

// sharpened returns x as a fraction if it has no radius, so that its sum with another stays exact.
func (c calc) sharpened(x *num) *num {
	if x.isExact() {
		return x
	}
	return c.fractionOf(x.top, c.room/2)
}

// fractionOf leaves z a ball if it has a radius, or more than so many bits.
func (c calc) fractionOf(z ball.Point, longest int64) *num {
	var unit int64
	for _, part := range []*ball.Ball{&z.X, &z.Y} {
		if part.Mid.IsZero() && part.Rad.IsZero() {
			continue
		}
		if unit = min(unit, part.Mid.Exp+c.S.TrailingZeros(part.Mid.Abs)); !part.Rad.IsZero() || max(z.Top(), 0)-longest > unit {
			return inexact(z)
		}
	}
	z.X.Mid, z.Y.Mid = ball.Dyadic{Signed: c.Fixed(z.X.Mid, unit)}, ball.Dyadic{Signed: c.Fixed(z.Y.Mid, unit)}
	return numOf(z, c.S.PowerOfTwo(-unit))
}

// mustRound ends an attempt that wants only an exact result.
func (c calc) mustRound() {
	if c.exactOnly {
		try.Check(errInexact)
	}
}

// point returns x as a ball.
func (c calc) point(x *num) ball.Point {
	c.mustRound()
	return x.enclosure(c.Arith)
}

// rough returns x to a few digits, for a decision.
func (c calc) rough(x *num) ball.Point { return x.enclosure(c.At(64)) }

func (x *num) enclosure(a ball.Arith) ball.Point {
	if !x.isExact() || x.den.IsOne() {
		return x.top
	}
	if twos := x.den.BitLen() - 1; x.den.WordAt(twos-63) == 1<<63 && a.S.TrailingZeros(x.den) == twos {
		return x.top.Scaled(-twos)
	}
	den := ball.Natural(x.den).Ball()
	if x.isReal() {
		return a.Quo(x.top.X, den).Point()
	}
	return a.Over(x.top, den)
}

// blur returns x as a ball, so that a loop on it does not work with growing fractions.
func (c calc) blur(x *num) *num { return inexact(c.point(x)) }

// midpoint returns a guess with no radius.
func (c calc) midpoint(x *num) *num {
	z := c.point(x)
	return inexact(ball.Point{X: c.Trim(z.X).Mid.Ball(), Y: c.Trim(z.Y).Mid.Ball()})
}

// widen adds an error, which leaves the imaginary part alone if it is known to be real.
func (c calc) widen(x *num, err ball.Bound, isReal bool) *num {
	if err.IsZero() {
		return x
	}
	z := c.point(x)
	if z.X = z.X.Widened(err); !isReal {
		z.Y = z.Y.Widened(err)
	}
	return inexact(z)
}

func (x *num) isExact() bool     { return x.exact }
func (x *num) isZero() bool      { return x.zero }
func (x *num) isReal() bool      { return x.real }
func (x *num) isImaginary() bool { return x.top.X.IsZero() }
func (x *num) isOnAxis() bool    { return x.isReal() || x.isImaginary() }
func (x *num) isPositive() bool  { return x.isReal() && x.top.X.IsPositive() }
func (x *num) isNegative() bool  { return x.isReal() && x.top.X.IsNegative() }

// isRight and isLeft report whether the real part is certainly positive, or negative.
func (x *num) isRight() bool { return x.top.X.IsPositive() }
func (x *num) isLeft() bool  { return x.top.X.IsNegative() }

// isBelow reports whether x is below the real axis. It asks for more precision if that is in doubt.
func (x *num) isBelow() bool {
	requireCertain(!x.top.Y.Straddles())
	return x.top.Y.Mid.Neg
}

func allReal(numbers ...*num) bool {
	for _, x := range numbers {
		if !x.isReal() {
			return false
		}
	}
	return true
}

// height returns the bits of the longest integer in x.
func (x *num) height() int64 {
	return max(x.top.X.Mid.Abs.BitLen(), x.top.Y.Mid.Abs.BitLen(), x.den.BitLen())
}

// small returns the terms of a real fraction, if they are below 2^31.
func (x *num) small() (n, d int64, ok bool) { return int64(x.n), int64(x.d), x.d != 0 }

// estimate returns about x. Each part errs by less than 2^−50 of itself plus 2^−1000,
// beside any radius, unless it is beyond 10^300: then it stops there.
func (x *num) estimate() complex128 {
	if n, d, ok := x.small(); ok {
		return complex(float64(n)/float64(d), 0)
	}
	part := func(top ball.Dyadic) float64 {
		if top.IsZero() {
			return 0
		}
		f := top.Scaled(-x.den.BitLen()).Float64()
		if x.isExact() {
			f /= ball.Natural(x.den).Scaled(-x.den.BitLen()).Float64()
		}
		return max(min(f, 1e300), -1e300)
	}
	return complex(part(x.top.X.Mid), part(x.top.Y.Mid))
}

// above returns a bound of at least |x|.
func (x *num) above() ball.Bound {
	if n, d, ok := x.small(); ok {
		return ball.BoundOf(math.Abs(float64(n)) / float64(d) * roundUp)
	}
	if x.real && !x.exact {
		return x.top.X.Mid.Above().Add(x.top.X.Rad)
	}
	if x.isExact() {
		return x.top.Above().Quo(ball.Natural(x.den).Ball().Below())
	}
	return x.top.Above()
}

// log2 returns about log₂|x|, which is far out of range for 0.
func (x *num) log2() float64 { return log2(x.above()) }

func log2(b ball.Bound) float64 {
	if b.IsZero() {
		return float64(b.Top())
	}
	return float64(b.Top()) + math.Log2(b.Scaled(-b.Top()).Float64())
}

// abs returns about |x|, which stops at 10^300.
func (x *num) abs() float64 { return min(x.above().Float64(), 1e300) }

// farthest is where integers stop that are asked for as an int64.
const farthest = 1 << 61

// integer returns x, if it is known to be an integer.
func (c calc) integer(x *num) (n int64, ok bool) {
	if x.d != 0 {
		return int64(x.n), x.d == 1
	}
	mid := &x.top.X.Mid
	switch {
	case !x.isReal() || x.isExact() && !x.den.IsOne():
		return 0, false
	case !x.isExact() && (!x.top.X.Rad.IsZero() || !mid.IsZero() && c.S.TrailingZeros(mid.Abs) < -mid.Exp):
		return 0, false
	case mid.IsZero():
		return 0, true
	case mid.Top() > 61:
		return int64(mid.Sign()) * farthest, true
	}
	return int64(mid.Sign()) * int64(mid.Abs.WordAt(-mid.Exp)), true
}

// pole returns m, if x is known to be the integer −m ≤ 0: a pole of Γ.
func (c calc) pole(x *num) (m int64, ok bool) {
	n, ok := c.integer(x)
	return -n, ok && n <= 0
}

func (c calc) isPole(x *num) bool {
	_, ok := c.pole(x)
	return ok
}

// is reports whether x is known to be n.
func (c calc) is(x *num, n int64) bool {
	m, ok := c.integer(x)
	return ok && m == n
}

// isOdd is for an integer.
func (x *num) isOdd() bool { return x.top.X.Mid.Exp <= 0 && x.top.X.Mid.Abs.Bit(-x.top.X.Mid.Exp) }

// floor returns the floor of the real part of x, or of its midpoint.
func (c calc) floor(x *num) *num {
	mid := x.top.X.Mid
	switch {
	case x.isExact():
		q, r := c.S.DivMod(mid.Abs, x.den)
		if mid.Neg && !r.IsZero() {
			q = c.S.Inc(q)
		}
		return integerOf(q.WithSign(mid.Neg))
	case mid.Exp > c.room:
		return inexact(mid.Ball().Point())
	}
	n, _ := c.Floor(mid.Ball())
	return integerOf(n)
}

// both runs two long computations, at once if there are threads and memory for that.
func (c calc) both(f, g func(calc) *num, x, y **num) {
	const numbersEach = 4
	if c.Prec < 1<<16 {
		*x, *y = f(c), g(c)
		return
	}
	var attempts [2]attempt
	c.S.Fork(2, numbersEach*c.Prec/64, func(s *nat.Scope, i int) {
		attempts[i] = *c.attempt
		attempts[i].limbs, attempts[i].nums = nil, nil
		inner := calc{ball.Arith{S: s, Prec: c.Prec}, c.room, &attempts[i]}
		*[2]**num{x, y}[i] = inner.keep([2]func(calc) *num{f, g}[i](inner))
	})
	c.scale = max(attempts[0].scale, attempts[1].scale)
}
