package apnum_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

func wantSameFloat(t rapid.TB, what string, got, want apnum.Float) {
	t.Helper()
	wantValue(t, what, 0)(got.Cmp(want))
	wantValue(t, what, must(want.Precision()))(got.Precision())
}

func TestParseFloatRoundsOnce(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		text := fmt.Sprintf("%d.5e%d", drawBig(t, 10, "digits"), rapid.IntRange(-200, 200).Draw(t, "exponent"))
		p := rapid.Int64Range(1, 900).Draw(t, "precision")
		exact, _ := new(big.Rat).SetString(text)
		wantFloat(t, text, eng.ParseFloat(text, 10, apnum.Precision(p)), new(big.Float).SetPrec(uint(p)).SetRat(exact))
	})
}

func TestParseFloat(t *testing.T) {
	eng := openEngine(t, nil)
	for _, c := range []struct {
		text, want string
		p, wantP   apnum.Precision
	}{
		{"123.4567890123456789012345678901", "123.4567890123456789012345678901", apnum.AsWritten, apnum.Digits(31)},
		{"-0.00120", "-0.0012", apnum.AsWritten, apnum.Digits(3)},
		{"1.5*^-20", "1.5e-20", apnum.AsWritten, apnum.Digits(2)},
		{"9.99e1000000000000000000", "9.99e1000000000000000000", apnum.AsWritten, apnum.Digits(3)},
		{"1200", "1200", apnum.AsWritten, apnum.Exact},
		{"0.00", "0", apnum.AsWritten, apnum.Exact},
		{"-3/8", "-0.375", apnum.AsWritten, apnum.Exact},
		{"2/3", "0.66667", apnum.Digits(5), apnum.Digits(5)},
		{"0x1.8p-2", "0.375", apnum.Exact, apnum.Exact},
		{"6.25e-2", "0.0625", apnum.Exact, apnum.Exact},
	} {
		x := eng.ParseFloat(c.text, 0, c.p)
		wantValue(t, c.text, c.want)(x.Text(10))
		wantValue(t, c.text, c.wantP)(x.Precision())
	}
	for want, x := range map[error]apnum.Float{
		apnum.ErrPrecision: eng.ParseFloat("0.1", 10, apnum.Exact),
		apnum.ErrOverflow:  eng.ParseFloat("1e2000000000000000000", 10, 53),
		apnum.ErrUnderflow: eng.ParseFloat("1e-2000000000000000000", 10, 53),
		apnum.ErrSyntax:    eng.ParseFloat("1.2.3", 10, 53),
		apnum.ErrDomain:    eng.ParseFloat("1", 10, -1),
	} {
		if !errors.Is(x.Err(), want) {
			t.Errorf("got %v, want %v", x, want)
		}
	}
}

func TestFloatRoundTrips(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.spill")
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x := eng.FloatFromBig(drawFloat(t, 12, "x")).Ldexp(rapid.SampledFrom([]int64{0, 0, 1e6, -4e18}).Draw(t, "shift"))
		base := rapid.IntRange(2, 36).Draw(t, "base")
		if p := must(x.Precision()); p > 8 && base > 3 {
			text := must(x.Text(base))
			wantValue(t, "text", text)(eng.ParseFloat(text, base, p).Text(base))
		}
		if rapid.Bool().Draw(t, "exact") {
			x = x.WithPrecision(apnum.Exact)
		}
		var fromText, fromBinary apnum.Float
		if err := errors.Join(json.Unmarshal(must(json.Marshal(x)), &fromText), fromBinary.UnmarshalBinary(must(x.MarshalBinary())), x.Clone().SwapTo(path)); err != nil {
			t.Fatal(err)
		}
		wantSameFloat(t, "JSON", fromText, x)
		wantSameFloat(t, "binary", fromBinary, x)
		wantSameFloat(t, "a file", must(eng.SwapFrom(path)).(apnum.Float), x)
	})
}

func TestVersion1FloatsOpen(t *testing.T) {
	eng := openEngine(t, nil)
	for name, want := range map[string]apnum.Float{"float": eng.Pi(200).Neg(), "float-exact": eng.Float(3).Ldexp(-1e18)} {
		wantSameFloat(t, name, must(eng.Load(filepath.Join("testdata", "v1", name+".spill"))).(apnum.Float), want)
	}
}

func TestFloatFormatsAsFloat64Does(t *testing.T) {
	eng := openEngine(t, nil)
	rapid.Check(t, func(t *rapid.T) {
		f := math.Ldexp(float64(rapid.Int64().Draw(t, "mantissa")), rapid.IntRange(-90, 40).Draw(t, "exponent"))
		for _, format := range []string{"%e", "%.0e", "%+.20E", "%f", "%.0f", "%012.3f", "%-30.9F|", "% .1g", "%.7G", "%#.9g", "%#.0e", "%.30v", "%x", "%.2X", "%.0x"} {
			wantValue(t, format, fmt.Sprintf(format, f))(fmt.Sprintf(format, eng.FloatFromFloat64(f)), nil)
		}
	})
	x := eng.ParseFloat("1.25e-7", 10, apnum.AsWritten)
	wantValue(t, "without a precision", "1.25e-7 1.25e-07")(fmt.Sprintf("%v %g", x, x), nil)
	for _, text := range []string{fmt.Sprintf("%d", x), fmt.Sprintf("%f", x.Ldexp(1e15)), fmt.Sprint(x.Neg().Sqrt())} {
		if !strings.HasPrefix(text, "%!") {
			t.Errorf("%q does not show a failure", text)
		}
	}
}

func TestPercentGIsTheShortestThatReadsBack(t *testing.T) {
	eng := openEngine(t, nil)
	likeFloat64 := func(t rapid.TB, f float64) {
		for _, format := range []string{"%g", "%#G", "%+25g"} {
			wantValue(t, format, fmt.Sprintf(format, f))(fmt.Sprintf(format, eng.FloatFromFloat64(f).WithPrecision(53)), nil)
		}
	}
	for _, f := range []float64{0, 0.1, 0.3, 1e23, 100000, 1e6, 1234567, 123456.7, 1e-4, 1e-5, 0.0012, 9007199254740993, math.MaxFloat64} {
		likeFloat64(t, f)
	}
	for exponent := -1021; exponent < 1024; exponent += 3 {
		likeFloat64(t, math.Ldexp(1, exponent))
	}
	rapid.Check(t, func(t *rapid.T) {
		likeFloat64(t, math.Ldexp(float64(rapid.Int64().Draw(t, "mantissa")), rapid.IntRange(-1000, 900).Draw(t, "exponent")))

		f := drawFloat(t, 4, "x")
		x := eng.FloatFromBig(f)
		text := fmt.Sprintf("%g", x)
		wantSameFloat(t, text, eng.ParseFloat(text, 10, must(x.Precision())), x)
		if theirs := f.Text('g', -1); len(text) > len(theirs) && f.MinPrec() > 1 { // theirs may not read back at a power of 2
			t.Errorf("%s is longer than %s", text, theirs)
		}
	})
}
