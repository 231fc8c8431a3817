package product

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestPapersChains(t *testing.T) {
	eng := newEngine(t, config.Config{})
	ints := func(values ...int64) (list []apnum.Int) {
		for _, v := range values {
			list = append(list, eng.Int(v))
		}
		return list
	}
	polynomial := func(c ...int64) Function { return Polynomial(eng, ints(c...)...) }
	fromZero := func(f Function) Chain { return f.Chain(eng.Int(0), eng.Int(1)) }
	sums := func(c ...int64) Chain { return Sums(eng, ints(c...)...) }
	one := eng.Int(1).Rat()
	factorial := sums(1, 1).Products(one)
	binomial := fromZero(polynomial(10, -1).Quo(polynomial(1, 1))).Products(one) // C(10, i)

	for _, c := range []struct {
		got  Chain
		want string
	}{
		{fromZero(Index(eng)), "{0,+,1}"},
		{fromZero(polynomial(0, 2, 0, 1)), "{0,+,3,+,6,+,6}"}, // the paper misprints the 3 as 2
		{fromZero(polynomial(1, -2, 0, 1)), "{1,+,-1,+,6,+,6}"},
		{sums(1, -1, 6, 6).Double(), "{1,+,4,+,48,+,48}"},
		{sums(1, 2).Mul(sums(2, 2)), "{2,+,10,+,8}"},
		{sums(1, 2).Add(sums(2, 10, 8)), "{3,+,12,+,8}"},
		{factorial, "{1,*,1,+,1}"},
		{factorial.Shift().Shift().Shift(), "{6,*,4,+,1}"},
		{factorial.Double(), "{1,*,2,+,10,+,8}"},
		{binomial, "{1,*,{10,+,-1}/{1,+,1}}"},
		{binomial.Double(), "{1,*,{90,+,-34,+,8}/{2,+,10,+,8}}"},
		{fromZero(polynomial(0, -6, 11, -6, 1)), "{0,+,0,+,0,+,0,+,24}"}, // equation (7) for v = 4
		{factorial.Add(sums(1)).Mul(factorial), "(({1,*,1,+,1} + {1}) * {1,*,1,+,1})"},
	} {
		if got := c.got.String(); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}

	for _, c := range []struct{ got, want error }{
		{errorOf(Chain{}.Shift().Value()), apnum.ErrDomain},
		{factorial.Unroll(0).Err(), apnum.ErrDomain},
		{factorial.Unroll(1_000_003).Err(), apnum.ErrTooLarge},
		{errorOf(fromZero(Index(eng).Pow(-1)).Value()), apnum.ErrDivisionByZero},
		{fromZero(Index(eng).Pow(-1)).Products(one).Shift().Err(), apnum.ErrDivisionByZero},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

const tabulated = 13

// drawChain returns a chain and its first values.
func drawChain(t *rapid.T, eng *apnum.Engine, depth int) (Chain, []*big.Rat) {
	values := make([]*big.Rat, tabulated)
	kind := rapid.IntRange(0, 3*min(depth, 1)).Draw(t, "kind")
	if kind == 0 {
		a, step := rapid.Int64Range(-9, 9).Draw(t, "a"), rapid.Int64Range(-3, 3).Draw(t, "step")
		b := rapid.Int64Range(0, 1).Draw(t, "b")
		for k := range values {
			i := 5 + step*int64(k)
			values[k] = big.NewRat(a+i*i, 1+2*b*i)
		}
		f := Polynomial(eng, eng.Int(a), eng.Int(0), eng.Int(1)).Quo(Polynomial(eng, eng.Int(1), eng.Int(2*b)))
		return f.Chain(eng.Int(5), eng.Int(step)), values
	}
	c, x := drawChain(t, eng, depth-1)
	if kind == 1 {
		values[0] = big.NewRat(2, 3)
		for k := 1; k < tabulated; k++ {
			values[k] = new(big.Rat).Mul(values[k-1], x[k-1])
		}
		return c.Products(eng.RatFromBig(values[0])), values
	}
	d, y := drawChain(t, eng, depth-1)
	combine, apply := Chain.Add, (*big.Rat).Add
	if kind == 3 {
		combine, apply = Chain.Mul, (*big.Rat).Mul
	}
	for k := range values {
		values[k] = apply(new(big.Rat), x[k], y[k])
	}
	return combine(c, d), values
}

func TestChainsTabulate(t *testing.T) {
	eng := newEngine(t, config.Config{})
	rapid.Check(t, func(t *rapid.T) {
		c, values := drawChain(t, eng, 2)
		v := rapid.IntRange(1, 6).Draw(t, "v")
		c = c.Unroll(v)
		for k := 0; k < tabulated; k, c = k+v, c.Shift() {
			expectRat(t, "value", values[k])(c.Value())
		}
	})
}
