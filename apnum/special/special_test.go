package special

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"testing"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestExactCases(t *testing.T) {
	eng := open(t, config.Config{})
	for text, want := range map[string]string{
		"gamma 5": "24 0", "gamma 26": "15511210043330985984000000 0", "loggamma 2": "0 0", "zeta -11": "691/32760 0", "zeta -1e30": "0 0",
		"zeta 0": "-1/2 0", "hurwitz -3 1/3": "-13/3240 0", "polylog -3 1/2": "26 0", "beta 2 1/3": "9/4 0", "beta -3 2": "1/6 0",
		"binomial 1/2 3": "1/16 0", "binomial 7/2 3/2": "35/8 0", "rising 0,1 3": "-3 1", "rising 3 -2": "1/2 0", "betainc 2 3 1/2": "11/192 0",
		"hyp2f1 1 2 5 1": "2 0", "hyp2f1 -2 1 -3 1/2": "17/12 0", "hyp1f1 -2 1 3": "-1/2 0", "hyperu -2 1 3": "-1 0", "erf 0": "0 0",
		"besselj 0 0": "1 0", "legendre 5 1/3": "1/3 0", "hermite 4 0": "12 0", "laguerre 3 -2 1": "1/3 0", "chebyt 3 1/2,1": "-7 -4",
		"chebyu -3 2": "-4 0", "gegenbauer 2 -1/2 3": "-4 0", "jacobip 2 -1 1 1/2": "-3/8 0", "lambertw 0 0": "0 0", "ellipe 1": "1 0",
		"gamma 1/2": "", "gamma 1e15": "", "erf 1": "", "hyp2f1 1 1 2 1/2": "",
	} {
		re, im, ok, err := call(eng, text).Exact()
		if got := fmt.Sprint(re, " ", im); err != nil || ok != (want != "") || ok && got != want {
			t.Errorf("%s: got %s, %v, %v; want %q", text, got, ok, err, want)
		}
	}
}

// The values are mpmath's.
func TestHugeAndTinyArguments(t *testing.T) {
	eng := open(t, config.Config{})
	for text, want := range map[string]string{
		"gamma 1e15": "1.178796412e14565705518096741", "erfc 1e6": "3.159347613e-434294481910", "besselj 0 1e20": "6.698009041e-12",
		"erf 1e-5000": "1.128379167e-5000", "loggamma 1e1000": "2.301585093e1003", "beta 1e30 1/2": "1.772453851e-15",
		"expint 1e9 1": "3.678794412e-10", "airyai 1e10": "1.162235978e-289529654602171", "hyp1f1 1 2 -1e100": "1.000000000e-100",
	} {
		x := call(eng, text).Float(100)
		digits, exponent := x.Significand(10, 10)
		if got := fmt.Sprint(digits.String()[:1], ".", digits.String()[1:], "e", exponent); got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, x.Err(), want)
		}
	}
}

