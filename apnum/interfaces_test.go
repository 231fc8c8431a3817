package apnum_test

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

func TestScanAgreesWithBig(t *testing.T) {
	eng := openEngine(t, nil)
	for _, text := range []string{
		"0", "-0", "12", " +12,5", "-0x_fF;", "0b101", "0o17", "017", "089", "1_000", "1__0", "1_", "12abc", "ff", "-", "", "0x", "z", "1.5", "7 8",
	} {
		for _, verb := range []string{"%v", "%s", "%d", "%x", "%b", "%o", "%f"} {
			x, want := eng.Int(0), new(big.Int)
			var rest, wantRest string
			n, _ := fmt.Sscanf(text, verb+"%s", &x, &rest)
			if wantN, _ := fmt.Sscanf(text, verb+"%s", want, &wantRest); n != wantN || n > 0 && (x.String() != want.String() || rest != wantRest) {
				t.Errorf("%s of %q: %d, %v, %q; want %d, %v, %q", verb, text, n, x, rest, wantN, want, wantRest)
			}
		}
	}
	var q, r apnum.Rat
	f := eng.Float(0).WithPrecision(53)
	if _, err := fmt.Sscanf("-22/8,1.5e-2,0.1", "%v,%g,%f", &q, &r, &f); err != nil || fmt.Sprint(q, r) != "-11/4 3/200" || must(f.Float64()) != 0.1 {
		t.Errorf("got %v, %v, %v, %v", q, r, f, err)
	}
	wantError(t, "hexadecimal", errorOf(fmt.Sscan("0x10", &q)), apnum.ErrSyntax)
}

func TestColumns(t *testing.T) {
	eng := openEngine(t, nil)
	x, q, f := eng.Int(0), apnum.Rat{}, apnum.Float{}
	for _, src := range []any{"-12", []byte("-12"), int64(-12), -12.0, must(driver.DefaultParameterConverter.ConvertValue(eng.Int(-12)))} {
		check(t, apnum.Column(&x).Scan(src))
		wantInt(t, "the integer", x.Clone(), big.NewInt(-12))
	}
	for _, src := range []any{nil, true, 0.5, math.NaN(), "1 2", "twelve"} {
		if err := apnum.Column(&x).Scan(src); err == nil {
			t.Errorf("%v passed for %v", src, x)
		}
	}
	pi := eng.Pi(100)
	check(t, apnum.Column(&f).Scan(must(pi.Value())))
	wantValue(t, "π again", true)(f.Equal(pi))
	check(t, apnum.Column(&f).Scan(0.1))
	check(t, apnum.Column(&q).Scan(must(f.Rat().Value())))
	wantValue(t, "a float64", true)(q.Equal(eng.RatFromFloat64(0.1)))
	wantError(t, "a failure", errorOf(x.Quo(eng.Int(0)).Value()), apnum.ErrDivisionByZero)
}

func TestOrderKeepsFailuresApart(t *testing.T) {
	eng := openEngine(t, nil)
	bad := eng.Int(1).Quo(eng.Int(0))
	numbers := []apnum.Int{eng.Int(3), eng.Int(0), bad, eng.Int(-5), bad}
	var order apnum.Order[apnum.Int]
	slices.SortFunc(numbers, order.Compare)
	wantError(t, "the order", order.Err(), apnum.ErrDivisionByZero)
	if got := fmt.Sprint(numbers[2:]); got != "[-5 0 3]" {
		t.Errorf("got %s", got)
	}
	if equal, err := bad.Equal(bad); equal || err == nil {
		t.Errorf("a failure equals itself: %t, %v", equal, err)
	}
}

