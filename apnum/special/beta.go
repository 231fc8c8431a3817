package special

import "slices"

// Beta returns Γ(a)·Γ(b)/Γ(a+b), or its limit where poles cancel.
func Beta(a, b Value) Value {
	return binary(a, b, func(c calc, a, b *num) *num { return c.gammaRatio(list(a, b), list(c.add(a, b))) })
}

// Binomial returns Γ(n+1)/(Γ(k+1)·Γ(n−k+1)), or its limit where poles cancel.
func Binomial(n, k Value) Value { return binary(n, k, calc.binomial) }

// Rising returns Γ(z+n)/Γ(z), which is z(z+1)⋯(z+n−1) for a natural n.
func Rising(z, n Value) Value { return binary(z, n, calc.rising) }

// BetaInc returns the integral of t^(a−1)·(1−t)^(b−1) from 0 to z.
func BetaInc(a, b, z Value) Value { return ternary(a, b, z, calc.betaInc) }

func (c calc) binomial(n, k *num) *num {
	for _, count := range list(k, c.sub(n, k)) {
		if m, ok := c.integer(count); ok && m >= 0 && (count == k || !c.isPole(c.plus(n, 1))) {
			if first := c.plus(c.sub(n, count), 1); c.isShortProduct(first, m) {
				return c.mul(c.risingBy(first, m), c.rgamma(c.plus(count, 1)))
			}
		}
	}
	return c.gammaRatio(list(c.plus(n, 1)), list(c.plus(k, 1), c.plus(c.sub(n, k), 1)))
}

func (c calc) rising(z, n *num) *num {
	if m, ok := c.integer(n); ok && m >= 0 && c.isShortProduct(z, m) {
		return c.risingBy(z, m)
	}
	return c.gammaRatio(list(c.add(z, n)), list(z))
}

// isShortProduct reports whether (x)ₙ is better multiplied out than taken from Γ.
func (c calc) isShortProduct(x *num, n int64) bool {
	return n <= c.Prec/4 || c.affords(risingBits(x, n))
}

// gammaRatio returns the product of Γ at the numbers above, over that at those below. Two
// poles cancel as if both moved alike: Γ(x)/Γ(y) = (−1)^(x−y)·Γ(1−y)/Γ(1−x).
func (c calc) gammaRatio(above, below []*num) *num {
	result := whole(1)
	for i, x := range above {
		if c.isPole(x) {
			j := slices.IndexFunc(below, c.isPole)
			require(j >= 0, atPole)
			result = negIf(x.isOdd() != below[j].isOdd(), result)
			above[i], below[j] = c.from(1, below[j]), c.from(1, x)
		}
	}
	if slices.ContainsFunc(below, c.isPole) {
		return whole(0)
	}
	// Numbers that differ by an integer leave a product, which may be exact.
	above = slices.DeleteFunc(above, func(x *num) bool {
		for j, y := range below {
			switch n, ok := c.integer(c.sub(x, y)); {
			case ok && n >= 0 && c.isShortProduct(y, n):
				result = c.mul(result, c.risingBy(y, n))
			case ok && n < 0 && c.isShortProduct(x, -n):
				result = c.quo(result, c.risingBy(x, -n))
			default:
				continue
			}
			below = slices.Delete(below, j, j+1)
			return true
		}
		return false
	})
	all := slices.Concat(above, below)
	var size float64
	for _, x := range all {
		size = max(size, wholeBits(x))
	}
	if size < 48 {
		for _, x := range above {
			result = c.mul(result, c.gamma(x))
		}
		for _, y := range below {
			result = c.mul(result, c.rgamma(y))
		}
		return result
	}
	// The factors may be out of range when the ratio is not.
	fine, logarithm := c.more(size+32), whole(0)
	fine.budget(float64(fine.Prec)/size, 0)
	for i, x := range all {
		logarithm = fine.add(logarithm, negIf(i >= len(above), fine.logGamma(x)))
	}
	return c.mul(result, c.realIf(allReal(all...), c.exp(logarithm)))
}

func (c calc) betaInc(a, b, z *num) *num {
	require(!a.isZero(), atPole)
	if c.is(z, 1) {
		return c.gammaRatio(list(a, b), list(c.add(a, b)))
	}
	if z.isZero() {
		return c.pow(z, a)
	}
	return c.quo(c.mul(c.hyp2F1(a, c.from(1, b), c.plus(a, 1), z), c.pow(z, a)), a)
}
