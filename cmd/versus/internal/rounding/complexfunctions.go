package rounding

import (
	"math/big"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/acb"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
)

type cplx = apnum.Complex

// ComplexFunctions lists the functions of apnum.Complex that round.
func ComplexFunctions() []ComplexFunction {
	upper, lower, right := [2]int{0, 1}, [2]int{0, -1}, [2]int{1, 0}
	toReal := func(f func(cplx) apnum.Float) func(cplx) cplx { return func(z cplx) cplx { return f(z).Complex() } }
	return []ComplexFunction{
		ofTwo("Add", cplx.Add, drawer.relatedPoints), ofTwo("Sub", cplx.Sub, drawer.relatedPoints),
		ofTwo("Mul", cplx.Mul, drawer.relatedPoints), ofTwo("Quo", cplx.Quo, drawer.relatedPoints),
		ofOne("Sqr", cplx.Sqr, drawer.anyPoint), ofOne("Inv", cplx.Inv, drawer.anyPoint),
		ofOne("Norm", toReal(cplx.Norm), drawer.anyPoint), ofOne("Abs", toReal(cplx.Abs), drawer.anyPoint),
		ofOne("Sqrt", cplx.Sqrt, drawer.anyPoint), ofOne("Log", cplx.Log, drawer.anyPoint),
		ofOne("Exp", cplx.Exp, drawer.period), ofOne("Sinh", cplx.Sinh, drawer.period),
		ofOne("Cosh", cplx.Cosh, drawer.period), ofOne("Tanh", cplx.Tanh, drawer.period),
		ofOne("Sin", cplx.Sin, drawer.turnedPeriod), ofOne("Cos", cplx.Cos, drawer.turnedPeriod), ofOne("Tan", cplx.Tan, drawer.turnedPeriod),
		cut("Asin", cplx.Asin, upper), cut("Acos", cplx.Acos, lower), cut("Atan", cplx.Atan, right),
		cut("Asinh", cplx.Asinh, right), cut("Acosh", cplx.Acosh, upper), cut("Atanh", cplx.Atanh, upper),
		byModulus(ofTwo("Pow", cplx.Pow, drawer.complexPower)), byModulus(ofTwo("AGM", cplx.AGM, drawer.relatedPoints)),
		byModulus(ofOrder("PowInt", cplx.PowInt)), byModulus(ofOrder("Root", cplx.Root)),
		{Name: "Polar", draw: drawer.polar, ours: func(eng *apnum.Engine, r, theta cplx) cplx { return eng.Polar(r.Real(), theta.Real()) }},
	}
}

func ofTwo(name string, f func(z, w cplx) cplx, draw func(drawer) (z, w acb.Number)) ComplexFunction {
	return ComplexFunction{Name: name, draw: draw, ours: func(_ *apnum.Engine, z, w cplx) cplx { return f(z, w) }}
}

func ofOne(name string, f func(cplx) cplx, draw func(drawer) acb.Number) ComplexFunction {
	return ofTwo(name, func(z, _ cplx) cplx { return f(z) }, func(d drawer) (_, _ acb.Number) { return draw(d), onAxis(mpfr.Int(0)) })
}

func ofOrder(name string, f func(cplx, int64) cplx) ComplexFunction {
	return ofTwo(name, func(z, n cplx) cplx { return f(z, count(n.Real())) },
		func(d drawer) (_, _ acb.Number) { return d.anyPoint(), onAxis(mpfr.Int(d.order())) })
}

func cut(name string, f func(cplx) cplx, sides [2]int) ComplexFunction {
	function := ofOne(name, f, drawer.anyPoint)
	function.sides = sides
	return function
}

func byModulus(f ComplexFunction) ComplexFunction {
	f.ByModulus = true
	return f
}

func onAxis(x mpfr.Number) acb.Number { return acb.Number{x, mpfr.Int(0)} }

// part is often 0, tiny, or near ±1, so that points lie on and beside the axes,
// the cuts and the branch points.
func (d drawer) part() mpfr.Number {
	switch d.IntN(12) {
	case 0, 1:
		return mpfr.Int(0)
	case 2:
		return d.within(1 << 58)
	case 3:
		return d.sized(-d.spread(1, modestExponent))
	}
	return d.within(modestExponent)
}

// anyPoint is sometimes all but on the unit circle, where logarithms cancel.
func (d drawer) anyPoint() acb.Number {
	if d.IntN(6) == 0 {
		angle := d.within(modestExponent)
		return acb.Number{d.apply("Cos", angle, angle), d.apply("Sin", angle, angle)}
	}
	return acb.Number{d.part(), d.part()}
}

// relatedPoints often makes a part of a sum, a product or a quotient cancel.
func (d drawer) relatedPoints() (z, w acb.Number) {
	z = d.anyPoint()
	if d.IntN(2) == 0 {
		return z, d.anyPoint()
	}
	first := d.IntN(2)
	for i := range w {
		w[i] = d.longer().near(d.apply("Mul", z[i^first], mpfr.Int(d.sign())))
	}
	return z, w
}

// period has an imaginary part that is often near a multiple of π/2.
func (d drawer) period() acb.Number {
	x := d.within(55)
	if d.IntN(3) == 0 {
		x = d.invertIf(true)(d.part())
	}
	if d.IntN(10) == 0 {
		return onAxis(x)
	}
	return acb.Number{x, d.angle()}
}

func (d drawer) turnedPeriod() acb.Number {
	z := d.period()
	return acb.Number{z[1], z[0]}
}

func (d drawer) polar() (r, theta acb.Number) { return onAxis(d.part()), onAxis(d.angle()) }

func (d drawer) complexPower() (z, w acb.Number) {
	switch z = d.anyPoint(); d.IntN(4) {
	case 0:
		return z, onAxis(mpfr.New(big.NewInt(d.Int64N(19)-9), -d.Int64N(3)))
	case 1:
		return z, onAxis(d.within(200))
	}
	return z, acb.Number{d.within(40), d.within(40)}
}
