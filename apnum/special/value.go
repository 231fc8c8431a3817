package special

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/door"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
)

// A Value is a real or complex number, given by the way to compute it. It is
// immutable and safe to share. The numbers that it was made of must stay unreleased
// while it is in use. The zero Value is 0.
type Value struct {
	eng     *apnum.Engine
	compute func(c calc) *num
}

// An Operand is a number of package apnum.
type Operand interface {
	apnum.Int | apnum.Rat | apnum.Float | apnum.Complex | apnum.Ball
}

// Of returns x as it stands. The radius of a ball carries over to every result.
// The work runs on eng, which is the engine of x or a view of that.
func Of[T Operand](eng *apnum.Engine, x T) Value {
	if x, ok := any(x).(apnum.Rat); ok {
		return Value{eng, func(c calc) *num { return c.operand(c.fromRat(x)) }}
	}
	boxed := any(x)
	return Value{eng, func(c calc) *num { return c.operand(c.fromPoint(c.InBall(boxed))) }}
}

// Fraction returns n/d.
func Fraction(eng *apnum.Engine, n, d int64) Value {
	return Value{eng, func(c calc) *num { return c.quo(whole(n), whole(d)) }}
}

// WithImag returns the real part of v, plus i times the real part of w.
func (v Value) WithImag(w Value) Value {
	return binary(v, w, func(c calc, x, y *num) *num { return c.add(c.re(x), timesI(c.re(y))) })
}

func (v Value) in(c calc) *num {
	if v.compute == nil {
		return whole(0)
	}
	return v.compute(c)
}

func unary(v Value, f func(c calc, z *num) *num) Value {
	return Value{v.eng, func(c calc) *num { return f(c, v.in(c)) }}
}

func binary(u, v Value, f func(c calc, a, z *num) *num) Value {
	return Value{cmp.Or(u.eng, v.eng), func(c calc) *num { return f(c, u.in(c), v.in(c)) }}
}

func ternary(t, u, v Value, f func(c calc, a, b, z *num) *num) Value {
	return Value{cmp.Or(t.eng, u.eng, v.eng), func(c calc) *num { return f(c, t.in(c), u.in(c), v.in(c)) }}
}

func quaternary(s, t, u, v Value, f func(c calc, n, a, b, z *num) *num) Value {
	return Value{cmp.Or(s.eng, t.eng, u.eng, v.eng), func(c calc) *num { return f(c, s.in(c), t.in(c), u.in(c), v.in(c)) }}
}

// An attempt is one computation of a Value, at one precision.
type attempt struct {
	door.Call
	eng       *apnum.Engine
	exactOnly bool     // it ends with errInexact rather than round
	vague     bool     // an operand has a radius
	scale     int64    // the most bits that were seen to be at risk of cancelling
	limbs     []uint64 // that are left for short results
	nums      []num    // likewise
}

// noteScale keeps the scale within what a computation could afford to lose.
func (t *attempt) noteScale(bits float64) { t.scale = max(t.scale, int64(min(bits, 1<<26))) }

func (c calc) operand(x *num) *num {
	if x.isExact() {
		c.noteScale(float64(x.height()))
	} else if x.top.X.Rad.IsZero() && x.top.Y.Rad.IsZero() {
		c.noteScale(float64(x.height()) + min(math.Abs(float64(x.top.Top())), 1<<16))
	} else {
		c.vague = true
	}
	return x
}

// run computes v with prec bits and with fractions of up to room bits, and hands it to use.
func (v Value) run(t *attempt, prec, room int64, use func(c calc, x *num)) error {
	t.eng = v.eng
	return door.Of(v.eng.Context())(v.eng, func(s *nat.Scope, call door.Call) {
		t.Call = call
		defer t.Memo().Scratch.Put(t.takePad())
		s.Require(4 * float64(prec))
		c := calc{ball.Arith{S: s, Prec: prec}, room, t}
		use(c, v.in(c))
	})
}

