package apnum_test

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

func TestIntArithmeticAgreesWithBig(t *testing.T) {
	operations := []struct {
		name    string
		ours    func(x, y apnum.Int) apnum.Int
		oracle  func(z, x, y *big.Int) *big.Int
		divides bool
	}{
		{"Add", apnum.Int.Add, (*big.Int).Add, false},
		{"Sub", apnum.Int.Sub, (*big.Int).Sub, false},
		{"Mul", apnum.Int.Mul, (*big.Int).Mul, false},
		{"And", apnum.Int.And, (*big.Int).And, false},
		{"AndNot", apnum.Int.AndNot, (*big.Int).AndNot, false},
		{"Or", apnum.Int.Or, (*big.Int).Or, false},
		{"Xor", apnum.Int.Xor, (*big.Int).Xor, false},
		{"Quo", apnum.Int.Quo, (*big.Int).Quo, true},
		{"Rem", apnum.Int.Rem, (*big.Int).Rem, true},
		{"Div", apnum.Int.Div, (*big.Int).Div, true},
		{"Mod", apnum.Int.Mod, (*big.Int).Mod, true},
	}
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, y, a, b := drawPair(t, eng, 300)
		for _, op := range operations {
			if z := op.ours(x, y); !op.divides || b.Sign() != 0 {
				wantInt(t, op.name, z, op.oracle(new(big.Int), a, b))
			} else if !errors.Is(z.Err(), apnum.ErrDivisionByZero) {
				t.Fatalf("%s by zero: %v", op.name, z.Err())
			}
		}
		wantValue(t, "Cmp", a.Cmp(b))(x.Cmp(y))
		wantValue(t, "CmpAbs", a.CmpAbs(b))(x.CmpAbs(y))
		wantValue(t, "Sign", a.Sign())(x.Sign())
		wantInt(t, "Neg", x.Neg(), new(big.Int).Neg(a))
		wantInt(t, "Abs", x.Abs(), new(big.Int).Abs(a))
		wantInt(t, "Not", x.Not(), new(big.Int).Not(a))

		x.Release()
		y.Release()
		if held := eng.Stats().Memory; held != 0 {
			t.Fatalf("%d bytes are held after releasing everything", held)
		}
	})
}

func TestIntDivisionsAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, y, a, b := drawPair(t, eng, 300)
		if b.Sign() == 0 {
			t.Skip()
		}
		q, r := x.QuoRem(y)
		wantQ, wantR := new(big.Int).QuoRem(a, b, new(big.Int))
		wantInt(t, "QuoRem's quotient", q, wantQ)
		wantInt(t, "QuoRem's remainder", r, wantR)
		if exact := x.DivExact(y); wantR.Sign() == 0 {
			wantInt(t, "DivExact", exact, wantQ)
		} else if !errors.Is(exact.Err(), apnum.ErrDomain) {
			t.Fatalf("DivExact with a remainder: %v", exact.Err())
		}

		q, r = x.DivMod(y)
		wantQ.DivMod(a, b, wantR)
		wantInt(t, "DivMod's quotient", q, wantQ)
		wantInt(t, "DivMod's modulus", r, wantR)

		m := rapid.Uint64Min(1).Draw(t, "m")
		wantValue(t, "ModWord", wantR.Mod(a, new(big.Int).SetUint64(m)).Uint64())(x.ModWord(m))

		n := rapid.Int64Range(0, 40000).Draw(t, "n")
		miss := y.Reciprocal(n).Mul(y).Sub(eng.Int(1).Lsh(n))
		wantValue(t, "Reciprocal's error against 2", -1)(miss.CmpAbs(y.Lsh(1)))
	})
}

