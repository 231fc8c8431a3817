package apnum_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

func TestParseComplex(t *testing.T) {
	eng := openEngine(t, nil)
	for text, want := range map[string]complex128{
		"1.5 - 2*i": 1.5 - 2i, "(1.5-2i)": 1.5 - 2i, "(1.5-2j)": 1.5 - 2i, "( 1.5, -2 )": 1.5 - 2i, "3/2 − 2*I\n": 1.5 - 2i,
		"-2i": -2i, "i": 1i, "-i": -1i, "1 - i": 1 - 1i, "7": 7, "(7)": 7, "1e-1+1e+1i": 0.1 + 10i, "# z\r\n0x10+0b11i": 16 + 3i,
	} {
		wantValue(t, text, want)(eng.ParseComplex(text, 0, 53).Complex128())
	}
	for _, text := range []string{"", "1,2", "1 + 2", "1 2i", "i + 1", "1 + + 2i", "(1, 2", "(1, 2i)", "1+2i+3", "2ii", "1 + 2*", "--1"} {
		if z := eng.ParseComplex(text, 0, 53); !errors.Is(z.Err(), apnum.ErrSyntax) {
			t.Errorf("%q reads as %v", text, z)
		}
	}
	wantValue(t, "i as a digit", 18+18i)(eng.ParseComplex("i + i*i", 36, 53).Complex128())
	wantValue(t, "the longer part's precision", apnum.Digits(6))(eng.ParseComplex("3.14159 + 0.5*i", 10, apnum.AsWritten).Precision())
	wantValue(t, "that of integers", apnum.Exact)(eng.ParseComplex("3+4i", 10, apnum.AsWritten).Precision())
	wantNumber(t, "ReadNumber", "3 - 4*i")(eng.ReadNumber(strings.NewReader("3-4i"), 0))
}

func TestComplexFormatsLikeComplex128(t *testing.T) {
	eng := openEngine(t, nil)
	for _, c := range []complex128{0, 1.5 - 2i, -1e30 + 0.125i} {
		for _, directive := range []string{"%e", "%.2f", "%+10.3g", "%-12.1E", "%08.2f", "%x", "%.4v"} {
			if got, want := fmt.Sprintf(directive, eng.ComplexFromComplex128(c)), fmt.Sprintf(directive, c); got != want {
				t.Errorf("%s gives %s, want %s", directive, got, want)
			}
		}
	}
	z := eng.ComplexFromComplex128(1.5 - 2i)
	wantValue(t, "%v", "[   1.5 - 2*i]")(fmt.Sprintf("[%12v]", z), nil)
	wantValue(t, "base 2", "1.1 - 10*i")(z.Text(2))
	var text strings.Builder
	check(t, z.WriteLayout(&text, apnum.Layout{Digits: 3, Notation: apnum.Scientific}))
	wantValue(t, "a layout", "1.50e0 - 2.00e0*i")(text.String(), nil)
}

func TestComplexRoundTrips(t *testing.T) {
	path := filepath.Join(t.TempDir(), "z.spill")
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		z := eng.Complex(eng.FloatFromBig(drawFloat(t, 12, "re")), eng.FloatFromBig(drawFloat(t, 12, "im")))
		if rapid.Bool().Draw(t, "exact") {
			z = z.WithPrecision(apnum.Exact)
		}
		var text, binary apnum.Complex
		check(t, text.UnmarshalText(must(z.MarshalText())))
		check(t, binary.UnmarshalBinary(must(z.MarshalBinary())))
		check(t, z.Clone().SwapTo(path))
		for way, got := range map[string]apnum.Complex{"text": text, "bytes": binary, "a file": must(eng.SwapFrom(path)).(apnum.Complex)} {
			wantValue(t, "the value by way of "+way, true)(got.Equal(z))
			wantValue(t, "the precision by way of "+way, must(z.Precision()))(got.Precision())
		}
	})
}

func TestVersion1ComplexFileOpens(t *testing.T) {
	wantNumber(t, "√i", "0.70710678118654752440084436210485 + 0.70710678118654752440084436210485*i")(
		openEngine(t, nil).Load(filepath.Join("testdata", "v1", "complex.spill")))
}

func ExampleComplex() {
	withEngine(func(eng *apnum.Engine) error {
		z := eng.ParseComplex("-4", 10, apnum.Exact)
		fmt.Println(z.Sqrt())
		fmt.Println(z.WithPrecision(apnum.Digits(10)).Log())
		return z.Err()
	})
	// Output:
	// 0 + 2*i
	// 1.386294361 + 3.141592654*i
}
