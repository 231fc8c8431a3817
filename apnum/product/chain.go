package product

import (
	"cmp"
	"fmt"

	"github.com/bigspill/bigspill/apnum"
)

// A Chain is a chain of recurrences, or an expression in such chains: a function
// on evenly spaced points, held so that moving to the next point is cheap.
//
// The pure-sum chain {φ0, +, φ1, +, …, +, φk} is a polynomial of degree k, given by
// its value and differences. The chain {φ0, *, Ψ} has the value φ0, which each
// shift multiplies by the value of Ψ. So i! is {1, *, 1, +, 1} at i = 0.
//
// A Chain is immutable, and carries the first error of the operations that made it.
type Chain struct {
	eng  *apnum.Engine
	root node
	err  error
}

// Sums returns the pure-sum chain with these components, or {0} if there are none.
func Sums(eng *apnum.Engine, components ...apnum.Int) Chain {
	if len(components) == 0 {
		components = []apnum.Int{eng.Int(0)}
	}
	return newChain(eng, differences(components).clone())
}

// Chain returns the chain of f at the points start, start + step, and so on: a
// pure-sum chain if f is a polynomial, and otherwise a quotient of two.
func (f Function) Chain(start, step apnum.Int) Chain {
	if err := cmp.Or(f.Err(), start.Err(), step.Err()); err != nil {
		return Chain{err: err}
	}
	var sides [2]differences
	for k, factors := range [][]factor{f.above(), f.below()} {
		p, err := expand(f.eng, factors)
		if err != nil {
			return Chain{err: err}
		}
		sides[k] = p.chain(f.eng, start, step, len(p))
	}
	return newChain(f.eng, newQuotient(sides[0], sides[1]))
}

func newChain(eng *apnum.Engine, root node) Chain { return Chain{eng, root, root.check()} }

// Err returns the error that c carries, if any.
func (c Chain) Err() error {
	if c.err == nil && c.eng == nil {
		return errNoFunction
	}
	return c.err
}

// apply returns the chain that build makes, unless c or another operand has failed.
func (c Chain) apply(operand error, build func() node) Chain {
	if err := cmp.Or(c.Err(), operand); err != nil {
		return Chain{err: err}
	}
	return newChain(c.eng, build())
}

// Value returns the value at the current point. At a pole, the error wraps
// [apnum.ErrDivisionByZero].
func (c Chain) Value() (apnum.Rat, error) {
	if err := c.Err(); err != nil {
		return failedRat(c.eng, err)
	}
	return checked(c.root.value(c.eng))
}

// Shift returns the chain at the next point: the operator E.
func (c Chain) Shift() Chain { return c.apply(nil, func() node { return c.root.shifted(c.eng) }) }

// Add returns the chain of the sum of two functions on the same points.
func (c Chain) Add(d Chain) Chain {
	return c.apply(d.Err(), func() node { return addNodes(c.eng, c.root, d.root) })
}

// Mul returns the chain of the product of two functions on the same points.
func (c Chain) Mul(d Chain) Chain {
	return c.apply(d.Err(), func() node { return mulNodes(c.eng, c.root, d.root) })
}

// Products returns {first, *, c}, whose values are first times the running
// products of the values of c.
func (c Chain) Products(first apnum.Rat) Chain {
	return c.apply(first.Err(), func() node { return running{first.Clone(), c.root} })
}

// Double returns the chain on every second point: the transformation U2. On a
// pure-sum chain it takes additions only.
func (c Chain) Double() Chain { return c.Unroll(2) }

// Unroll returns the chain on every vth point, for v ≥ 1: the transformation Uv.
// A pure-sum chain keeps its length. The ratio of a chain of products becomes v
// times as long, and must stay within 4097 components.
func (c Chain) Unroll(v int) Chain {
	var err error
	if v < 1 {
		err = fmt.Errorf("%w: the unrolling factor %d is not positive", apnum.ErrDomain, v)
	}
	return c.apply(err, func() node { return c.root.unrolled(c.eng, v) })
}

// String returns c in the notation above, such as "{1,*,2,+,10,+,8}", or its error.
func (c Chain) String() string {
	if err := c.Err(); err != nil {
		return "error: " + err.Error()
	}
	return c.root.String()
}
