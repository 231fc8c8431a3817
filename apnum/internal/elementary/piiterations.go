package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Both iterations work at full precision throughout, and their errors fall as
// powers of e^(−2π), which is under 2^−nomeBits.
const (
	nomeBits       = 9.06
	iterationGuard = 256 // a step loses a few bits, and there are under 64 steps
	iterationRoom  = 8   // numbers of the full length that are alive at once
)

// GaussLegendre returns π by the iteration of Salamin and Brent, from x = 1,
// y = 1/√2 and t = 1/4:
//
//	x′ = (x + y)/2    y′ = √(x·y)    t′ = t − 2ᵏ·(x′² − y′²)
//
// After n steps, (x + y)²/4t is within 2^(n+8)·e^(−2π·2ⁿ) of π. As Schönhage
// saw, x·y = 2x′² − (x² + y²)/2, so a step is one square and one root.
func GaussLegendre(a ball.Arith, progress Progress) ball.Ball {
	a.S.Require(iterationRoom * float64(a.Prec))
	steps := int64(math.Log2(float64(a.Prec+72)/nomeBits)) + 1
	a = a.More(iterationGuard).Open()
	defer a.Close()
	x, xx, yy, t := one(), one(), one().Scaled(-1), one().Scaled(-2)
	for k := int64(0); ; k++ {
		progress.tell(float64(k) / float64(steps+2))
		y, squares := a.Sqrt(yy), a.Add(xx, yy).Scaled(-1)
		a.Set(&x, a.Add(x, y).Scaled(-1))
		a.Set(&xx, a.Sqr(x))
		if k == steps {
			return a.Keep(a.Quo(xx, t).Widened(ball.Pow2(k + 8 - int64(math.Ldexp(nomeBits, int(k))))))
		}
		a.Set(&yy, a.Sub(xx.Scaled(1), squares))
		gap := a.Sub(xx, yy)
		a.Set(&t, a.Sub(t, gap.Scaled(k)))
		a.Drop(y, squares, gap)
	}
}

// Borwein returns π by the Borweins' quartic iteration, from y = √2 − 1 and z = 6 − 4√2:
//
//	y′ = (r − 1)/(r + 1),  where r = (1 − y⁴)^(−1/4)
//	z′ = z·(1 + y′)⁴ − 2^(2k+3)·y′·(1 + y′ + y′²)
//
// After n steps, z is within 16·4ⁿ·e^(−2π·4ⁿ) of 1/π.
func Borwein(a ball.Arith, progress Progress) ball.Ball {
	a.S.Require(2 * iterationRoom * float64(a.Prec))
	steps := int64(math.Log2(float64(a.Prec+72)/nomeBits))/2 + 1
	a = a.More(iterationGuard).Open()
	defer a.Close()
	root := a.Sqrt(ball.Of(2))
	y4, z := a.Sub(ball.Of(17), a.Mul(root, ball.Of(12))), a.Sub(ball.Of(6), root.Scaled(2))
	for k := range steps {
		progress.tell(float64(k) / float64(steps+1))
		nextY4, nextZ := borweinStep(a, y4, z, k)
		a.Set(&y4, nextY4)
		a.Set(&z, nextZ)
	}
	return a.Keep(a.Quo(one(), z.Widened(ball.Pow2(2*steps+4-int64(math.Ldexp(nomeBits, int(2*steps)))))))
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
