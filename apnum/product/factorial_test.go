package product

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

var drawCount = rapid.OneOf(rapid.Int64Range(0, 300), rapid.Int64Range(sieveFrom-2, 3*sieveFrom))

func TestFactorials(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		n := drawCount.Draw(t, "n")
		expectInt(t, "n!", new(big.Int).MulRange(1, n))(Factorial(eng, uint64(n), drawOptions(t, Repeated, Unrolled, Doubling, Primes)...))
		double := progressionProduct(big.NewInt(n), big.NewInt(-2), (n+1)/2)
		expectInt(t, "n!!", double)(DoubleFactorial(eng, uint64(n), drawOptions(t, Repeated, Unrolled, Primes)...))
		primorial := big.NewInt(1)
		for p := range n + 1 {
			if candidate := big.NewInt(p); candidate.ProbablyPrime(0) {
				primorial.Mul(primorial, candidate)
			}
		}
		expectInt(t, "n#", primorial)(Primorial(eng, uint64(n)))
	})
}

// Long products reach the piles' storage, the parallel tree and the disk.
func TestLongFactorial(t *testing.T) {
	const n = 200_003
	for _, cfg := range []config.Config{{NProcessors: 1}, {NProcessors: 3, Memorythreshold: 3000, Maxblocksize: 1 << 16}} {
		eng := newEngine(t, cfg)
		for _, method := range []Method{Primes, Unrolled, Doubling} {
			f, err := Factorial(eng, n, Using(method))
			must(t, err)
			checkFactorialResidue(t, f, n, 1<<61-1)
			f.Release()
		}
	}
}

func checkFactorialResidue(t *testing.T, f apnum.Int, n, prime uint64) {
	t.Helper()
	want := uint64(1)
	for i := uint64(2); i <= n; i++ {
		hi, lo := bits.Mul64(want, i)
		want = bits.Rem64(hi, lo, prime)
	}
	if got, err := f.ModWord(prime); got != want || err != nil {
		t.Errorf("%d! mod %d = %d, %v; want %d", n, prime, got, err, want)
	}
}

func TestPascalsTriangle(t *testing.T) {
	eng := newEngine(t, config.Config{})
	row := []*big.Int{big.NewInt(1)}
	for n := range int64(1024) {
		for k, want := range row {
			if !testing.Short() || (int(n)+k)%16 == 0 {
				expectInt(t, "C(n, k)", want)(Binomial(eng, eng.Int(n), eng.Int(int64(k))))
			}
		}
		row = append(row, new(big.Int))
		for k := len(row) - 1; k > 0; k-- {
			row[k].Add(row[k], row[k-1])
		}
	}
}

func TestBinomial(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		k, n := drawCount.Draw(t, "k")/4-2, drawInt(t, "n")
		if rapid.Bool().Draw(t, "near k") {
			n.SetInt64(k * rapid.Int64Range(-200, 600).Draw(t, "n/k") / 3)
		}
		methods := []Method{Repeated, Unrolled}
		if n.BitLen() < 22 {
			methods = append(methods, Primes)
		}
		want := new(big.Int)
		if k >= 0 {
			want.Quo(progressionProduct(n, big.NewInt(-1), k), new(big.Int).MulRange(1, k))
		}
		top := eng.IntFromBig(n)
		expectInt(t, "C(n, k)", want)(Binomial(eng, top, eng.Int(k), drawOptions(t, methods...)...))
		if n.Sign() >= 0 {
			expectInt(t, "C(n, n - k)", want)(Binomial(eng, top, top.Sub(eng.Int(k))))
		}
	})
}

func TestRisingAndFalling(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		n, p := drawCount.Draw(t, "n")/3, drawInt(t, "p")
		q := big.NewInt(rapid.SampledFrom([]int64{1, 1, 2, 6, math.MaxInt64}).Draw(t, "q"))
		methods := []Method{Repeated, Unrolled}
		if q.Int64() == 1 && p.Cmp(big.NewInt(n)) > 0 && p.BitLen() < 22 {
			methods = append(methods, Primes)
		}
		x, power := eng.UnreducedRat(eng.IntFromBig(p), eng.IntFromBig(q)), new(big.Int).Exp(q, big.NewInt(n), nil)
		expectRat(t, "rising", new(big.Rat).SetFrac(progressionProduct(p, q, n), power))(Rising(eng, x, uint64(n), drawOptions(t, methods...)...))
		expectRat(t, "falling", new(big.Rat).SetFrac(progressionProduct(p, q.Neg(q), n), power))(Falling(eng, x, uint64(n), drawOptions(t, methods...)...))
	})
}

