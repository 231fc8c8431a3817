package apnum_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

// drawFloat draws a number that often fills its precision exactly, or nearly.
func drawFloat(t *rapid.T, maxLimbs int, label string) *big.Float {
	mantissa := drawBig(t, maxLimbs, label)
	prec := max(mantissa.BitLen()+rapid.SampledFrom([]int{0, 0, 1, -1, -70, 200}).Draw(t, label+" slack"), 1)
	x := new(big.Float).SetPrec(uint(prec)).SetInt(mantissa)
	return x.SetMantExp(x, rapid.IntRange(-300, 300).Draw(t, label+" exponent")-mantissa.BitLen())
}

// wantFloat checks the value, precision and rounding of a result, and releases it.
func wantFloat(t rapid.TB, what string, got apnum.Float, want *big.Float) {
	t.Helper()
	defer got.Release()
	if z, err := got.Big(); err != nil || z.Cmp(want) != 0 || z.Prec() != want.Prec() {
		t.Fatalf("%s = %.200p, %v; want %.200s at %d bits", what, z, err, want.Text('p', 0), want.Prec())
	}
	wantValue(t, what+" is rounded", want.Acc() != big.Exact)(got.Rounded())
}

func TestFloatArithmetic(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a, b := drawFloat(t, 40, "a"), drawFloat(t, 40, "b")
		switch rapid.SampledFrom([]string{"apart", "apart", "multiple", "close"}).Draw(t, "relation") {
		case "multiple":
			a = new(big.Float).SetPrec(a.Prec()+b.Prec()).Mul(a, b)
		case "close":
			b = new(big.Float).SetPrec(b.Prec()).Set(a)
		}
		x, y := eng.FloatFromBig(a), eng.FloatFromBig(b)
		z := func() *big.Float { return new(big.Float).SetPrec(min(a.Prec(), b.Prec())) }
		wantFloat(t, "x+y", x.Add(y), z().Add(a, b))
		wantFloat(t, "x-y", x.Sub(y), z().Sub(a, b))
		wantFloat(t, "x*y", x.Mul(y), z().Mul(a, b))
		wantFloat(t, "x*x", x.Sqr(), new(big.Float).Mul(a, a))
		wantFloat(t, "x shortened", x.WithPrecision(apnum.Precision(z().Prec())), z().Set(a))
		wantValue(t, "Cmp", a.Cmp(b))(x.Cmp(y))
		wantValue(t, "CmpAbs", new(big.Float).Abs(a).Cmp(new(big.Float).Abs(b)))(x.CmpAbs(y))
		wantValue(t, "Exponent", int64(a.MantExp(nil)))(x.Exponent())
		wantValue(t, "IsInt", a.IsInt())(x.IsInt())
		if b.Sign() == 0 {
			return
		}
		wantFloat(t, "x/y", x.Quo(y), z().Quo(a, b))
		wantFloat(t, "x/y as a Rat", x.Rat().Quo(y.Rat()).Float(apnum.Precision(z().Prec())), z().Quo(a, b))
		p, q := ratOf(a), ratOf(b)
		whole := new(big.Rat).Quo(p, q)
		whole.SetInt(new(big.Int).Quo(whole.Num(), whole.Denom()))
		wantFloat(t, "fmod", x.Fmod(y), z().SetRat(p.Sub(p, q.Mul(q, whole))))
	})
}

func ratOf(x *big.Float) *big.Rat {
	r, _ := x.Rat(nil)
	return r
}

