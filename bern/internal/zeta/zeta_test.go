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

func expectWithin(t *rapid.T, got Quotient, want *big.Rat, bits int64) {
	const precision = 1 << 13
	float := func(x Approx) *big.Float {
		f := new(big.Float).SetPrec(precision).SetInt(try.Must(x.Mantissa.Big()))
		return f.SetMantExp(f, int(x.Exponent))
	}
	miss := new(big.Float).Quo(float(got.Top), float(got.Bottom))
	miss.Sub(miss.Quo(miss, new(big.Float).SetPrec(precision).SetRat(want)), big.NewFloat(1))
	if miss.Sign() != 0 && int64(miss.MantExp(nil)) > -bits {
		t.Fatalf("relative error %.3g, want below 2^−%d", miss, bits)
	}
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
		factors := Euler(s, z, 0, z.Cutoff, func(_, _ uint64) {})
		expectWithin(t, Prefactor(s, z).Times(s, factors, z), want[z.K], z.Accuracy)
	}))
	t.Run("beta", rapid.MakeCheck(func(t *rapid.T) {
		s, z := draw(t)
		z = plan.Euler.NewZeta(z.K, z.Accuracy)
		factors := Euler(s, z, 0, z.Cutoff, func(_, _ uint64) {})
		expectWithin(t, Prefactor(s, z).Times(s, factors, z), new(big.Rat).SetInt(zigzag[z.K]), z.Accuracy)
	}))
	t.Run("term", rapid.MakeCheck(func(t *rapid.T) {
		k, n := rapid.Int64Range(2, 20000).Draw(t, "k"), rapid.Int64Range(2, 1000).Draw(t, "n")
		power := new(big.Int).Exp(big.NewInt(n), big.NewInt(k), nil)
		z := plan.Zeta{K: k, Precision: max(int64(power.BitLen())+rapid.Int64Range(-200, 20000).Draw(t, "bits"), 1)}
		miss := new(big.Int).Lsh(big.NewInt(1), uint(z.Precision))
		miss.Sub(miss.Quo(miss, power), try.Must(Term(step.Root(eng), z, uint64(n)).Big()))
		if miss.CmpAbs(big.NewInt(3)) > 0 {
			t.Fatalf("off by %d", miss)
		}
	}))
}
