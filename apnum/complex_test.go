package apnum_test

import (
	"errors"
	"math/big"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// callComplex calls the method of z with the given name. It takes from w what it needs.
func callComplex(eng *apnum.Engine, name string, z, w apnum.Complex) apnum.Complex {
	x, y := z.Real(), w.Real()
	defer x.Release()
	defer y.Release()
	if name == "Polar" {
		return eng.Polar(x, y)
	}
	switch f := reflect.ValueOf(z).MethodByName(name).Interface().(type) {
	case func() apnum.Complex:
		return f()
	case func(apnum.Complex) apnum.Complex:
		return f(w)
	case func(int64) apnum.Complex:
		return f(must(y.Int().Int64()))
	case func() apnum.Float:
		value := f()
		defer value.Release()
		return value.Complex()
	}
	panic(name)
}

// withinBound reports whether got is as near to want as the documentation promises.
func withinBound(name string, got, want apnum.Complex) bool {
	p := must(got.Precision())
	gap := got.WithPrecision(p + 80).Sub(want)
	if slices.Contains([]string{"Pow", "PowInt", "Root", "AGM"}, name) {
		return must(gap.Abs().Cmp(want.Abs().Ldexp(1-int64(p)))) <= 0
	}
	near := func(x, gap apnum.Float) bool {
		if must(x.Sign()) == 0 {
			return must(gap.Sign()) == 0
		}
		return must(gap.Abs().Ldexp(int64(p)-must(x.Exponent())).Float64()) < 0.51
	}
	return near(got.Real(), gap.Real()) && near(got.Imag(), gap.Imag())
}

// Each line of testdata/arb.tsv is a method, a precision, two arguments and the
// result with 40 more bits, from
//
//	versus complex --cases 30 --bits 300 --list
func TestComplexAgainstArb(t *testing.T) {
	for place, adjust := range map[string]func(*config.Config){"memory": nil, "disk": onDisk} {
		t.Run(place, func(t *testing.T) {
			t.Parallel()
			eng := openEngine(t, adjust)
			lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile("testdata/arb.tsv")))), "\n")
			for i, line := range lines {
				if place == "disk" && i%8 != 0 {
					continue
				}
				f := strings.Fields(line)
				number := func(column int) apnum.Complex {
					exact := mpfrCase{precision: apnum.Exact}
					return eng.Complex(exact.number(eng, f[column]), exact.number(eng, f[column+1]))
				}
				p := apnum.Precision(must(strconv.Atoi(f[1])))
				got := callComplex(eng, f[0], number(2).WithPrecision(p), number(4))
				if must(got.Precision()) != p || !withinBound(f[0], got, number(6).WithPrecision(p+80)) {
					t.Errorf("%s: got %x", line, got)
				}
			}
		})
	}
}

func TestExactComplexResults(t *testing.T) {
	eng := openEngine(t, nil)
	for _, c := range [][4]string{
		{"Mul", "1+2i", "3-4i", "11 + 2*i"}, {"Quo", "11+2i", "3-4i", "1 + 2*i"}, {"Inv", "1+i", "0", "0.5 - 0.5*i"},
		{"Neg", "1-2i", "0", "-1 + 2*i"}, {"Conj", "1-2i", "0", "1 + 2*i"},
		{"Abs", "3-4i", "0", "5 + 0*i"}, {"Norm", "3-4i", "0", "25 + 0*i"}, {"Arg", "7", "0", "0 + 0*i"},
		{"Sqrt", "-4", "0", "0 + 2*i"}, {"Sqrt", "-3-4i", "0", "1 - 2*i"}, {"Sqrt", "0", "0", "0 + 0*i"},
		{"Cbrt", "2+11i", "0", "2 + 1*i"}, {"Root", "-4", "4", "1 + 1*i"}, {"Root", "-4", "-4", "0.5 - 0.5*i"},
		{"InvRoot", "-4", "2", "0 - 0.5*i"}, {"InvRoot", "-4", "-2", "0 + 2*i"},
		{"PowInt", "1+i", "-8", "0.0625 + 0*i"}, {"PowInt", "0", "0", "1 + 0*i"}, {"PowInt", "i", "-9223372036854775808", "1 + 0*i"},
		{"Pow", "-4", "1.5", "0 - 8*i"}, {"Pow", "-4", "0.25", "1 + 1*i"}, {"Pow", "1", "3+i", "1 + 0*i"}, {"Pow", "0", "3+i", "0 + 0*i"},
		{"Pow", "i", "1000000000000000000000000000003", "0 - 1*i"}, {"Pow", "2+i", "0", "1 + 0*i"},
		{"Exp", "0", "0", "1 + 0*i"}, {"Log", "1", "0", "0 + 0*i"}, {"Cos", "0", "0", "1 + 0*i"}, {"Acosh", "1", "0", "0 + 0*i"},
		{"AGM", "1+i", "1+i", "1 + 1*i"}, {"AGM", "1+i", "-1-i", "0 + 0*i"}, {"Polar", "3", "0", "3 + 0*i"}, {"Polar", "0", "3", "0 + 0*i"},
	} {
		got := callComplex(eng, c[0], eng.ParseComplex(c[1], 10, apnum.Exact), eng.ParseComplex(c[2], 10, apnum.Exact))
		if p, _ := got.Precision(); got.String() != c[3] || p != apnum.Exact {
			t.Errorf("%v: got %v at precision %d", c, got, p)
		}
	}
}

