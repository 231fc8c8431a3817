package ball

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

type operation func(s *Scope, z, w Number) Number

func operations() map[string]operation {
	type C = apnum.Complex
	unary := func(f func(*Scope, Number) Number) operation {
		return func(s *Scope, z, _ Number) Number { return f(s, z) }
	}
	onReals := func(f func(s *Scope, x, y Real) Real) operation {
		return func(s *Scope, z, w Number) Number { return Of(f(s, z.Re, w.Re)) }
	}
	all := map[string]operation{
		"add": (*Scope).Add, "mul": (*Scope).Mul, "quo": (*Scope).Quo, "pow": (*Scope).Pow, "agm": (*Scope).AGM,
		"abs": unary((*Scope).Abs), "arg": unary((*Scope).Arg), "sqrt": unary((*Scope).Sqrt),
		"exp": unary((*Scope).Exp), "log": unary((*Scope).Log),
		"mod": onReals((*Scope).Mod), "fmod": onReals((*Scope).Fmod),
		"max":   onReals(func(s *Scope, x, y Real) Real { return s.Extreme(x, y, 1) }),
		"round": onReals(func(s *Scope, x, _ Real) Real { return s.Round(x) }),
		"cbrt":  unary(func(s *Scope, z Number) Number { return s.Root(z, 3) }),
		"z^-5":  unary(func(s *Scope, z Number) Number { return s.Pow(z, s.Small(-5)) }),
	}
	for name, f := range map[string]Function{"sin": C.Sin, "cos": C.Cos, "sinh": C.Sinh, "cosh": C.Cosh} {
		all[name] = unary(func(s *Scope, z Number) Number { return s.Wave(f, z) })
	}
	for name, f := range map[string]Function{"tan": C.Tan, "tanh": C.Tanh} {
		all[name] = unary(func(s *Scope, z Number) Number { return s.Tangent(f, z) })
	}
	inverse := func(f Function, shape Branching) operation {
		return unary(func(s *Scope, z Number) Number { return s.Inverse(f, shape, z) })
	}
	all["asin"], all["acos"] = inverse(C.Asin, Branching{}), inverse(C.Acos, Branching{})
	all["asinh"], all["acosh"] = inverse(C.Asinh, Branching{Imaginary: true}), inverse(C.Acosh, Branching{Leftwards: true})
	all["atan"], all["atanh"] = inverse(C.Atan, Branching{Poles: true, Imaginary: true}), inverse(C.Atanh, Branching{Poles: true})
	return all
}

// drawBall draws a wide ball, often about a special point, and a point in it.
func drawBall(t *rapid.T, s *Scope) (wide, point Real) {
	centre := rapid.SampledFrom([]float64{0, 0, 0, 1, -1, 1.5707963, -0.375, 3, -20}).Draw(t, "centre")
	if centre == 0 && rapid.Bool().Draw(t, "exactly zero") {
		return Real{}, Real{}
	}
	scale := -rapid.Int64Range(0, 24).Draw(t, "scale")
	step := func(most int64, label string) apnum.Float {
		return s.Engine.Float(rapid.Int64Range(-most, most).Draw(t, label)).Ldexp(scale - 2)
	}
	mid := s.Engine.FloatFromFloat64(centre).Add(step(40, "offset"))
	return s.around(mid, powerOfTwo(scale)), s.FromRat(mid.Add(step(4, "point")).Rat())
}

// holds reports whether wide encloses narrow, as far as can be told.
func (s *Scope) holds(wide, narrow Real) bool {
	a, b := s.enclose(wide), s.enclose(narrow)
	reach := a.radius.plus(b.radius).plus(a.size.ldexp(-200))
	// sizeOf rounds up, which must not push a point on the edge outside.
	return !above(reach.frac*(1+2*slack), reach.exp).less(sizeOf(a.mid.Sub(b.mid)))
}

// TestBallsHoldTheTruth tries the bounds on slopes, the cuts and the exact zeros:
// the value at any point of a ball must be in the ball's image.
func TestBallsHoldTheTruth(t *testing.T) {
	eng, err := apnum.Open(t.Context(), config.Config{Ramsize: 64 << 20, Scratch: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = eng.Close() }()
	all := operations()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		compared := 0
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			err := Run(&Context{Engine: eng, Precision: 256}, func(s *Scope) {
				var wide, point [2]Number
				for i := range wide {
					wide[i].Re, point[i].Re = drawBall(t, s)
					wide[i].Im, point[i].Im = drawBall(t, s)
				}
				var image Number
				if Run(s.Context, func(s *Scope) { image = all[name](s, wide[0], wide[1]).Clone() }) != nil {
					return
				}
				truth := all[name](s, point[0], point[1])
				if compared++; !s.holds(image.Re, truth.Re) || !s.holds(image.Im, truth.Im) {
					t.Fatalf("%s, but %s", s.Describe("the image", image, 20), s.Describe("the truth", truth, 20))
				}
			})
			if _, doubted := errors.AsType[*Doubt](err); err != nil && !doubted {
				t.Fatalf("a ball has an image, but a point in it fails: %v", err)
			}
		}))
		if compared == 0 {
			t.Errorf("%s gave no image", name)
		}
	}
}
