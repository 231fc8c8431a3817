package calc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
	"github.com/bigspill/bigspill/config"
)

func open(ctx context.Context, t testing.TB, cfg config.Config) *apnum.Engine {
	t.Helper()
	cfg.Ramsize, cfg.Scratch = 64<<20, t.TempDir()
	eng, err := apnum.Open(ctx, cfg)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := eng.Close(); err != nil {
			t.Error(err)
		}
	})
	return eng
}

func noFiles(string) (re, im apnum.Number, err error) { return nil, nil, os.ErrNotExist }

func noSaving(string, func(int, func(Result) error) error) error { return os.ErrPermission }

// evaluate returns what a line prints, with semicolons between its results.
func evaluate(eng *apnum.Engine, digits int64, base int, line string) (string, error) {
	var text strings.Builder
	c := New(eng, Options{Digits: digits, Base: base, Load: noFiles, Save: noSaving, Printf: func(format string, args ...any) error {
		_, err := fmt.Fprintf(&text, format, args...)
		return err
	}})
	defer c.Close()
	err := c.Run(line, func(r Result) error {
		defer text.WriteString("; ")
		return r.Write(&text)
	})
	return strings.TrimSuffix(text.String(), "; "), err
}

// The answers in calc.tsv are those of PARI 2.15 at 400 digits. Those in
// mpmath.tsv, to random expressions, agree with mpmath 1.3 at 450.
func TestReferenceValues(t *testing.T) {
	onDisk := config.Config{Memorythreshold: 256, Blocksize: 256, Maxblocksize: 8192}
	for name, cfg := range map[string]config.Config{"calc.tsv": onDisk, "mpmath.tsv": {}} {
		rows, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		eng := open(t.Context(), t, cfg)
		for _, row := range strings.Split(strings.TrimSpace(string(rows)), "\n")[1:] {
			f := strings.Split(strings.TrimSpace(row), "\t")
			digits, _ := strconv.ParseInt(f[1], 10, 64)
			got, err := evaluate(eng, cmp.Or(digits, 50), 10, f[0])
			if Column(err) > 0 && !errors.Is(err, apnum.ErrWrongResult) {
				got = "error"
			}
			if got != f[2] {
				t.Errorf("%s = %s, %v; want %s", f[0], got, err, f[2])
			}
		}
	}
}

func wantResults(t *testing.T, digits int64, base int, cases map[string]string) {
	t.Helper()
	eng := open(t.Context(), t, config.Config{})
	for line, want := range cases {
		if got, err := evaluate(eng, digits, base, line); got != want || err != nil {
			t.Errorf("%s = %s, %v; want %s", line, got, err, want)
		}
	}
}

func TestExactResults(t *testing.T) {
	wantResults(t, 5, 10, map[string]string{
		"0x10 + 0b11 + 0o7 + 1_000": "1026", ".5 + 5. + 1.5 E-1 + 2*^1": "513/20", "0e99999999999999999999": "0",
		"7/2 % (-2/3); fmod(-7, 3); fmod(-7/2, 1); mod(-1, 5)":                                                     "1/6; -1; -1/2; 4",
		"1 << 3 + 1; -5 >> 1; 5 >> 10^30; 0 << 10^30; 8 << -2":                                                     "16; -3; 0; 0; 2",
		"3!^2; 2^3!; 7!!; -3!; 2**-1":                                                                              "36; 64; 105; -6; 1/2",
		"(1+2i)*(3-4i); (1+i)/(1-i); -i; (2/3+i)^-2; i^(-10^30-1)":                                                 "11 + 2*i; i; -i; -45/169 - 108/169*i; -i",
		"sqrt(9/4); sqrt(-4); sqrt(-5/9 + 4/3*i); cbrt(-8/27); 8^(-2/3); (-4)^1.5":                                 "3/2; 2*i; 2/3 + i; -2/3; 1/4; -8*i",
		"root((3+i)^7/6^7, 7); invroot(1/32, 5); root(16, -4); abs(3/5-4/5*i); norm(1+2i)":                         "1/2 + 1/6*i; 2; 1/2; 1; 5",
		"exp(0); log(1); sin(0); cos(0); tan(0); acos(1); atanh(0); arg(2); 0*pi; pi^0; 0^pi; agm(3, 3)":           "1; 0; 0; 1; 0; 0; 0; 0; 0; 1; 0; 3",
		"floor(-pi); ceil(e); trunc(-e); round(-5/2); round(pi); modf(-7/2); floor(exp(200)) % 1000":               "-4; 3; -2; -3; 3; -1/2; 561",
		"trunc(sin(pi)); round(sqrt(2)^2); im(exp(1/3)); re(log(3/5 + 4/5*i))":                                     "0; 2; 0; 0",
		"sign(3 - pi); cmp(e, 2); max(1, 7/2, pi); min(3, pi); exponent(1/3); exponent(1024); exponent(-pi)":       "-1; 1; 7/2; 3; -1; 11; 2",
		"gcd(12, 18, -8); lcm(4, 6, 10); invmod(3, 7); powmod(3, -1, 7); bits(255); popcount(-7); digits(256, 16)": "2; 60; 5; 5; 8; 3; 3",
		"num(-6/4); den(-6/4); primorial(10); falling(1/2, 2); factorial(5); pow(2, 10); conj(i); imag(2i)":        "-3; 2; 210; -1/4; 120; 1024; -i; 2",
		"bernoulli(1); bernoulli(10^30 + 1); zeta(0); zeta(-1); zeta(-2)":                                          "-1/2; 0; -1/2; -1/12; 0",
		"x = 2; y = x^2; x = 3; x*y; ans + 1 # a comment":                                                          "12; 13",
	})
}

