package series

import (
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Jet is the start of a power series in a symbol ε: its coefficients, from the
// constant up. A series whose polynomials have ε sums to a jet, which is how it
// can have harmonic numbers in its terms, or be a generating function. Without ε
// a jet is one number.
type Jet []ball.Ball

// Drop frees a result of a, and empties the variable.
func (x *Jet) Drop(a ball.Arith) { x.set(a, nil) }

func (x *Jet) set(a ball.Arith, result Jet) {
	a.Drop(*x...)
	*x = result
}

func (x Jet) keep(a ball.Arith) {
	for i := range x {
		x[i] = a.Keep(x[i])
	}
}

func (x Jet) mul(a ball.Arith, y Jet) Jet {
	z := make(Jet, len(x))
	for i := range z {
		z[i] = a.Mul(x[0], y[i])
		for j := 1; j <= i; j++ {
			accumulate(a, &z[i], a.Mul(x[j], y[i-j]))
		}
	}
	return z
}

// times replaces x with its product by a number.
func (x Jet) times(a ball.Arith, factor ball.Ball) {
	for i := range x {
		a.Set(&x[i], a.Mul(factor, x[i]))
	}
}

// absorb adds y to x, and frees y.
func (x Jet) absorb(a ball.Arith, y *Jet) {
	for i, part := range *y {
		accumulate(a, &x[i], part)
	}
	*y = nil
}

// accumulate adds y to x, and frees y.
func accumulate(a ball.Arith, x *ball.Ball, y ball.Ball) {
	a.Set(x, a.Add(*x, y))
	a.Drop(y)
}

// Divide replaces x with x/y.
func (x Jet) Divide(a ball.Arith, y Jet) {
	for i := range x {
		for j := range i {
			accumulate(a, &x[i], a.Mul(x[j], y[i-j]).Negated())
		}
		a.Set(&x[i], a.Quo(x[i], y[0]))
	}
}

// exponent returns the exponent of an exact jet whose parts all have the same one.
func (x Jet) exponent() (exp int64, ok bool) {
	if first := slices.IndexFunc(x, func(part ball.Ball) bool { return !part.Mid.IsZero() }); first >= 0 {
		exp = x[first].Mid.Exp
	}
	return exp, !slices.ContainsFunc(x, func(part ball.Ball) bool {
		return !part.Rad.IsZero() || !part.Mid.IsZero() && part.Mid.Exp != exp
	})
}

// lower moves so many twos from the exponents of x to its mantissas.
func (x Jet) lower(a ball.Arith, twos int64) {
	for i := range x {
		x[i].Mid = lowered(a, x[i].Mid, twos)
	}
}

func lowered(a ball.Arith, x ball.Dyadic, twos int64) ball.Dyadic {
	if twos == 0 || x.IsZero() {
		return x
	}
	a.S.Set(&x.Abs, a.S.Shl(x.Abs, twos))
	return x.Scaled(-twos)
}

// align makes the exponents multiples of 64. Products inherit that, so later sums
// need no pass to shift an operand.
func (x Jet) align(a ball.Arith) {
	for i := range x {
		x[i].Mid = lowered(a, x[i].Mid, x[i].Mid.Exp&63)
	}
}

// limbs returns the length of the longest part.
func (x Jet) limbs() (n int64) {
	for _, part := range x {
		n = max(n, part.Mid.Abs.Len())
	}
	return n
}

// addTerms adds the products of the mantissas in x·y to the sum of each part.
func addTerms(sums [][]nat.Term, x, y Jet) {
	for i := range x {
		for j := range i + 1 {
			if u, v := x[j].Mid, y[i-j].Mid; !u.IsZero() && !v.IsZero() {
				sums[i] = append(sums[i], nat.Term{X: u.Abs, Y: v.Abs, Neg: u.Neg != v.Neg})
			}
		}
	}
}

func jetOf(mantissas []nat.Signed, exp int64) Jet {
	z := make(Jet, len(mantissas))
	for i, m := range mantissas {
		z[i].Mid = ball.Dyadic{Signed: m}.Scaled(exp)
	}
	return z
}
