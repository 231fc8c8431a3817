package calc

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/ball"
)

// ErrUnsettled says that no precision tried made a result's digits certain. That
// is the fate of a result that is exactly 0, or exactly halfway between two
// roundings, by way of inexact steps.
var ErrUnsettled = errors.New("the digits cannot be settled")

const (
	firstGuard  = 64     // bits
	spareDigits = 20_000 // the least that are tried beyond the result's
)

// settle raises the precision of f until its digits are certain, and shows them.
func (c *Calculator) settle(f *formula, show func(Result) error) error {
	ctx := c.context(0)
	wanted := ctx.Precision
	for guard := apnum.Precision(firstGuard); ; {
		ctx.Precision = wanted + guard
		if err := c.refresh(f, ctx); err != nil {
			return err
		}
		doubt := f.value.doubt
		if doubt == nil {
			doubt = ball.Run(ctx, func(s *ball.Scope) { ball.Check(show(c.round(s, f.value))) })
		}
		if _, ok := errors.AsType[*ball.Doubt](doubt); !ok {
			return doubt
		}
		// A difference like cos(x) − 1 loses twice the bits of its operand's scale.
		most := apnum.Digits(spareDigits) + wanted + 2*apnum.Precision(ctx.Scale)
		if guard >= most {
			return fmt.Errorf("%w, even by working with %d: %w", ErrUnsettled, ctx.Precision.Digits(10), doubt)
		}
		guard = min(max(4*guard, wanted/16), most)
	}
}

// round returns the result for v, or doubts.
func (c *Calculator) round(s *ball.Scope, v value) Result {
	layout := apnum.Layout{Base: c.Base, Digits: c.Digits}
	settle := func(x ball.Real) (_ part, certain bool) {
		if x.IsZero() || x.IsExact() && !v.rounded {
			return part{exact: s.Rat(x), isExact: true}, true
		}
		near, certain := s.Settle(x, c.Digits, c.Base)
		return part{near: near}, certain
	}
	re, reCertain := settle(v.number.Re)
	im, imCertain := settle(v.number.Im)
	if !reCertain || !imCertain {
		const mostShown = 100
		ball.Check(&ball.Doubt{Known: s.Describe("the value", v.number, min(c.Digits+1, mostShown))})
	}
	return Result{c.eng, re, im, layout}
}