func TestProducts(t *testing.T) {
	wantResults(t, 8, 10, map[string]string{
		"prod(k, 1, 0, 1/0); prod(k, 1, 3, 2); prod(k, -10^30, 10^30, k); prod(k, 1, 4, -k^-1)":                   "1; 8; 0; 1/24",
		"prod(k, 1, 7, k!); prod(k, 1, 4, k + i); prod(k, 1, 5, 2^k); prod(k, 1, 3, k^k)":                         "125411328000; -10 + 40*i; 32768; 108",
		"prod(k, 1, 5, prod(j, 1, k, j + k)); prod(k, 1, 3, prod(j, 1, 2, k)); prod(k, 2, 3, k*prod(k, 1, 3, k))": "146313216000; 36; 216",
		"k = 5; prod(k, 1, k, k); k":                                                    "120; 5",
		"x = pi; prod(k, 1, 2, x); prod(k, 1, 9, sqrt(k))":                              "9.8696044; 602.39522",
		"prod(k, 1, floor(1e40*pi) % 10, k)":                                            "1",
		"prod(k, 1, 10^20, k - floor(1e40*pi) % 1000)":                                  "0",
		strings.Repeat("prod(k, 1, 1, sqrt(k)*", 100) + "pi" + strings.Repeat(")", 100): "3.1415927",
		"prod(k, 1, 10^20, exp(1e-20)); prod(k, 0, 2, i)":                               "2.7182818; -i",
		"prod(k, 1, 2, 1/(exp(k*1e-50) - 1))":                                           "5.0000000e99",
	})
}

func TestInexactResults(t *testing.T) {
	wantResults(t, 6, 10, map[string]string{
		// The whole is rounded, variables included.
		"x = sqrt(2); y = x*x; x = 0; y - 2 + 1e-300":                                            "1.00000e-300",
		"x = 1/(sqrt(1 + 1e-200) - 1); 1; x":                                                     "1; 2.00000e200",
		"pi; ans - 3.14159265358979323846264338327":                                              "3.14159; 9.50288e-30",
		"cos(1e-30000) - 1; sqrt(100)*log(e)/10":                                                 "-5.00000e-60001; 1.00000",
		"1.000005 + 1e-100*pi; 1.000005 - 1e-100*pi; 0.9999995 + 1e-100*e; 0.9999995 - 1e-100*e": "1.00001; 1.00000; 1.00000; 0.999999",
		// Exact ties go to even.
		"approx(1.000005); approx(-1.000015); approx(9.999995); approx(1/3)*3; floor(approx(7/2))": "1.00000; -1.00002; 10.0000; 1.00000; 3",
		// Powers that need not be exact.
		"approx(2^(10^15) + 1); log(1e1000000000000); (1 + 1e-12)^(10^12); pi*2^(10^12)/2^(10^12)": "1.56752e301029995663981; 2.30259e12; 2.71828; 3.14159",
		"(-1 - 1e-40*pi)^(10^40 + 1); (i*exp(1e-30))^(10^30 + 1)":                                  "-23.1407; 2.71828*i",
		// A cut belongs to its upper or right side.
		"sqrt(-pi); log(-e); (-8)^(1/3); agm(1, -2); agm(-2, 1)":                                  "1.77245*i; 1.00000 + 3.14159*i; 1.00000 + 1.73205*i; -0.422966 + 0.661266*i; -0.422966 + 0.661266*i",
		"acos(-2); atanh(sqrt(4.0000001)); atan(-2i); acosh(1/3)":                                 "3.14159 - 1.31696*i; 0.549306 + 1.57080*i; 1.57080 - 0.549306*i; 1.23096*i",
		"1/2 + i*pi; cos(i*pi); polar(2, 1); log2(10); log10(2); log(8, 4); zeta(3); zeta(10^30)": "1/2 + 3.14159*i; 11.5920; 1.08060 + 1.68294*i; 3.32193; 0.301030; 1.50000; 1.20206; 1.00000",
		"max(sqrt(2)^2, 2); 1 + cbrt(sin(pi)); re(asin(sin(pi/2)))":                               "2.00000; 1.00000; 1.57080",
	})
	wantResults(t, 4, 20, map[string]string{"i; 18 - 18i; 1/400; pi; exp(100)": "1*i; i - i*i; 1/100; 3.2gd; 3.2bf@33"})
}

