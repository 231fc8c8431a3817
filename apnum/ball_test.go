package apnum_test

import (
	"errors"
	"maps"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

// ends returns the midpoint and the radius of a real ball.
func ends(t rapid.TB, x apnum.Ball) (mid, radius *big.Rat) {
	t.Helper()
	exactly := func(x apnum.Ball) *big.Rat {
		q, err := x.Float(apnum.Exact).Rat().Big()
		if err != nil {
			t.Fatal(err)
		}
		return q
	}
	return exactly(x.Mid()), exactly(x.Radius())
}

func ballHolds(t rapid.TB, x apnum.Ball, want *big.Rat) bool {
	mid, radius := ends(t, x)
	return mid.Abs(mid.Sub(mid, want)).Cmp(radius) <= 0
}

// accuracy returns how many bits of x are right.
func accuracy(x apnum.Ball) float64 {
	size, _ := x.Size()
	return float64(size.Lower) - float64(size.Radius)
}

func TestBallArithmetic(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		draw := func(label string) (apnum.Ball, *big.Rat) {
			f := drawFloat(t, 40, label)
			zeros := rapid.SampledFrom([]int64{0, 1, 64, 130}).Draw(t, "zeros")
			m, e := eng.FloatFromBig(f).MantExp()
			return m.Lsh(zeros).Ball().Ldexp(e - zeros), ratOf(f)
		}
		x, u := draw("x")
		y, v := draw("y")
		p := apnum.Precision(rapid.Int64Range(1, 3000).Draw(t, "p"))
		check := func(name string, got apnum.Ball, want *big.Rat) {
			if !ballHolds(t, got, want) || want.Sign() != 0 && accuracy(got) < float64(p)-8 {
				t.Fatalf("%s = %v, want %s", name, got, want.FloatString(30))
			}
		}
		check("x + y", x.Add(y, p), new(big.Rat).Add(u, v))
		check("x - y", x.Sub(y, p), new(big.Rat).Sub(u, v))
		check("x·y", x.Mul(y, p), new(big.Rat).Mul(u, v))
		check("x²", x.Sqr(p), new(big.Rat).Mul(u, u))
		check("√x²", x.Sqr(apnum.Exact).Sqrt(p), new(big.Rat).Abs(u))
		check("trimmed", x.Trim(p), u)
		check("restored", eng.BallFromInts(x.Trim(p).Ints()), u)
		if v.Sign() != 0 {
			check("x/y", x.Quo(y, p), new(big.Rat).Quo(u, v))
			check("1/y", y.Inv(p), new(big.Rat).Inv(v))
			if z := x.Quo(y, p).Mul(y, p).Add(y, p).Sub(y.Trim(p), p); !ballHolds(t, z, u) {
				t.Fatalf("a chain gives %v", z)
			}
		}
		if z := x.Sub(y, apnum.Exact).Add(y, apnum.Exact); z.Float(apnum.Exact).Err() != nil || !ballHolds(t, z, u) {
			t.Fatalf("exact sums give %v", z)
		}
	})
}

type ballFunction func(z, w apnum.Ball, p apnum.Precision) apnum.Ball

func ballFunctions() map[string]ballFunction {
	type B = apnum.Ball
	all := map[string]ballFunction{"add": B.Add, "mul": B.Mul, "quo": B.Quo, "pow": B.Pow, "agm": B.AGM}
	for name, f := range map[string]func(B, apnum.Precision) B{
		"abs": B.Abs, "arg": B.Arg, "sqr": B.Sqr, "inv": B.Inv, "sqrt": B.Sqrt, "exp": B.Exp, "log": B.Log,
		"sin": B.Sin, "cos": B.Cos, "tan": B.Tan, "sinh": B.Sinh, "cosh": B.Cosh, "tanh": B.Tanh,
		"asin": B.Asin, "acos": B.Acos, "atan": B.Atan, "asinh": B.Asinh, "acosh": B.Acosh, "atanh": B.Atanh,
		"cbrt": func(z B, p apnum.Precision) B { return z.Root(3, p) },
		"z^-5": func(z B, p apnum.Precision) B { return z.PowInt(-5, p) },
	} {
		all[name] = func(z, _ B, p apnum.Precision) B { return f(z, p) }
	}
	return all
}