// The paper's tasks T1 to T3, by every method that applies.
func TestPapersTasks(t *testing.T) {
	eng := newEngine(t, config.Config{})
	table, err := os.ReadFile("testdata/tasks.tsv")
	must(t, err)
	check := func(task string, exact *big.Int) func(apnum.Int, error) {
		return func(x apnum.Int, err error) {
			expectInt(t, task, exact)(x, err)
			digits, err := x.DigitCount(10)
			if row := fmt.Sprintf("digits(%s)\t%d", task, digits); err != nil || !strings.Contains(string(table), row) {
				t.Errorf("%q is not in the reference (%v)", row, err)
			}
		}
	}
	power, err := Over(eng, Polynomial(eng, eng.Int(7789)), eng.Int(1), eng.Int(20000))
	check("7789^20000", new(big.Int).Exp(big.NewInt(7789), big.NewInt(20000), nil))(power.Num(), err)
	central := new(big.Int).Quo(new(big.Int).MulRange(125001, 250000), new(big.Int).MulRange(1, 125000))
	for _, method := range []Method{Fastest, Unrolled, Doubling} {
		check("20000!", new(big.Int).MulRange(1, 20000))(Factorial(eng, 20000, Using(method)))
		if method != Doubling {
			check("binomial(250000,125000)", central)(Binomial(eng, eng.Int(250000), eng.Int(125000), Using(method)))
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestRefusals(t *testing.T) {
	eng := newEngine(t, config.Config{})
	huge, one, bad := eng.Int(1).Lsh(100), eng.Int(1), eng.Int(1).Quo(eng.Int(0))
	for name, c := range map[string]struct{ got, want error }{
		"factorial":       {errorOf(Factorial(eng, 1e15)), apnum.ErrNoSpace},
		"last factorial":  {errorOf(Factorial(eng, math.MaxUint64)), apnum.ErrTooLarge},
		"double":          {errorOf(DoubleFactorial(eng, 1e15)), apnum.ErrNoSpace},
		"primorial":       {errorOf(Primorial(eng, 1e16)), apnum.ErrNoSpace},
		"binomial":        {errorOf(Binomial(eng, eng.Int(1e17), eng.Int(1e16))), apnum.ErrNoSpace},
		"huge binomial":   {errorOf(Binomial(eng, huge, huge.Rsh(1))), apnum.ErrTooLarge},
		"rising":          {errorOf(Rising(eng, one.Rat(), 1e15)), apnum.ErrNoSpace},
		"falling":         {errorOf(Falling(eng, eng.Rat(one, eng.Int(3)), math.MaxUint64)), apnum.ErrTooLarge},
		"range":           {errorOf(Over(eng, Index(eng), one, huge)), apnum.ErrTooLarge},
		"constant":        {errorOf(Over(eng, Polynomial(eng, eng.Int(2)), one, huge)), apnum.ErrTooLarge},
		"method":          {errorOf(Binomial(eng, one, one, Using(Doubling))), apnum.ErrDomain},
		"unknown method":  {errorOf(Factorial(eng, 1, Using(-1))), apnum.ErrDomain},
		"unrolling":       {errorOf(Factorial(eng, 1, Unroll(-1))), apnum.ErrDomain},
		"sieve":           {errorOf(Binomial(eng, huge, one, Using(Primes))), apnum.ErrDomain},
		"failed n":        {errorOf(Binomial(eng, bad, one)), apnum.ErrDivisionByZero},
		"failed x":        {errorOf(Rising(eng, bad.Rat(), 0)), apnum.ErrDivisionByZero},
		"failed bound":    {errorOf(Over(eng, Index(eng), bad, one)), apnum.ErrDivisionByZero},
		"failed function": {errorOf(Over(eng, Polynomial(eng, one, bad).Neg(), one, one)), apnum.ErrDivisionByZero},
		"zero function":   {errorOf(Over(eng, Index(eng).Add(Function{}), one, one)), apnum.ErrDomain},
		"degree":          {Index(eng).Pow(1e6).Add(Index(eng)).Err(), apnum.ErrTooLarge},
		"exponent":        {Index(eng).Pow(1 << 40).Pow(-1 << 40).Err(), apnum.ErrTooLarge},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	eng, err := apnum.Open(ctx, config.Config{Scratch: t.TempDir()})
	must(t, err)
	defer func() { must(t, eng.Close()) }()
	cancel()
	for _, method := range []Method{Repeated, Unrolled, Doubling, Primes} {
		if _, err := Factorial(eng, 1e8, Using(method)); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v", method, err)
		}
	}
}

func TestBinomialOfManyWords(t *testing.T) {
	const n, k = 1<<40 + 1, chainFrom + 3
	eng := newEngine(t, config.Config{})
	c, err := Binomial(eng, eng.Int(n), eng.Int(k))
	must(t, err)
	below, err := Binomial(eng, eng.Int(n), eng.Int(chainFrom-1))
	must(t, err)
	// The two come from different methods, and C(n, i + 1)·(i + 1) = C(n, i)·(n − i).
	for i := int64(chainFrom - 1); i < k; i++ {
		c, below = c.Mul(eng.Int(i+1)), below.Mul(eng.Int(n-i))
	}
	if order, err := c.Cmp(below); order != 0 || err != nil {
		t.Errorf("the recurrence fails (%v)", err)
	}
}
