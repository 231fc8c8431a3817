package special

// Many formulas have the form f(x)/sin πx, where f vanishes at the integers. There
// they take their limit, which is a derivative of f. So they are written on dual
// numbers, with a parameter moved by a symbol ε whose square is 0.

// A dual is v + d·ε. If d is nil, it is 0.
type dual struct{ v, d *num }

// A parameter is v + slope·ε.
type parameter struct {
	v     *num
	slope int64
}

// fixed returns parameters that do not move.
func fixed(values ...*num) []parameter {
	p := make([]parameter, len(values))
	for i, v := range values {
		p[i].v = v
	}
	return p
}

// derivative returns the coefficient of ε.
func (x dual) derivative() *num {
	if x.d == nil {
		return whole(0)
	}
	return x.d
}

func (c calc) addDuals(x, y dual) dual {
	if x.d == nil && y.d == nil {
		return dual{v: c.add(x.v, y.v)}
	}
	return dual{c.add(x.v, y.v), c.add(x.derivative(), y.derivative())}
}

func (c calc) subDuals(x, y dual) dual { return c.addDuals(x, c.scaleDual(y, whole(-1))) }

func (c calc) scaleDual(x dual, factor *num) dual {
	if x.d == nil {
		return dual{v: c.mul(x.v, factor)}
	}
	return dual{c.mul(x.v, factor), c.mul(x.d, factor)}
}

func (c calc) mulDuals(x dual, others ...dual) dual {
	for _, y := range others {
		z := c.scaleDual(x, y.v)
		if y.d != nil {
			z.d = c.add(z.derivative(), c.mul(x.v, y.d))
		}
		x = z
	}
	return x
}

func (c calc) quoDuals(x, y dual) dual {
	z := dual{v: c.quo(x.v, y.v)}
	if x.d != nil || y.d != nil {
		z.d = c.quo(c.sub(x.derivative(), c.mul(z.v, y.derivative())), y.v)
	}
	return z
}

// localDual is [calc.local] for a dual number.
func (c calc) localDual(work func(c calc) dual) dual {
	if c.S.Poll(); c.isShort() {
		x := work(c)
		return dual{c.share(x.v), c.share(x.d)}
	}
	c.Arith = c.Open()
	defer c.Close()
	return c.keepDual(work(c))
}

func (c calc) keepDual(x dual) dual { return dual{c.keep(x.v), c.keep(x.d)} }

// updateDual is [calc.update] for a dual number.
func (c calc) updateDual(x *dual, step func(c calc) dual) {
	next := c.localDual(step)
	c.drop(x.v, x.d)
	*x = next
}

// powDual returns z^w.
func (c calc) powDual(z *num, w parameter) dual {
	power := dual{v: c.pow(z, w.v)}
	if w.slope != 0 {
		power.d = c.mul(power.v, c.log(z), whole(w.slope))
	}
	return power
}

// rgammaDual returns 1/Γ(x). Its slope at the pole −m is (−1)^m·m!.
func (c calc) rgammaDual(x parameter) dual {
	r := dual{v: c.rgamma(x.v)}
	switch {
	case x.slope == 0:
	case c.isPole(x.v):
		r.d = negIf(x.v.isOdd(), c.mul(c.gamma(c.from(1, x.v)), whole(x.slope)))
	default:
		r.d = c.mul(r.v, c.digamma(x.v), whole(-x.slope))
	}
	return r
}

// overSine returns π·f/sin πx, or its limit if x is an integer. It calls f with the
// slope that x must have, which is 1 for a limit and otherwise 0.
func (c calc) overSine(x *num, f func(c calc, slope int64) dual) *num {
	if _, ok := c.integer(x); ok {
		return negIf(x.isOdd(), f(c, 1).derivative())
	}
	sine := c.sinPi(x)
	requireCertain(!sine.top.Below().IsZero())
	c = c.more(max(-sine.log2(), 0))
	return c.quo(c.mul(c.pi(), f(c, 0).v), sine)
}