func TestWhatIsKnownIsSaid(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for line, want := range map[string]string{
		"sin(pi)":              "the value is within 1e-200",
		"sqrt(2)^2 * 0.125":    " of 0.25",
		"exp(i*pi)":            " of -1, and an imaginary part that is within 1e-200",
		"x = e - e; 0 * (1/x)": "a divisor is within 1e-200",
		"floor(sqrt(3)^2)":     "in floor, a number whose integer part is needed is within 1e-200",
		"log(-1 + i*(e - e))":  "in log, the argument's offset from a branch cut is within 1e-200",
		"sin(exp(10^10))":      "in sin, the argument is within 1e4342944",
	} {
		if got, err := evaluate(eng, 1, 10, line); !errors.Is(err, ErrUnsettled) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s = %s, %v; want to hear %q", line, got, err, want)
		}
	}
}

func TestFailures(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for want, lines := range map[error][]string{
		apnum.ErrDivisionByZero: {"pi/0", "5 % 0", "0^-1", "0^-pi", "invroot(0, 2)", "prod(k, -3, 3, 1/k)", "prod(k, 0, 1, pi/k)", "log(2, 1)"},
		apnum.ErrDomain:         {"atan(i)", "arg(0)", "0^i", "floor(i)", "gcd(pi, 2)", "(1/2)!", "zeta(1)", "root(2, 0)", "isqrt(-1)", "x = log(0)"},
		apnum.ErrTooLarge:       {"2^2^2^2^2^2", "1 << 10^30", "(10^30)!", "exp(1e100)", "pi^1e30", "prod(k, 1, 1e9, sin(k))", "root(2, 2^63)"},
		apnum.ErrNoSpace:        {"x = 1e1000000000000000", "(1+2i)^(10^16)", "prod(k, 1, 10^15, k^2 + 1)"},
		apnum.ErrUnderflow:      {"exp(-1e100)"},
		os.ErrNotExist:          {`load("missing")`},
	} {
		for _, line := range lines {
			if got, err := evaluate(eng, 10, 10, line); !errors.Is(err, want) || Column(err) == 0 {
				t.Errorf("%s = %s, %v; want %v", line, got, err, want)
			}
		}
	}
	if stats := eng.Stats(); stats.PeakScratch > 0 || stats.PeakMemory > 1<<20 {
		t.Errorf("refusals took %+v", stats)
	}
}

