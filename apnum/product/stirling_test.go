package product

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

// triangle lists the numbers with T(n + 1, k) = weight(n, k)·T(n, k) + T(n, k − 1).
func triangle(size int, weight func(n, k int) int) [][]*big.Int {
	rows := make([][]*big.Int, size)
	for n := range rows {
		for k := range size {
			x := new(big.Int)
			if n > 0 && k > 0 {
				x.Mul(rows[n-1][k], big.NewInt(int64(weight(n-1, k)))).Add(x, rows[n-1][k-1])
			} else if n == k {
				x.SetInt64(1)
			}
			rows[n] = append(rows[n], x)
		}
	}
	return rows
}

func TestStirlingNumbers(t *testing.T) {
	const size = 200
	first, second := triangle(size, func(n, _ int) int { return -n }), triangle(size, func(_, k int) int { return k })
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		n := size - 2 - rapid.Uint64Max(size-2).Draw(t, "size − n")
		k := rapid.Uint64Max(n+1).Draw(t, "k")
		if rapid.Bool().Draw(t, "mirrored") {
			k = n + 1 - k
		}
		if got, err := Stirling1(eng, n, k); err != nil || got.String() != first[n][k].String() {
			t.Fatalf("Stirling1(%d, %d) = %v, %v; want %v", n, k, got, err, first[n][k])
		}
		if got, err := Stirling2(eng, n, k); err != nil || got.String() != second[n][k].String() {
			t.Fatalf("Stirling2(%d, %d) = %v, %v; want %v", n, k, got, err, second[n][k])
		}
	})
}
