package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Where a comment gives no formula, the series is in the form of [series.Series].
// The cost of a series is its degree over the bits that a term gives.

// E is the base of natural logarithms: Σ 1/k!, checked by 1/Σ (−1)ᵏ/k!. With m = 6k, the
// six terms that end in 1/m! add up to (1 + 20m − 41m² + 30m³ − 9m⁴ + m⁵)/m!.
func E() Constant {
	return Constant{"e", fixedRecipe(func() recipe {
		return formula(divisions(1), func(a ball.Arith, x []ball.Ball) ball.Ball {
			a.Set(&x[0], a.Add(x[0], x[1]))
			return a.Quo(x[0], x[1])
		}, fraction(series.Series{ // six terms at a time, as each is far shorter than a word
			A: series.Poly(1, 20*6, -41*6*6, 30*6*6*6, -9*6*6*6*6, 6*6*6*6*6),
			Q: series.Lines(6, 0, -1, -2, -3, -4, -5),
		}))
	}), fixedRecipe(func() recipe {
		return formula(divisions(1), func(a ball.Arith, x []ball.Ball) ball.Ball { return a.Quo(x[1], x[0]) },
			fraction(series.Series{P: series.Poly(-1), Q: index(), Undivided: true}))
	})}
}

// Catalan is Catalan's constant, by the Hessami Pilehroods' series of 2010, which has
// degree 4 and gives 7.5 bits a term. Guillera's of 2019, with 6 and 8.3, checks it.
func Catalan() Constant {
	return Constant{"catalan", fixedRecipe(func() recipe {
		return sum(series.Series{
			A: series.Poly(15, -184, 580),
			P: index().Pow(3).Mul(series.Poly(-1, 2), series.Poly(32)),
			Q: series.Lines(6, -5, -1).Pow(2).Mul(series.Poly(9)),
		}, 2)
	}), fixedRecipe(func() recipe {
		return sum(series.Series{
			A: series.Poly(165, -3160, 21240, -57184, 45136),
			P: index().Mul(series.Poly(-1, 2), series.Poly(-8)).Pow(3),
			Q: series.Lines(6, -5, -1).Mul(series.Poly(3)).Pow(3),
		}, 2)
	})}
}

// Lemniscate is the lemniscate constant ϖ = 2.62205…, by Zuniga's series of 2023, which
// has degree 2 and gives 14.7 bits a term. Gauss's ϖ = π/agm(1, √2) checks it.
func Lemniscate() Constant {
	return Constant{"lemniscate", fixedRecipe(func() recipe {
		root := formula(divisions(1.5), func(a ball.Arith, _ []ball.Ball) ball.Ball { return a.InvRoot(ball.Of(16*1043320250), 4) })
		return overSum(root, series.Series{
			A: index().Pow(2).Mul(series.Poly(-53536, 55296)),
			P: series.Lines(8, -7, -3),
			Q: index().Pow(2).Mul(series.Poly(1658944)),
		})
	}), func(a ball.Arith) recipe {
		steps := math.Log2(float64(a.Prec))
		return quotient(chudnovsky(), formula(products(3*steps), func(a ball.Arith, x []ball.Ball) ball.Ball {
			return AGM(a, one(), x[0])
		}, squareRoot(2))).withExtra(iterationGuard)
	}}
}

// Phi is the golden ratio (1 + √5)/2, checked by a quotient of Fibonacci numbers.
func Phi() Constant {
	return Constant{"phi", fixedRecipe(func() recipe {
		return formula(products(0), func(a ball.Arith, x []ball.Ball) ball.Ball { return a.Add(x[0], one()).Scaled(-1) }, squareRoot(5))
	}), fixedRecipe(func() recipe { return formula(divisions(2), fibonacciQuotient) })}
}

// fibonacciQuotient uses |φ − F(n+1)/F(n)| < 1/F(n)². It doubles n by
// F(2n) = F(n)·(2F(n+1) − F(n)) and F(2n+1) = F(n)² + F(n+1)².
func fibonacciQuotient(a ball.Arith, _ []ball.Ball) ball.Ball {
	f, g := one(), one()
	for 2*f.Mid.Top() < a.Prec+4 {
		lucas, ff, gg := a.Sub(g.Scaled(1), f), a.Sqr(f), a.Sqr(g)
		a.Set(&f, a.Mul(f, lucas))
		a.Set(&g, a.Add(ff, gg))
		a.Drop(lucas, ff, gg)
	}
	return a.Quo(g, f).Widened(ball.Pow2(0).Quo(f.Below()).Pow(2))
}
