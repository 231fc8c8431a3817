package apnum_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func openForFractions(t *testing.T, cfg config.Config) *apnum.Engine {
	cfg.Scratch = t.TempDir()
	eng, err := apnum.Open(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = eng.Close() })
	return eng
}

// drawTerms returns a continued fraction with some very long terms, and its value.
func drawTerms(r *rand.Rand, n int) (terms []*big.Int, value *big.Rat) {
	num, den := big.NewInt(1), big.NewInt(0)
	for i := range n {
		term := big.NewInt(1 + r.Int64N(1<<r.IntN(4)))
		if r.IntN(40) == 0 {
			term.Add(term, new(big.Int).Lsh(big.NewInt(r.Int64()), uint(r.IntN(1<<r.IntN(12)))))
		}
		switch i {
		case n - 1:
			term.SetInt64(r.Int64N(7) - 3)
		case 0:
			term.Add(term, big.NewInt(1))
		}
		num, den = den.Add(den, new(big.Int).Mul(term, num)), num
		terms = append(terms, term)
	}
	slices.Reverse(terms)
	return terms, new(big.Rat).SetFrac(num, den)
}

func TestContinuedFractionsGiveBackTheirTerms(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, cfg := range []config.Config{{}, {Karatsubathreshold: 4, Memorythreshold: 64}} {
		eng := openForFractions(t, cfg)
		for i := range 120 {
			want, x := drawTerms(r, 1+r.IntN(2<<(i%12)))
			if got := slices.Collect(eng.RatFromBig(x).ContinuedFraction()); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("%v has the terms %v, not %v", x, want, got)
			}
		}
	}
}

// nearestByConvergents is the textbook's way, one term at a time.
func nearestByConvergents(x *big.Rat, bound *big.Int) *big.Rat {
	if x.Denom().Cmp(bound) <= 0 {
		return x
	}
	n, d := new(big.Int).Abs(x.Num()), new(big.Int).Set(x.Denom())
	p0, q0, p1, q1 := big.NewInt(0), big.NewInt(1), big.NewInt(1), big.NewInt(0)
	step := func(a, times, b *big.Int) *big.Int { return new(big.Int).Add(a, new(big.Int).Mul(times, b)) }
	for {
		term, rest := new(big.Int).QuoRem(n, d, new(big.Int))
		if step(q0, term, q1).Cmp(bound) > 0 {
			break
		}
		p0, q0, p1, q1, n, d = p1, q1, step(p0, term, p1), step(q0, term, q1), d, rest
	}
	k := new(big.Int).Quo(new(big.Int).Sub(bound, q0), q1)
	best, other := new(big.Rat).SetFrac(p1, q1), new(big.Rat).SetFrac(step(p0, k, p1), step(q0, k, q1))
	distance := func(y *big.Rat) *big.Rat { return new(big.Rat).Abs(new(big.Rat).Sub(y, new(big.Rat).Abs(x))) }
	if distance(other).Cmp(distance(best)) < 0 {
		best = other
	}
	return best.Mul(best, big.NewRat(int64(x.Sign()), 1))
}

func TestBestApproximations(t *testing.T) {
	r, eng := rand.New(rand.NewPCG(3, 4)), openForFractions(t, config.Config{Karatsubathreshold: 4})
	for i := range 300 {
		_, x := drawTerms(r, 1+r.IntN(2<<(i%10)))
		bound := new(big.Int).Rsh(x.Denom(), uint(r.IntN(x.Denom().BitLen())))
		got, err := eng.RatFromBig(x).BestApproximation(eng.IntFromBig(bound)).Big()
		if want := nearestByConvergents(x, bound); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%v within %v: got %v, %v; want %v", x, bound, got, err, want)
		}
	}
	if err := eng.Int(1).Rat().BestApproximation(eng.Int(0)).Err(); !errors.Is(err, apnum.ErrDomain) {
		t.Errorf("a bound of 0 gave %v", err)
	}
}

func TestABallHasOnlyTheTermsThatAreCertain(t *testing.T) {
	eng := openForFractions(t, config.Config{})
	e := eng.E(4000).Enclosure()
	terms := slices.Collect(e.ContinuedFraction())
	if last := terms[len(terms)-1].Err(); len(terms) < 500 || !errors.Is(last, apnum.ErrUncertain) {
		t.Fatalf("%d terms, ending in %v", len(terms), last)
	}
	for i, term := range terms[1 : len(terms)-1] { // Euler's 1, 2, 1, 1, 4, 1, …
		if n, _ := term.Int64(); n != int64(max(i%3%2*2*(i/3+1), 1)) {
			t.Fatalf("term %d is %d", i+1, n)
		}
	}
	if got := eng.PiBall(64).BestApproximation(eng.Int(100)).String(); got != "311/99" {
		t.Errorf("got %s", got)
	}
	if err := e.BestApproximation(eng.Int(1).Lsh(2100)).Err(); !errors.Is(err, apnum.ErrUncertain) {
		t.Errorf("a bound beyond the precision gave %v", err)
	}
}
