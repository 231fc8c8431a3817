package apnum_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// A plainPoly is the oracle: coefficients multiplied by the schoolbook method.
type plainPoly []*big.Int

func (f plainPoly) at(i int) *big.Int {
	if i < len(f) {
		return f[i]
	}
	return new(big.Int)
}

func plainOf(n int, coefficient func(i int) *big.Int) (f plainPoly) {
	for i := range n {
		f = append(f, coefficient(i))
	}
	return f
}

func (f plainPoly) mul(g plainPoly) plainPoly {
	z := plainOf(len(f)+len(g), func(int) *big.Int { return new(big.Int) })
	var product big.Int
	for i, a := range f {
		for j, b := range g {
			z[i+j].Add(z[i+j], product.Mul(a, b))
		}
	}
	return z
}

func (f plainPoly) combine(g plainPoly, op func(z, a, b *big.Int) *big.Int) plainPoly {
	return plainOf(max(len(f), len(g)), func(i int) *big.Int { return op(new(big.Int), f.at(i), g.at(i)) })
}

func (f plainPoly) slice(lo, hi int) plainPoly {
	return plainOf(hi-lo, func(i int) *big.Int { return f.at(lo + i) })
}

func (f plainPoly) trimmed() plainPoly {
	for len(f) > 0 && f[len(f)-1].Sign() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// drawPlain draws coefficients below limit in size, with the patterns that stress slots and borrows.
func drawPlain(t *rapid.T, longest int, limit *big.Int, signed bool, label string) plainPoly {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, label+" seed"), 0))
	pattern := rapid.SampledFrom([]string{"random", "largest", "sparse", "units"}).Draw(t, label+" pattern")
	signs := random.IntN(3)
	return plainOf(random.IntN(rapid.SampledFrom([]int{longest, 12, 3}).Draw(t, label+" length")), func(int) *big.Int {
		c := new(big.Int).Sub(limit, big.NewInt(1))
		switch {
		case pattern == "random":
			for range limit.BitLen()/64 + 1 {
				c.Lsh(c, 64).Add(c, new(big.Int).SetUint64(random.Uint64()))
			}
		case pattern == "units":
			c.SetInt64(random.Int64N(2))
		case pattern == "sparse" && random.IntN(10) > 0:
			c.SetInt64(0)
		}
		if c.Mod(c, limit); signed && signs+random.IntN(2) >= 2 {
			c.Neg(c)
		}
		return c
	})
}

func TestModPolyMatchesSchoolbook(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		m := rapid.OneOf(rapid.Uint64Min(1), rapid.SampledFrom([]uint64{2, 65537, 1<<30 - 35, 1 << 32, 1 << 63, math.MaxUint64})).Draw(t, "m")
		modulus := new(big.Int).SetUint64(m)
		lift := func(f plainPoly) apnum.ModPoly {
			words := make([]uint64, len(f))
			for i, c := range f {
				words[i] = c.Uint64()
			}
			return eng.ModPoly(m, words)
		}
		want := func(what string, got apnum.ModPoly, f plainPoly) {
			f = plainOf(len(f), func(i int) *big.Int { return new(big.Int).Mod(f[i], modulus) }).trimmed()
			wantValue(t, "the length of "+what, int64(len(f)))(got.Len())
			words := make([]uint64, len(f)+1)
			err := got.Read(words, 0)
			for i, w := range words {
				wantValue(t, fmt.Sprint(what, " at ", i), f.at(i).Uint64())(w, err)
			}
		}
		a, b := drawPlain(t, 150, modulus, false, "a"), drawPlain(t, 150, modulus, false, "b")
		f, g, product := lift(a), lift(b), a.mul(b)
		lo := rapid.IntRange(0, len(product)).Draw(t, "lo")
		hi := rapid.IntRange(lo, len(product)+1).Draw(t, "hi")
		n := max(len(a), len(b), 1) + rapid.IntRange(0, 3).Draw(t, "n")
		want("f + g", f.Add(g), a.combine(b, (*big.Int).Add))
		want("f − g", f.Sub(g), a.combine(b, (*big.Int).Sub))
		want("f·g", f.Mul(g), product)
		want("f²", f.Mul(f), a.mul(a))
		want("a slice", f.Slice(int64(lo), int64(hi)), a.slice(lo, hi))
		want("a slice of f·g", f.MulSlice(g, int64(lo), int64(hi)), product.slice(lo, hi))
		want("a cyclic product", f.MulCyclic(g, int64(n)), product.slice(0, n).combine(product.slice(n, 2*n), (*big.Int).Add))
		if inverse := f.Inverse(int64(hi)); new(big.Int).GCD(nil, nil, a.at(0), modulus).Cmp(big.NewInt(1)) == 0 {
			want("f/f", f.Mul(inverse).Slice(0, int64(hi)), plainPoly{big.NewInt(1)}.slice(0, hi))
		} else if !errors.Is(inverse.Err(), apnum.ErrDomain) {
			t.Fatalf("an impossible inverse gave %v", inverse.Err())
		}
	})
}

