package calc

import (
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A term is the body of a loop as a function of its index k. It is a rational
// function R(k), or in a sum also R(k)·H(k), where H is hypergeometric: made of
// powers, factorials and binomial coefficients.
type term struct {
	rational product.Function
	growth   *growth // H, or nil for 1
	over     *span   // the range of a sum; nil in a product, and for a constant
}

// A growth is a function H that is not 0 anywhere in the range of its sum.
type growth struct {
	first apnum.Rat        // H at the first index
	ratio product.Function // H(k)/H(k−1)
}

// term returns v as a term, if it is one.
func (v value) term(s *scope) (t term, ok bool) {
	switch {
	case v.symbolic != nil:
		t = *v.symbolic
	case v.isExact() && v.number.Im.IsZero() && v.power == nil:
		t.rational = product.Constant(s.Engine, s.Rat(v.number.Re))
	default:
		return t, false
	}
	return t, t.rational.Err() == nil && (t.growth == nil || t.growth.first.Err() == nil && t.growth.ratio.Err() == nil)
}

// A termRule applies a function to terms. The operands come as values too.
type termRule func(s *scope, t []term, operands []value) (term, bool)

// symbolically applies fn to operands of which some are symbolic.
func symbolically(s *scope, fn *function, operands []value) value {
	ok := fn.onTerms != nil
	terms := make([]term, len(operands))
	for i := 0; ok && i < len(operands); i++ {
		terms[i], ok = operands[i].term(s)
	}
	if ok {
		over := operands[slices.IndexFunc(operands, value.isSymbolic)].symbolic.over
		for i := range terms {
			terms[i].over = over
		}
		if t, ok := fn.onTerms(s, terms, operands); ok {
			t.over = over
			return value{symbolic: &t}
		}
	}
	return value{doubt: errNoTerm}
}

func sameTerm(_ *scope, t []term, _ []value) (term, bool) { return t[0], true }

func negatedTerm(_ *scope, t []term, _ []value) (term, bool) {
	return term{rational: t[0].rational.Neg(), growth: t[0].growth}, true
}

// addedTerms is the rule for + or −, which only rational functions survive.
func addedTerms(op func(f, g product.Function) product.Function) termRule {
	return func(_ *scope, t []term, _ []value) (term, bool) {
		return term{rational: op(t[0].rational, t[1].rational)}, t[0].growth == nil && t[1].growth == nil
	}
}

func multipliedTerms(_ *scope, t []term, _ []value) (term, bool) { return t[0].mul(t[1]), true }
func dividedTerms(_ *scope, t []term, _ []value) (term, bool)    { return t[0].mul(t[1].pow(-1)), true }

func (t term) mul(u term) term {
	switch t.rational = t.rational.Mul(u.rational); {
	case t.growth == nil:
		t.growth = u.growth
	case u.growth != nil:
		t.growth = &growth{t.growth.first.Mul(u.growth.first), t.growth.ratio.Mul(u.growth.ratio)}
	}
	return t
}

func (t term) pow(n int64) term {
	if t.rational = t.rational.Pow(n); t.growth != nil {
		t.growth = &growth{t.growth.first.Pow(n), t.growth.ratio.Pow(n)}
	}
	return t
}

// raisedTerm takes a term to a whole power, or a fraction c to the power a·k + b.
func raisedTerm(s *scope, t []term, operands []value) (term, bool) {
	base, exponent := operands[0], operands[1]
	if !exponent.isSymbolic() {
		if !s.IsInt(exponent.number) {
			return term{}, false
		}
		n, err := s.Int(exponent.number).Int64()
		return t[0].pow(n), err == nil
	}
	l, ok := t[1].line(s)
	if !ok || base.isSymbolic() || base.number.IsZero() {
		return term{}, false
	}
	first, ratio := s.PowInt(base.number, l.at(l.over.first)), s.PowInt(base.number, s.Engine.Int(l.a))
	return grown(s, t, first, product.Constant(s.Engine, s.Rat(ratio.Re))), true
}

// grown returns the term H that a function makes of its operands. It keeps their poles.
func grown(s *scope, operands []term, first num.Number, ratio product.Function) term {
	t := term{rational: operands[0].rational.Pow(0), growth: &growth{s.Rat(first.Re).Clone(), ratio}}
	for _, u := range operands[1:] {
		t.rational = t.rational.Mul(u.rational.Pow(0))
	}
	return t
}

func factorialTerm(s *scope, t []term, _ []value) (term, bool) {
	n, ok := t[0].line(s)
	if !ok || !n.isNatural() {
		return term{}, false
	}
	first := s.FromInt(try.Must(product.Factorial(s.Engine, count(n.at(n.over.first)))))
	return grown(s, t, num.Of(first), n.factorialRatio()), true
}

// binomialTerm is n!/(m!·(n−m)!), if none of the three has a negative argument.
func binomialTerm(s *scope, t []term, _ []value) (term, bool) {
	n, nIsLine := t[0].line(s)
	m, mIsLine := t[1].line(s)
	if !nIsLine || !mIsLine {
		return term{}, false
	}
	rest := line{n.eng, n.a - m.a, n.b.Sub(m.b), n.over}
	if !m.isNatural() || !rest.isNatural() {
		return term{}, false
	}
	first := s.FromInt(try.Must(product.Binomial(s.Engine, n.at(n.over.first), m.at(m.over.first))))
	return grown(s, t, num.Of(first), n.factorialRatio().Quo(m.factorialRatio()).Quo(rest.factorialRatio())), true
}

// A line is the function a·k + b on the range of a sum.
type line struct {
	eng  *apnum.Engine
	a    int64
	b    apnum.Int
	over *span
}

// line returns t as a line, if its coefficients are integers and it is not steep.
func (t term) line(s *scope) (_ line, ok bool) {
	const steepest = 64
	if t.over == nil || t.growth != nil {
		return line{}, false
	}
	scale, c := s.Small(1), []apnum.Int{s.Engine.Int(1), s.Engine.Int(0)}
	isConstant := true
	for factor, power := range t.rational.Factors() {
		switch {
		case len(factor) == 1 && (power > 0 || try.Must(factor[0].Sign()) != 0):
			scale = s.Mul(scale, s.PowInt(num.Of(s.FromInt(factor[0].Clone())), s.Engine.Int(power)))
		case len(factor) == 2 && power == 1 && isConstant:
			c, isConstant = factor, false
		default:
			return line{}, false
		}
	}
	b, a := s.Mul(scale, num.Of(s.FromInt(c[0].Clone()))), s.Mul(scale, num.Of(s.FromInt(c[1].Clone())))
	if !s.IsInt(a) || !s.IsInt(b) {
		return line{}, false
	}
	l := line{s.Engine, clamped(s.Int(a), steepest+1), s.Int(b), t.over}
	return l, max(l.a, -l.a) <= steepest
}

func (l line) at(k apnum.Int) apnum.Int { return k.Mul(l.eng.Int(l.a)).Add(l.b) }

// isNatural reports whether l is nowhere negative.
func (l line) isNatural() bool {
	return try.Must(l.at(l.over.first).Sign()) >= 0 && try.Must(l.at(l.over.last).Sign()) >= 0
}

// factorialRatio returns l(k)!/l(k−1)!, the product of the integers that a step
// adds or the inverse of those that it takes away.
func (l line) factorialRatio() product.Function {
	plus := func(j int64) product.Function {
		return product.Polynomial(l.eng, l.b.Add(l.eng.Int(j)), l.eng.Int(l.a))
	}
	ratio := product.Polynomial(l.eng, l.eng.Int(1))
	for j := range l.a {
		ratio = ratio.Mul(plus(-j))
	}
	for j := range -l.a {
		ratio = ratio.Quo(plus(j + 1))
	}
	return ratio
}
