package apnum_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

func drawRat(t *rapid.T, eng *apnum.Engine) (apnum.Rat, *big.Rat) {
	num, den, a, b := drawPair(t, eng, 20)
	if b.Sign() == 0 {
		return num.Rat(), new(big.Rat).SetInt(a)
	}
	return eng.Rat(num, den), new(big.Rat).SetFrac(a, b)
}

// wantRat checks the numerator and the denominator, and so that got is reduced.
func wantRat(t rapid.TB, what string, got apnum.Rat, want *big.Rat) {
	t.Helper()
	wantInt(t, what+"'s numerator", got.Num(), want.Num())
	wantInt(t, what+"'s denominator", got.Denom(), want.Denom())
}

func TestRatArithmeticAgreesWithBig(t *testing.T) {
	operations := []struct {
		name   string
		ours   func(x, y apnum.Rat) apnum.Rat
		oracle func(z, x, y *big.Rat) *big.Rat
	}{
		{"Add", apnum.Rat.Add, (*big.Rat).Add},
		{"Sub", apnum.Rat.Sub, (*big.Rat).Sub},
		{"Mul", apnum.Rat.Mul, (*big.Rat).Mul},
		{"Quo", apnum.Rat.Quo, (*big.Rat).Quo},
	}
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, a := drawRat(t, eng)
		y, b := x, a
		if rapid.IntRange(0, 4).Draw(t, "distinct") > 0 {
			y, b = drawRat(t, eng)
		}
		for _, op := range operations {
			if op.name == "Quo" && b.Sign() == 0 {
				if err := x.Quo(y).Err(); !errors.Is(err, apnum.ErrDivisionByZero) {
					t.Fatalf("Quo by zero: %v", err)
				}
				continue
			}
			want := op.oracle(new(big.Rat), a, b)
			wantRat(t, op.name, op.ours(x, y), want)
			unreduced := op.ours(x.AutoReduce(false), y)
			wantRat(t, op.name+" then Reduce", unreduced.Reduce(), want)
			wantValue(t, "Cmp when unreduced", want.Cmp(a))(unreduced.Cmp(x))
			wantValue(t, "IsInt when unreduced", want.IsInt())(unreduced.IsInt())
		}
		wantValue(t, "Cmp", a.Cmp(b))(x.Cmp(y))
	})
}

func TestRatFunctionsAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, a := drawRat(t, eng)
		floor := new(big.Int).Div(a.Num(), a.Denom())
		wantInt(t, "Floor", x.Floor(), floor)
		wantInt(t, "Ceil", x.Neg().Ceil(), floor.Neg(floor))
		wantInt(t, "Trunc", x.Trunc(), new(big.Int).Quo(a.Num(), a.Denom()))
		wantRat(t, "Abs", x.Abs(), new(big.Rat).Abs(a))
		wantValue(t, "Text", a.RatString())(x.Text(10))
		cube := new(big.Rat).Mul(a, new(big.Rat).Mul(a, a))
		wantRat(t, "Pow", x.Pow(3), cube)
		if a.Sign() != 0 {
			wantRat(t, "Inv", x.Inv(), new(big.Rat).Inv(a))
			wantRat(t, "a negative Pow", x.Pow(-3), cube.Inv(cube))
		}
		back, err := x.Big()
		if err != nil {
			t.Fatal(err)
		}
		wantRat(t, "Big", eng.RatFromBig(back), a)
		want, _ := a.Float64()
		if got, err := x.Float64(); got != want {
			t.Fatalf("Float64 = %v, %v; want %v", got, err, want)
		}
		f := rapid.Float64().Draw(t, "f")
		wantRat(t, "RatFromFloat64", eng.RatFromFloat64(f), new(big.Rat).SetFloat64(f))
	})
}

func TestReductionCanBeSwitchedOff(t *testing.T) {
	eng := openEngine(t, nil)
	sixth := eng.UnreducedRat(eng.Int(2), eng.Int(-12))
	sum := sixth.Add(eng.Rat(eng.Int(1), eng.Int(2)))
	for _, c := range []struct {
		got  apnum.Rat
		want string
	}{
		{sixth, "-2/12"},
		{sum, "8/24"},
		{sum.Reduce(), "1/3"},
		{sum.Reduce().Mul(eng.Int(3).Rat()), "3/3"},
		{sum.AutoReduce(true).Mul(eng.Int(3).Rat()), "1"},
	} {
		wantValue(t, "the fraction", c.want)(c.got.Text(10))
	}
}
