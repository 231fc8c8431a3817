package special

import (
	"fmt"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func open(t testing.TB, cfg config.Config) *apnum.Engine {
	cfg.Scratch = t.TempDir()
	eng, err := apnum.Open(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = eng.Close() })
	return eng
}

// BenchmarkFunctions is for profiles. The command versus has the times beside Arb's.
func BenchmarkFunctions(b *testing.B) {
	eng := open(b, config.Config{NProcessors: 1})
	for _, digits := range []int64{100, 10_000} {
		p := apnum.Digits(digits)
		x := Of(eng, eng.Float(2).WithPrecision(p).InvRoot(2))
		for name, v := range map[string]Value{
			"gamma": Gamma(x), "fraction": Gamma(Fraction(eng, 7, 10)), "digamma": Digamma(x), "zeta": Zeta(x), "hurwitz": HurwitzZeta(x, Fraction(eng, 5, 4)),
			"erf": Erf(x), "besselk": BesselK(Value{}, x), "lambertw": LambertW(x, Value{}), "ellipk": EllipK(x),
			"chebyt": ChebyT(Fraction(eng, 50, 1), x), "legendre": Legendre(Fraction(eng, 50, 1), x), "loggamma": LogGamma(x),
		} {
			b.Run(fmt.Sprint(name, "/", digits), func(b *testing.B) {
				for b.Loop() {
					if err := v.Ball(p).Err(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
