package apnum_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

// A plainPolynomial is a product of factors, each given by its coefficients.
type plainPolynomial [][]int64

func (p plainPolynomial) at(k int64) *big.Int {
	product := big.NewInt(1)
	for _, factor := range p {
		value := new(big.Int)
		for i := len(factor) - 1; i >= 0; i-- {
			value.Mul(value, big.NewInt(k)).Add(value, big.NewInt(factor[i]))
		}
		product.Mul(product, value)
	}
	return product
}

func (p plainPolynomial) polynomial() (z apnum.Polynomial) {
	for _, factor := range p {
		z = z.Mul(apnum.Poly(factor...))
	}
	return z
}

type plainSeries struct {
	a, b, p, q plainPolynomial
	from       int64
}

func (s plainSeries) series() apnum.Series {
	return apnum.Series{A: s.a.polynomial(), B: s.b.polynomial(), P: s.p.polynomial(), Q: s.q.polynomial(), From: s.from}
}

// sumTo sums by Horner's rule. The denominator is 0 if a term has a pole.
func (s plainSeries) sumTo(last int64) (num, den *big.Int) {
	num, den = new(big.Int), big.NewInt(1)
	for k := last; k >= s.from; k-- {
		num.Mul(num, s.b.at(k)).Add(num, new(big.Int).Mul(den, s.a.at(k)))
		den.Mul(den, s.b.at(k))
		if k > s.from {
			num.Mul(num, s.p.at(k))
			den.Mul(den, s.q.at(k))
		}
	}
	return num, den
}

func drawPolynomial(t *rapid.T, label string, factors int, coefficient *rapid.Generator[int64]) (p plainPolynomial) {
	for range factors {
		p = append(p, rapid.SliceOfN(coefficient, 2, rapid.SampledFrom([]int{2, 2, 2, 4}).Draw(t, "length")).Draw(t, label))
	}
	return p
}

func TestSumTo(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		coefficient := rapid.OneOf(rapid.Int64Range(1, 12), rapid.Int64Range(-50, 50), rapid.Int64())
		draw := func(label string) plainPolynomial {
			return drawPolynomial(t, label, rapid.IntRange(0, 2).Draw(t, "factors"), coefficient)
		}
		s := plainSeries{draw("A"), draw("B"), draw("P"), draw("Q"), rapid.OneOf(rapid.Int64Range(-5, 5), rapid.Int64Range(-1<<62, 1<<62)).Draw(t, "from")}
		last := s.from + rapid.Int64Range(-1, 60).Draw(t, "terms")
		got := eng.SumTo(s.series(), last)
		if num, den := s.sumTo(last); den.Sign() != 0 {
			wantRat(t, "SumTo", got, new(big.Rat).SetFrac(num, den))
		} else if !errors.Is(got.Err(), apnum.ErrDivisionByZero) {
			t.Fatalf("a sum with a pole gave %v", got.Err())
		}
	})
}

// These are long enough to lose their common factors, at more than one level.
func TestLongExactSums(t *testing.T) {
	t.Parallel()
	eng := openEngine(t, nil)
	for _, s := range []plainSeries{
		{b: plainPolynomial{{0, 1}, {0, 1}}, from: 1},
		{a: plainPolynomial{{3, -7, 1}}, p: plainPolynomial{{-5, 6}, {1, -2}, {-9000, 1}}, q: plainPolynomial{{1, 3}, {2, 15}, {7, 1}}},
	} {
		const last = 9100
		num, den := s.sumTo(last)
		got := eng.SumTo(s.series(), last)
		wantValue(t, "the order of the cross products", 0)(got.Num().Mul(eng.IntFromBig(den)).Cmp(got.Denom().Mul(eng.IntFromBig(num))))
	}
}

// wantSum checks that a ball has p good bits, and holds the sum of a series whose
// terms after the last are negligible.
func wantSum(t rapid.TB, eng *apnum.Engine, s plainSeries, p, last int64) {
	t.Helper()
	got := eng.Sum(s.series(), apnum.Precision(p))
	num, den := s.sumTo(last)
	size, err := got.Size()
	if err != nil {
		t.Fatal(err)
	}
	if num.Sign() != 0 && size.Lower-size.Radius < p-3 {
		t.Fatalf("only %d of %d bits are good", size.Lower-size.Radius, p)
	}
	work := apnum.Precision(2*p + 256)
	gap := got.Sub(eng.IntFromBig(num).Ball().Quo(eng.IntFromBig(den).Ball(), work), work)
	if sign, err := gap.Sign(); sign != 0 || err != nil && !errors.Is(err, apnum.ErrUncertain) {
		t.Fatalf("the ball misses the sum by %v, %v", gap, err)
	}
}

