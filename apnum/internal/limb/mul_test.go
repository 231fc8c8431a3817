package limb

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func drawThresholds(t *rapid.T) Thresholds {
	return Thresholds{rapid.IntRange(0, 50).Draw(t, "karatsuba"), rapid.IntRange(0, 150).Draw(t, "toom")}
}

func checkMul(t *rapid.T, th Thresholds, x, y []uint64) {
	z, checkZ := fenced(t, len(x)+len(y))
	scratch, checkScratch := fenced(t, th.MulScratch(len(x), len(y)))
	th.Mul(z, x, y, scratch)
	expect(t, "product", value(z), times(value(x), value(y)))
	checkZ()
	checkScratch()
}

func TestMul(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		th, x := drawThresholds(t), drawWords(t, rapid.IntRange(0, 700).Draw(t, "nx"))
		checkMul(t, th, x, x)
		checkMul(t, th, x, drawWords(t, len(x)))
		checkMul(t, th, x, x[:len(x)*3/4])
		checkMul(t, th, x, drawWords(t, rapid.IntRange(0, 700).Draw(t, "ny")))
	})
}

func checkDivRem(t *rapid.T, th Thresholds, u, v []uint64) {
	wantQ, wantR := new(big.Int).QuoRem(value(u), value(v), new(big.Int))
	q, checkQ := fenced(t, len(u)-len(v)+1)
	scratch, checkScratch := fenced(t, th.DivScratch(len(u), len(v)))
	th.DivRem(q, u, v, scratch)
	expect(t, "quotient", value(q), wantQ)
	expect(t, "remainder", value(u[:len(v)]), wantR)
	checkQ()
	checkScratch()
}

func TestDivRem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		th, v := drawThresholds(t), drawWords(t, rapid.IntRange(1, 300).Draw(t, "nv"))
		v[len(v)-1] = max(1, v[len(v)-1]>>rapid.IntRange(0, 63).Draw(t, "shift"))
		q := drawWords(t, rapid.IntRange(0, 500).Draw(t, "nq"))
		checkDivRem(t, th, drawWords(t, len(v)+len(q)), v)

		// Just below a multiple of v, every estimate of the quotient is too high.
		u := make([]uint64, len(v)+len(q))
		th.Mul(u, q, v, make([]uint64, th.MulScratch(len(q), len(v))))
		Sub1(u, u, rapid.Uint64Range(0, 1).Draw(t, "below"))
		checkDivRem(t, th, u, v)
	})
}

func TestMulOfEveryShortShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := drawWords(t, rapid.IntRange(1, 100).Draw(t, "nx")), drawWords(t, 60)
		for _, th := range []Thresholds{{}, {0, 1000}, {1000, 1000}} {
			for n := range y {
				checkMul(t, th, x, y[:n])
				checkMul(t, th, y[:n], y[:n])
			}
		}
	})
}
