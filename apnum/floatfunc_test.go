package apnum_test

import (
	"errors"
	"fmt"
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

// An mpfrCase is a line of testdata/mpfr.tsv, which is the output of
//
//	versus rounding --cases 40 --bits 1200 --list
type mpfrCase struct {
	method              string
	precision           apnum.Precision
	x, y, want, outcome string
}

func mpfrCases() (cases []mpfrCase) {
	for line := range strings.Lines(string(must(os.ReadFile("testdata/mpfr.tsv")))) {
		f := strings.Fields(line)
		cases = append(cases, mpfrCase{f[0], apnum.Precision(must(strconv.Atoi(f[1]))), f[2], f[3], f[4], f[5]})
	}
	return cases
}

// number reads a hexadecimal mantissa and a binary exponent. A long mantissa is exact.
func (c mpfrCase) number(eng *apnum.Engine, text string) apnum.Float {
	digits, exponent, _ := strings.Cut(text, "p")
	mantissa, _ := new(big.Int).SetString(digits, 16)
	x := eng.IntFromBig(mantissa).Float().Ldexp(must(strconv.ParseInt(exponent, 10, 64)))
	if mantissa.BitLen() > int(c.precision) {
		return x
	}
	return x.WithPrecision(c.precision)
}

func (c mpfrCase) result(eng *apnum.Engine) apnum.Float {
	x, y := c.number(eng, c.x), c.number(eng, c.y)
	method := reflect.ValueOf(x).MethodByName(c.method)
	if !method.IsValid() {
		method = reflect.ValueOf(eng).MethodByName(c.method)
	}
	switch f := method.Interface().(type) {
	case func() apnum.Float:
		return f()
	case func(apnum.Float) apnum.Float:
		return f(y)
	case func(int64) apnum.Float:
		return f(must(y.Int().Int64()))
	case func(apnum.Precision) apnum.Float:
		return f(c.precision)
	}
	return eng.Zeta(must(y.Int().Int64()), c.precision)
}

func (c mpfrCase) check(t rapid.TB, eng *apnum.Engine) {
	t.Helper()
	z, what := c.result(eng), fmt.Sprintf("%.300v", c)
	failures := map[string][]error{
		"undefined": {apnum.ErrDomain, apnum.ErrDivisionByZero}, "overflow": {apnum.ErrOverflow}, "underflow": {apnum.ErrUnderflow},
	}
	for _, failure := range failures[c.outcome] {
		if errors.Is(z.Err(), failure) {
			return
		}
	}
	wantSameFloat(t, what, z, c.number(eng, c.want))
	wantValue(t, what, c.outcome)(map[bool]string{true: "rounded", false: "exact"}[must(z.Rounded())], nil)
}

func TestFunctionsAgreeWithMPFR(t *testing.T) {
	cases := mpfrCases()
	t.Run("all", func(t *testing.T) {
		t.Parallel()
		eng := openEngine(t, nil)
		for _, c := range cases {
			c.check(t, eng)
		}
	})
	t.Run("by bursts", func(t *testing.T) {
		t.Parallel()
		// With no room for numbers on the heap, binary splitting starts at 200 bits.
		eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold = 1 })
		for _, c := range cases {
			if c.precision > 160 && slices.Contains([]string{"Exp", "Log", "Sin", "Cos", "Atan"}, c.method) {
				c.check(t, eng)
			}
		}
	})
	t.Run("under any settings", func(t *testing.T) {
		withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
			cases[rapid.Uint64().Draw(t, "case")*2654435761%uint64(len(cases))].check(t, eng)
		})
	})
}

// Long numbers are checked by formulas that take different paths to one value.
func TestLongIdentities(t *testing.T) {
	t.Parallel()
	const p, lostBits = 30_000, 8
	eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold, cfg.Blocksize, cfg.Nttthreshold = 300, 128, 40 })
	f := func(n int64) apnum.Float { return eng.Float(n).WithPrecision(p) }
	x, pi := f(3).Sqrt(), eng.Pi(p)
	sin, cos := x.SinCos()
	for name, sides := range map[string][2]apnum.Float{
		"e":      {eng.E(p), f(1).Exp()},
		"log 2":  {eng.Ln2(p), f(2).Log()},
		"log":    {x.Exp().Log(), x},
		"pow":    {f(2).Pow(f(7).Inv()), f(2).Root(7)},
		"asin":   {sin.Neg().Asin(), x.Sub(pi)},
		"acos":   {cos.Acos(), x},
		"tan":    {pi.Mul(f(301)).Quo(f(300)).Sub(pi.Mul(f(201)).Quo(f(300))).Tan(), x},
		"atanh":  {x.Inv().Atanh().Tanh(), x.Inv()},
		"ζ(4)":   {eng.Zeta(4, p), pi.PowInt(4).Quo(f(90))},
		"agm":    {pi.Ldexp(-1).Quo(f(1).AGM(f(4).Ldexp(-p))), eng.Ln2(p).Mul(f(p))},
		"ζ(3e3)": {eng.Zeta(3000, p), partialZeta(eng, 3000, 1100, p)},
	} {
		gap := sides[0].Quo(sides[1]).Sub(f(1))
		if order, err := gap.CmpAbs(f(1).Ldexp(lostBits - p)); err != nil || order > 0 {
			t.Errorf("%s is off by %.3g, %v", name, gap, err)
		}
	}
}

func partialZeta(eng *apnum.Engine, n, terms int64, p apnum.Precision) (sum apnum.Float) {
	for k := terms; k > 0; k-- {
		sum = sum.Add(eng.Float(k).WithPrecision(max(p-apnum.Precision(n)*apnum.Precision(big.NewInt(k).BitLen()-1), 1)).PowInt(-n).WithPrecision(p))
	}
	return sum
}

func TestFunctionsFreeTheirWork(t *testing.T) {
	eng := openEngine(t, nil)
	three := eng.Float(3).WithPrecision(40_000)
	for _, f := range []func() apnum.Float{three.Exp, three.Log, three.Tan, three.Atan, three.Acosh, three.Cbrt} {
		z := f()
		held := eng.Stats().Memory
		z.Release()
		if left := eng.Stats().Memory; left != 0 || held == 0 {
			t.Errorf("a result takes %d bytes, and leaves %d", held, left)
		}
	}
}
