package elementary

import (
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// Pi is π, by the Chudnovskys' series, which gives 47.11 bits a term:
//
//	426880·√10005 / π = Σ (13591409 + 545140134·k) · Π −(6j−5)(2j−1)(6j−1) / (j³·640320³/24)
//
// with the sum over k ≥ 0 and the product over 1 ≤ j ≤ k. Its check is [PiByGaussLegendre].
func Pi() Constant { return Constant{"pi", fixedRecipe(chudnovsky), gaussLegendre} }

func chudnovsky() recipe {
	return overSum(squareRoot(426880*426880*10005), series.Series{
		A: series.Poly(13591409-545140134, 545140134), Undivided: true,
		P: series.Lines(6, -5, -1).Mul(series.Poly(1, -2)),
		Q: index().Pow(3).Mul(series.Poly(640320 * 640320 * 640320 / 24)),
	})
}