func TestFloatIntegerParts(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a := drawFloat(t, 8, "a")
		x := eng.FloatFromBig(a)
		floor := func(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }
		trunc, _ := a.Int(nil)
		half := ratOf(a)
		half.Add(half, big.NewRat(int64(a.Sign()), 2))
		whole, fraction := x.Modf()
		wantInt(t, "Int", x.Int(), trunc)
		wantInt(t, "Trunc", x.Trunc().Int(), trunc)
		wantInt(t, "Modf", whole.Int(), trunc)
		wantInt(t, "Floor", x.Floor().Int(), floor(ratOf(a)))
		wantInt(t, "Ceil", x.Neg().Ceil().Int().Neg(), floor(ratOf(a)))
		wantInt(t, "Round", x.Round().Int(), new(big.Int).Quo(half.Num(), half.Denom()))
		wantInt(t, "Scaled", x.Scaled(70), floor(ratOf(new(big.Float).SetMantExp(a, 70))))
		wantValue(t, "the sum of Modf", 0)(whole.Add(fraction).Cmp(x))
		f, _ := a.Float64()
		wantValue(t, "Float64", f)(x.Float64())
		wantValue(t, "FloatFromFloat64", f)(eng.FloatFromFloat64(f).Float64())
	})
}

// A root is right if the powers of the midpoints around it enclose the argument.
func TestFloatRootsAndPowers(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a, n := drawFloat(t, 12, "a"), rapid.Int64Range(-7, 7).Draw(t, "n")
		if a.Sign() == 0 || n == 0 {
			return
		}
		power := func(x *big.Rat) *big.Rat {
			count := big.NewInt(max(n, -n))
			z := new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), count, nil), new(big.Int).Exp(x.Denom(), count, nil))
			if n < 0 {
				z.Inv(z)
			}
			return z
		}
		wantFloat(t, "x^n", eng.FloatFromBig(a).PowInt(n), new(big.Float).SetPrec(a.Prec()).SetRat(power(ratOf(a))))

		x := eng.FloatFromBig(a.Abs(a))
		root, err := x.InvRoot(-n).Big()
		if err != nil {
			t.Fatal(err)
		}
		halfUlp := ratOf(new(big.Float).SetMantExp(big.NewFloat(0.5), root.MantExp(nil)-int(a.Prec())))
		below, above := new(big.Rat).Sub(ratOf(root), halfUlp), new(big.Rat).Add(ratOf(root), halfUlp)
		if power(below).Cmp(ratOf(a))*power(above).Cmp(ratOf(a)) > 0 {
			t.Fatalf("root %d is not the nearest", n)
		}
		if n > 0 {
			exact := x.WithPrecision(apnum.Exact)
			wantValue(t, "the root of a power", 0)(exact.PowInt(n).Root(n).Cmp(x))
		}
	})
}

func TestFloatDigits(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a := drawFloat(t, 12, "a")
		n, base := rapid.Int64Range(1, 400).Draw(t, "digits"), rapid.IntRange(2, 36).Draw(t, "base")
		if a.Sign() == 0 {
			return
		}
		x := eng.FloatFromBig(a)
		digits, exponent := x.Significand(n, base)
		wantValue(t, "the count of digits", n)(digits.DigitCount(base))
		unit := eng.Int(int64(base)).Rat().Pow(exponent - n + 1)
		miss := x.Rat().Quo(unit).Sub(digits.Rat()).Abs()
		if order, err := miss.Cmp(eng.Rat(eng.Int(1), eng.Int(2))); err != nil || order > 0 {
			t.Fatalf("%v digits miss by %v, %v", digits, miss, err)
		}

		mantissa, power, _ := strings.Cut(a.Text('e', int(n-1)), "e")
		wantExponent, _ := new(big.Int).SetString(power, 10)
		wantValue(t, "decimal text", fmt.Sprint(mantissa, "e", wantExponent))(layoutOf(x, apnum.Layout{Digits: n, Notation: apnum.Scientific}))
	})
}

func layoutOf(x apnum.Float, l apnum.Layout) (string, error) {
	var text strings.Builder
	err := x.WriteLayout(&text, l)
	return text.String(), err
}