func TestSum(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		positive, degree := rapid.Int64Range(1, 9), rapid.IntRange(0, 3).Draw(t, "degree")
		s := plainSeries{a: drawPolynomial(t, "A", 1, rapid.Int64Range(-9, 9)), b: drawPolynomial(t, "B", 1, positive), from: rapid.Int64Range(0, 3).Draw(t, "from")}
		for range degree { // each ratio is at most 9/16 in size
			s.p = append(s.p, []int64{rapid.Int64Range(-9, 9).Draw(t, "offset"), rapid.Int64Range(1, 9).Draw(t, "slope")})
			s.q = append(s.q, []int64{rapid.Int64Range(16, 40).Draw(t, "offset"), rapid.Int64Range(16, 40).Draw(t, "slope")})
		}
		s.q = append(s.q, []int64{rapid.SampledFrom([]int64{-16, 17, 1 << 40}).Draw(t, "constant")})
		p := rapid.Int64Range(1, 1200).Draw(t, "precision")
		wantSum(t, eng, s, p, p/2+100)
	})
}

func TestAwkwardSums(t *testing.T) {
	t.Parallel()
	eng := openEngine(t, nil)
	k := []int64{0, 1}
	for name, c := range map[string]struct {
		plainSeries
		p, last int64
	}{
		"terms that rise, and cancel":      {plainSeries{p: plainPolynomial{{-700}}, q: plainPolynomial{k}}, 100, 3000},
		"terms that fall, rise and fall":   {plainSeries{p: plainPolynomial{{90000}}, q: plainPolynomial{{-801, 2}, {-801, 2}}}, 200, 1500},
		"a weight that is 0 at first":      {plainSeries{a: plainPolynomial{k, {-1, 1}, {-2, 1}, {-4, 1}, {-8, 1}}, q: plainPolynomial{{1 << 60}}}, 64, 30},
		"a slow ratio":                     {plainSeries{p: plainPolynomial{{99}}, q: plainPolynomial{{100}}}, 64, 9000},
		"a divergent series that ends":     {plainSeries{p: plainPolynomial{{-300, 1}, {-1}, k}}, 90, 300},
		"factors that are not linear":      {plainSeries{p: plainPolynomial{{1, 0, 1}}, q: plainPolynomial{{5, -3, 4096}}}, 50000, 4300},
		"several blocks, with factors out": {plainSeries{a: plainPolynomial{{77, 250, 205}}, p: plainPolynomial{k, k, k, {-1}}, q: plainPolynomial{{1, 2}, {1, 2}, {1, 2}, {512}}}, 70000, 5900},
	} {
		t.Run(name, func(t *testing.T) { wantSum(t, eng, c.plainSeries, c.p, c.last) })
	}
}

func TestSumsThatAreRefused(t *testing.T) {
	t.Parallel()
	eng := openEngine(t, nil)
	k, two := apnum.Poly(0, 1), apnum.Poly(2)
	for name, c := range map[string]struct{ got, want error }{
		"divergent":           {eng.Sum(apnum.Series{P: k}, 100).Err(), apnum.ErrDomain},
		"ratio 1":             {eng.Sum(apnum.Series{B: k.Pow(2), From: 1}, 100).Err(), apnum.ErrDomain},
		"pole at first":       {eng.Sum(apnum.Series{B: k, Q: two}, 100).Err(), apnum.ErrDivisionByZero},
		"pole far out":        {eng.Sum(apnum.Series{Q: apnum.Poly(-1e12, 1)}, 100).Err(), apnum.ErrDivisionByZero},
		"pole of a quadratic": {eng.Sum(apnum.Series{Q: apnum.Poly(-250000, 0, 1)}, 100).Err(), apnum.ErrDivisionByZero},
		"degree":              {eng.Sum(apnum.Series{Q: k.Pow(math.MaxUint).Pow(math.MaxUint)}, 100).Err(), apnum.ErrTooLarge},
		"terms":               {eng.SumTo(apnum.Series{From: math.MinInt64}, math.MaxInt64).Err(), apnum.ErrTooLarge},
		"space":               {eng.SumTo(apnum.Series{Q: k.Pow(200)}, 1e13).Err(), apnum.ErrNoSpace},
		"precision":           {eng.Sum(apnum.Series{Q: k}, 1e16).Err(), apnum.ErrNoSpace},
		"failed coefficient":  {eng.Sum(apnum.Series{Q: apnum.PolyInts(eng.FailedInt(errors.ErrUnsupported))}, 100).Err(), errors.ErrUnsupported},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}
