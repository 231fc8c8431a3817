package bern

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"pgregory.net/rapid"
)

func TestDenominator(t *testing.T) {
	eng := openEngine(t, roomy(t))
	want := map[int64]string{0: "1", 1: "2", math.MaxInt64: "1"}
	want[2*2147483647*2147483629] = "6"           // neither 2p + 1 nor k + 1 is prime
	want[2*1000000289*1000000289] = "12000003474" // 6·(2p + 1)
	for _, row := range append(referenceRows(t, "bernoulli.tsv"), referenceRows(t, "bernoulli-large.tsv")...) {
		want[row.k()] = row["denominator"]
	}
	for k, text := range want {
		if d, err := Denominator(eng, k); err != nil || d.String() != text {
			t.Errorf("denominator of B_%d = %v, %v; want %s", k, d, err, text)
		}
	}
}

func TestMod(t *testing.T) {
	eng := openEngine(t, roomy(t))
	rapid.Check(t, func(t *rapid.T) {
		k := rapid.Int64Range(0, oracleLimit).Draw(t, "k")
		p := rapid.Uint64Max(math.MaxUint64-58).Filter(func(p uint64) bool { return p < 1<<27 || p > 1<<32 }).Draw(t, "p")
		for !primes.IsPrime(p) {
			p++
		}
		got, err := Mod(eng, k, p)
		m := new(big.Int).SetUint64(p)
		want := new(big.Int).ModInverse(oracle()[k].Denom(), m)
		if want == nil {
			if !errors.Is(err, apnum.ErrDomain) {
				t.Fatalf("%d divides the denominator, but got %d, %v", p, got, err)
			}
		} else if want.Mod(want.Mul(want, oracle()[k].Num()), m); err != nil || got != want.Uint64() {
			t.Fatalf("got %d, %v; want %d", got, err, want)
		}
	})
}

func TestModByKummer(t *testing.T) {
	const p = 1<<61 - 1
	// B_k ≡ k·B_2/2, and k ≡ −1.
	got, err := Mod(openEngine(t, roomy(t)), 3*(p-1)+2, p)
	if product := new(big.Int).Mul(big.NewInt(12), new(big.Int).SetUint64(got)); err != nil || product.Mod(product, big.NewInt(p)).Int64() != p-1 {
		t.Errorf("got %d, %v; want −1/12", got, err)
	}
}

func TestModRefusals(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for _, c := range []struct {
		k    int64
		p    uint64
		want error
	}{
		{-2, 7, apnum.ErrDomain}, {10, 0, apnum.ErrDomain}, {10, 77, apnum.ErrDomain},
		{1, 2, apnum.ErrDomain}, {10, 11, apnum.ErrDomain}, {1e18, 1<<61 - 1, apnum.ErrTooLarge},
	} {
		if _, err := Mod(eng, c.k, c.p); !errors.Is(err, c.want) {
			t.Errorf("B_%d mod %d: error %v, want %v", c.k, c.p, err, c.want)
		}
	}
}

func TestVerify(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for _, k := range []int64{0, 1, 2, 3, 12, 1000, 1998} {
		num, den := eng.IntFromBig(oracle()[k].Num()), eng.IntFromBig(oracle()[k].Denom())
		if v, err := Verify(eng, k, num, den); err != nil || v.FalsePass > 1e-18 {
			t.Errorf("B_%d: %+v, %v", k, v, err)
		}
		two := eng.Int(2)
		wrong := [][2]apnum.Int{{num.Mul(two), den.Mul(two)}, {num, den.Add(two)}, {num.Add(eng.Int(3)), den}}
		if k != 1 && k != 3 {
			wrong = append(wrong, [2]apnum.Int{num.Neg(), den})
		}
		for place := 0; place < len(num.String()); place += 97 {
			wrong = append(wrong, [2]apnum.Int{num.Add(eng.Int(10).Pow(uint64(place + 1))), den})
		}
		for i, x := range wrong {
			if _, err := Verify(eng, k, x[0], x[1]); !errors.Is(err, ErrWrong) {
				t.Errorf("B_%d, alteration %d: error %v", k, i, err)
			}
		}
	}
}

func TestPlan(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for k := int64(0); k < 300; k++ {
		digits := int64(len(new(big.Int).Abs(oracle()[k].Num()).String()))
		if e, err := Plan(eng, k); err != nil || e.Digits != digits || e.Disk != 0 {
			t.Errorf("B_%d: %+v, %v; want %d digits and no disk", k, e, err, digits)
		}
	}
	for name, want := range map[string]string{"auto": "hybrid", "zeta": "zeta", "gcd": "multimodular"} {
		if e, err := Plan(eng, 100000, routes[name]...); err != nil || e.Method != want || e.Digits != 376772 || e.Time <= 0 {
			t.Errorf("%s: %+v, %v", name, e, err)
		}
	}
}
