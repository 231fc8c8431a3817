package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Sinh returns the hyperbolic sine of x.
func Sinh(a ball.Arith, x ball.Ball) ball.Ball {
	return nearIdentity(a, x, func(a ball.Arith) ball.Ball {
		e := Exp(a, x.Abs())
		return a.Sub(e, a.Quo(one(), e)).Scaled(-1).NegatedIf(x.Mid.Neg)
	})
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(a ball.Arith, x ball.Ball) ball.Ball {
	e := Exp(a, x.Abs())
	return a.Add(e, a.Quo(one(), e)).Scaled(-1)
}

// Tanh returns the hyperbolic tangent of an exact x.
func Tanh(a ball.Arith, x ball.Ball) ball.Ball {
	// 1 − tanh |x| < 2·e^(−2|x|)
	if math.Abs(x.Mid.Float64()) > float64(a.Prec)/2 {
		return one().NegatedIf(x.Mid.Neg).Widened(ball.Pow2(-a.Prec))
	}
	return nearIdentity(a, x, func(a ball.Arith) ball.Ball {
		e := Exp(a, x.Scaled(1))
		return a.Quo(a.Sub(e, one()), a.Add(e, one()))
	})
}

// Asinh returns the inverse hyperbolic sine of x.
func Asinh(a ball.Arith, x ball.Ball) ball.Ball {
	return nearIdentity(a, x, func(a ball.Arith) ball.Ball {
		return logOfRoot(a, x.Abs(), func() ball.Ball { return a.Add(a.Sqr(x), one()) }).NegatedIf(x.Mid.Neg)
	})
}

// Acosh returns the inverse hyperbolic cosine of x, for x ≥ 1.
func Acosh(a ball.Arith, x ball.Ball) ball.Ball {
	excess := a.Sub(x, one())
	if excess.Above().IsZero() {
		return ball.Ball{}
	}
	a = a.More(leadingZeros(excess) / 2)
	return logOfRoot(a, x, func() ball.Ball { return a.Mul(excess, a.Add(x, one())) })
}

// logOfRoot returns log(x + √square), where square is x² ± 1. It does not ask
// for a square that adds nothing, as that might be out of range.
func logOfRoot(a ball.Arith, x ball.Ball, square func() ball.Ball) ball.Ball {
	if x.Mid.Top() > a.Prec/2 {
		return Log(a, x.Scaled(1).Widened(ball.Pow2(0).Quo(x.Below())))
	}
	return Log(a, a.Add(x, a.Sqrt(square())))
}

// Atanh returns the inverse hyperbolic tangent of x, for |x| < 1.
func Atanh(a ball.Arith, x ball.Ball) ball.Ball {
	return nearIdentity(a, x, func(a ball.Arith) ball.Ball {
		return Log(a, a.Quo(a.Add(one(), x), a.Sub(one(), x))).Scaled(-1)
	})
}
