package series

import (
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A short stretch is summed by Horner's rule on bare limbs, from its last term.
// With X = ±u/2^s and n terms behind it, term k makes
//
//	T = u·P(k)·(A(k)·Q·2^(s·n) ± T)    Q = Q·Q(k)
//
// The difference is positive, because each term is at most half of the one before.

// leafBits is about the length of the longest T that Horner's rule makes.
const leafBits = 64 * 48

// bits returns the length of the longer of P and Q, or a little more.
func (t Term) bits() int64 {
	var p, q int
	for i := range t.P {
		p, q = p+bits.Len64(t.P[i]), q+bits.Len64(t.Q[i])
	}
	return int64(max(p, q, 1))
}

// leaf returns the stretch of the terms from lo to hi−1.
func (s *summation) leaf(a ball.Arith, lo, hi int64) stretch {
	if hi-lo == 1 { // X may be long
		term := s.Term(uint64(lo))
		p, q := words{1}.times(term.P), words{1}.times(term.Q)
		return stretch{p.ball(), q.ball(), a.Mul(s.X.Ball(), term.A.words().times(term.P).ball())}
	}
	u, shift := s.X.Abs.Words(), -s.X.Exp
	room := int(nat.LimbsFor((hi-lo)*s.termBits)) + 4
	buffer := make(words, 5*room)
	part := func(i int) words { return buffer[i*room : i*room : (i+1)*room] }
	p, q, t, shifted, sum := append(part(0), 1), append(part(1), 1), part(2), part(3), part(4)
	for k := hi - 1; k >= lo; k-- {
		term := s.Term(uint64(k))
		shifted = shifted.setShifted(q, shift*(hi-1-k))
		sum = sum.setProduct(shifted, term.A.words()).plus(t, s.X.Neg).times(term.P)
		t = t.setProduct(sum, u)
		p, q = p.times(term.P), q.times(term.Q)
	}
	return stretch{p.ball(), q.oddBall(), t.ball().Scaled(-shift * (hi - lo)).NegatedIf(s.X.Neg)}
}

// words is a natural number that its methods change in place, as append does.
type words []uint64

func (w *Weight) words() words { return limb.Trim(w[:]) }

func (z words) ball() ball.Ball { return ball.Natural(nat.FromWords(z)).Ball() }

// oddBall moves the factors of two, which every Q has, to the exponent.
func (z words) oddBall() ball.Ball {
	zeros := slices.IndexFunc(z, func(w uint64) bool { return w != 0 })
	z = z[zeros:]
	twos := bits.TrailingZeros64(z[0])
	limb.Shr(z, z, uint(twos))
	return z.ball().Scaled(int64(64*zeros + twos))
}

func (z words) carry(w uint64) words {
	if w == 0 {
		return z
	}
	return append(z, w)
}

func (z words) timesWord(w uint64) words {
	if w == 1 {
		return z
	}
	return z.carry(limb.Mul1(z, z, w, 0))
}

// times multiplies by the factors that are not 0, as many at once as fit a word.
func (z words) times(factors Factors) words {
	pending := uint64(1)
	for _, f := range factors {
		if hi, lo := bits.Mul64(pending, max(f, 1)); hi == 0 {
			pending = lo
		} else {
			z, pending = z.timesWord(pending), f
		}
	}
	return z.timesWord(pending)
}

func (z words) setShifted(x words, shift int64) words {
	z = append(z[:0], make(words, int(shift/64)+len(x))...)
	return z.carry(limb.Shl(z[shift/64:], x, uint(shift%64)))
}

// plus adds or subtracts x, which is no larger than z.
func (z words) plus(x words, subtract bool) words {
	low, high := z[:len(x)], z[len(x):]
	if subtract {
		limb.Sub1(high, high, limb.Sub(low, low, x))
		return limb.Trim(z)
	}
	return z.carry(limb.Add1(high, high, limb.Add(low, low, x)))
}

func (z words) setProduct(x, y words) words {
	z = append(z[:0], x...).timesWord(y[0])
	if len(y) == 1 {
		return z
	}
	z = append(z, make(words, len(x)+len(y)-len(z))...)
	for i := 1; i < len(y); i++ {
		z[i+len(x)] = limb.AddMul1(z[i:i+len(x)], x, y[i])
	}
	return limb.Trim(z)
}