// drawInterval draws a wide real ball, often about a special point, and a point in it.
func drawInterval(t *rapid.T, eng *apnum.Engine) (wide, point apnum.Ball) {
	centre := rapid.SampledFrom([]float64{0, 0, 0, 1, -1, 1.5707963, -0.375, 3, -20}).Draw(t, "centre")
	if centre == 0 && rapid.Bool().Draw(t, "exactly zero") {
		return eng.Ball(0), eng.Ball(0)
	}
	scale := 1 - rapid.Int64Range(0, 24).Draw(t, "scale")
	step := func(most int64, label string) apnum.Ball {
		return eng.Ball(rapid.Int64Range(-most, most).Draw(t, label)).Ldexp(scale - 2)
	}
	mid := eng.FloatFromFloat64(centre).Ball().Add(step(40, "offset"), apnum.Exact)
	return mid.Widen(eng.Ball(1).Ldexp(scale)), mid.Add(step(4, "point"), apnum.Exact)
}

// overlap reports whether two balls may hold the same number.
func overlap(x, y apnum.Ball) bool {
	gap := x.Sub(y, 1000)
	for _, part := range []apnum.Ball{gap.Real(), gap.Imag()} {
		if sign, err := part.Sign(); sign != 0 || err != nil && !errors.Is(err, apnum.ErrUncertain) {
			return false
		}
	}
	return true
}

// TestBallsHoldTheTruth tries the bounds on slopes, the cuts and the exact zeros:
// the value at any point of a ball must be in the ball's image.
func TestBallsHoldTheTruth(t *testing.T) {
	eng, all := openEngine(t, nil), ballFunctions()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		compared := 0
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			var wide, point [2]apnum.Ball
			for i := range wide {
				x, u := drawInterval(t, eng)
				y, v := drawInterval(t, eng)
				wide[i], point[i] = x.WithImag(y), u.WithImag(v)
			}
			image, truth := all[name](wide[0], wide[1], 64), all[name](point[0], point[1], 256)
			if err := image.Err(); errors.Is(err, apnum.ErrUncertain) || err != nil && truth.Err() != nil {
				return
			}
			if compared++; !overlap(image, truth) {
				t.Fatalf("the image of %v is %v, but that of %v is %v", wide, image, point, truth)
			}
		}))
		if compared == 0 {
			t.Errorf("%s gave no image", name)
		}
	}
}

// TestTinyPartsKeepTheirDigits puts an argument a hair off each axis, where most
// functions have one part that is as tiny.
func TestTinyPartsKeepTheirDigits(t *testing.T) {
	eng := openEngine(t, nil)
	hair, one := eng.Ball(1).Ldexp(-1e12).Quo(eng.Ball(3), 128), eng.Ball(1)
	for name, f := range ballFunctions() {
		for _, sevenths := range []int64{-30, -3, 2, 9, 1e6} {
			x := eng.Ball(sevenths).Quo(eng.Ball(7), 128)
			for _, z := range []apnum.Ball{x.WithImag(hair), hair.WithImag(x), x.WithImag(hair.Neg()), x.WithImag(one), one.WithImag(x)} {
				value := f(z, eng.Ball(3), 128)
				for _, part := range []apnum.Ball{value.Real(), value.Imag()} {
					if sign, err := part.Sign(); err != nil || sign != 0 && accuracy(part) < 90 {
						t.Errorf("%s(%v) = %v", name, z, value)
					}
				}
			}
		}
	}
}

