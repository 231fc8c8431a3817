package elementary

import (
	"math"
	"slices"
	"strconv"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// A recipe is a formula for some numbers, as a tree of long operations. The same
// tree is run, priced and saved by a job, so a constant is written only once.
type recipe struct {
	parts []recipe
	// combine makes the results from those of all the parts, and may free those.
	combine func(a ball.Arith, x []ball.Ball) []ball.Ball
	cost    func(a ball.Arith) nat.Cost // of combine
	results int64                       // how many long numbers it leaves, if more than 1
	extra   int64                       // precision beyond that of the recipe around it
}

// run returns the results. If the step has a name, it and all the parts are tracked.
func (r recipe) run(a ball.Arith, step nat.Step) []ball.Ball {
	if step.Name != "" {
		step.Time = r.price(a).Time()
	}
	var results series.Jet
	series.Resume(a.More(r.extra), step, []*series.Jet{&results}, func(a ball.Arith, _ func() bool) {
		const room = 4 // a part has several numbers, each as long as the precision
		parts := make([][]ball.Ball, len(r.parts))
		a.S.Fork(len(parts), room*a.Prec/64, func(inner *nat.Scope, i int) {
			a := ball.Arith{S: inner, Prec: a.Prec}
			var part nat.Step
			if step.Name != "" {
				part.Name = strconv.Itoa(i)
			}
			for _, x := range r.parts[i].run(a, part) {
				parts[i] = append(parts[i], a.Keep(x))
			}
		})
		results = r.combine(a, slices.Concat(parts...))
	})
	return results
}

// price forecasts run.
func (r recipe) price(a ball.Arith) (c nat.Cost) {
	a = a.More(r.extra)
	var held int64
	for _, part := range r.parts {
		c = c.Then(a.S.Holding(part.price(a), held))
		held += max(part.results, 1) * nat.LimbsFor(a.More(part.extra).Prec)
	}
	return c.Then(a.S.Holding(r.cost(a), held))
}

// products returns the cost of so many products of the full length, or for none that of a sum.
func products(count float64) func(ball.Arith) nat.Cost {
	return func(a ball.Arith) nat.Cost {
		limbs := nat.LimbsFor(a.Prec)
		if count == 0 {
			return a.S.Holding(a.S.PassCost(limbs, limbs), limbs)
		}
		return a.S.Holding(a.S.MulMiddleCost(limbs, limbs, false, limbs, 2*limbs), limbs).Times(count)
	}
}

// divisions returns the cost of so many quotients of the full length. A root takes about as much as one.
func divisions(count float64) func(ball.Arith) nat.Cost {
	return func(a ball.Arith) nat.Cost {
		limbs := nat.LimbsFor(a.Prec)
		return a.S.Holding(a.S.QuoCost(limbs, limbs, false), 5*limbs/2).Times(count)
	}
}

// formula returns a recipe with one result.
func formula(cost func(ball.Arith) nat.Cost, combine func(a ball.Arith, x []ball.Ball) ball.Ball, parts ...recipe) recipe {
	return recipe{parts: parts, cost: cost, combine: func(a ball.Arith, x []ball.Ball) []ball.Ball { return []ball.Ball{combine(a, x)} }}
}

// fraction yields T and Q, whose quotient is the sum of a series.
func fraction(s series.Series) recipe {
	return recipe{
		results: 2,
		cost:    func(a ball.Arith) nat.Cost { return s.Cost(a, 0) },
		combine: func(a ball.Arith, _ []ball.Ball) []ball.Ball {
			t, q := s.Sum(a)
			return []ball.Ball{t, q}
		},
	}
}

// partialSum yields the jet of the first n terms of a series.
func partialSum(s series.Series, n int64) recipe {
	parts := int64(s.Order + 1)
	terms := recipe{
		results: 2 * parts,
		cost:    func(a ball.Arith) nat.Cost { return s.Cost(a, n) },
		combine: func(a ball.Arith, _ []ball.Ball) []ball.Ball {
			t, q := s.SumTo(a, n)
			return append(t, q...)
		},
	}
	return recipe{
		parts: []recipe{terms}, results: parts, cost: divisions(float64(parts*(parts+3)) / 4),
		combine: func(a ball.Arith, x []ball.Ball) []ball.Ball {
			series.Jet(x[:parts]).Divide(a, x[parts:])
			return x[:parts]
		},
	}
}

// quotient divides the first result of its parts by the second.
func quotient(parts ...recipe) recipe {
	return formula(divisions(1), func(a ball.Arith, x []ball.Ball) ball.Ball { return a.Quo(x[0], x[1]) }, parts...)
}

// sum yields the sum of a series, over a divisor.
func sum(s series.Series, divisor int64) recipe {
	return formula(divisions(1), func(a ball.Arith, x []ball.Ball) ball.Ball {
		a.Set(&x[1], a.At(math.MaxInt64/4).Mul(x[1], ball.Of(divisor)))
		return a.Quo(x[0], x[1])
	}, fraction(s))
}

// overSum yields x over the sum of a series. Q is shorter than the quotient, so
// the product comes first.
func overSum(x recipe, s series.Series) recipe {
	return quotient(recipe{
		parts: []recipe{fraction(s), x}, results: 2, cost: products(0.85),
		combine: func(a ball.Arith, x []ball.Ball) []ball.Ball { return []ball.Ball{a.Mul(x[1], x[2]), x[0]} },
	})
}

// squareRoot yields √n.
func squareRoot(n int64) recipe {
	return formula(divisions(0.7), func(a ball.Arith, _ []ball.Ball) ball.Ball { return a.Sqrt(ball.Of(n)) })
}

// combination yields the sum of each weight times the result of its part.
func combination(weights []int64, parts ...recipe) recipe {
	return formula(products(0), func(a ball.Arith, x []ball.Ball) (total ball.Ball) {
		for i, weight := range weights {
			a.Set(&x[i], a.Mul(x[i], ball.Of(weight)))
			a.Set(&total, a.Add(total, x[i]))
			a.Drop(x[i])
		}
		return total
	}, parts...)
}

// withExtra returns r with more bits of precision.
func (r recipe) withExtra(bits int64) recipe {
	r.extra += bits
	return r
}
