package calc

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// The body of a product first runs once with a symbol for its index. If the
// value is a rational function of that, chains of recurrences multiply it out.
// If it does not depend on the index, the product is a power. Any other body runs
// once for each factor.

// mostFactors limits a product whose body must run for each.
const mostFactors = 100_000_000

var errNotRational = errors.New("not a rational function of the index")

// product returns the product of an instruction's body between two bounds.
func (p *pass) product(s *num.Scope, in *instruction, bounds []value) value {
	if slices.ContainsFunc(in.outer, func(depth int) bool { return p.indices[depth-1].symbolic != nil }) {
		return value{doubt: errNotRational}
	}
	first, last := s.Int(bounds[0].workedOut(s, false)), s.Int(bounds[1].workedOut(s, false))
	v := value{number: s.Small(1)}
	if try.Must(first.Cmp(last)) <= 0 {
		v = p.multiply(s, in, first, last)
	}
	v.varies = len(in.outer) > 0
	return v
}

// multiply remembers a body that is not rational, or else each product around it
// would double the runs.
func (p *pass) multiply(s *num.Scope, in *instruction, first, last apnum.Int) value {
	if !in.stepwise {
		index := product.Index(s.Engine)
		term := p.runAt(s, &in.body, value{symbolic: &index})
		if term.doubt != nil && !errors.Is(term.doubt, errNotRational) {
			return term
		}
		if f, ok := term.function(s); ok {
			return value{number: num.Of(s.FromRat(try.Must(product.Over(s.Engine, f, first, last)))), rounded: term.rounded}
		}
		if !term.varies && term.doubt == nil {
			count := num.Own(s, num.Own(s, last.Sub(first)).Add(s.Engine.Int(1)))
			return value{number: s.PowInt(term.number, count), rounded: term.rounded}
		}
		in.stepwise = true
	}
	return p.factorByFactor(s, &in.body, first, last)
}

// runAt returns the value of body at one index. It belongs to the scope.
func (p *pass) runAt(s *num.Scope, body *code, index value) value {
	index.varies = true
	p.indices = append(p.indices, index)
	defer func() { p.indices = p.indices[:len(p.indices)-1] }()
	v := try.Must(p.run(body))
	num.Own(s, v.number)
	return v
}

// factorByFactor multiplies in a balanced tree, which keeps exact products
// quasi-linear. Slot k of the tree holds the product of 2^k factors.
func (p *pass) factorByFactor(s *num.Scope, body *code, first, last apnum.Int) (v value) {
	span, err := num.Own(s, last.Sub(first)).Uint64()
	if err != nil || span >= mostFactors {
		try.Check(fmt.Errorf("%w: more than 10^8 factors that are no rational function of the index", apnum.ErrTooLarge))
	}
	tree := make([]num.Number, bits.Len64(span+1))
	defer func() {
		for _, x := range tree {
			num.Own(s, x)
		}
	}()
	for i := uint64(0); i <= span && v.doubt == nil; i++ {
		slot := bits.TrailingZeros64(i + 1)
		s.Replace(&tree[slot], func(s *num.Scope) num.Number {
			factor := p.runAt(s, body, value{number: num.Of(s.FromInt(first.Add(s.Engine.Uint(i))))})
			v.doubt, v.rounded = factor.doubt, factor.rounded
			for k := range slot {
				factor.number, tree[k] = s.Mul(factor.number, num.Own(s, tree[k])), num.Number{}
			}
			return factor.number
		})
	}
	if v.doubt != nil {
		return v
	}
	v.number = s.Small(1)
	for k, x := range tree {
		if (span+1)>>k&1 == 1 {
			v.number = times(s, v.number, x)
		}
	}
	return v
}

// function returns v as a rational function of the index, if it is one.
func (v value) function(s *num.Scope) (f product.Function, ok bool) {
	switch {
	case v.symbolic != nil:
		f = *v.symbolic
	case v.isExact() && v.number.Im.IsZero() && v.power == nil:
		f = product.Constant(s.Engine, s.Rat(v.number.Re))
	default:
		return f, false
	}
	return f, f.Err() == nil
}

// A rationalRule applies a function to rational functions of an index. The
// operands come as values too, for the exponent of a power.
type rationalRule func(s *num.Scope, f []product.Function, operands []value) (product.Function, bool)

func rationalUnary(op func(product.Function) product.Function) rationalRule {
	return func(_ *num.Scope, f []product.Function, _ []value) (product.Function, bool) { return op(f[0]), true }
}

func rationalBinary(op func(f, g product.Function) product.Function) rationalRule {
	return func(_ *num.Scope, f []product.Function, _ []value) (product.Function, bool) {
		return op(f[0], f[1]), true
	}
}

func rationalPower(s *num.Scope, f []product.Function, operands []value) (product.Function, bool) {
	exponent := operands[1]
	if exponent.symbolic != nil || !s.IsInt(exponent.number) {
		return f[0], false
	}
	n, err := s.Int(exponent.number).Int64()
	return f[0].Pow(n), err == nil
}

// symbolically applies fn, which is nil for a product, to operands of which some are symbolic.
func symbolically(s *num.Scope, fn *function, operands []value) value {
	ok := fn != nil && fn.rational != nil
	functions := make([]product.Function, len(operands))
	for i := 0; ok && i < len(operands); i++ {
		functions[i], ok = operands[i].function(s)
	}
	if ok {
		if f, ok := fn.rational(s, functions, operands); ok {
			return value{symbolic: &f}
		}
	}
	return value{doubt: errNotRational}
}
