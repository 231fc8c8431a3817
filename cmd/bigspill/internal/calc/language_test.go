package calc

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/bigspill/bigspill/config"
)

func TestConditions(t *testing.T) {
	wantResults(t, 5, 10, map[string]string{
		"1 < 2; 2 < 2; 2 <= 2; 3 <= 2; 3 > 2; 2 > 2; 2 >= 2; 1 >= 2; 0.5 == 1/2; 1 != 1; 5!==120": "1; 0; 1; 0; 1; 0; 1; 0; 1; 0; 1",
		"pi < 355/113; e^pi > pi^e; sqrt(2) == 1.4142135623730950488016887242096980785696718753":  "1; 1; 0",
		"log10(1000) == 3; log(8, 2) >= 3; log2(8) < 3; approx(1/3) == 1/3; 1 << 2 < 5":           "1; 1; 0; 1; 1",
		"(1+i)^2 == 2i; i != 1; exp(i*pi/2) == 2i; sin(pi) + i != 0":                              "1; 1; 0; 1",
		"if(0, 1/0, 2); if(-1, 3, log(0)); if(pi > 3, pi, 0); if(i, 1, 2); if(7^(10^15), 1, 2)":   "2; 3; 3.1416; 1; 1",
		"if(exp(1e-100) > 1, 1/(exp(1e-100) - 1), 0); if(1, approx(1/2), 0)":                      "1.0000e100; 0.50000",
	})
}

func TestFunctionsOfTheUser(t *testing.T) {
	wantResults(t, 6, 10, map[string]string{
		"f(x, y) = x - y; f(5, 2); f(f(1, 2), pi); g() = 7; g()":                                        "3; -4.14159; 7",
		"f(n) = if(n < 2, n, f(n-1) + f(n-2)); f(15); f(1) + f(10)":                                     "610; 56",
		"f(n) = if(n, 2*3 + f(n-1) + 4*5, f2(1) + 1); f2(n) = 10^2*n; f(3)":                             "179",
		"f(n) = if(n > 0, f(0) + f(n - 1)*(1 + 1), 1); f(4)":                                            "31",
		"even(n) = if(n, odd(n-1), 1); odd(n) = if(n, even(n-1), 0); even(301)":                         "0",
		"a = 2; f(x) = a*x; y = f(pi); a = 3; f(1); f(x) = 0; y - 2*pi + 1e-99":                         "3; 1.00000e-99",
		"x = 5; f(x) = x^2; f(3); x; f = 4; f(f); g(i, e) = i*e; g(2, 3)":                               "9; 5; 16; 6",
		"k = 10; f(n) = n + k; sum(k, 1, 3, f(k)); g(n) = prod(k, 1, n, k + n); g(3)":                   "36; 120",
		"f(x) = exp(x) - 1; f(1e-200); g(x) = prod(k, 1, 10^20, x); g(exp(1e-20))":                      "1.00000e-200; 2.71828",
		"f(k) = 1/(k*(k+1)); sum(k, 1, 10^4, f(k))":                                                     "10000/10001",
		"id(k) = k; prod(k, -10^30, 10^30, id(k)); f(n) = sum(k, 1, n, if(k < n, f(k), 1)); f(10)":      "0; 512",
		"digits 3; pi; base 16; 255; base 10; digits 1e1; pi; digits = 4; digits; digits(99); full(pi)": "3.14; ff; 3.141592654; 4; 2; 3.141592654",
	})
}

// A name that the table gains must not break a script that already uses it.
func TestEveryNameOfTheTableCanBeTheUsers(t *testing.T) {
	names := []string{"help", "base", "quit"}
	for name := range byName {
		if unicode.IsLetter([]rune(name)[0]) {
			names = append(names, name)
		}
	}
	eng := open(t.Context(), t, config.Config{})
	for _, name := range names {
		cases := map[string]string{
			"@(a) = a + 1; @(2)": "3", "@(a, b) = a - b; @(9, 1)": "8", "@(a, b, c) = c; @(1/2, 2, 3)": "3", "@(a, b, c, d) = a*d; @(2, 0, 0, 3)": "6",
			"f(@) = @ + 1; f(2)": "3", "prod(@, 2, 3, @)": "6",
		}
		if !slices.Contains([]string{"pi", "π", "e", "i"}, name) {
			cases["@ = 3; @; @ = @ + 1; @ - 1; @!"] = "3; 3; 24"
		}
		for line, want := range cases {
			line = strings.ReplaceAll(line, "@", name)
			if got, err := evaluate(eng, 5, 10, line); got != want || err != nil {
				t.Errorf("%s = %s, %v; want %s", line, got, err, want)
			}
		}
		if got, err := evaluate(eng, 5, 10, "help "+name); !strings.HasPrefix(got, "  ") || err != nil {
			t.Errorf("help %s = %s, %v", name, got, err)
		}
	}
}

