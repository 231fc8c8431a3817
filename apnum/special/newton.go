package special

// An equation is f(x) = 0. Given a point x, it returns f(x), and a function that holds f′ over
// the disc of radius r ≤ 1/2 around x, which need only have a few good bits beyond r.
type equation func(c calc, x *num) (value *num, slope func(c calc, r *num) *num)

// solve returns a ball around a root, from a guess with so many good bits. The steps of Newton's
// method lose the given bits to the conditioning of the equation.
//
// The last step is the proof. Let X be a box around x, and D a box that holds f′ on X and not 0.
// For y in X, f(y) = f(x) + d(y)·(y − x), where d(y), the mean of f′ along the way, is in D. If
// x − f(x)/D is within X, the map y → x − f(x)/d(y) takes X into itself. By Brouwer's theorem it
// has a fixed point, which is a root.
func (c calc) solve(f equation, guess *num, good, lost int64) *num {
	const margin = 3
	var refine func(prec int64) *num
	refine = func(prec int64) *num {
		if prec <= max(good, lost+4*margin) {
			return guess
		}
		x := refine(min(prec/2+lost/2+margin, prec-1))
		return c.at(prec + lost).local(func(c calc) *num {
			value, slope := f(c, x)
			half := c.at(c.Prec/2 + 2*lost + 2*margin)
			return c.midpoint(c.sub(x, half.quo(value, slope(half, whole(0)))))
		})
	}
	x := refine(c.Prec/2 + lost + margin)
	c = c.more(float64(lost))
	value, slope := f(c, x)
	rough, half := c.at(64+2*lost), c.at(c.Prec/2+2*lost+2*margin)
	reach := rough.quo(value, slope(rough, whole(0))).above().Scaled(1)
	requireCertain(reach.Top() < -2)
	step := half.quo(value, slope(half, c.widen(whole(0), reach, x.isReal() && value.isReal())))
	requireCertain(!reach.Less(step.above()))
	return c.sub(x, step)
}
