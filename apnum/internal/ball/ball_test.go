package ball

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// runner returns a function that calls operations at a precision.
func runner(t *testing.T) func(t rapid.TB, prec int64, operation func(a Arith)) {
	cfg := nat.Must(config.Config{Ramsize: 64 << 20, Scratch: t.TempDir(), Nttthreshold: 4}.Resolve())
	store := nat.Must(storage.Open(cfg, nil))
	t.Cleanup(func() { nat.Check(store.Close()) })
	m := nat.NewMachine(t.Context(), cfg, store, workers.New(1))
	return func(t rapid.TB, prec int64, operation func(a Arith)) {
		if err := m.Run(func(s *nat.Scope) { operation(Arith{s, prec}) }); err != nil {
			t.Fatal(err)
		}
	}
}

func scaled(x *big.Rat, exponent int64) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent))))
	if exponent < 0 {
		power.Inv(power)
	}
	return power.Mul(power, x)
}

// ends returns the least and the greatest number in x.
func ends(x Ball) [2]*big.Rat {
	var words []big.Word
	for _, w := range x.Mid.Abs.Words() {
		words = append(words, big.Word(w))
	}
	mid := new(big.Rat).SetInt(new(big.Int).SetBits(words))
	if !x.Mid.IsZero() {
		mid = scaled(mid.Mul(mid, big.NewRat(int64(x.Mid.Sign()), 1)), x.Mid.Exp)
	}
	rad := scaled(new(big.Rat).SetFloat64(x.Rad.m), x.Rad.e)
	return [2]*big.Rat{new(big.Rat).Sub(mid, rad), new(big.Rat).Add(mid, rad)}
}

// drawBall returns a ball that does not hold 0, and one of its ends.
func drawBall(t *rapid.T, label string) (Ball, *big.Rat) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, label), 0))
	words := make([]uint64, 1+random.IntN(12))
	for i := range words {
		words[i] = []uint64{random.Uint64() | 1, 1<<64 - 1, 1}[random.IntN(3)]
	}
	x := Natural(nat.FromWords(words)).WithSign(random.IntN(2) == 0)
	b := x.Scaled(random.Int64N([]int64{2, 500}[random.IntN(2)]) - x.Top()).Ball()
	if random.IntN(2) == 0 {
		b.Rad = b.Above().Scaled(-2 - random.Int64N(300))
	}
	return b, ends(b)[random.IntN(2)]
}

func power(x *big.Rat, n int64) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), big.NewInt(n), nil), new(big.Int).Exp(x.Denom(), big.NewInt(n), nil))
}

func TestResultsHoldTheTrueValue(t *testing.T) {
	run := runner(t)
	rapid.Check(t, func(t *rapid.T) {
		x, u := drawBall(t, "x")
		y, v := drawBall(t, "y")
		n, r := rapid.Int64Range(1, 5).Draw(t, "n"), func() *big.Rat { return new(big.Rat) }
		run(t, rapid.Int64Range(1, 700).Draw(t, "precision"), func(a Arith) {
			// holds checks that z^degree holds want.
			holds := func(what string, z Ball, degree int64, want *big.Rat) {
				if z.Rad == infinity() {
					return
				}
				e := ends(z)
				if power(e[1], degree).Cmp(want) < 0 || (degree == 1 || e[0].Sign() > 0) && power(e[0], degree).Cmp(want) > 0 {
					t.Fatalf("%s misses the true value", what)
				}
			}
			holds("x+y", a.Add(x, y), 1, r().Add(u, v))
			holds("x-y", a.Sub(x, y), 1, r().Sub(u, v))
			holds("x*y", a.Mul(x, y), 1, r().Mul(u, v))
			holds("x/y", a.Quo(x, y), 1, r().Quo(u, v))
			holds("x^n", a.Pow(x, uint64(n)), 1, power(u, n))
			holds("sqrt", a.Sqrt(x.Abs()), 2, r().Abs(u))
			holds("invroot", a.InvRoot(x.Abs(), n), n, r().Inv(r().Abs(u)))
			square := a.Turn(Point{x, y}, Point{x, y})
			holds("the real part", square.X, 1, r().Sub(power(u, 2), power(v, 2)))
			holds("the imaginary part", square.Y, 1, scaled(r().Mul(u, v), 1))
		})
	})
}

// justBelow returns a formula for x − 2^−200/3, which only a high precision tells from x.
func justBelow(x Dyadic) func(a Arith) Ball {
	return func(a Arith) Ball { return a.Sub(x.Ball(), a.Quo(Of(1), Of(3)).Scaled(-200)).Widened(Pow2(-a.Prec)) }
}

func TestSettleLooksPastATie(t *testing.T) {
	runner(t)(t, 2, func(a Arith) {
		if z := a.Settle(Formula{Approx: justBelow(Int(7))}); a.Cmp(z.Dyadic, Int(6)) != 0 || !z.Rounded {
			t.Errorf("got %v", z.Float64())
		}
	})
}

func TestExpandLooksPastNines(t *testing.T) {
	runner(t)(t, 20, func(a Arith) {
		var text strings.Builder
		attempts := 0
		a.Retry(func(a Arith) bool {
			attempts++
			digits, units, certain := a.Expand(justBelow(Int(3).Scaled(-1))(a), 5, 10)
			if certain {
				digits.Write(&text, digits.Len(), units-5)
			}
			return certain
		})
		if text.String() != "149999" || attempts == 1 {
			t.Errorf("got %s in %d attempts", &text, attempts)
		}
	})
}
