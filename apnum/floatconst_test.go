package apnum_test

import (
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

var piAlgorithms = []apnum.PiAlgorithm{apnum.Chudnovsky, apnum.GaussLegendre, apnum.Borwein}

// machinPi returns ⌊π·base^count⌋, from π/4 = 4·arctan(1/5) − arctan(1/239).
func machinPi(count int64, base int) *big.Int {
	const guardBits = 128
	unit := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(count), nil)
	sum := new(big.Int)
	for n, weight := range map[int64]int64{5: 16, 239: -4} {
		power := new(big.Int).Lsh(unit, guardBits)
		power.Mul(power, big.NewInt(weight)).Quo(power, big.NewInt(n))
		for k := int64(1); power.Sign() != 0; k += 2 {
			sum.Add(sum, new(big.Int).Quo(power, big.NewInt(k)))
			power.Quo(power, big.NewInt(-n*n))
		}
	}
	return sum.Rsh(sum, guardBits)
}

func wantPi(t rapid.TB, eng *apnum.Engine, d apnum.PiDigits) {
	t.Helper()
	want := machinPi(d.Count, d.Base).Text(d.Base)
	if point := len(want) - int(d.Count); d.Count > 0 {
		want = want[:point] + "." + want[point:]
	}
	var text strings.Builder
	var last float64
	d.Progress = func(_ string, done float64) {
		if done < last || done > 1 {
			t.Errorf("progress went from %v to %v", last, done)
		}
		last = done
	}
	if err := eng.WritePi(&text, d); err != nil || text.String() != want || last != 1 {
		t.Fatalf("%d digits by %s end in %q at progress %v, %v", d.Count, d.Algorithm, text.String()[max(text.Len()-20, 0):], last, err)
	}
}

func TestPiAtAwkwardLengths(t *testing.T) {
	t.Parallel()
	eng := openEngine(t, nil)
	for _, algorithm := range piAlgorithms {
		// Decimals 762 to 767 are nines.
		for _, count := range []int64{0, 1, 2, 760, 761, 762, 763, 764, 765, 766, 767, 768, 4095, 4096} {
			wantPi(t, eng, apnum.PiDigits{Count: count, Base: 10, Algorithm: algorithm})
		}
	}
}

func TestPi(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		algorithm := rapid.SampledFrom(piAlgorithms).Draw(t, "algorithm")
		wantPi(t, eng, apnum.PiDigits{
			Count: rapid.Int64Range(0, 1500).Draw(t, "count"), Base: rapid.IntRange(2, 36).Draw(t, "base"), Algorithm: algorithm,
		})
		for range 2 { // the second may come from the cache
			p := rapid.Int64Range(1, 3000).Draw(t, "precision")
			want := new(big.Float).SetPrec(uint(p)).SetRat(new(big.Rat).SetFrac(machinPi(p+100, 3), new(big.Int).Exp(big.NewInt(3), big.NewInt(p+100), nil)))
			wantFloat(t, "Pi", eng.Pi(apnum.Precision(p)), want)
		}
	})
}

func TestPiAlgorithmsAgree(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second or two")
	}
	t.Parallel()
	eng := openEngine(t, nil)
	pi := eng.Pi(apnum.Digits(1e6))
	for _, algorithm := range piAlgorithms[1:] {
		wantValue(t, string(algorithm), 0)(eng.PiBy(algorithm, apnum.Digits(1e6)).Cmp(pi))
	}
}
