package ball

import "github.com/bigspill/bigspill/apnum/internal/nat"

// A Point is the complex number X + iY.
type Point struct{ X, Y Ball }

// Turn returns the complex product of p and q, which are not 0. Both of its parts
// are good to Prec bits of the larger. Each factor is transformed only once.
func (a Arith) Turn(p, q Point) Point {
	a = a.Open()
	defer a.Close()
	p, q = a.aligned(p), a.aligned(q)
	term := func(x, y Ball) nat.Term { return nat.Term{X: x.Mid.Abs, Y: y.Mid.Abs, Neg: x.Mid.Neg != y.Mid.Neg} }
	sums := a.S.SumProducts([]nat.Term{term(p.X, q.X), term(p.Y.Negated(), q.Y)}, []nat.Term{term(p.X, q.Y), term(p.Y, q.X)})
	part := func(sum nat.Signed, err Bound) Ball {
		return a.Keep(a.Trim(Ball{Dyadic{Signed: sum}.Scaled(p.X.Mid.Exp + q.X.Mid.Exp), err}))
	}
	return Point{
		part(sums[0], productError(p.X, q.X).Add(productError(p.Y, q.Y))),
		part(sums[1], productError(p.X, q.Y).Add(productError(p.Y, q.X))),
	}
}

// aligned gives both parts of p one exponent.
func (a Arith) aligned(p Point) Point {
	unit := max(max(p.X.Mid.Top(), p.Y.Mid.Top())-a.Prec-2, min(p.X.Mid.Exp, p.Y.Mid.Exp))
	align := func(x Ball) Ball {
		if x.Mid.Exp < unit {
			x = x.Widened(Pow2(unit))
		}
		return Ball{Dyadic{a.Fixed(x.Mid, unit), unit}, x.Rad}
	}
	return Point{align(p.X), align(p.Y)}
}
