package calc

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// ErrUnsettled says that no precision tried made a result's digits certain. That
// is the fate of a result that is exactly 0, or exactly halfway between two
// roundings, by way of inexact steps.
var ErrUnsettled = errors.New("the digits cannot be settled")

const (
	firstGuard  = 64     // bits
	reachSlack  = 192    // bits; a ball may be two limbs better than its precision
	spareDigits = 20_000 // the least that are tried beyond the result's
)

// settle raises the precision of f until its digits are certain, and shows them.
func (c *Calculator) settle(f *formula, show func(Result) error) error {
	return c.settleBy(f, func(s *num.Scope) { try.Check(show(c.round(s, f.value))) })
}

// settleBy raises the precision of f until use has no doubt about its value.
func (c *Calculator) settleBy(f *formula, use func(*num.Scope)) error {
	ctx := c.context(0)
	wanted := ctx.Precision
	var reach, lastReach apnum.Precision
	for guard := apnum.Precision(firstGuard); ; {
		ctx.Precision = wanted + guard
		if err := c.refresh(f, ctx); err != nil {
			return err
		}
		err := f.value.doubt
		if err == nil {
			err = num.Run(ctx, use)
		}
		doubt, ok := errors.AsType[*num.Doubt](err)
		if !ok {
			return err
		}
		// If two passes agree on the reach, the error falls as the precision rises,
		// and there is no use in trying less.
		next := apnum.Precision(doubt.Reach)
		if min(next, lastReach) > 0 && max(next-lastReach, lastReach-next) < reachSlack {
			reach = max(reach, next)
		}
		lastReach = next
		// A difference like cos(x) − 1 loses twice the bits of its operand's scale.
		most := apnum.Digits(spareDigits) + wanted + max(reach, 2*apnum.Precision(ctx.Scale))
		if guard >= most {
			return fmt.Errorf("%w, even by working with %d: %w", ErrUnsettled, ctx.Precision.Digits(10), err)
		}
		guard = min(max(2*guard, min(4*guard, 1024), wanted/16, reach+reachSlack), most)
	}
}

// round returns the result for v, or doubts.
func (c *Calculator) round(s *num.Scope, v value) Result {
	layout := apnum.Layout{Base: c.Base, Digits: c.Digits}
	settle := func(x num.Real) (_ part, certain bool) {
		if c.Places {
			return c.cutOff(s, x), true
		}
		if x.IsExact() && !v.rounded || x.IsFraction() && s.Sign(x) == 0 {
			return part{form: exactForm, exact: s.Rat(x)}, true
		}
		near, certain := s.Settle(x, c.Digits, c.Base)
		return part{near: near}, certain
	}
	re, reCertain := settle(v.number.Re)
	im, imCertain := settle(v.number.Im)
	if !reCertain || !imCertain {
		const mostShown = 100
		s.Doubt("the value", v.number, min(c.Digits+1, mostShown))
	}
	return Result{eng: c.eng, re: re, im: im, layout: layout}
}
