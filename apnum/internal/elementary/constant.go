package elementary

import (
	"context"
	"fmt"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// A Constant is a number with two formulas, of which the slower checks the faster.
// A job finds their steps by the name, which must change if a recipe does.
type Constant struct {
	name        string
	fast, check func(a ball.Arith) recipe
}

type checkKey struct{}

// WithCheck returns a context in which constants are computed by both of their formulas.
func WithCheck(ctx context.Context) context.Context { return context.WithValue(ctx, checkKey{}, true) }

// Checks reports whether a is in such a context.
func Checks(a ball.Arith) bool { return a.S.Context().Value(checkKey{}) != nil }

// Approx returns the constant.
func (c Constant) Approx(a ball.Arith) ball.Ball {
	a.S.Require(series.RoomPerBit * float64(a.Prec))
	var step nat.Step
	if a.S.Tracks(nat.LimbsFor(a.Prec)) {
		step = nat.Step{Name: fmt.Sprint(c.name, a.Prec, Checks(a)), Stage: c.name}
	}
	return c.recipe(a).run(a, step)[0]
}

// Cost forecasts [Constant.Approx].
func (c Constant) Cost(a ball.Arith) nat.Cost { return c.recipe(a).price(a) }

func (c Constant) recipe(a ball.Arith) recipe {
	if !Checks(a) {
		return c.fast(a)
	}
	return formula(products(0), func(a ball.Arith, x []ball.Ball) ball.Ball {
		gap := a.Sub(x[0], x[1])
		if !gap.Below().IsZero() {
			nat.Check(fmt.Errorf("%w: two formulas for %s differ from about bit %d after the point; suspect the memory or the disk",
				nat.ErrWrongResult, c.name, -gap.Mid.Top()))
		}
		// With the error of both, only digits on which they agree become certain.
		return x[0].Widened(gap.Above())
	}, c.fast(a), c.check(a))
}

// fixedRecipe suits a formula that is the same at every precision.
func fixedRecipe(r func() recipe) func(ball.Arith) recipe {
	return func(ball.Arith) recipe { return r() }
}
