package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// E returns the base of natural logarithms.
func E(a ball.Arith) ball.Ball { return a.Add(one(), a.Quo(expSeries(ball.Int(1)).Sum(a))) }

// Ln2 returns log 2 by Zuniga's series, which gives 11.9 bits a term:
//
//	log 2 = Σ (1794k − 297)/(2k·(2k−1)) · Π j·(2j−1) / (216·(6j−5)(6j−1))
//
// The denominator before the product cancels its last numerator.
func Ln2(a ball.Arith) ball.Ball {
	return a.Quo(series.Series{
		X: ball.Int(1).Scaled(-3),
		Term: func(k uint64) series.Term {
			return series.Term{
				A: series.MulAdd(1794, k-1, 1794-297),
				P: series.Factors{k - 1, max(2*k, 3) - 3},
				Q: series.Factors{27, 6*k - 5, 6*k - 1},
			}
		},
		Decay: func(k float64) float64 { return k*math.Log2(3888) - math.Log2(4*1794*(k+1)) },
	}.Sum(a)).Scaled(-1)
}

// apery returns ζ(3) by the series of Amdeberhan and Zeilberger, which gives 10 bits a term:
//
//	64·ζ(3) = Σ (205k² + 250k + 77) · Π −j⁵ / (32·(2j+1)⁵)
func apery(a ball.Arith) ball.Ball {
	return a.Add(ball.Of(77), a.Quo(series.Series{
		X: ball.Int(-1).Scaled(-5),
		Term: func(k uint64) series.Term {
			odd := 2*k + 1
			return series.Term{
				A: series.MulAdd(205*k+250, k, 77),
				P: series.Factors{k, k, k, k, k},
				Q: series.Factors{odd, odd, odd, odd, odd},
			}
		},
		Decay: func(k float64) float64 { return 10*k - math.Log2((205*k+250)*k+77) },
	}.Sum(a))).Scaled(-6)
}