// The series has a limit to take here, which rounding the parameters would hide.
func TestLongFloatBesideFractionsKeepsTheirRelation(t *testing.T) {
	eng := open(t, config.Config{})
	n := eng.Int(2).Pow(226).Mul(eng.Int(9)).Rsh(3).Add(eng.Int(1)).Float().Ldexp(-226)
	got := JacobiP(Of(eng, n), Fraction(eng, -231, 1000), Value{}, Fraction(eng, -3, 2)).Complex(53)
	want := JacobiP(Fraction(eng, 9, 8), Fraction(eng, -231, 1000), Value{}, Fraction(eng, -3, 2)).Complex(53)
	if got.Err() != nil || got.String() != want.String() {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFailures(t *testing.T) {
	eng := open(t, config.Config{})
	for want, texts := range map[error][]string{
		apnum.ErrDomain: {
			"gamma 0", "loggamma -3", "digamma -1", "polygamma 1/2 1", "polygamma 1 -2", "beta -1 1/2", "zeta 1", "hurwitz 2 -5000", "polylog 1 1",
			"lambertw 0 1", "lambertw 1 1/2", "hyp0f1 -1 1", "hyp1f1 -3 -2 1", "hyp2f1 1 1 2 1", "hyperu 1 1 0", "erfinv 1", "erfinv 0,1/2",
			"ei 0", "li 1", "ci 0", "bessely 0 0", "besselj -1/2 0", "ellipk 1", "gammainc 0 0", "expint 1 0", "lambertw -1 0",
		},
		apnum.ErrTooLarge:  {"gamma 1e30", "zeta 1/2,1e12", "besselj 1e12 1e12", "legendre 1e12 1/3", "hyp1f1 1e100 1 1"},
		apnum.ErrUnderflow: {"erfc 1e10"},
	} {
		for _, text := range texts {
			if err := call(eng, text).Float(64).Err(); !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", text, err, want)
			}
		}
	}
	released := eng.Int(3)
	released.Release()
	for want, err := range map[error]error{
		apnum.ErrTooLarge:       Khinchin(eng).Ball(apnum.Digits(1e7)).Err(),
		apnum.ErrDivisionByZero: Erf(Fraction(eng, 1, 0)).Ball(64).Err(),
		apnum.ErrReleased:       Erf(Of(eng, released)).Ball(64).Err(),
		apnum.ErrPrecision:      Glaisher(eng).Ball(apnum.Exact).Err(),
		apnum.ErrUncertain:      Gamma(Of(eng, eng.Ball(-2).Widen(eng.Ball(1).Ldexp(-90)))).Ball(64).Err(),
		apnum.ErrDomain:         Gamma(Value{}).Complex(64).Err(),
	} {
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

// Each of these takes many minutes if it is left to run.
func TestCancelling(t *testing.T) {
	eng := open(t, config.Config{})
	for text, digits := range map[string]int64{"zeta 1/2,1e9": 10, "khinchin": 2e5, "gamma 1/7": 1e8, "hyp2f1 1/3 1/5 1/7 1/2,7/8": 3e5} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		if err := call(eng.WithContext(ctx), text).Ball(apnum.Digits(digits)).Err(); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", text, err)
		}
		cancel()
	}
}

// requireOverlap fails unless two balls may be equal, and each has so many good bits.
func requireOverlap(t *testing.T, what string, x, y apnum.Ball, bits int64) {
	t.Helper()
	gap, err := x.Sub(y, apnum.Precision(bits+256)).Size()
	size, _ := x.Size()
	if err != nil || gap.Lower > -apnum.MaxExponent || gap.Upper > size.Lower-bits {
		t.Errorf("%s: %.60v and %.60v differ, or are too wide: %+v, %v", what, x, y, gap, err)
	}
}

// The radius of an argument must reach the result: it holds the values at both ends.
func TestRadiiCarryOver(t *testing.T) {
	eng := open(t, config.Config{})
	mid, radius := eng.ParseRat("11/16", 10).Ball(64), eng.Ball(1).Ldexp(-100)
	for range 3 * taylorWishes / 2 { // so that Γ has its table
		Gamma(Of(eng, mid)).Ball(200)
	}
	for _, text := range []string{
		"gamma", "loggamma", "digamma", "zeta", "erf", "erfinv", "ei", "ci", "airyai", "ellipk", "ellipe", "hurwitz 5/2", "polylog 3", "polylog 1/3",
		"besselj 0", "besselk 1", "hyperu 1/3 2", "hyp2f1 1/3 1/2 1/4", "legendre 9", "chebyt 9", "expint 3",
	} {
		at := func(x apnum.Ball) apnum.Ball {
			var arguments []Value
			var name, a, b, c string
			n, _ := fmt.Sscan(text, &name, &a, &b, &c)
			for _, field := range []string{a, b, c}[:n-1] {
				arguments = append(arguments, parse(eng, field))
			}
			return apply(eng, name, append(arguments, Of(eng, x))...).Ball(200)
		}
		for _, end := range []apnum.Ball{radius, radius.Neg()} {
			requireOverlap(t, text, at(mid.Widen(radius)), at(mid.Add(end, apnum.Exact)), 70)
		}
	}
}

// compute returns the ball of a formula on the insides.
func compute(eng *apnum.Engine, p apnum.Precision, f func(c calc) *num) apnum.Ball {
	return Value{eng, f}.Ball(p)
}

func TestEveryRouteTo2F1(t *testing.T) {
	eng := open(t, config.Config{})
	for _, parameters := range [][3]string{{"1/3", "2/7,1", "5/4"}, {"1", "3", "2/3"}, {"1/2", "5/2", "1"}, {"1/3", "2/3", "3"}} {
		for routes, z := range map[[4]route]string{
			{inZ, inPfaff, inMiddle, inGap}:                    "1/3,1/4",
			{inGap, inInverse, inGapInverse, inGap}:            "3/2,1/2",
			{inPfaff, inInverse, inInverseGap, inMiddle}:       "-2,-1/2",
			{inInverse, inInverseGap, inGapInverse, inInverse}: "3",
		} {
			by := func(r route) apnum.Ball {
				return compute(eng, 150, func(c calc) *num {
					in := func(text string) *num { return parse(eng, text).in(c) }
					return c.hyp2F1By(r, in(parameters[0]), in(parameters[1]), in(parameters[2]), in(z))
				})
			}
			for _, r := range routes[1:] {
				requireOverlap(t, fmt.Sprint(parameters, z, r), by(routes[0]), by(r), 140)
			}
		}
	}
}

func TestEveryWayToSum(t *testing.T) {
	eng := open(t, config.Config{})
	ways := []func(c calc, s series, p plan) dual{
		func(c calc, s series, p plan) dual { return c.byEngine(s, p.terms) },
		func(c calc, s series, p plan) dual { return c.bySplitting(s, p.terms) },
		func(c calc, s series, p plan) dual { return c.byRows(s, p, nil) },
		func(c calc, s series, p plan) dual {
			ratios, _ := c.wordRatios(s, p.terms)
			return c.byRows(s, p, &ratios)
		},
		func(c calc, s series, p plan) dual {
			ratios, _ := c.wordRatios(s, p.terms)
			s.z = c.blur(s.z)
			return c.byRows(s, p, &ratios)
		},
	}
	for _, bits := range []int64{100, 9000} {
		by := func(way int) apnum.Ball {
			return compute(eng, apnum.Precision(bits), func(c calc) *num {
				s := pFq([]parameter{{fraction(-7, 3), 1}}, []parameter{{fraction(-9, 2), -1}}, fraction(-22, 7))
				p := c.plan(s)
				sum := ways[way](c, s, p)
				return c.widen(c.add(sum.v, timesI(sum.d)), p.tail, false)
			})
		}
		for way := 1; way < len(ways); way++ {
			requireOverlap(t, fmt.Sprint("way ", way), by(0), by(way), bits-8)
		}
	}
}

// A ball of a few bits must hold the ball of many, which is made by other methods: the asymptotic
// expansion gives way to series, and Taylor's series and Stirling's to those for fractions.
func TestMethodsAgreeAcrossPrecisions(t *testing.T) {
	eng := open(t, config.Config{})
	for _, text := range []string{
		"gamma 7/10", "gamma 1/3", "gamma -5/6", "gamma 3/4", "erfc 15", "ei -200", "si 200", "airyai 30", "airybi -30,1", "besselj 1/3 100", "bessely 2 -90,1",
		"besselk 0 100", "hyperu 1/3 2 -250", "hyp1f1 1/3 1/2 -3,250", "gammainc 5/2 200", "fresnels 12", "hurwitz 101/2 3/2", "polylog 90 -9/10", "lambertw 3 0",
	} {
		requireOverlap(t, text, call(eng, text).Ball(128), call(eng, text).Ball(leastForEngine+100), 120)
	}
	x := Fraction(eng, -27, 10)
	gamma, digamma := Gamma(x).Ball(300), Digamma(x).Ball(300)
	for range taylorWishes {
		Gamma(x).Ball(300)
		Digamma(x).Ball(300)
	}
	requireOverlap(t, "Γ by its table", gamma, Gamma(x).Ball(300), 290)
	requireOverlap(t, "ψ by its table", digamma, Digamma(x).Ball(300), 290)
}

// Lambert's W proves its own answer, so what can go wrong is a guess on another branch.
func TestLambertWFindsEveryBranch(t *testing.T) {
	eng := open(t, config.Config{})
	for _, center := range []complex128{0, -1 / math.E} {
		for radius := 1e-5; radius < 300; radius *= 2.3 {
			for i := range 24 * 4 {
				z, k := center+cmplx.Rect(radius, float64(i/4)*math.Pi/12), int64(i%4-1)
				if i/4%12 == 0 {
					z = complex(real(z), 0)
				}
				w, err := LambertW(Of(eng, eng.ComplexFromComplex128(z)), Fraction(eng, k, 1)).Complex(53).Complex128()
				if err != nil || cmplx.Abs(w*cmplx.Exp(w)/z-1) > 1e-12 {
					t.Fatalf("branch %d at %v: %v, %v", k, z, w, err)
				}
			}
		}
	}
}