func TestIntPolyMatchesSchoolbook(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		draw := func(label string) plainPoly {
			bits := rapid.SampledFrom([]uint{1, 2, 30, 63, 64, 65, 300}).Draw(t, label+" bits")
			return drawPlain(t, 30, new(big.Int).Lsh(big.NewInt(1), bits), true, label)
		}
		lift := func(f plainPoly) apnum.IntPoly {
			var list []apnum.Int
			for _, c := range f {
				list = append(list, eng.IntFromBig(c))
			}
			return eng.IntPoly(list...)
		}
		want := func(what string, got apnum.IntPoly, f plainPoly) {
			wantValue(t, "the length of "+what, int64(len(f.trimmed())))(got.Len())
			for i := range len(f) + 1 {
				wantInt(t, fmt.Sprint(what, " at ", i), got.Coefficient(int64(i)), f.at(i))
			}
		}
		a, b := draw("a"), draw("b")
		f, g, product := lift(a), lift(b), a.mul(b)
		lo := rapid.IntRange(0, len(product)).Draw(t, "lo")
		hi := rapid.IntRange(lo, len(product)+1).Draw(t, "hi")
		want("f", f, a)
		want("f + g", f.Add(g), a.combine(b, (*big.Int).Add))
		want("f·g − f", f.Mul(g).Sub(f), product.combine(a, (*big.Int).Sub))
		want("f²", f.Mul(f), a.mul(a))
		want("a slice", f.Slice(int64(lo), int64(hi)), a.slice(lo, hi))
		want("a slice of f·g", f.MulSlice(g, int64(lo), int64(hi)), product.slice(lo, hi))
		unit, n := lift(append(plainPoly{big.NewInt(int64(1 - lo%2*2))}, a...)), min(hi, 12)
		want("f/f", unit.Mul(unit.Inverse(int64(n))).Slice(0, int64(n)), plainPoly{big.NewInt(1)}.slice(0, n))
	})
}

// Coefficients and polynomials longer than the buffers of their streams.
func TestIntPolyWithLongSlots(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold = 1 << 12 })
	a, b := eng.RandomInt(700_000, 1), eng.RandomInt(600_001, 2).Neg()
	square := eng.IntPoly(a, b).Mul(eng.IntPoly(a, b))
	for i, want := range []apnum.Int{a.Sqr(), a.Mul(b).Lsh(1), b.Sqr()} {
		wantValue(t, fmt.Sprint("coefficient ", i), 0)(square.Coefficient(int64(i)).Cmp(want))
	}
}

func TestPolyRefusals(t *testing.T) {
	eng := openEngine(t, nil)
	f, broken := eng.ModPoly(7, []uint64{1, 2, 3}), errors.New("broken")
	for name, c := range map[string]struct{ got, want error }{
		"modulus 0":        {eng.ModPoly(0, nil).Err(), apnum.ErrDivisionByZero},
		"two moduli":       {f.Mul(eng.ModPoly(5, nil)).Err(), apnum.ErrDomain},
		"backward slice":   {f.Slice(2, 1).Err(), apnum.ErrDomain},
		"short cycle":      {f.MulCyclic(f, 2).Err(), apnum.ErrDomain},
		"endless inverse":  {f.Inverse(math.MaxInt64).Err(), apnum.ErrTooLarge},
		"failed fill":      {eng.ModPolyFunc(7, 1, func([]uint64, int64) error { return broken }).Mul(f).Err(), broken},
		"constant 2":       {eng.IntPoly(eng.Int(2)).Inverse(3).Err(), apnum.ErrDomain},
		"long coefficient": {eng.IntPolyFunc(1, 2, func(int64) apnum.Int { return eng.Int(4) }).Err(), apnum.ErrDomain},
		"failed term":      {eng.IntPoly(eng.FailedInt(broken)).Coefficient(0).Err(), broken},
		"zero values":      {errors.Join(apnum.ModPoly{}.Mul(f).Err(), apnum.IntPoly{}.Mul(apnum.IntPoly{}).Err()), nil},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

// By Euler's pentagonal number theorem, the inverse of 1 − x − x² + x⁵ + x⁷ − … counts partitions.
func ExampleIntPoly_Inverse() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	signs := map[int64]int64{}
	for k := int64(-30); k <= 30; k++ {
		signs[k*(3*k-1)/2] = 1 - k&1*2
	}
	pentagonal := eng.IntPolyFunc(1001, 1, func(i int64) apnum.Int { return eng.Int(signs[i]) })
	fmt.Println(pentagonal.Inverse(1001).Coefficient(1000))
	// Output: 24061467864032622473692149727991
}

func ExampleModPoly() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	const m = 100
	fibonacci := make([]uint64, 12)
	err = eng.ModPoly(m, []uint64{1, m - 1, m - 1}).Inverse(12).Read(fibonacci, 0)
	fmt.Println(fibonacci, err)
	// Output: [1 1 2 3 5 8 13 21 34 55 89 44] <nil>
}