func TestFloatLayouts(t *testing.T) {
	eng := openEngine(t, nil)
	f, third := eng.FloatFromFloat64, eng.Rat(eng.Int(1), eng.Int(3)).Float(apnum.Digits(12))
	for _, c := range []struct {
		x      apnum.Float
		layout apnum.Layout
		want   string
	}{
		{apnum.Float{}, apnum.Layout{}, "0"},
		{f(0), apnum.Layout{Digits: 3}, "0.00"},
		{f(0), apnum.Layout{Notation: apnum.Scientific}, "0e0"},
		{f(-1200), apnum.Layout{}, "-1200"},
		{f(1200), apnum.Layout{Digits: 2}, "1.2e3"},
		{f(1250), apnum.Layout{Digits: 2, Notation: apnum.Plain}, "1200"},
		{f(1200), apnum.Layout{Notation: apnum.Scientific}, "1.2e3"},
		{f(0.1), apnum.Layout{}, "0.1000000000000000055511151231257827021181583404541015625"},
		{f(9.96), apnum.Layout{Digits: 3}, "9.96"},
		{f(9.996), apnum.Layout{Digits: 3}, "10.0"},
		{f(1e-5), apnum.Layout{Digits: 2}, "0.000010"},
		{f(1e-6), apnum.Layout{Digits: 2}, "1.0e-6"},
		{f(1.25e-7), apnum.Layout{Digits: 3, Notation: apnum.Plain}, "0.000000125"},
		{f(255.5), apnum.Layout{Base: 16}, "ff.8"},
		{f(256), apnum.Layout{Base: 16}, "100"},
		{f(3).Ldexp(4e15), apnum.Layout{Base: 16}, "3@1000000000000000"},
		{f(0.5), apnum.Layout{Base: 3, Digits: 4}, "0.1111"},
		{third, apnum.Layout{}, "0.333333333333"},
		{third, apnum.Layout{Base: 3}, "0.1"},
		{f(1.5).WithPrecision(1 << 50), apnum.Layout{}, "1.5"},
		{f(1e15).WithPrecision(apnum.Digits(15)), apnum.Layout{}, "1e15"},
		{f(1e10).WithPrecision(200).Exp(), apnum.Layout{Digits: 30}, "1.07775060795856491021424629591e4342944819"},
		{f(10).WithPrecision(200).PowInt(-1e18), apnum.Layout{Digits: 5}, "1.0000e-1000000000000000000"},
	} {
		wantValue(t, fmt.Sprintf("%+v", c.layout), c.want)(layoutOf(c.x, c.layout))
	}
}

