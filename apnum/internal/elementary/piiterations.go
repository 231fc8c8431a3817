package elementary

import (
	"fmt"
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Both iterations work at full precision throughout, and their errors fall as
// powers of e^(−2π), which is under 2^−nomeBits.
const (
	nomeBits       = 9.06
	iterationGuard = 256 // a step loses a few bits, and there are under 64 steps
	iterationRoom  = 8   // numbers of the full length that are alive at once
)

// PiByGaussLegendre is π by the iteration of Salamin and Brent, from x = 1,
// y = 1/√2 and t = 1/4:
//
//	x′ = (x + y)/2    y′ = √(x·y)    t′ = t − 2ᵏ·(x′² − y′²)
//
// After n steps, (x + y)²/4t is within 2^(n+8)·e^(−2π·2ⁿ) of π. As Schönhage
// saw, x·y = 2x′² − (x² + y²)/2, so a step is one square and one root.
func PiByGaussLegendre() Constant {
	return Constant{"gauss-legendre", gaussLegendre, fixedRecipe(chudnovsky)}
}

func gaussLegendre(a ball.Arith) recipe {
	steps := int64(math.Log2(float64(a.Prec+72)/nomeBits)) + 1
	return formula(divisions(1), func(a ball.Arith, v []ball.Ball) ball.Ball {
		return a.Quo(v[1], v[3]).Widened(ball.Pow2(steps + 8 - int64(math.Ldexp(nomeBits, int(steps)))))
	}, iteration("gauss", steps+1, 3, []ball.Ball{one(), one(), one().Scaled(-1), one().Scaled(-2)}, func(a ball.Arith, v []ball.Ball, k int64) {
		x, xx, yy, t := &v[0], &v[1], &v[2], &v[3]
		y, squares := a.Sqrt(*yy), a.Add(*xx, *yy).Scaled(-1)
		a.Set(x, a.Add(*x, y).Scaled(-1))
		a.Drop(y)
		a.Set(xx, a.Sqr(*x))
		a.Set(yy, a.Sub(xx.Scaled(1), squares))
		a.Drop(squares)
		if k < steps {
			gap := a.Sub(*xx, *yy)
			a.Set(t, a.Sub(*t, gap.Scaled(k)))
			a.Drop(gap)
		}
	})).withExtra(iterationGuard)
}

// PiByBorwein is π by the Borweins' quartic iteration, from y = √2 − 1 and z = 6 − 4√2:
//
//	y′ = (r − 1)/(r + 1),  where r = (1 − y⁴)^(−1/4)
//	z′ = z·(1 + y′)⁴ − 2^(2k+3)·y′·(1 + y′ + y′²)
//
// After n steps, z is within 16·4ⁿ·e^(−2π·4ⁿ) of 1/π.
func PiByBorwein() Constant { return Constant{"borwein", borwein, fixedRecipe(chudnovsky)} }

func borwein(a ball.Arith) recipe {
	steps := int64(math.Log2(float64(a.Prec+72)/nomeBits))/2 + 1
	return formula(divisions(1), func(a ball.Arith, v []ball.Ball) ball.Ball {
		return a.Quo(one(), v[1].Widened(ball.Pow2(2*steps+4-int64(math.Ldexp(nomeBits, int(2*steps))))))
	}, iteration("borwein", steps, 8, make([]ball.Ball, 2), func(a ball.Arith, v []ball.Ball, k int64) {
		if k == 0 {
			root := a.Sqrt(ball.Of(2))
			twelve := a.Mul(root, ball.Of(12))
			v[0], v[1] = a.Sub(ball.Of(17), twelve), a.Sub(ball.Of(6), root.Scaled(2))
			a.Drop(root, twelve)
		}
		y4, z := borweinStep(a, v[0], v[1], k)
		a.Set(&v[0], y4)
		a.Set(&v[1], z)
	})).withExtra(iterationGuard)
}

// iteration yields a state after some steps, each of which changes it in place at the
// cost of so many products. A job can save it between them.
func iteration(name string, steps int64, stepProducts float64, start []ball.Ball, step func(a ball.Arith, state []ball.Ball, k int64)) recipe {
	return recipe{
		results: int64(len(start)),
		cost: func(a ball.Arith) nat.Cost {
			return a.S.Holding(products(stepProducts*float64(steps))(a), iterationRoom*nat.LimbsFor(a.Prec))
		},
		combine: func(a ball.Arith, _ []ball.Ball) []ball.Ball {
			a.S.Require(iterationRoom * float64(a.Prec))
			state := series.Jet(slices.Clone(start))
			series.Resume(a, nat.Step{Name: fmt.Sprint(name, a.Prec)}, []*series.Jet{&state}, func(a ball.Arith, next func() bool) {
				for k := range steps {
					if !next() {
						a.S.Skip(1 / float64(steps))
						continue
					}
					step(a, state, k)
					a.S.Advance(1 / float64(steps))
				}
			})
			return state
		},
	}
}

// borweinStep takes y⁴ and z to their next values.
func borweinStep(a ball.Arith, y4, z ball.Ball, k int64) (_, _ ball.Ball) {
	a = a.Open()
	defer a.Close()
	r := a.InvRoot(a.Sub(one(), y4), 4)
	y := a.Quo(a.Sub(r, one()), a.Add(r, one()))
	y2 := a.Sqr(y)
	y4 = a.Sqr(y2)
	power := a.Sqr(a.Add(a.Add(y2, y.Scaled(1)), one()))
	// 4y·(1 + y + y²) = (1 + y)⁴ − (1 + 2y² + y⁴)
	cubic := a.Sub(power, a.Add(a.Add(y4, y2.Scaled(1)), one()))
	return a.Keep(y4), a.Keep(a.Sub(a.Mul(z, power), cubic.Scaled(2*k+1)))
}