func TestTheIntegersNearABall(t *testing.T) {
	eng := openEngine(t, nil)
	for _, c := range []struct {
		mid, radius          float64
		floor, round, unique string
	}{
		{2.25, 0.125, "2", "2", "none"}, {-2.25, 0.125, "-3", "-2", "none"}, {2.75, 0.3, "?", "?", "3"},
		{-3, 0, "-3", "-3", "-3"}, {-2.5, 0, "-3", "-3", "none"}, {2.5, 0.6, "?", "?", "?"}, {1e-300, 0.1, "?", "0", "0"},
		{-1e-300, 0, "-1", "0", "none"}, {1 << 70, 0.4, "?", "1180591620717411303424", "1180591620717411303424"}, {7, 1, "?", "?", "?"},
	} {
		x := eng.FloatFromFloat64(c.mid).Ball().Widen(eng.FloatFromFloat64(c.radius).Ball())
		text := func(n apnum.Int) string {
			switch {
			case errors.Is(n.Err(), apnum.ErrUncertain):
				return "?"
			case errors.Is(n.Err(), apnum.ErrDomain):
				return "none"
			}
			return n.String()
		}
		if got := [3]string{text(x.Floor()), text(x.Round()), text(x.UniqueInt())}; got != [3]string{c.floor, c.round, c.unique} {
			t.Errorf("%v gives %v", c, got)
		}
	}
}

func TestBallFailures(t *testing.T) {
	eng := openEngine(t, nil)
	one, pi := eng.Ball(1), eng.PiBall(64)
	noise, i, released := pi.Sub(pi, 64), apnum.Ball{}.WithImag(one), eng.Ball(5)
	released.Release()
	for want, errs := range map[error][]error{
		apnum.ErrUncertain: {
			one.Quo(noise, 64).Err(), noise.Log(64).Err(), one.Neg().WithImag(noise).Sqrt(64).Err(), pi.Float(200).Err(), errorOf(noise.Sign()),
			noise.Sqrt(64).Float(1).Err(), eng.Settle(10, func(p apnum.Precision) apnum.Ball { return eng.PiBall(p).Sub(eng.PiBall(p), p) }).Err(),
		},
		apnum.ErrDivisionByZero: {eng.Ball(0).Inv(64).Err(), eng.Ball(0).Pow(pi.Neg(), 64).Ints()[7].Err()},
		apnum.ErrDomain: {
			eng.Ball(0).Log(64).Err(), i.Atan(64).Err(), i.Floor().Err(), pi.Root(0, 64).Err(), pi.Add(pi, 0).Err(), eng.BallFromInts(nil).Err(),
			eng.SettleComplex(0, eng.PiBall).Err(),
		},
		apnum.ErrPrecision: {pi.Exp(apnum.Exact).Err(), eng.Settle(apnum.Exact, eng.PiBall).Err()},
		apnum.ErrOverflow:  {one.Ldexp(70).Exp(64).Err(), one.Ldexp(1 << 62).Ldexp(1 << 62).Err()},
		apnum.ErrUnderflow: {one.Ldexp(70).Neg().Exp(64).Float(10).Err()},
		apnum.ErrReleased:  {pi.Mul(released, 64).Err(), pi.Add(released, 64).Err()},
	} {
		for n, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("case %d: got %v, want %v", n, err, want)
			}
		}
	}
}

func TestBallTemporariesAreFreed(t *testing.T) {
	const p = 34_000
	eng := openEngine(t, nil)
	x := eng.Int(2).Rat().Quo(eng.Int(3).Rat()).Ball(p)
	z := x.WithImag(x)
	before := eng.Stats()
	for name, f := range ballFunctions() {
		value := f(z, x, p)
		if accuracy(value) < p-20 {
			t.Errorf("%s = %v", name, value)
		}
		if value.Release(); eng.Stats().Memory > before.Memory || before.Memory == 0 {
			t.Fatalf("%s leaves %+v, from %+v", name, eng.Stats(), before)
		}
	}
}
