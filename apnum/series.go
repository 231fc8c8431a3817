package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// A Series of hypergeometric type is the sum over k = From, From+1, … of
//
//	A(k)   P(From+1)   P(From+2)       P(k)
//	──── · ───────── · ───────── · ⋯ · ────
//	B(k)   Q(From+1)   Q(From+2)       Q(k)
//
// A polynomial that is left out is 1. So e is Series{Q: Poly(0, 1)}, and the harmonic
// series is Series{B: Poly(0, 1), From: 1}.
//
// Sums are made by binary splitting, on all threads and within the memory budget. In
// a [Job] they are checkpointed. They are fastest if B, P and Q are given as products
// of linear factors, for then the factors that the terms share are removed.
type Series struct {
	A, B, P, Q Polynomial
	From       int64
}

// inSeries returns the first term, as a fraction, and the series of the others.
func (c call) inSeries(s Series) (num, den ball.Ball, rest series.Series) {
	a, b, p, q := c.inPolynomial(s.A, s.From), c.inPolynomial(s.B, s.From), c.inPolynomial(s.P, s.From), c.inPolynomial(s.Q, s.From)
	num, den = ball.Dyadic{Signed: a.At(0)}.Ball(), ball.Dyadic{Signed: b.At(0)}.Ball()
	if den.IsZero() {
		nat.Check(ErrDivisionByZero)
	}
	return num, den, series.Series{A: a.Mul(p), P: b.Mul(p), Q: b.Mul(q)}
}

// Sum returns the sum of all the terms, in a ball whose radius includes a proved
// bound on those that it leaves out.
//
// The ratio P/Q must tend to less than 1 in size, or else a linear factor of P must
// end the series. Otherwise the error is [ErrDomain]. If the terms cancel, Sum starts
// again with more bits, twice at most. So the ball has about p good bits, unless the
// sum is 0 or tiny beside the terms.
func (e *Engine) Sum(s Series, p Precision) Ball {
	return e.realBall(p, func(c call, a ball.Arith) (sum ball.Ball) {
		const attempts, guard = 3, 32
		num, den, rest := c.inSeries(s)
		work := a.More(guard)
		for range attempts {
			a.Set(&sum, sumOnce(work, num, den, rest))
			good := max(sum.Mid.Top()-sum.Rad.Top(), 0)
			if sum.Rad.IsZero() || good >= a.Prec {
				break
			}
			if good > 0 {
				work = work.More(a.Prec - good + guard)
			} else {
				work = work.More(work.Prec + 2*rest.Rise(work))
			}
		}
		return a.Trim(sum)
	})
}

func sumOnce(a ball.Arith, num, den ball.Ball, rest series.Series) ball.Ball {
	a = a.Open()
	defer a.Close()
	t, q := rest.Sum(a)
	sum := a.Quo(t, q)
	a.Drop(t, q)
	return a.Keep(a.Add(sum, a.Quo(num, den)))
}

// SumTo returns the sum of the terms up to k = last exactly, which is 0 if there are none.
func (e *Engine) SumTo(s Series, last int64) Rat {
	return e.computeRat(func(c call) fraction {
		if last < s.From {
			return fraction{den: nat.Word(1)}
		}
		num, den, rest := c.inSeries(s)
		sum := c.reduce(c.dyadicQuotient(num.Mid, den.Mid))
		if terms := min(uint64(last-s.From), series.MaxTerms+1); terms > 0 {
			sum = c.addFractions(sum, c.reduce(c.dyadicQuotient(rest.Fraction(c.Scope, int64(terms)))))
		}
		return sum
	})
}

// dyadicQuotient returns x/y, and frees both.
func (c call) dyadicQuotient(x, y ball.Dyadic) fraction {
	defer c.Drop(x.Abs, y.Abs)
	if x.IsZero() {
		return fraction{den: nat.Word(1)}
	}
	return fraction{num: c.Shl(x.Abs, max(x.Exp-y.Exp, 0)).WithSign(x.Neg != y.Neg), den: c.Shl(y.Abs, max(y.Exp-x.Exp, 0))}
}
