package product

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// A formula is a Function beside its plain evaluation, which is nil at a pole.
type formula struct {
	Function
	at func(i *big.Rat) *big.Rat
}

func drawFormula(t *rapid.T, eng *apnum.Engine, near *big.Int, depth int) formula {
	kind := rapid.IntRange(0, min(depth, 1)*5+2).Draw(t, "kind")
	if kind <= 2 {
		c := new(big.Rat).SetFrac(drawInt(t, "c"), big.NewInt(rapid.Int64Range(1, 2).Draw(t, "denominator")))
		if kind == 0 {
			return formula{Constant(eng, eng.RatFromBig(c)), func(*big.Rat) *big.Rat { return c }}
		}
		c.Add(c, new(big.Rat).SetInt(near))
		return formula{Index(eng).Sub(Constant(eng, eng.RatFromBig(c))), func(i *big.Rat) *big.Rat { return new(big.Rat).Sub(i, c) }}
	}
	f, g := drawFormula(t, eng, near, depth-1), drawFormula(t, eng, near, depth-1)
	if kind == 3 {
		return formula{f.Pow(-2).Mul(g.Pow(0)), func(i *big.Rat) *big.Rat {
			if x := f.at(i); x != nil && x.Sign() != 0 && g.at(i) != nil {
				return new(big.Rat).Inv(new(big.Rat).Mul(x, x))
			}
			return nil
		}}
	}
	build := []func(f, g Function) Function{Function.Add, Function.Sub, Function.Mul, Function.Quo}[kind-4]
	apply := []func(z, x, y *big.Rat) *big.Rat{(*big.Rat).Add, (*big.Rat).Sub, (*big.Rat).Mul, (*big.Rat).Quo}[kind-4]
	return formula{build(f.Function, g.Function), func(i *big.Rat) *big.Rat {
		if x, y := f.at(i), g.at(i); x != nil && y != nil && (kind != 7 || y.Sign() != 0) {
			return apply(new(big.Rat), x, y)
		}
		return nil
	}}
}

func expectPole(t rapid.TB, err error, i string) {
	t.Helper()
	if !errors.Is(err, apnum.ErrDivisionByZero) || !strings.HasSuffix(err.Error(), "i = "+i) {
		t.Fatalf("got %v, want a pole at %s", err, i)
	}
}

func TestOver(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		first, count := drawInt(t, "first"), rapid.Int64Range(-2, 90).Draw(t, "count")
		f := drawFormula(t, eng, first, rapid.IntRange(0, 3).Draw(t, "depth"))
		from := eng.IntFromBig(first)
		got, err := Over(eng, f.Function, from, from.Add(eng.Int(count-1)), drawOptions(t, Repeated, Unrolled)...)

		num, den := big.NewInt(1), big.NewInt(1)
		for k := range count {
			i := new(big.Int).Add(first, big.NewInt(k))
			value := f.at(new(big.Rat).SetInt(i))
			if value == nil {
				expectPole(t, err, i.String())
				return
			}
			num.Mul(num, value.Num())
			den.Mul(den, value.Denom())
		}
		expectRat(t, "product", new(big.Rat).SetFrac(num, den))(got, err)
	})
}

func TestOverLongRanges(t *testing.T) {
	eng := newEngine(t, config.Config{NProcessors: 3})
	i, far := Index(eng), eng.Int(10).Pow(30)
	constant := func(c apnum.Int) Function { return Polynomial(eng, c) }
	one := constant(eng.Int(1))

	cubes := i.Pow(3).Sub(one).Quo(i.Pow(3).Add(one))
	expectRat(t, "telescope", big.NewRat(2*(20000*20000+20000+1), 3*20000*20001))(Over(eng, cubes, eng.Int(2), eng.Int(20000)))

	// A double root and a near miss, both far inside the range and expanded.
	square := i.Sub(constant(far.Rsh(1))).Pow(2)
	expectRat(t, "double root", new(big.Rat))(Over(eng, square.Add(constant(eng.Int(0))), far.Neg(), far))
	if _, err := Over(eng, square.Add(one), far.Neg(), far); !errors.Is(err, apnum.ErrTooLarge) {
		t.Errorf("a product with no zero gave %v", err)
	}
	expectPole(t, errorOf(Over(eng, i.Quo(square.Sub(one)), far.Neg(), far)), far.Rsh(1).Sub(eng.Int(1)).String())

	expectRat(t, "(-1)^odd", big.NewRat(-1, 1))(Over(eng, one.Neg(), eng.Int(0), far))
	expectRat(t, "falling past 0", new(big.Rat))(Falling(eng, eng.Int(5).Rat(), 1<<63))
}

// Values too long for a packed chain take the other kind of leaves.
func TestOverHugeValues(t *testing.T) {
	eng := newEngine(t, config.Config{})
	first := new(big.Int).Lsh(big.NewInt(-1), 32*maxPackedWords)
	want := new(big.Rat).SetInt(progressionProduct(first, big.NewInt(1), 3))
	expectRat(t, "rising", want)(Rising(eng, eng.IntFromBig(first).Rat(), 3))
}