func TestFloatFailures(t *testing.T) {
	eng := openEngine(t, nil)
	exact := eng.FloatFromFloat64
	f := func(x float64) apnum.Float { return exact(x).WithPrecision(100) }
	huge, tiny := f(0.5).Ldexp(apnum.MaxExponent), f(0.5).Ldexp(-apnum.MaxExponent)
	released, vast := f(3), f(3).WithPrecision(1<<55)
	released.Release()
	for want, results := range map[error][]apnum.Float{
		apnum.ErrPrecision: {
			exact(2).Sqrt(), exact(1).Quo(exact(3)), exact(3).Inv(), exact(4).Cbrt(), exact(9).InvRoot(2), exact(1).Exp(),
			exact(2).Log(), exact(0).Acos(), exact(2).Pow(exact(0.25)), exact(1).AGM(exact(2)), exact(0).Atan2(exact(-1)),
			eng.Pi(apnum.Exact), eng.Zeta(1000, apnum.Exact), exact(1).Ldexp(1 << 31).Sin(),
		},
		apnum.ErrDomain: {
			f(-1).Sqrt(), f(2).Root(0), f(0).Log(), f(-2).Pow(f(0.5)), f(1.5).Asin(), f(-1.5).Acos(), f(0.5).Acosh(), f(1).Atanh(),
			f(0).Atan2(f(0)), f(1).AGM(f(-1)), eng.Zeta(1, 10), eng.Pi(0), eng.E(apnum.Digits(0)), eng.PiBy("leibniz", 10), eng.FloatFromBig(nil),
		},
		apnum.ErrDivisionByZero: {f(1).Quo(f(0)), f(0).Inv(), f(0).InvRoot(3), f(1).Fmod(f(0)), f(0).Pow(f(-0.5))},
		apnum.ErrOverflow: {
			huge.Add(huge), huge.Sqr(), huge.Quo(tiny), huge.Ldexp(1<<63 - 1), tiny.Inv(), f(1e19).Exp(), huge.Cosh(), huge.Neg().Sinh(),
			f(3).PowInt(1<<63 - 1), huge.Pow(huge), f(0.5).Pow(huge.Neg()),
		},
		apnum.ErrUnderflow: {
			tiny.Sqr(), tiny.Quo(huge), tiny.Ldexp(-1), tiny.Ldexp(-1 << 63), f(-1e19).Exp(), f(3).PowInt(-1 << 63), tiny.Pow(huge),
			tiny.Atan2(huge), tiny.Mul(f(1.5)).Sub(tiny),
		},
		apnum.ErrTooLarge: {huge.Sin(), exact(1).Add(exact(1).Ldexp(1 << 61)), exact(7).PowInt(1e18), eng.Pi(1 << 59), eng.E(1<<60 + 1)},
		apnum.ErrNoSpace: {
			vast.Log(), vast.Exp(), vast.Sin(), vast.Atan(), vast.Cbrt(), vast.Inv(), vast.PowInt(1e17), vast.AGM(exact(1)),
			eng.Zeta(5, 1<<55), eng.PiBy(apnum.Borwein, 1<<55),
		},
		apnum.ErrReleased: {released.Neg(), f(1).Add(released), released.Exp()},
	} {
		for i, z := range results {
			if _, err := z.Text(10); !errors.Is(err, want) || !errors.Is(z.Err(), want) {
				t.Errorf("case %d of %q failed with %v", i, want, err)
			}
		}
	}
	if errors.Is(apnum.ErrUnderflow, apnum.ErrTooLarge) || !errors.Is(apnum.ErrOverflow, apnum.ErrTooLarge) {
		t.Error("only an overflow is too large")
	}
}

func TestExactFloatResults(t *testing.T) {
	eng := openEngine(t, nil)
	f := eng.FloatFromFloat64
	for want, results := range map[float64][]apnum.Float{
		0:  {f(1).Log(), f(0).Sin(), f(0).Tan(), f(1).Acos(), f(0).Asin(), f(0).Atanh(), f(1).Acosh(), f(0).Atan2(f(3)), f(0).AGM(f(2)), f(0).Sqrt()},
		1:  {f(0).Exp(), f(0).Cos(), f(0).Cosh(), f(0).Pow(f(0)), f(1).Pow(f(0.1)), f(-1).Pow(f(1e300)), f(1).Root(-1 << 63)},
		2:  {f(6).Quo(f(3)), f(4).Sqrt(), f(0.125).InvRoot(3), f(2).AGM(f(2)), f(1).Ldexp(1 << 40).Root(1 << 40), f(1).Ldexp(1<<61 + 1).Fmod(f(3))},
		27: {f(81).Pow(f(0.75)), f(-19683).Cbrt().Neg(), f(-3).PowInt(3).Abs()},
	} {
		for i, z := range results {
			what := fmt.Sprintf("case %d of %v", i, want)
			wantValue(t, what, 0)(z.Cmp(f(want)))
			wantValue(t, what, apnum.Exact)(z.Precision())
			wantValue(t, what, false)(z.Rounded())
		}
	}
}

func TestPrecisionInDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, base := rapid.Int64Range(1, 1e15).Draw(t, "digits"), rapid.IntRange(2, 36).Draw(t, "base")
		if got := apnum.DigitsIn(n, base).Digits(base); got != n {
			t.Fatalf("the precision holds %d digits", got)
		}
	})
	wantValue(t, "50 digits", apnum.Precision(168))(apnum.Digits(50), nil)
}