// A sum that is done at once must equal the same one taken term by term, which
// an if forces.
func TestSumsAgreeWithTheirTerms(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for _, body := range []string{
		"1/k", "k", "7/3", "0*k", "k^5/3 - k", "(k - 30)^2/(2*k + 1)^3", "1/(k^2 + 1) - 1/k", "k/k", "1/(1/k)", "k^300/(k + 1)", "k/(k + 99) + 1", "-k^-2",
		"(-1)^k/(2*k + 1)", "(2/3)^(5 - 2*k)*k", "2^(1/(1/k))", "1/k!", "(2*k + 1)!/(70 - k)!", "k!^2/factorial(3*k)", "k*(k - 20)/k!",
		"binomial(2*k, k)/16^k", "binomial(60, k)*(-1)^k*k^2", "binomial(10^20, k)", "binomial(30, k)", "binomial(-5, k)", "binomial(k, 3)",
		"1/16^k*(4/(8*k + 1) - 2/(8*k + 4))", "1/k! + 2^-k", "0^k", "2^(k^2)", "4^(k/2)", "(k + i)^2", "pi/k", "approx(1/3)*k", "(k/2)!", "1/(k - 40)",
	} {
		for _, bounds := range []string{"1, 50", "0, 17", "-25, 33", "-40, -3", "7, 6", "10^19, 10^19 + 20"} {
			if strings.Contains(bounds, "^") && strings.ContainsAny(body, "!^b") {
				continue
			}
			got, err := evaluate(eng, 20, 10, fmt.Sprintf("sum(k, %s, %s)", bounds, body))
			want, wantErr := evaluate(eng, 20, 10, fmt.Sprintf("sum(k, %s, if(k == k, %s, 0))", bounds, body))
			if got != want || (err == nil) != (wantErr == nil) {
				t.Errorf("the sum of %s over %s is %.50s, %v; want %.50s, %v", body, bounds, got, err, want, wantErr)
			}
		}
	}
	harmonic := new(big.Rat)
	for k := range int64(500) {
		harmonic.Add(harmonic, big.NewRat(1, k+1))
	}
	wantResults(t, 12, 10, map[string]string{
		"sum(k, 1, 500, 1/k)": harmonic.String(),
		"n = 10^30; sum(k, 1, n, k^3) == (n*(n+1)/2)^2; sum(k, 1, 10^20, pi)":         "1; 3.14159265359e20",
		"sum(k, 0, 3000, binomial(3000, k)) == 2^3000; approx(sum(k, 0, 10^4, 1/k!))": "1; 2.71828182846",
		"sum(k, 1, 30, sum(j, 1, k, j*k)); sum(k, 1, 100, sin(k)); sum(k, 1, 0, 1/0)": "112840; -0.127171013660; 0",
	})
}

func TestMistakesInTheLanguage(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for line, want := range map[string]string{
		"f(x) = x; f(1, 2)":                    "column 11: f is written f(x)",
		"f(x) = 1/x; g(x) = f(x); 2 + g(0)":    "column 30: in f, division by zero",
		"f(val) = vall; g(x) = f(x); 1 + g(1)": `column 33: in f, unknown variable "vall"; did you mean val?`,
		"f(x) = f(x + 1); f(0)":                "column 18: in f, number too large: the calls are nested",
		"if(1, 2)":                             "column 1: if is written if(c, z, w)",
		"i < 1":                                "the argument must be real",
		"sqrt(2)^2 == 2":                       "the digits cannot be settled",
		"sum(1, 2, 3, 4)":                      "column 5: expected a name for the index",
		"sum(k, 1, 1e9, sin(k))":               "more than 10^8 terms",
		"sum(k, -10^20, 10^20, 1/k)":           "a term has a divisor of 0",
		"load(a)":                              "column 6: expected a file's name",
		`sin("a")`:                             "column 5: only load and save",
		`1 + save(1, "a")`:                     `column 5: save(z, "file") has no value`,
		"digits 0":                             "give 1 to 2^50",
		"base 37":                              "give 2 to 36",
		"help sqr":                             "did you mean sqrt?",
		"1 << 2^100":                           "a shift by 1267650600228229401496703205376 bits",
		"1 >> -10^100":                         "a shift by about 1.00e100 bits",
		"digits(5, 2^100)":                     "the base must be from 2 to 36",
	} {
		if got, err := evaluate(eng, 5, 10, line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s = %s, %v; want to hear %q", line, got, err, want)
		}
	}
}

func TestLongResultsAreShortened(t *testing.T) {
	c := New(open(t.Context(), t, config.Config{}), Options{Digits: 3000, Base: 10})
	defer c.Close()
	for _, line := range []string{"1000!", "-3^5000/2", "10^3000", "10^3000 - 1", "1/7^3000 - 5^4000*i", "base 36; 7^9000", "base 10; 10^1998"} {
		err := c.Run(line, func(r Result) error {
			var whole, short strings.Builder
			cut, err := r.WriteShort(&short)
			err = errors.Join(err, r.Write(&whole))
			want := whole.String()
			for _, run := range strings.FieldsFunc(want, func(r rune) bool { return strings.ContainsRune("-+/* ", r) }) {
				if n := len(run); n >= longDigits {
					want = strings.Replace(want, run, fmt.Sprintf("%s…%s (%d,%03d digits)", run[:endDigits], run[n-endDigits:], n/1000, n%1000), 1)
				}
			}
			if short.String() != want || cut != (want != whole.String()) {
				t.Errorf("%s is shortened to %s, want %s", line, &short, want)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	}
}

func TestVariablesOutliveACancelledView(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	c := New(eng, Options{Digits: 5, Base: 10})
	defer c.Close()
	var got strings.Builder
	run := func(line string, onResult func(cancel func())) error {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		c.Use(eng.WithContext(ctx))
		return c.Run(line, func(r Result) error {
			defer onResult(cancel)
			return r.Write(&got)
		})
	}
	carryOn, stop := func(func()) {}, func(cancel func()) { cancel() }
	if err := run("n = 3^9001; x = sqrt(n) + 1/(exp(1e-400) - 1); f(y) = y + n", carryOn); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"0; x", "0; n = n*n", "0; sum(k, 1, 10^8, k % 2)"} {
		if err := run(line, stop); !errors.Is(err, context.Canceled) {
			t.Errorf("%s ends with %v", line, err)
		}
	}
	got.Reset()
	if err := run("f(x - sqrt(n)) - 3^9001", carryOn); err != nil || got.String() != "1.0000e400" {
		t.Errorf("the variables give %s, %v", &got, err)
	}
}