func TestShortFloatsAgreeWithBig(t *testing.T) {
	eng := openEngine(t, nil)
	rapid.Check(t, func(t *rapid.T) {
		limbs := rapid.SampledFrom([]int{1, 3, 17}).Draw(t, "limbs")
		_, _, m, n := drawPair(t, eng, limbs)
		for _, p := range rapid.SliceOfN(rapid.UintRange(1, 64*uint(limbs)+2), 20, 20).Draw(t, "precisions") {
			a, b := new(big.Float).SetPrec(p).SetInt(m), new(big.Float).SetInt(n)
			b.SetMantExp(b, rapid.IntRange(-70*limbs, 70*limbs).Draw(t, "exponent"))
			x, y := eng.IntFromBig(m).Float().WithPrecision(apnum.Precision(p)), eng.FloatFromBig(b).WithPrecision(apnum.Exact)
			compare := func(what string, got apnum.Float, op func(z, x, y *big.Float) *big.Float) {
				want := op(new(big.Float).SetPrec(p), a, b)
				mantissa, _ := got.MantExp()
				if must(got.Big()).Cmp(want) != 0 || must(got.Rounded()) != (want.Acc() != big.Exact) || must(mantissa.TrailingZeros()) != 0 {
					t.Fatalf("%s = %v, want %v", what, got, want)
				}
			}
			compare("x + y", x.Add(y), (*big.Float).Add)
			compare("x − y", x.Sub(y), (*big.Float).Sub)
			compare("x·y", x.Mul(y), (*big.Float).Mul)
			if b.Sign() != 0 {
				compare("x/y", x.Quo(y), (*big.Float).Quo)
			}
		}
	})
}

func TestPlainDigitsAreReadAsFromAStream(t *testing.T) {
	eng := openEngine(t, nil)
	rapid.Check(t, func(t *rapid.T) {
		a, base := drawBig(t, 60, "a"), rapid.IntRange(2, 36).Draw(t, "base")
		wantValue(t, "the text", a.Text(base))(eng.IntFromBig(a).Text(base))
		texts := rapid.SliceOfN(rapid.StringMatching(`-?0?[0-9a-fA-F:@/_xbog]{0,3}`), 30, 30).Draw(t, "texts")
		for _, text := range append(texts, a.Text(base)) {
			for _, base := range []int{0, base, 16} {
				if got, want := eng.ParseInt(text, base), eng.ReadInt(strings.NewReader(text), base); got.String() != want.String() {
					t.Fatalf("%q in base %d is %v, want %v", text, base, got, want)
				}
			}
		}
	})
}

func TestShortGCDsAgreeWithBig(t *testing.T) {
	eng := openEngine(t, nil)
	rapid.Check(t, func(t *rapid.T) {
		for _, limbs := range []int{1, 1, 2, 2, 3, 5, 20, 64} {
			x, y, a, b := drawPair(t, eng, limbs)
			wantInt(t, "the GCD", x.GCD(y), new(big.Int).GCD(nil, nil, a, b))
			if b.Sign() == 0 {
				continue
			}
			m := new(big.Int).Abs(b)
			if want := new(big.Int).ModInverse(new(big.Int).Mod(a, m), m); want != nil {
				wantInt(t, "the inverse", x.ModInverse(y), want.Mod(want, m))
			} else if err := x.ModInverse(y).Err(); !errors.Is(err, apnum.ErrDomain) {
				t.Fatalf("an inverse that does not exist: %v", err)
			}
		}
	})
}

func TestFloatStringAgreesWithBig(t *testing.T) {
	eng := openEngine(t, nil)
	rapid.Check(t, func(t *rapid.T) {
		den := rapid.SampledFrom([]*big.Int{big.NewInt(1), big.NewInt(8), big.NewInt(2000), powerOfThree(100)}).Draw(t, "denominator")
		q, places := new(big.Rat).SetFrac(drawBig(t, 3, "numerator"), den), rapid.IntRange(0, 60).Draw(t, "places")
		wantValue(t, "the text", q.FloatString(places))(eng.RatFromBig(q).FloatString(int64(places)))
	})
	wantError(t, "endless digits", errorOf(eng.Int(1).Rat().FloatString(1<<63-1)), apnum.ErrTooLarge)
}
