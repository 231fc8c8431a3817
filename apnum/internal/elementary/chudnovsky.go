package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
)

// The Chudnovskys' series gives 47.11 bits a term:
//
//	426880·√10005 / π = Σ (A + B·k) · Π −(6j−5)(2j−1)(6j−1) / (j³·640320³/24)
//
// with the sum over k ≥ 0 and the product over 1 ≤ j ≤ k.
const (
	chudnovskyA    = 13591409
	chudnovskyB    = 545140134
	chudnovskyTwos = 15
	chudnovskyOdd  = 640320 * 640320 * 640320 / 24 >> chudnovskyTwos
	chudnovskyBits = 47.11
)

// A Progress is told the share of a computation that is done. It may be nil.
type Progress func(done float64)

func (p Progress) tell(done float64) {
	if p != nil {
		p(done)
	}
}

// Chudnovsky returns π by binary splitting.
func Chudnovsky(a ball.Arith, progress Progress) ball.Ball {
	const seriesShare = 0.85
	a = a.Open()
	defer a.Close()
	t, q := series.Series{
		X: ball.Int(-1).Scaled(-chudnovskyTwos),
		Term: func(k uint64) series.Term {
			return series.Term{
				A: series.MulAdd(chudnovskyB, k, chudnovskyA),
				P: series.Factors{6*k - 5, 2*k - 1, 6*k - 1},
				Q: series.Factors{k, k, k, chudnovskyOdd},
			}
		},
		Decay:    func(k float64) float64 { return chudnovskyBits*k - math.Log2(chudnovskyA+chudnovskyB*k) },
		Progress: func(done float64) { progress.tell(seriesShare * done) },
	}.Sum(a)
	first := a.Mul(q, ball.Of(chudnovskyA))
	a.Set(&t, a.Add(first, t))
	a.Drop(first)

	var factors [2]ball.Ball
	a.S.Fork(2, a.Prec/64, func(inner *nat.Scope, i int) {
		if a := (ball.Arith{S: inner, Prec: a.Prec}); i == 0 {
			factors[i] = a.Keep(a.Quo(q, t))
		} else {
			factors[i] = a.Keep(a.Sqrt(ball.Of(426880 * 426880 * 10005)))
		}
	})
	a.Drop(t, q)
	return a.Keep(a.Mul(factors[0], factors[1]))
}
