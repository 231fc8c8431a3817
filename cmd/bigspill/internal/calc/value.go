package calc

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// A value is what an instruction pushes.
type value struct {
	number  num.Number
	power   *power // if set, a factor of number that is not yet worked out
	rounded bool   // it is to be shown in digits, even if it is exact
	varies  bool   // with an index or a parameter

	// Either of these takes the place of number.
	doubt    error // why it is not known at this precision
	symbolic *term // what it is, in terms of an index
}

// A power is a long exact power. It waits for the operation that uses it, to
// which a few of its digits may be enough.
type power struct{ base, exponent num.Number }

const (
	longPowerBits    = 1 << 20
	endlessPowerBits = 1 << 40 // above this, a fraction's power is never exact
)

func (v value) isExact() bool { return v.doubt == nil && v.symbolic == nil && v.number.IsExact() }

func (v value) isSymbolic() bool { return v.symbolic != nil }

// in is clone for a value that another view of the engine may have made.
func (v value) in(eng *apnum.Engine) value {
	v.number = v.number.In(eng)
	if v.power != nil {
		v.power = &power{v.power.base.In(eng), v.power.exponent.In(eng)}
	}
	return v
}

func (v value) clone() value {
	v.number = v.number.Clone()
	if v.power != nil {
		v.power = &power{v.power.base.Clone(), v.power.exponent.Clone()}
	}
	return v
}

func (v value) release() {
	if v.number.Release(); v.power != nil {
		v.power.base.Release()
		v.power.exponent.Release()
	}
}

// timesPower returns factor·base^n.
func timesPower(s *num.Scope, factor, base num.Number, n apnum.Int) value {
	switch {
	case factor.IsZero():
		return value{}
	case base.IsExact() && s.PowerBits(base, n) > longPowerBits:
		return value{number: factor, power: &power{base, num.Of(s.FromInt(n))}}
	}
	return value{number: times(s, factor, s.PowInt(base, n))}
}

// times spares a product by 1, which would copy a long number.
func times(s *num.Scope, factor, x num.Number) num.Number {
	if s.IsInt(factor) && s.Cmp(factor.Re, s.Small(1).Re) == 0 {
		return x
	}
	return s.Mul(factor, x)
}

// workedOut returns v as a number, which need not be exact if rough.
func (v value) workedOut(s *num.Scope, rough bool) num.Number {
	if v.power == nil {
		return v.number
	}
	base, n := v.power.base, s.Int(v.power.exponent)
	size := s.PowerBits(base, n)
	whole := s.IsInt(num.Of(base.Re)) && s.IsInt(num.Of(base.Im))
	if rough || !whole && size > endlessPowerBits {
		base = s.Blur(base)
		s.NoteScale(int64(min(size, endlessPowerBits)))
	}
	power := resume(s, "power", []num.Number{base, v.power.exponent}, func() value { return value{number: s.PowInt(base, n)} })
	return times(s, v.number, power.number)
}

func literal(s *num.Scope, l syntax.Literal) value {
	digits := num.Of(s.FromInt(s.Engine.ParseInt(l.Digits, l.Base)))
	if l.Imaginary {
		digits = num.Number{Im: digits.Re}
	}
	if l.Exponent == "0" && l.Decimals == 0 {
		return value{number: digits}
	}
	exponent := num.Own(s, s.Engine.ParseInt(l.Exponent, 10))
	return timesPower(s, digits, s.Small(10), num.Own(s, exponent.Sub(s.Engine.Int(int64(l.Decimals)))))
}

// loaded takes over the number from a file, and its imaginary part if that is apart.
func loaded(s *num.Scope, n, im apnum.Number) value {
	if im != nil {
		return value{number: num.Number{Re: loaded(s, n, nil).number.Re, Im: loaded(s, im, nil).number.Re}}
	}
	switch n := num.Own(s, n).(type) {
	case apnum.Int:
		return value{number: num.Of(s.FromInt(n))}
	case apnum.Rat:
		return value{number: num.Of(s.FromRat(n.AutoReduce(true)))}
	case apnum.Float:
		return value{number: num.Of(loadedFloat(s, n))}
	case apnum.Complex:
		return value{number: num.Number{Re: loadedFloat(s, n.Real()), Im: loadedFloat(s, n.Imag())}}
	}
	try.Check(fmt.Errorf("a number of the unknown type %T", n))
	return value{}
}

// loadedFloat takes x at its word, as the calculator does a decimal. It is a
// fraction if it was saved as exact, unless its exponent would make that long.
func loadedFloat(s *num.Scope, x apnum.Float) num.Real {
	mantissa, exponent := num.Own(s, x).MantExp()
	mantissa.Release()
	if try.Must(x.Precision()) == apnum.Exact && max(exponent, -exponent) <= longPowerBits {
		return s.FromRat(x.Rat())
	}
	return s.Point(x)
}
