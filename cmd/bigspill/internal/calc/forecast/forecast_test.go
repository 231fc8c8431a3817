package forecast

import (
	"math"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestDigitsAndOmissions(t *testing.T) {
	eng, err := apnum.Open(t.Context(), config.Config{Ramsize: config.PromisedRamsize, Scratch: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = eng.Close() }()
	for _, c := range []struct {
		script  string
		digits  float64 // 0 for a result that must not count as long
		spills  bool
		omitted string
	}{
		{"(10^8)!", 756_570_557, true, ""},
		{"n = 5e7; m = n + n; factorial(m)", 756_570_557, true, ""},
		{"prod(k, 1, 10^8, k)", 756_570_557, true, ""},
		{"(10^8)! % 1000003", 0, true, ""},
		{"2^(10^9) - 1", 301_029_996, true, ""},
		{"binomial(2*10^9, 10^9)", 602_059_987, true, ""},
		{"fib(10^9)", 208_987_640, true, ""},
		{"digits 1e9; pi", 1e9, true, ""},
		{"digits 1e9; sqrt(2) + e", 1e9, true, ""},
		{"(10^8)! - (10^8)!", 0, true, "-"},

		// None of these does long work.
		{"digits 1e12; sqrt(4); cos(0); log(1); 1/2", 0, false, "cos log sqrt"},
		{"digits 1e12; pi = 3; pi", 0, false, ""},
		{"x = 3^(10^15); log(x + 1); x % 7; 0 * x; 1^(10^15)", 0, false, "% log"},
		{"if(1, 2, (10^12)!)", 0, false, "if"},
		{"factorial(n) = 1; factorial(10^12)", 0, false, "factorial"},
		{"prod(k, 1, 10^12, k - 7); prod(k, 1, 10^12, 1)", 0, false, "prod"},
	} {
		f := New(eng, 50, 10)
		if err := f.Add(c.script); err != nil {
			t.Fatal(err)
		}
		omitted := strings.Join(f.Omitted(), " ")
		if math.Abs(f.Digits-c.digits) > 200+c.digits/1000 || (f.Need.Scratch > 0) != c.spills || omitted != c.omitted {
			t.Errorf("%s: %.0f digits, %+v, without %q", c.script, f.Digits, f.Need, f.Omitted())
		}
	}
}
