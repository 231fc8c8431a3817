package special

import (
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A row of rectangular splitting on bare limbs, for ratios P(k)/Q(k) of words.
//
// Horner's rule takes the sum s of the later terms to z^j + s·P/Q. As many such steps
// are joined as keep their coefficients within a word:
//
//	s ← (P·s + Σ cⱼ·z^j) / Q
//
// That is one pass for each term, and a division for all of them. The numerator is exact,
// in fixed point. Let e bound the error of s, and eⱼ that of z^j. With the sizes of
// walk.go, the new error is at most (‖P‖·e + Σ ‖cⱼ‖·eⱼ)·‖1/Q‖, plus the rounding. That is
// one unit in the value. In the derivative it is one more, and |Q′/Q| of the first.

const (
	wordLimit      = 0x1p62
	longestInWords = 1 << 13 // limbs, as the accumulators are on the Go heap
)

// A wordDual is a dual number of words.
type wordDual struct{ v, d int64 }

func (x wordDual) mul(y wordDual) wordDual { return wordDual{x.v * y.v, x.v*y.d + x.d*y.v} }

func (x wordDual) size() float64 { return math.Abs(float64(x.v)) + math.Abs(float64(x.d)) }

// A wordProduct is a constant times some lines at + k·step.
type wordProduct struct {
	constant int64
	lines    []wordLine
	largest  float64 // size, for any k in the sum
}

type wordLine struct {
	at   wordDual
	step int64
}

func (p *wordProduct) value(k int64) wordDual {
	product := wordDual{v: p.constant}
	for _, l := range p.lines {
		product = product.mul(wordDual{l.at.v + k*l.step, l.at.d})
	}
	return product
}

// wordRatios are P and Q.
type wordRatios struct {
	sides [2]wordProduct
	terms int64
	moves bool
	room  [4]accumulator
}

// wordRatios returns the ratios of the first n terms without z, if they fit words.
func (c calc) wordRatios(s series, n int64) (r wordRatios, ok bool) {
	if c.Prec > 64*longestInWords {
		return r, false
	}
	r = wordRatios{terms: n, moves: s.moves(), sides: [2]wordProduct{{constant: 1, largest: 1}, {constant: 1, largest: 1}}}
	for i, parameters := range [2][]parameter{s.upper, s.lower} {
		side, other := &r.sides[i], &r.sides[1-i]
		side.lines = make([]wordLine, 0, len(parameters))
		for _, p := range parameters {
			top, den, ok := p.v.small()
			l := wordLine{wordDual{top, p.slope * den}, den}
			side.largest *= l.at.size() + float64(n)*float64(den)
			if other.largest *= float64(den); !ok || max(side.largest, other.largest) >= wordLimit {
				return r, false
			}
			side.lines, other.constant = append(side.lines, l), other.constant*den
		}
	}
	common := gcd(r.sides[0].constant, r.sides[1].constant)
	for i := range r.sides {
		r.sides[i].constant /= common
	}
	return r, true
}

// takeIn makes z a factor of the ratios, if it fits.
func (r *wordRatios) takeIn(z *num) bool {
	top, den, ok := z.small()
	if ok = ok && r.sides[0].largest*math.Abs(float64(top)) < wordLimit && r.sides[1].largest*float64(den) < wordLimit; ok {
		r.sides[0].constant *= top
		r.sides[1].constant *= den
	}
	return ok
}

// limbs is ±abs·2^(64·at).
type limbs struct {
	abs []uint64
	at  int64
	neg bool
}

// limbsOf returns the midpoint of an aligned ball, cut at a unit of 2^(64·at), and the error of that.
func limbsOf(x *ball.Ball, at int64) (limbs, ball.Bound) {
	if x.Mid.Abs.IsZero() {
		return limbs{}, x.Rad
	}
	above := x.Mid.Exp>>6 - at
	if above >= 0 {
		return limbs{x.Mid.Abs.Words(), above, x.Mid.Neg}, x.Rad
	}
	words := x.Mid.Abs.Words()
	return limbs{words[min(-above, int64(len(words))):], 0, x.Mid.Neg}, x.Rad.Add(ball.Pow2(64 * at))
}

func (x *limbs) end() int64 { return x.at + int64(len(x.abs)) }

// An accumulator is an integer in two's complement.
type accumulator []uint64

// reset makes it 0, with room for sums of words times numbers of n limbs.
func (u *accumulator) reset(n int64) {
	if int64(cap(*u)) < n+2 {
		*u = make(accumulator, n+2, n+8)
		return
	}
	*u = (*u)[:n+2]
	clear(*u)
}

// addMul adds x·w.
func (u accumulator) addMul(x *limbs, w int64) {
	if w != 0 && len(x.abs) > 0 {
		u.addMulAt(x.abs, x.at, uint64(max(w, -w)), x.neg != (w < 0))
	}
}

func (u accumulator) addMulAt(x []uint64, at int64, w uint64, subtract bool) {
	low, high := u[at:][:len(x)], u[at+int64(len(x)):]
	if subtract {
		for i, borrow := 0, limb.SubMul1(low, x, w); borrow != 0 && i < len(high); i++ {
			old := high[i]
			if high[i], borrow = old-borrow, 0; high[i] > old {
				borrow = 1
			}
		}
		return
	}
	for i, carry := 0, limb.AddMul1(low, x, w); carry != 0 && i < len(high); i++ {
		old := high[i]
		if high[i], carry = old+carry, 0; high[i] < old {
			carry = 1
		}
	}
}

// value returns the number, whose limbs are those of the accumulator.
func (u accumulator) value() limbs {
	negative := int64(u[len(u)-1]) < 0
	if negative {
		for i := range u {
			u[i] = ^u[i]
		}
		limb.Add1(u, u, 1)
	}
	return limbs{abs: limb.Trim(u), neg: negative}
}

// quo is value for the quotient by w, rounded towards zero.
func (u accumulator) quo(w int64) limbs {
	x := u.value()
	limb.Div1(x.abs, x.abs, uint64(max(w, -w)), 0)
	return limbs{abs: limb.Trim(x.abs), neg: x.neg != (w < 0)}
}

// ball returns a copy of a value in units of 2^(64·at).
func (x limbs) ball(at int64, err ball.Bound) ball.Ball {
	return ball.Ball{Mid: ball.Dyadic{Signed: nat.FromWords(slices.Clone(x.abs)).WithSign(x.neg)}.Scaled(64 * at), Rad: err}
}

// rowInWords takes the sum of the terms from hi on to that from lo on, with errors of
// about 2^unit. Without a table, z is a factor of the ratios.
func (c calc) rowInWords(later dual, r *wordRatios, table []*num, lo, hi, unit int64) dual {
	c.S.TakeTurn(-unit / 64)
	one := whole(1)
	power := func(j int64) *ball.Point {
		if table == nil {
			return &one.top
		}
		return &table[j].top
	}
	v, d := later.v.top, ball.Point{}
	if later.d != nil {
		d = later.d.top
	}
	v.X, d.X = r.row(v.X, d.X, func(j int64) *ball.Ball { return &power(j).X }, lo, hi, unit>>6)
	if z := power(1); !z.IsReal() {
		// An imaginary part that is tiny beside the real one keeps digits of its own.
		unit += max(min(z.Y.Above().Top(), 0), -c.Prec)
		v.Y, d.Y = r.row(v.Y, d.Y, func(j int64) *ball.Ball { return &power(j).Y }, lo, hi, unit>>6)
	}
	if r.moves {
		return dual{inexact(v), inexact(d)}
	}
	return dual{v: inexact(v)}
}

// row is rowInWords for one part, in units of 2^(64·at).
func (r *wordRatios) row(v, d ball.Ball, power func(j int64) *ball.Ball, lo, hi, at int64) (_, _ ball.Ball) {
	const mostJoined = 16
	var (
		p, coefficients [mostJoined]wordDual
		powers          [mostJoined]limbs
	)
	value, err := limbsOf(&v, at)
	slope, slopeErr := limbsOf(&d, at)
	err = err.Add(slopeErr)
	for k, turn := hi, 0; k > lo; turn ^= 1 {
		// From the last term down, each coefficient takes the Q of its own and the later steps.
		n, q, size := 0, wordDual{v: 1}, 1.0
		for ; n < mostJoined && k > lo; n, k = n+1, k-1 {
			up, down := wordDual{}, wordDual{v: 1}
			if k < r.terms {
				up, down = r.sides[0].value(k-1), r.sides[1].value(k-1)
			}
			if size *= max(up.size(), down.size()); size >= wordLimit && n > 0 {
				break
			}
			q = q.mul(down)
			p[n], coefficients[n] = up, q
		}
		// From the first term up, it takes the P of the earlier ones.
		product, length, added := wordDual{v: 1}, max(value.end(), slope.end()), ball.Bound{}
		for i := n - 1; i >= 0; i-- {
			var powerErr ball.Bound
			coefficients[i], product = coefficients[i].mul(product), product.mul(p[i])
			if powers[i], powerErr = limbsOf(power(k+int64(n-1-i)-lo), at); !powerErr.IsZero() {
				added = added.Add(powerErr.Mul(ball.BoundOf(coefficients[i].size())))
			}
			length = max(length, powers[i].end())
		}
		u, du := &r.room[turn], &r.room[2+turn]
		u.reset(length)
		u.addMul(&value, product.v)
		for i := range n {
			u.addMul(&powers[i], coefficients[i].v)
		}
		next := u.quo(q.v)
		if r.moves {
			du.reset(max(length, next.end()))
			du.addMul(&slope, product.v)
			du.addMul(&value, product.d)
			du.addMul(&next, -q.d)
			for i := range n {
				du.addMul(&powers[i], coefficients[i].d)
			}
			slope = du.quo(q.v)
		}
		value = next
		divisor := math.Abs(float64(q.v))
		err = err.Mul(ball.BoundOf(product.size())).Add(added).Mul(ball.BoundOf(q.size() / divisor / divisor * roundUp)).
			Add(ball.BoundOf((1 + q.size()/divisor) * roundUp).Scaled(64 * at))
	}
	return value.ball(at, err), slope.ball(at, err)
}