var (
	errInexact  = errors.New("not exact")
	errNoEngine = fmt.Errorf("%w: every argument is the zero Value, which has no engine", apnum.ErrDomain)
)

// longestExact is the most bits in a fraction on the way to an exact result.
const longestExact = 1 << 26

// Exact returns the parts of v, if it is known to be a fraction: Γ at an integer, ζ at
// a negative one, a polynomial at a fraction, and the like. It reports false for
// other values, and for those whose fractions would have more than about 2^25 bits.
func (v Value) Exact() (re, im apnum.Rat, ok bool, err error) {
	if v.eng == nil {
		return re, im, false, errNoEngine
	}
	err = v.run(&attempt{exactOnly: true}, 64, longestExact, func(c calc, x *num) {
		if ok = x.isExact(); ok {
			re, im = c.toRat(c.re(x)), c.toRat(c.im(x))
		}
	})
	if errors.Is(err, errInexact) || errors.Is(err, apnum.ErrUncertain) {
		err = nil
	}
	return re, im, ok && err == nil, err
}

// Ball returns a ball that holds v. It raises the working precision until about p
// bits are good, measured against the modulus. It settles for fewer if the radius of
// an operand is in the way, or if v seems to be 0.
func (v Value) Ball(p apnum.Precision) apnum.Ball {
	const leastBits = 64
	if v.eng == nil {
		return (*apnum.Engine).FailedBall(nil, errNoEngine)
	}
	if p < 1 || p == apnum.Exact {
		return v.eng.PiBall(p) // which fails, and says what is wrong with p
	}
	wanted, lastRadius := max(int64(p), leastBits), int64(0)
	for guard, again := 16+min(wanted/64, 256), false; ; again = true {
		var (
			t            attempt
			result       apnum.Ball
			good, radius int64
		)
		err := v.run(&t, wanted+guard, wanted+guard+1024, func(c calc, x *num) {
			z := c.point(x)
			if radius = z.Radius().Top(); radius < -apnum.MaxExponent {
				good = wanted
			} else if top := z.Top(); top > radius {
				good = (top/2 - radius/2 - 1) * 2
			}
			result = c.OutBall(z).(apnum.Ball)
		})
		if err != nil {
			if result = v.eng.FailedBall(err); !errors.Is(err, apnum.ErrUncertain) {
				return result
			}
		}
		stuck := t.vague && (again && radius >= lastRadius-8 || good >= wanted*3/4-leastBits && good > 0)
		if good >= wanted || stuck || guard > wanted+1024+4*t.scale {
			return result
		}
		result.Release()
		if lastRadius = radius; good > 0 {
			guard += wanted - good + 32 + guard/4
		} else {
			guard = max(2*guard, guard+wanted/2, min(t.scale+64, 16*(wanted+guard)))
		}
	}
}

// Float returns v, correctly rounded to precision p. It fails with [apnum.ErrDomain] if
// v is not real, and as [apnum.Engine.Settle] does if the digits cannot be made certain.
func (v Value) Float(p apnum.Precision) apnum.Float {
	if v.eng == nil {
		return v.Ball(p).Float(p)
	}
	return v.eng.Settle(p, v.Ball)
}

// Complex is [Value.Float] for both parts.
func (v Value) Complex(p apnum.Precision) apnum.Complex {
	if v.eng == nil {
		return v.Ball(p).Complex(p)
	}
	return v.eng.SettleComplex(p, v.Ball)
}

// require abandons the work with ErrDomain unless ok.
func require(ok bool, problem string) {
	if !ok {
		try.Check(fmt.Errorf("%w: %s", apnum.ErrDomain, problem))
	}
}

const atPole = "the function has a pole or is infinite there"

// requireCertain abandons the attempt, and asks for more precision, unless ok.
func requireCertain(ok bool) {
	if !ok {
		try.Check(apnum.ErrUncertain)
	}
}
