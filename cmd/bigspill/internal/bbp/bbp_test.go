package bbp

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/config"
)

func inOrder(n int, task func(int) error) (err error) {
	for i := 0; i < n && err == nil; i++ {
		err = task(i)
	}
	return err
}

// Bailey, Borwein and Plouffe give the digits from position 10^6 as 26c65e52cb4593.
func TestPublishedDigits(t *testing.T) {
	if got, _ := Sum(4*(1e6-1), 1, inOrder); got.Hi>>8 != 0x26c65e52cb4593 {
		t.Errorf("got %x", got)
	}
}

// machin returns about 2^bits·π, from π = 16·atan(1/5) − 4·atan(1/239).
func machin(bits uint) *big.Int {
	pi := new(big.Int)
	for x, weight := range map[int64]int64{5: 16, 239: -4} {
		power := new(big.Int).Lsh(big.NewInt(weight*x), bits)
		for k := int64(1); power.Quo(power, big.NewInt(x*x)).Sign() != 0; k += 2 {
			pi.Add(pi, new(big.Int).Quo(power, big.NewInt(k*(2-k%4))))
		}
	}
	return pi
}

func TestAnyDivisorAgainstMachin(t *testing.T) {
	const bits = 4000
	pi := machin(bits)
	rapid.Check(t, func(t *rapid.T) {
		skip := rapid.Int64Range(0, bits-200).Draw(t, "skip")
		divisor := rapid.Uint64Range(0, 1<<DivisorBits(skip)-1).Draw(t, "divisor") | 1
		x := new(big.Int).Rsh(pi, uint(bits-skip-128))
		lo := x.Quo(x, new(big.Int).SetUint64(divisor)).Uint64()
		want := Fraction{x.Rsh(x, 64).Uint64(), lo}
		if got, _ := Sum(skip, divisor, inOrder); math.Abs(got.Minus(want)) > math.Ldexp(1, -ErrorBits(skip)) {
			t.Errorf("got %x, want %x", got, want)
		}
	})
}

func TestEveryChangedDigitShows(t *testing.T) {
	eng := try.Must(apnum.Open(t.Context(), config.Config{Scratch: t.TempDir()}))
	defer func() { try.Check(eng.Close()) }()
	rapid.Check(t, func(t *rapid.T) {
		base, places := rapid.IntRange(2, 36).Draw(t, "base"), rapid.Int64Range(0, 1500).Draw(t, "places")
		power := func(n int64) apnum.Int { return eng.Int(int64(base)).Pow(uint64(n)) }
		p := apnum.DigitsIn(places+1, base) + 128
		right := eng.PiBall(p).Mul(power(places).Ball(), p).Floor()
		if short := try.Must(Shortfall(eng, right, places, base)); short < -1e-6 || short > 1+1e-6 {
			t.Fatalf("π falls short by %g", short)
		}
		change := power(rapid.Int64Range(0, places).Draw(t, "place")).Mul(eng.Int(rapid.Int64Range(1, int64(base-1)).Draw(t, "by")))
		if short := try.Must(Shortfall(eng, right.Sub(change), places, base)); -1 < short && short < 1-1e-6 {
			t.Fatalf("a change of %v shows as %g", change, short)
		}
	})
}
