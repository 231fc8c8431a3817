package elementary

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// The formulas here can be dyadic, and so must recognise when they are. Their
// arguments are reduced.

// Product returns x·y.
func Product(x, y ball.Dyadic) ball.Formula {
	if !x.IsZero() && !y.IsZero() {
		ball.RequireRange(x.Log2() + y.Log2())
	}
	return ball.Formula{
		Approx: func(a ball.Arith) ball.Ball { return a.Mul(x.Ball(), y.Ball()) },
		Length: float64(x.Abs.BitLen() + y.Abs.BitLen()),
	}
}

// Quotient returns x/y.
func Quotient(x, y ball.Dyadic) ball.Formula {
	if y.IsZero() {
		nat.Check(nat.ErrDivisionByZero)
	}
	if !x.IsZero() {
		ball.RequireRange(x.Log2() - y.Log2())
	}
	return ball.Formula{
		Approx: func(a ball.Arith) ball.Ball { return a.Quo(x.Ball(), y.Ball()) },
		Is:     func(a ball.Arith, q ball.Dyadic) bool { return a.Cmp(a.Product(q, y), x) == 0 },
		Length: float64(x.Abs.BitLen()),
	}
}

// Root returns x^(1/n), or its inverse, for positive x and n.
func Root(x ball.Dyadic, n uint64, inverse bool) ball.Formula {
	return ball.Formula{
		Approx: func(a ball.Arith) ball.Ball { return root(a, x.Ball(), n, inverse) },
		Is: func(a ball.Arith, r ball.Dyadic) bool {
			exponent := a.Product(ball.Int(r.Exp), ball.Natural(nat.Word(n)))
			if inverse {
				return x.Abs.IsOne() && r.Abs.IsOne() && a.Cmp(exponent, ball.Int(-x.Exp)) == 0
			}
			return a.Cmp(exponent, ball.Int(x.Exp)) == 0 && math.Abs(r.Abs.Log2()*float64(n)-x.Abs.Log2()) < 1 &&
				a.S.Cmp(a.S.Pow(r.Abs, n), x.Abs) == 0
		},
		Length: float64(x.Abs.BitLen())/float64(n) + 1,
	}
}

func root(a ball.Arith, x ball.Ball, n uint64, inverse bool) ball.Ball {
	switch {
	case n > 1<<32:
		more := a.More(32)
		return Exp(a, more.Quo(Log(more, x), ball.Natural(nat.Word(n)).Ball()).NegatedIf(inverse))
	case inverse:
		return a.InvRoot(x, int64(n))
	case n == 2:
		return a.Sqrt(x)
	}
	a = a.More(int64(bits.Len64(n)))
	return a.Mul(x, a.Pow(a.InvRoot(x, int64(n)), n-1))
}

// Scaled returns x·baseⁿ, for a base that is not 0.
func Scaled(x, base ball.Dyadic, n int64) ball.Formula {
	if x.IsZero() {
		n = 0
	} else {
		ball.RequireRange(x.Log2() + float64(n)*base.Log2())
	}
	count := nat.Int64(n).Abs.Limb(0)
	powerLength := float64(count) * base.Abs.Log2()
	if n >= 0 {
		return ball.Formula{
			Approx: func(a ball.Arith) ball.Ball { return a.Mul(x.Ball(), a.Pow(base.Ball(), count)) },
			Length: float64(x.Abs.BitLen()) + powerLength + 1,
		}
	}
	return ball.Formula{
		Approx: func(a ball.Arith) ball.Ball { return a.Quo(x.Ball(), a.Pow(base.Ball(), count)) },
		Is: func(a ball.Arith, q ball.Dyadic) bool {
			return powerLength <= float64(x.Abs.BitLen()) &&
				a.Cmp(a.Product(q, a.At(x.Abs.BitLen()+1).Pow(base.Ball(), count).Mid), x) == 0
		},
		Length: float64(x.Abs.BitLen()),
	}
}

// Power returns x^y, for a positive x. With y = m/2ᵏ, that is dyadic only if k
// square roots of x are, and short enough to lie on the grid only if m is small.
func Power(a ball.Arith, x, y ball.Dyadic) ball.Formula {
	for y.Exp < 0 && !x.IsOne() && x.Exp%2 == 0 && x.Abs.Limb(0)%8 == 1 {
		r, rem := a.S.SqrtRem(x.Abs)
		if !rem.IsZero() {
			break
		}
		x, y = ball.Natural(r).Scaled(x.Exp/2), y.Scaled(1)
	}
	switch {
	case x.IsOne():
		return Scaled(x, x, 0)
	case y.Exp >= 0 && y.Top() < 64:
		return Scaled(ball.Int(1), x, int64(y.Sign())*int64(y.Abs.Limb(0))<<y.Exp)
	case y.Abs.IsOne() && y.Exp == -1:
		return Root(x, 2, y.Neg)
	}
	rough := Log(a.At(64), x.Ball()).Mid
	size := min(rough.Log2()+y.Log2(), 100)
	ball.RequireRange(float64(rough.Sign()*y.Sign()) * math.Exp2(size) * math.Log2E)
	return ball.Formula{Approx: func(a ball.Arith) ball.Ball {
		more := a.More(int64(max(size, 0)))
		return Exp(a, more.Mul(y.Ball(), Log(more, x.Ball())))
	}}
}
