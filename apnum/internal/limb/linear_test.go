package limb

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// forLengths runs a property on operands of every length up to longest.
func forLengths(t *testing.T, longest int, property func(t *rapid.T, z, x, y []uint64)) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := drawWords(t, longest), drawWords(t, longest)
		for n := range longest + 1 {
			z, checkFence := fenced(t, n)
			property(t, z, x[:n], y[:n])
			checkFence()
		}
	})
}

// owing returns the value of z less borrow in the word above it.
func owing(z []uint64, borrow uint64) *big.Int {
	return minus(value(z), value(make([]uint64, len(z)), borrow))
}

func TestAddAndSub(t *testing.T) {
	forLengths(t, 26, func(t *rapid.T, z, x, y []uint64) {
		c, w := drawWord(t)&1, drawWord(t)
		sum, diff := plus(value(x), value(y)), minus(value(x), value(y))
		expect(t, "AddC", value(z, AddC(z, x, y, c)), plus(sum, word(c)))
		expect(t, "SubC", owing(z, SubC(z, x, y, c)), minus(diff, word(c)))
		expect(t, "Add1", value(z, Add1(z, x, w)), plus(value(x), word(w)))
		expect(t, "Sub1", owing(z, Sub1(z, x, w)), minus(value(x), word(w)))
		expect(t, "Cmp", big.NewInt(int64(Cmp(x, y))), big.NewInt(int64(diff.Sign())))

		copy(z, y)
		other := slices.Clone(x)
		carry, borrow := SumDiff(z, other, other, z)
		expect(t, "sum", value(z, carry), sum)
		expect(t, "difference", owing(other, borrow), diff)
	})
}

func TestMulByWord(t *testing.T) {
	forLengths(t, 26, func(t *rapid.T, z, x, y []uint64) {
		w, c := drawWord(t), drawWord(t)
		product := times(value(x), word(w))
		copy(z, x)
		expect(t, "Mul1", value(z, Mul1(z, z, w, c)), plus(product, word(c)))
		copy(z, y)
		expect(t, "AddMul1", value(z, AddMul1(z, x, w)), plus(value(y), product))
		copy(z, y)
		expect(t, "SubMul1", owing(z, SubMul1(z, x, w)), minus(value(y), product))
	})
}

func TestShifts(t *testing.T) {
	forLengths(t, 19, func(t *rapid.T, z, x, _ []uint64) {
		s := rapid.UintRange(0, 63).Draw(t, "s")
		for _, source := range [][]uint64{x, z} {
			copy(z, x)
			expect(t, "Shl", value(z, Shl(z, source, s)), new(big.Int).Lsh(value(x), s))
			copy(z, x)
			out := Shr(z, source, s)
			expect(t, "Shr", value([]uint64{out}, z...), new(big.Int).Lsh(value(x), 64-s))
		}
	})
}

func TestLehmerSteps(t *testing.T) {
	forLengths(t, 9, func(t *rapid.T, z1, x, y []uint64) {
		m := drawWords(t, 4)
		by := func(i int, x []uint64) *big.Int { return times(word(m[i]), value(x)) }
		wrap := func(v *big.Int) *big.Int { return v.Mod(v, value(make([]uint64, len(x)), 1)) }
		for range 2 {
			copy(z1, x)
			z2 := slices.Clone(y)
			Combine(z1, z2, z1, z2, m[0], m[1], m[2], m[3])
			expect(t, "a·x - b·y", value(z1), wrap(minus(by(0, x), by(1, y))))
			expect(t, "d·y - c·x", value(z2), wrap(minus(by(3, y), by(2, x))))
			for i := range m {
				m[i] &= 1<<63 - 1
			}
		}
		copy(z1, x)
		z2 := slices.Clone(y)
		hi1, hi2 := CombineAdd(z1, z2, z1, z2, m[0], m[1], m[2], m[3])
		expect(t, "a·x + b·y", value(z1, hi1), plus(by(0, x), by(1, y)))
		expect(t, "c·x + d·y", value(z2, hi2), plus(by(2, x), by(3, y)))
	})
}

func TestDivideByWord(t *testing.T) {
	lengths := []int{0, reciprocalThreshold, foldThreshold, 3 * foldWords, twoChainsThreshold, 500, longestCall}
	rapid.Check(t, func(t *rapid.T) {
		d := max(1, drawWord(t)>>rapid.IntRange(0, 63).Draw(t, "shift"))
		for _, near := range lengths {
			x, rem := drawWords(t, max(0, near+rapid.IntRange(-3, 20).Draw(t, "n"))), drawWord(t)%d
			wantQ, wantR := new(big.Int).QuoRem(value(x, rem), word(d), new(big.Int))
			expect(t, "Mod1", word(Mod1(x, d, rem)), wantR)
			expect(t, "Div1's remainder", word(Div1(x, x, d, rem)), wantR)
			expect(t, "Div1", value(x), wantQ)
		}
	})
}
