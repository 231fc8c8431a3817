package elementary

import "github.com/bigspill/bigspill/apnum/internal/ball"

// AGM returns the arithmetic-geometric mean of two positive numbers. It lies
// between their means m and m·√(1 − z²), where z = (x − y)/(x + y), and so
// within m·z² of m.
func AGM(a ball.Arith, x, y ball.Ball) ball.Ball {
	const guardBits = 100 // one for each step
	outer := a
	a = a.More(guardBits).Open()
	defer a.Close()
	x, y = a.Share(x), a.Share(y)
	for {
		mean, gap := a.Add(x, y).Scaled(-1), a.Sub(x, y).Scaled(-1)
		if gap.Mid.Top() < mean.Mid.Top()-outer.Prec/2 {
			return a.Keep(mean.Widened(gap.Above().Quo(mean.Below()).Mul(gap.Above())))
		}
		a.Drop(gap)
		a.Set(&y, geometricMean(a, x, y))
		a.Set(&x, mean)
	}
}

// geometricMean returns √(x·y), even if the product is out of range.
func geometricMean(a ball.Arith, x, y ball.Ball) ball.Ball {
	i, j := x.Mid.Top()/2, y.Mid.Top()/2
	product := a.Mul(x.Scaled(-2*i), y.Scaled(-2*j))
	defer a.Drop(product)
	return a.Sqrt(product).Scaled(i + j)
}
