package calc

import (
	"errors"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// The digits in this file are those of mpmath 1.3 and PARI 2.15.

func TestATinyPartBesideALargeOne(t *testing.T) {
	const one = "1.0000000000000000000"
	wantResults(t, 20, 10, map[string]string{
		"tan(0.1+25000*i)":                      "7.5000759609936563916e-21716 + " + one + "*i",
		"tanh(30000+0.1*i)":                     one + " + 8.5162152423432108468e-26059*i",
		"re(tanh(3e18+i)); im(tan(1 - 1e30*i))": one + "; -" + one,
		"agm(1, 2 + 1e-9000000*i)":              "1.4567910310469068692 + 4.2579089595437885741e-9000001*i",
		"(-1)^(3 + 1e-9000000*i)":               "-" + one,
		"log(1 + 1e-9000000*i)":                 "5.0000000000000000000e-18000001 + " + one + "e-9000000*i",
	})
	eng := open(t.Context(), t, config.Config{})
	for _, line := range []string{"tanh(3e18+i)", "tan(1-1e30*i)", "1/im(tanh(3e18+i))"} {
		if got, err := evaluate(eng, 5, 10, line); !errors.Is(err, apnum.ErrUnderflow) {
			t.Errorf("%s = %s, %v", line, got, err)
		}
	}
	for _, f := range strings.Fields("exp log sqrt cbrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh") {
		for _, z := range []string{"1/3 + t*i", "-7/3 - t*i", "t + 7/3*i", "-t - i/3", "1/3 + 10^8*i", "10^8 + i/3", "1 + t*i", "t + i"} {
			if got, err := evaluate(eng, 20, 10, "t = exp(-10^9); "+f+"("+z+")"); err != nil {
				t.Errorf("%s(%s) = %s, %v", f, z, got, err)
			}
		}
	}
}

func TestLogarithmsThatAreFractions(t *testing.T) {
	wantResults(t, 4, 10, map[string]string{
		"floor(log10(1000)); floor(log(8, 2)); ceil(log2(8)); trunc(log10(0.001))":                      "3; 3; 3; -3",
		"round(log(8, 4)); floor(3*log(4/9, 27/8)); cmp(log(32, 8), 5/3); sign(log2(8) - 3)":            "2; -2; 0; 0",
		"floor(log(8)/log(2)); ceil(log10(2^10)/log10(2^(1 + 1))); floor(log(2i, 1 + i)); log(-1, i)":   "3; 5; 2; 2.000",
		"floor(log10(1e1000000000000)); ceil(log(2^(10^15), 4^(10^7))); floor(log2(7^(10^15))) % 1000":  "1000000000000; 50000000; 604",
		"floor(log10(10^40 - 1)); ceil(log10(10^40 + 1)); floor(log2(log2(256))); floor(10^log10(100))": "39; 41; 3; 100",
		"floor(sqrt(log2(16))); floor(log2(8)^2); exponent(log2(16)); log2(8)!; log2(8) % 3":            "2; 9; 3; 6; 0",
		// They are still shown in digits, and so is what follows from them.
		"log2(8); log2(8) + i; log2(8) % 2; max(log2(8), 3); max(log2(8), 5); 0*log2(8); log2(8)^0": "3.000; 3.000 + i; 1.000; 3.000; 5; 0; 1",
		"2^log2(8); 1^log2(8); exp(log2(8) - 3); log2(8) - 3 + 5; log2(1); log2(8)^(10^15)":         "8.000; 1; 1.000; 5.000; 0; 2.737e477121254719662",
	})
}

func TestLongIntegerParts(t *testing.T) {
	lines := map[string]string{"floor(pi*10^(13*10^5)) % 1000": "929", "floor(pi*10^(3*10^6)) % 1000": "943"}
	if !testing.Short() {
		lines["(pi + 10^(13*10^5)) - 10^(13*10^5)"] = "3.142"
	}
	wantResults(t, 4, 10, lines)
}

// TestALongChainLosesFewBits holds the bounds on slopes to be tight: this chain loses
// a third of a bit at each step.
func TestALongChainLosesFewBits(t *testing.T) {
	c := New(open(t.Context(), t, config.Config{}), Options{Digits: 20, Base: 10})
	defer c.Close()
	var got strings.Builder
	for line := range strings.Lines("x = sqrt(2)\n" + strings.Repeat("x = sin(x) + cos(x)\n", 3000) + "x") {
		if err := c.Run(strings.TrimSpace(line), func(r Result) error { return r.Write(&got) }); err != nil {
			t.Fatal(err)
		}
	}
	if used := c.variables["x"].precision; got.String() != "1.2587281774926764586" || used > 1200 {
		t.Errorf("got %s, by working with %d bits", &got, used)
	}
}

func TestADoubtShowsTheOperandAsWritten(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for line, want := range map[string]string{
		"ceil(sqrt(3)^2)": " of 3", "ceil(-sqrt(3)^2)": " of -3", "trunc(-sqrt(3)^2)": " of -3",
		"round(sqrt(2)^2/4)": " of 0.5", "round(-sqrt(2)^2/4)": " of -0.5", "modf(-sqrt(3)^2)": " of -3",
	} {
		if _, err := evaluate(eng, 5, 10, line); !errors.Is(err, ErrUnsettled) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want it to end in %q", line, err, want)
		}
	}
}