func TestComplexFailures(t *testing.T) {
	eng := openEngine(t, nil)
	for want, cases := range map[error][][3]string{
		apnum.ErrPrecision: {
			{"Sqrt", "i", "0"}, {"Sqrt", "-2", "0"}, {"Inv", "1+2i", "0"}, {"Exp", "i", "0"}, {"Log", "-1", "0"}, {"Cbrt", "-8", "0"},
			{"Cbrt", "i", "0"}, {"Root", "i", "1000000001"}, {"Asin", "2", "0"}, {"AGM", "1", "i"}, {"Pow", "i", "i"}, {"Abs", "1+i", "0"},
		},
		apnum.ErrDivisionByZero: {{"Quo", "i", "0"}, {"Inv", "0", "0"}, {"PowInt", "0", "-1"}, {"Pow", "0", "-1+i"}, {"InvRoot", "0", "3"}},
		apnum.ErrDomain: {
			{"Log", "0", "0"}, {"Arg", "0", "0"}, {"Atanh", "-1", "0"}, {"Atan", "i", "0"}, {"Root", "i", "0"}, {"Root", "2", "0"}, {"Pow", "0", "i"},
		},
		apnum.ErrNoSpace: {{"PowInt", "3+4i", "10000000000000000"}},
	} {
		for _, c := range cases {
			got := callComplex(eng, c[0], eng.ParseComplex(c[1], 10, apnum.Exact), eng.ParseComplex(c[2], 10, apnum.Exact))
			if !errors.Is(got.Imag().Err(), want) {
				t.Errorf("%v: got %v, want %v", c, got, want)
			}
		}
	}
	broken := eng.Complex(eng.Float(1), eng.Float(0).Inv())
	wantValue(t, "a failed part fails the other", true)(errors.Is(broken.Exp().Real().Err(), apnum.ErrDivisionByZero), nil)
	if z := eng.Complex(eng.Float(1), openEngine(t, nil).Float(1)); z.Err() == nil {
		t.Errorf("parts of two engines make %v", z)
	}
}

func TestTheZeroComplexIsZero(t *testing.T) {
	var zero apnum.Complex
	z := openEngine(t, nil).ComplexFromComplex128(1.5 - 2i)
	wantValue(t, "0 + z", 1.5-2i)(zero.Add(z).Complex128())
	wantValue(t, "0·z", 0i)(zero.Mul(z).Complex128())
	wantValue(t, "cos 0", 1+0i)(zero.Cos().Complex128())
	wantValue(t, "0²", 0i)(zero.Sqr().Complex128())
}

// TestComplexPowersAndRoots has Gaussian integers in math/big as its oracle.
func TestComplexPowersAndRoots(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a, b, n := drawBig(t, 6, "a"), drawBig(t, 6, "b"), rapid.Int64Range(1, 6).Draw(t, "n")
		// An angle below 1/2 makes z the principal root of its power.
		a.Abs(a).Add(a, new(big.Int).Lsh(new(big.Int).Abs(b), 1))
		re, im := big.NewInt(1), new(big.Int)
		for range n {
			re, im = new(big.Int).Sub(new(big.Int).Mul(re, a), new(big.Int).Mul(im, b)), im.Add(re.Mul(re, b), im.Mul(im, a))
		}
		read := func(re, im *big.Int) apnum.Complex {
			return eng.ParseComplex("("+re.String()+", "+im.String()+")", 10, apnum.Exact)
		}
		z, want := read(a, b), read(re, im)
		power, root := z.PowInt(n), want.Root(n)
		wantValue(t, "the power", true)(power.Equal(want))
		wantValue(t, "its root", true)(root.Equal(z))
	})
}

func TestComplexTemporariesAreFreed(t *testing.T) {
	eng := openEngine(t, nil)
	z := eng.ParseComplex("1/3 - 2/7*i", 10, 1<<16)
	held := eng.Stats().Memory
	for _, name := range []string{"Quo", "Asin", "Atanh", "Tanh", "Pow", "AGM", "Abs", "Polar"} {
		conjugate := z.Conj()
		value := callComplex(eng, name, z, conjugate)
		check(t, value.Err())
		value.Release()
		conjugate.Release()
		if now := eng.Stats().Memory; now != held || held == 0 {
			t.Fatalf("%d bytes were in use before %s, and %d after", held, name, now)
		}
	}
}