func TestPartialProductsKeepTheirBounds(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, y, a, b := drawPair(t, eng, 300)
		product := new(big.Int).Mul(a, b)
		lo := rapid.Int64Range(0, int64(product.BitLen())+70).Draw(t, "lo")
		count := rapid.Int64Range(1, int64(product.BitLen())+70).Draw(t, "count")
		high := eng.IntFromBig(product).Abs().Rsh(lo)

		if short, err := high.Sub(x.MulShift(y, lo).Abs()).Uint64(); err != nil || short > 1 {
			t.Fatalf("MulShift is short by %d, %v", short, err)
		}
		if off, err := x.MulBits(y, lo, count).Sub(high).Add(eng.Int(1)).Bits(0, count).Uint64(); err != nil || off > 2 || lo == 0 && off != 1 {
			t.Fatalf("MulBits is off by %d − 1, %v", off, err)
		}
		one := big.NewInt(1)
		power := new(big.Int).Lsh(one, uint(count))
		wantInt(t, "MulModMersenne", x.MulModMersenne(y, count), new(big.Int).Mod(product, new(big.Int).Sub(power, one)))
		wantInt(t, "MulModFermat", x.MulModFermat(y, count), new(big.Int).Mod(product, new(big.Int).Add(power, one)))
	})
}

func TestIntBitsAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a := drawBig(t, 200, "a")
		x := eng.IntFromBig(a)
		position := rapid.OneOf(rapid.IntRange(0, a.BitLen()+130), rapid.Map(rapid.IntRange(0, 200), func(n int) int { return 64 * n }))
		n, count := position.Draw(t, "n"), position.Draw(t, "count")
		wantInt(t, "Lsh", x.Lsh(int64(n)), new(big.Int).Lsh(a, uint(n)))
		wantInt(t, "Rsh", x.Rsh(int64(n)), new(big.Int).Rsh(a, uint(n)))
		wantInt(t, "Rsh by a negative count", x.Rsh(-int64(n)), new(big.Int).Lsh(a, uint(n)))
		field := new(big.Int).Rsh(a, uint(n))
		wantInt(t, "Bits", x.Bits(int64(n), int64(count)), field.Mod(field, new(big.Int).Lsh(big.NewInt(1), uint(count))))
		wantInt(t, "SetBit", x.SetBit(int64(n), uint(count%2)), new(big.Int).SetBit(a, n, uint(count%2)))
		wantValue(t, "Bit", a.Bit(n))(x.Bit(int64(n)))
		wantValue(t, "BitLen", int64(a.BitLen()))(x.BitLen())
		wantValue(t, "TrailingZeros", int64(a.TrailingZeroBits()))(x.TrailingZeros())
		ones := 0
		for _, w := range a.Bits() {
			ones += bits.OnesCount(uint(w))
		}
		wantValue(t, "OnesCount", int64(ones))(x.OnesCount())

		limbs := make([]uint64, len(a.Bits())+2)
		if err := x.ReadWords(limbs, int64(n/64)); err != nil {
			t.Fatal(err)
		}
		wantInt(t, "ReadWords", eng.IntFromWords(limbs), new(big.Int).Rsh(new(big.Int).Abs(a), uint(n/64*64)))
	})
}

func TestGCDsAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, y, a, b := drawPair(t, eng, 200)
		wantU, wantV := new(big.Int), new(big.Int)
		wantG := new(big.Int).GCD(wantU, wantV, a, b)
		wantInt(t, "GCD", x.GCD(y), wantG)
		g, u, v := x.ExtendedGCD(y)
		wantInt(t, "ExtendedGCD", g, wantG)
		wantInt(t, "u", u, wantU.Mul(wantU, big.NewInt(1))) // math/big can leave a zero marked negative
		wantInt(t, "v", v, wantV.Mul(wantV, big.NewInt(1)))
		wantInt(t, "LCM·GCD", x.LCM(y).Mul(eng.IntFromBig(wantG)), new(big.Int).Abs(new(big.Int).Mul(a, b)))
		if b.Sign() == 0 {
			return
		}
		if want := new(big.Int).ModInverse(a, new(big.Int).Abs(b)); want != nil {
			wantInt(t, "ModInverse", x.ModInverse(y), want)
		} else if err := x.ModInverse(y).Err(); !errors.Is(err, apnum.ErrDomain) {
			t.Fatalf("ModInverse with a common factor: %v", err)
		}
	})
}

// A continued fraction with a few huge terms stalls the half-GCD at every depth.
func TestGCDWithHugeQuotients(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		want := drawBig(t, 8, "gcd")
		a, b := new(big.Int).Abs(want), new(big.Int)
		for range rapid.IntRange(1, 8).Draw(t, "huge terms") {
			q := drawBig(t, 40, "q")
			a, b = b.Add(b, q.Mul(q.Abs(q), a)), a
			for range rapid.IntRange(0, 3000).Draw(t, "ones") {
				a, b = b.Add(a, b), a
			}
		}
		wantInt(t, "GCD", eng.IntFromBig(a).GCD(eng.IntFromBig(b)), want.Abs(want))
	})
}

func TestPowersAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, m, a, b := drawPair(t, eng, 20)
		n := rapid.Uint64Range(0, 30).Draw(t, "n")
		wantInt(t, "Pow", x.Pow(n), new(big.Int).Exp(a, new(big.Int).SetUint64(n), nil))
		if b.Sign() == 0 {
			return
		}
		exponent, modulus := drawBig(t, 1, "exponent"), new(big.Int).Abs(b)
		got := x.ModPow(eng.IntFromBig(exponent), m)
		if want := new(big.Int).Exp(new(big.Int).Mod(a, modulus), exponent, modulus); want != nil {
			wantInt(t, "ModPow", got, want)
		} else if !errors.Is(got.Err(), apnum.ErrDomain) {
			t.Fatalf("ModPow with no inverse: %v", got.Err())
		}
	})
}

func TestRootsBracketTheNumber(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		n := rapid.SampledFrom([]int64{2, 2, 2, 1, 3, 5, 12, 64, 301}).Draw(t, "n")
		power := func(r *big.Int) *big.Int { return new(big.Int).Exp(r, big.NewInt(n), nil) }
		a := drawBig(t, 300, "a")
		if rapid.Bool().Draw(t, "near a power") {
			a.Add(power(drawBig(t, 300/int(n)+1, "root")), big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "nudge")))
		}
		if n%2 == 0 {
			a.Abs(a)
		}
		root, rem := eng.IntFromBig(a).RootRem(uint64(n))
		r, err := root.Big()
		if err != nil {
			t.Fatal(err)
		}
		wantInt(t, "the remainder", rem, new(big.Int).Sub(a, power(r)))
		next := new(big.Int).Add(new(big.Int).Abs(r), big.NewInt(1))
		if r.Sign() != a.Sign() || power(r).CmpAbs(a) > 0 || power(next).CmpAbs(a) <= 0 {
			t.Fatalf("%v is not root %d of %v", r, n, a)
		}
	})
}

func TestIntConversions(t *testing.T) {
	eng := openEngine(t, onDisk)
	rapid.Check(t, func(t *rapid.T) {
		a := drawBig(t, 18, "a")
		x := eng.IntFromBig(a)
		if n, err := x.Int64(); (err == nil) != a.IsInt64() || err == nil && n != a.Int64() {
			t.Fatalf("Int64 of %v = %d, %v", a, n, err)
		}
		if n, err := x.Uint64(); (err == nil) != a.IsUint64() || err == nil && n != a.Uint64() {
			t.Fatalf("Uint64 of %v = %d, %v", a, n, err)
		}
		want, _ := a.Float64()
		if f, err := x.Float64(); f != want || errors.Is(err, apnum.ErrTooLarge) != math.IsInf(want, 0) {
			t.Fatalf("Float64 of %v = %v, %v", a, f, err)
		}
		f := rapid.Float64().Draw(t, "f")
		whole, _ := big.NewFloat(f).Int(nil)
		wantInt(t, "IntFromFloat64", eng.IntFromFloat64(f), whole)
	})
	wantValue(t, "the least int64", int64(math.MinInt64))(eng.Int(math.MinInt64).Int64())
}

func TestRandomIntDependsOnTheSeedAlone(t *testing.T) {
	const bits = 64*100 + 13
	inMemory, spilled := openEngine(t, nil).RandomInt(bits, 7), openEngine(t, onDisk)
	want, err := inMemory.Big()
	if err != nil || want.BitLen() > bits || want.BitLen() < bits-20 {
		t.Fatalf("drew %d bits, %v", want.BitLen(), err)
	}
	wantInt(t, "the same seed on disk", spilled.RandomInt(bits, 7), want)
	if order, err := spilled.RandomInt(bits, 8).Cmp(spilled.RandomInt(bits, 7)); order == 0 {
		t.Errorf("two seeds give one number (%v)", err)
	}
}
