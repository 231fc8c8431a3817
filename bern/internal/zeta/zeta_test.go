package zeta

import (
	"math/big"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

const oracleLimit = 300

// magnitudes returns |B_k| up to oracleLimit, from Σ C(k+1, j)·B_j = 0.
func magnitudes() []*big.Rat {
	list := []*big.Rat{big.NewRat(1, 1)}
	for k := int64(1); k <= oracleLimit; k++ {
		sum := new(big.Rat)
		for j, b := range list {
			if b.Sign() != 0 && (k == 1 || k%2 == 0) {
				sum.Sub(sum, new(big.Rat).Mul(b, new(big.Rat).SetInt(new(big.Int).Binomial(k+1, int64(j)))))
			}
		}
		list = append(list, sum.Quo(sum, big.NewRat(k+1, 1)))
	}
	for _, b := range list {
		b.Abs(b)
	}
	return list
}

// zigzagNumbers returns the ends of the rows of Seidel's triangle, which at even k are |E_k|.
func zigzagNumbers() (list []*big.Int) {
	for row := []*big.Int{big.NewInt(1)}; len(list) <= oracleLimit; {
		list = append(list, row[len(row)-1])
		next := []*big.Int{new(big.Int)}
		for i := range row {
			next = append(next, new(big.Int).Add(next[i], row[len(row)-1-i]))
		}
		row = next
	}
	return list
}

// expectWithin checks that the ball holds the true value, and is as narrow as planned.
func expectWithin(t *rapid.T, s step.Step, got Quotient, want *big.Rat, z plan.Zeta) {
	ratio := got.Over(s.IntFromBig(want.Denom()), s.IntFromBig(want.Num()), z.Precision)
	if miss := try.Must(ratio.Sub(s.Ball(1), apnum.Exact).Size()); miss.Lower > -apnum.MaxExponent || miss.Radius > 1-z.Accuracy {
		t.Fatalf("the relative error is %+v, want 0 within 2^−%d", miss, z.Accuracy)
	}
}

func allFactors(t *rapid.T, s step.Step, z plan.Zeta) Factors {
	stride := rapid.Uint64Range(1, 300).Draw(t, "stride")
	return Euler(s, z, 0, z.Cutoff, func(hi uint64) uint64 { return hi - min(hi, stride) }, func(uint64, uint64, bool) {})
}

func TestErrorBounds(t *testing.T) {
	eng := try.Must(apnum.Open(t.Context(), config.Config{Scratch: t.TempDir()}))
	defer func() { try.Check(eng.Close()) }()
	want, zigzag := magnitudes(), zigzagNumbers()
	draw := func(t *rapid.T) (step.Step, plan.Zeta) {
		k := 2 * rapid.Int64Range(1, oracleLimit/2-20).Draw(t, "k/2")
		// With a grain of 0, every step takes the route that can be checkpointed.
		return rapid.SampledFrom([]step.Step{step.Root(eng), step.InJob(eng, 0)}).Draw(t, "root"), plan.Bernoulli.NewZeta(k, rapid.Int64Range(1, 8*(k-1)).Draw(t, "accuracy"))
	}
	t.Run("product", rapid.MakeCheck(func(t *rapid.T) {
		s, z := draw(t)
		factors := allFactors(t, s, z)
		expectWithin(t, s, Prefactor(s, z).Times(s, factors, z), want[z.K], z)
	}))
	t.Run("beta", rapid.MakeCheck(func(t *rapid.T) {
		s, z := draw(t)
		z = plan.Euler.NewZeta(z.K, z.Accuracy)
		factors := allFactors(t, s, z)
		expectWithin(t, s, Prefactor(s, z).Times(s, factors, z), new(big.Rat).SetInt(zigzag[z.K]), z)
	}))
}
