package modword_test

import (
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/ntt/modword"
)

func TestAgreesWithBig(t *testing.T) {
	word := rapid.OneOf(rapid.Uint64(), rapid.SampledFrom([]uint64{0, 1, 2, 1 << 63, 1<<64 - 1}))
	rapid.Check(t, func(t *rapid.T) {
		a, b, m := word.Draw(t, "a"), word.Draw(t, "b"), word.Draw(t, "m")
		x, y, modulus := new(big.Int).SetUint64(a), new(big.Int).SetUint64(b), new(big.Int).SetUint64(m)
		if m == 0 {
			modulus.SetBit(modulus, 64, 1)
		}
		var product, power, inverse big.Int
		inverse.ModInverse(x, modulus)
		want := [3]uint64{product.Mod(product.Mul(x, y), modulus).Uint64(), power.Exp(x, y, modulus).Uint64(), inverse.Uint64()}
		if got := [3]uint64{modword.Mul(a, b, m), modword.Pow(a, b, m), modword.Inverse(a, m)}; got != want {
			t.Fatalf("product, power and inverse are %d, want %d", got, want)
		}
	})
}

func Example() {
	const p = 1<<61 - 1
	fmt.Println(modword.Pow(3, p-1, p), modword.Mul(modword.Inverse(7, p), 21, p))
	// Output: 1 3
}
