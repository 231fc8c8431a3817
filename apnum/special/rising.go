package special

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
)

// risingBits returns about the bits of (x)ₙ as a fraction, or infinity if x is a ball.
func risingBits(x *num, n int64) float64 {
	if !x.isExact() {
		return math.Inf(1)
	}
	return float64(n) * max(float64(x.height()), float64(x.den.BitLen())+math.Log2(float64(n)+1))
}

// risingBy returns (x)ₙ = x(x+1)⋯(x+n−1).
func (c calc) risingBy(x *num, n int64) *num { return c.risingDual(parameter{v: x}, n).v }

// risingDual is risingBy with a derivative.
func (c calc) risingDual(x parameter, n int64) dual {
	const leastForRows, leastForProduct = 8, 32
	bits := risingBits(x.v, n)
	switch {
	case n == 0:
		return dual{v: whole(1)}
	case n >= leastForProduct && x.slope == 0 && x.v.isReal() && c.affords(bits):
		start := c.toRat(x.v)
		defer start.Release()
		exact := try.Must(product.Rising(c.eng, start, uint64(n)))
		defer exact.Release()
		return dual{v: c.fromRat(exact)}
	case n >= leastForRows && n < 1<<31 && x.v.isRight() && c.Prec <= 64*longestInWords && !c.exactOnly &&
		(!x.v.isExact() || c.Prec < 1<<14+64*x.v.height()) && x.v.log2() < 64:
		return c.risingByRows(x, n)
	}
	if !c.affords(bits) {
		c.mustRound()
	}
	c.budget(min(float64(n), 30*bits/float64(c.Prec)), 0)
	c.at(64).budget(4*float64(n), 0)
	c = c.more(math.Log2(float64(n)))
	l := c.lineOf(x)
	top := c.productOf(0, n, func(c calc, k int64) dual { return c.valueOf(l, k) })
	return c.quoDuals(top, dual{v: c.powInt(l.step, n)})
}

// productOf multiplies the factors from lo to hi−1 in a balanced tree.
func (c calc) productOf(lo, hi int64, factor func(c calc, k int64) dual) dual {
	return c.localDual(func(c calc) dual {
		if hi-lo == 1 {
			return factor(c, lo)
		}
		return c.mulDuals(c.productOf(lo, (lo+hi)/2, factor), c.productOf((lo+hi)/2, hi, factor))
	})
}

// risingByRows is for a long x with a positive real part. Factors pair up from both ends:
//
//	(x + k)·(x + n−1−k) = y + k·(n−1−k),    y = x·(x + n−1)
//
// A row of m pairs is a polynomial in y with short coefficients. With a table of the powers
// of y, it takes passes over the limbs but no long product.
func (c calc) risingByRows(x parameter, n int64) dual {
	pairs := n / 2
	m := max(min(int64(math.Sqrt(float64(pairs)))+1, int64(math.Cbrt(float64(c.Prec))*0.9), 64), 1)
	c.budget(float64(pairs/m+m), float64(pairs*m)/4)
	guard := math.Log2(float64(n)) + 4
	if !x.v.isReal() { // the terms of a row cancel, and products widen rectangles
		guard += min(float64(m), 8*x.v.abs()) + float64(pairs/m)/2
	}
	c = c.more(guard)
	c.S.TakeTurn(c.Prec / 64)
	first := c.blur(x.v)
	last := c.plus(first, n-1)
	table := c.powers(c.mul(first, last), m)
	result := c.localDual(func(calc) dual { return dual{v: whole(1)} })
	var u accumulator
	coefficients := newRowPolynomial(m)
	for lo := int64(0); lo < pairs; lo += m {
		coefficients.reset()
		for k := lo; k < min(lo+m, pairs); k++ {
			coefficients.times(uint64(k * (n - 1 - k)))
		}
		c.updateDual(&result, func(c calc) dual {
			row := dual{v: c.combination(coefficients.terms, table, &u)}
			if x.slope != 0 {
				coefficients.differentiate()
				row.d = c.combination(coefficients.terms, table, &u)
			}
			return c.mulDuals(result, row)
		})
	}
	if x.slope != 0 {
		result.d = c.mul(result.d, c.add(first, last), whole(x.slope))
	}
	if n%2 == 1 {
		result = c.mulDuals(result, c.valueOf(c.lineOf(parameter{first, x.slope}), pairs))
	}
	return result
}

// A rowPolynomial has natural coefficients, from the constant up, each in a room of its own.
type rowPolynomial struct{ terms [][]uint64 }

func newRowPolynomial(degree int64) rowPolynomial {
	width := degree + 2
	room, terms := make([]uint64, (degree+1)*width), make([][]uint64, degree+1)
	for i := range terms {
		terms[i] = room[int64(i)*width:][:0:width]
	}
	return rowPolynomial{terms}
}

// reset makes the polynomial 1.
func (p *rowPolynomial) reset() {
	p.terms = p.terms[:1]
	p.terms[0] = append(p.terms[0][:0], 1)
}

// times multiplies it by y + w.
func (p *rowPolynomial) times(w uint64) {
	top := len(p.terms)
	p.terms = p.terms[:top+1]
	p.terms[top] = append(p.terms[top][:0], 1)
	for i := top - 1; i >= 0; i-- {
		term := p.terms[i]
		term = append(term, limb.Mul1(term, term, w, 0))
		if i > 0 {
			for len(term) <= len(p.terms[i-1]) {
				term = append(term, 0)
			}
			limb.AddTo(term, p.terms[i-1])
		}
		p.terms[i] = limb.Trim(term)
	}
}

func (p *rowPolynomial) differentiate() {
	for i, term := range p.terms[1:] {
		target := append(p.terms[i][:0], term...)
		p.terms[i] = limb.Trim(append(target, limb.Mul1(target, target, uint64(i+1), 0)))
	}
	p.terms = p.terms[:len(p.terms)-1]
}

// combination returns the sum of each coefficient times its entry in a table of aligned balls.
func (c calc) combination(coefficients [][]uint64, table []*num, u *accumulator) *num {
	part := func(of func(*num) *ball.Ball) ball.Ball {
		top := int64(math.MinInt64) // in limbs, of the largest product
		for i, w := range coefficients {
			if x := of(table[i]); len(w) > 0 && !x.IsZero() {
				top = max(top, int64(len(w))+x.Above().Top()>>6+1)
			}
		}
		if top == math.MinInt64 {
			return ball.Ball{}
		}
		at := top - c.Prec/64 - 3
		u.reset(top - at)
		var err ball.Bound
		for i, w := range coefficients {
			// Each limb of a coefficient takes only the limbs of the power that reach the unit.
			for j, word := range w {
				x, xErr := limbsOf(of(table[i]), at-int64(j))
				if word != 0 && len(x.abs) > 0 {
					u.addMulAt(x.abs, x.at, word, x.neg)
				}
				err = err.Add(xErr.Mul(ball.BoundOf(float64(word) * roundUp)).Scaled(64 * int64(j)))
			}
		}
		return u.value().ball(at, err)
	}
	z := ball.Point{X: part(func(x *num) *ball.Ball { return &x.top.X })}
	if !table[1].isReal() {
		z.Y = part(func(x *num) *ball.Ball { return &x.top.Y })
	}
	return inexact(z)
}