func TestUnknownNames(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for line, want := range map[string]string{
		"1 + sqr(2)":          `column 5: unknown function "sqr"; did you mean sqrt?`,
		"Pi":                  `column 1: unknown variable "Pi"; did you mean pi?`,
		"total = 1; totl":     `column 12: unknown variable "totl"; did you mean total?`,
		"x = x + 1":           `column 5: unknown variable "x"; assign to it first`,
		"prod(k, 1, 2, 1); k": `column 19: unknown variable "k"; assign to it first`,
		"x = 2; x(3)":         `column 8: "x" is a variable, not a function; write * to multiply`,
		"log()":               "column 1: log is written log(z) or log(z, w)",
		"2*e(3)":              "column 3: e is a constant, not a function; write * to multiply",
		"e = 1":               "column 1: e is a constant; give the variable another name",
	} {
		_, err := evaluate(eng, 10, 10, line)
		if _, ok := errors.AsType[*syntax.Error](err); !ok || err.Error() != want {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestLongChainsOfVariables(t *testing.T) {
	c := New(open(t.Context(), t, config.Config{}), Options{Digits: 5, Base: 10})
	var got strings.Builder
	run := func(line string) error { return c.Run(line, func(r Result) error { return r.Write(&got) }) }
	err := run("x = pi; n = 0")
	for i := 0; i < 2000 && err == nil; i++ {
		err = run("x = x + 1; n = n + 1")
	}
	if err = cmp.Or(err, run("(x - n - pi + 1e-100)*1e100")); err != nil || got.String() != "1.0000" {
		t.Fatalf("got %s, %v", &got, err)
	}
	for err == nil {
		err = run("x = -x")
	}
	if !errors.Is(err, apnum.ErrTooLarge) {
		t.Errorf("an endless chain ends with %v", err)
	}
	if err := run("x = 1; ans = 1; y = x + pi"); err != nil {
		t.Errorf("overwriting the chain makes no room: %v", err)
	}
	if c.Close(); c.steps != 0 {
		t.Errorf("%d steps are left", c.steps)
	}
}

func TestNothingIsLeftInMemory(t *testing.T) {
	eng := open(t.Context(), t, config.Config{})
	for _, line := range []string{
		"x = 3^100000; y = x*sqrt(2); x = x + 1; floor(y) % x; y", "(3^50000 + 2i/7)^3; sqrt(9^60000); x = 3^(10^6); x % 7",
		"f(n) = if(n < 2, 3^50000, f(n - 1) + 3^50000); x = 5^40000; g(y) = x*y; z = g(pi); sum(k, 1, 20, f(k))",
		"prod(k, 1, 11, 3^(9000*k))", "acos(1/3 + i); agm(pi, 2)", "3^100000 + pi + 1/0",
	} {
		_, err := evaluate(eng, 20000, 10, line)
		if stats := eng.Stats(); stats.Memory != 0 || stats.PeakMemory == 0 || err != nil && !errors.Is(err, apnum.ErrDivisionByZero) {
			t.Fatalf("%s leaves %+v, %v", line, stats, err)
		}
	}
}

func TestTheManualListsTheTable(t *testing.T) {
	manual, err := os.ReadFile("../../../../docs/calculator.md")
	if err != nil {
		t.Fatal(err)
	}
	var want strings.Builder
	for _, section := range table {
		fmt.Fprintf(&want, "### %s\n\n| usage | value |\n| --- | --- |\n", section.title)
		for _, f := range section.functions {
			fmt.Fprintf(&want, "| `%s` | %s |\n", f.usage, strings.ReplaceAll(f.description(), "*", `\*`))
			if !strings.Contains(Help(), f.usage) {
				t.Errorf("the help lacks %s", f.usage)
			}
		}
		want.WriteString("\n")
	}
	if !strings.Contains(strings.ReplaceAll(string(manual), "\r", ""), want.String()) {
		t.Errorf("docs/calculator.md should have these tables:\n%s", &want)
	}
}

// The long values are overwritten often enough that the spool is renewed.
func TestParkedVariablesKeepTheirValues(t *testing.T) {
	var script strings.Builder
	for n := range 1500 {
		fmt.Fprintf(&script, "v%d = (3^100 + %d)/7^40 - i/%d\n", n, n, n+1)
	}
	script.WriteString("x = approx(1/3); long = 3^5e6; " + strings.Repeat("long = long + 1; ", 24))
	script.WriteString("(v1499 - v1400)*7^40 + i*7^40*(1/1500 - 1/1401); bits(long); x")
	eng := open(t.Context(), t, config.Config{})
	c, got := New(eng, Options{Digits: 3, Base: 10}), new(strings.Builder)
	for line := range strings.Lines(script.String()) {
		if err := c.Run(strings.TrimSpace(line), func(r Result) error { defer got.WriteString(" "); return r.Write(got) }); err != nil {
			t.Fatal(err)
		}
	}
	if len(c.parking.places) < 500 || got.String() != "99 7924813 0.333 " {
		t.Errorf("got %q, with %d parked", got, len(c.parking.places))
	}
	c.Close()
	if used := eng.Stats(); used.Memory != 0 {
		t.Errorf("%+v", used)
	}
}
