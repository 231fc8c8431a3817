package limb

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/bigspill/bigspill/config"
)

func randomWords(n int) []uint64 {
	x := make([]uint64, n)
	for i := range x {
		x[i] = rand.Uint64()
	}
	return x
}

func defaults(b *testing.B) Thresholds {
	cfg, err := config.Default().Resolve()
	if err != nil {
		b.Fatal(err)
	}
	return Thresholds{int(cfg.Karatsubathreshold), int(cfg.Toomthreshold)}
}

func measure(b *testing.B, name string, n int, run func()) {
	b.Run(fmt.Sprintf("%d/%s", n, name), func(b *testing.B) {
		for b.Loop() {
			run()
		}
	})
}

func BenchmarkLinear(b *testing.B) {
	const n = 500
	x, y, z, w := randomWords(n), randomWords(n), randomWords(n), randomWords(n)
	const m = 0x6a09e667f3bcc908
	measure(b, "Add", n, func() { Add(z, x, y) })
	measure(b, "SumDiff", n, func() { SumDiff(z, w, x, y) })
	measure(b, "Shl", n, func() { Shl(z, x, 7) })
	measure(b, "Mul1", n, func() { Mul1(z, x, m, 0) })
	measure(b, "AddMul1", n, func() { AddMul1(z, x, m) })
	measure(b, "SubMul1", n, func() { SubMul1(z, x, m) })
	measure(b, "Combine", n, func() { Combine(z, w, x, y, m, m, m, m) })
	measure(b, "Div1", n, func() { Div1(z, x, m, 0) })
	measure(b, "Mod1", n, func() { Mod1(x, m, 0) })
}

func BenchmarkAgainstBig(b *testing.B) {
	t := defaults(b)
	for _, n := range []int{10, 30, 100, 300, 1000} {
		x, y, u, z := randomWords(n), randomWords(n), randomWords(2*n), randomWords(2*n)
		q, scratch := make([]uint64, n+1), make([]uint64, t.DivScratch(2*n, n))
		bigX, bigY, bigU, bigZ, bigR := value(x), value(y), value(u), new(big.Int), new(big.Int)
		measure(b, "mul", n, func() { t.Mul(z, x, y, scratch) })
		measure(b, "mul-big", n, func() { bigZ.Mul(bigX, bigY) })
		measure(b, "sqr", n, func() { t.Mul(z, x, x, scratch) })
		measure(b, "sqr-big", n, func() { bigZ.Mul(bigX, bigX) })
		measure(b, "div", n, func() { copy(z, u); t.DivRem(q, z, y, scratch) })
		measure(b, "div-big", n, func() { bigZ.QuoRem(bigU, bigY, bigR) })
	}
}
