package modp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

// A route is one way to take the sum, with the primes that it accepts.
type route struct {
	name   string
	solver *Solver
	sum    func(*Solver) uint64
	bound  uint64
}

func routes(ctx context.Context) (list []route) {
	for _, kernel := range config.Kernels() {
		add := func(name string, sum func(*Solver) uint64, bound uint64) {
			list = append(list, route{name + "/" + string(kernel), NewSolver(ctx, kernel), sum, bound})
		}
		add("fastest", (*Solver).fastestSum, MaxPrime)
		add("tiles", (*Solver).tileSum, MaxPrime)
		add("tiles-wide", func(s *Solver) uint64 { return sumByTiles(s, &s.wide, s.kernels.wide) }, MaxPrime)
		add("slices", func(s *Solver) uint64 {
			if sum, ok := s.sliceSum(float64(s.group.order)/50 + 1e5); ok {
				return sum
			}
			return s.fastestSum()
		}, selectKernels(kernel).slices.primeBound)
		if thirds := selectKernels(kernel).thirds; thirds != nil {
			add("thirds", func(s *Solver) uint64 {
				if HasThirds(s.group.exponent+1, s.group.p) {
					return s.thirdsSum()
				}
				return s.fastestSum()
			}, thirds.primeBound())
		}
		add("combs", func(s *Solver) uint64 {
			if s.kernels.combs == nil {
				s.kernels.combs = sumCombs
			}
			if sum, ok := s.combSum(1e6); ok {
				return sum
			}
			return s.fastestSum()
		}, combPrimeBound)
		if lookup := selectKernels(kernel).lookup; lookup != nil {
			add("lookup", (*Solver).lookupSum, lookup.primeBound())
		} else {
			add("buckets", (*Solver).bucketSum, 1<<35)
			add("bits", (*Solver).bitSum, 1<<25)
		}
	}
	return list
}

func (r route) check(t rapid.TB, k, p, want uint64) {
	t.Helper()
	if got, err := r.solver.residueBy(r.sum, k, p); got != want || err != nil {
		t.Fatalf("%s: B_%d mod %d = %d, %v; want %d", r.name, k, p, got, err, want)
	}
}

func nextPrime(n uint64) uint64 {
	for !primes.IsPrime(n) {
		n++
	}
	return n
}

// smallBernoulli lists exact values, the oracle for primes of any size.
var smallBernoulli = map[uint64]*big.Rat{
	2: big.NewRat(1, 6), 4: big.NewRat(-1, 30), 12: big.NewRat(-691, 2730),
	22: big.NewRat(854513, 138), 34: big.NewRat(2577687858367, 6),
}

func reduced(b *big.Rat, p uint64) uint64 {
	m := new(big.Int).SetUint64(p)
	x := new(big.Int).ModInverse(b.Denom(), m)
	return x.Mod(x.Mul(x, b.Num()), m).Uint64()
}

func TestEverySmallPrime(t *testing.T) {
	for _, r := range routes(t.Context()) {
		t.Run(r.name, func(t *testing.T) {
			for p := range primes.Range(5, 1500) {
				for k, b := range smallBernoulli {
					if k%(p-1) != 0 && (p > 5 || !strings.HasPrefix(r.name, "tiles") && !strings.HasPrefix(r.name, "slices")) {
						r.check(t, k, p, reduced(b, p))
					}
				}
			}
		})
	}
}

func TestRoutesAgreeWithPlain(t *testing.T) {
	for _, r := range routes(t.Context()) {
		t.Run(r.name, rapid.MakeCheck(func(t *rapid.T) {
			p := nextPrime(rapid.Uint64Range(7, 1<<rapid.IntRange(3, 19).Draw(t, "bits")).Draw(t, "p"))
			k := 2 * rapid.Uint64Range(1, 1<<62).Filter(func(h uint64) bool { return 2*h%(p-1) != 0 }).Draw(t, "k/2")
			want, err := r.solver.Plain(k, p)
			if err != nil {
				t.Fatal(err)
			}
			r.check(t, k, p, want)
		}))
	}
}

// Random draws seldom meet the conditions of these routes, so here none may decline.
func TestThirdsAndCombsAreTaken(t *testing.T) {
	for _, kernel := range config.Kernels() {
		t.Run(string(kernel), func(t *testing.T) {
			s, combed := NewSolver(t.Context(), kernel), 0
			if s.kernels.combs == nil {
				s.kernels.combs = sumCombs
			}
			for _, from := range []uint64{5000, 1<<18 - 50, 1<<24 - 60} {
				for p := range primes.Range(from, from+120) {
					if s.kernels.thirds != nil && HasThirds(34, p) {
						route{"thirds", s, (*Solver).thirdsSum, 0}.check(t, 34, p, reduced(smallBernoulli[34], p))
					}
					route{"combs", s, func(s *Solver) uint64 {
						if p < 1<<20 || p < combPrimeBound && kernel == config.KernelAVX2 {
							if sum, ok := s.combSum(1e6); ok {
								combed++
								return sum
							}
						}
						return s.fastestSum()
					}, 0}.check(t, 12, p, reduced(smallBernoulli[12], p))
				}
			}
			if combed < 15 {
				t.Errorf("only %d primes had combs", combed)
			}
		})
	}
}

// Each plane count and block length ends at one of these primes, and those that
// divide 2^n ± 1 for a small n have many short orbits.
func TestPrimesAtTheLimits(t *testing.T) {
	list := []uint64{8191, 65537, 178481, 262139, 262147, 2796203, 6700417, 15790321, 16777213, 16777259, 67108879, 1073741827}
	if !testing.Short() {
		list = append(list, 536870909, 1073741789)
	}
	for _, r := range routes(t.Context()) {
		t.Run(r.name, func(t *testing.T) {
			for _, p := range list {
				if p < r.bound {
					r.check(t, 34, p, reduced(smallBernoulli[34], p))
				}
			}
		})
	}
}

func TestLastPrimeWithThirds(t *testing.T) {
	eachKernel(t, func(t *testing.T, s *Solver) {
		if s.kernels.thirds == nil || testing.Short() {
			t.Skip("no thirds, or no time for them")
		}
		p := s.kernels.thirds.primeBound() - 1
		for !primes.IsPrime(p) || !HasThirds(34, p) {
			p--
		}
		route{"thirds", s, (*Solver).thirdsSum, 0}.check(t, 34, p, reduced(smallBernoulli[34], p))
	})
}

func TestManyLargePrimes(t *testing.T) {
	for _, kernel := range config.Kernels() {
		t.Run(string(kernel), func(t *testing.T) {
			r := route{name: "fastest", solver: NewSolver(t.Context(), kernel), sum: (*Solver).fastestSum}
			for p := range primes.Range(1<<26, 1<<26+400) {
				r.check(t, 22, p, reduced(smallBernoulli[22], p))
			}
		})
	}
}

func TestReferenceResidues(t *testing.T) {
	file, err := os.Open("testdata/bernoulli-mod-p.tsv")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	lines := bufio.NewScanner(file)
	lines.Scan() // the heading
	for lines.Scan() {
		var k, p, want uint64
		if _, err := fmt.Sscan(lines.Text(), &k, &p, &want); err != nil {
			t.Fatal(err)
		}
		for i, kernel := range config.Kernels() {
			if p < 1<<29 || !testing.Short() && (i == 0 || k == 1000) {
				route{name: string(kernel), solver: NewSolver(t.Context(), kernel), sum: (*Solver).fastestSum}.check(t, k, p, want)
			}
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, p := NewSolver(ctx, config.Kernels()[0]), nextPrime(1<<45)
	for name, method := range map[string]func(k, p uint64) (uint64, error){"Residue": s.Residue, "Plain": s.Plain} {
		if _, err := method(34, p); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v, want cancellation", name, err)
		}
	}
}

func BenchmarkResidue(b *testing.B) {
	for _, r := range routes(b.Context()) {
		for _, size := range []uint64{1e4, 1e5, 1e6, 3e6, 1e7, 3e7, 1e8, 4e8, 5e9} {
			if size >= r.bound {
				continue
			}
			b.Run(fmt.Sprintf("%s/p=%.0e", r.name, float64(size)), func(b *testing.B) {
				k := uint64(1e18 + 2)
				if strings.HasPrefix(r.name, "thirds") {
					k -= 2
				}
				benchmarkTerms(b, size, func(p uint64) (uint64, error) { return r.solver.residueBy(r.sum, k, p) })
			})
		}
	}
}

func benchmarkTerms(b *testing.B, size uint64, residue func(p uint64) (uint64, error)) {
	var list []uint64
	for p := range primes.Range(size, size+5000) {
		if p%3 == 1 || !strings.Contains(b.Name(), "thirds") {
			list = append(list, p)
		}
	}
	terms := 0.0
	for i := 0; b.Loop(); i++ {
		p := list[i%len(list)]
		if _, err := residue(p); err != nil {
			b.Fatal(err)
		}
		terms += float64(p / 2)
	}
	b.ReportMetric(terms/b.Elapsed().Seconds()/1e9, "Gterms/s")
}

// A whole residue at such primes takes too long, so this compares single rows.
func TestWideKernelUpToItsBound(t *testing.T) {
	s := NewSolver(t.Context(), config.Kernels()[0])
	rapid.Check(t, func(t *rapid.T) {
		p := nextPrime(s.kernels.wide.primeBound>>rapid.IntRange(0, 13).Draw(t, "shift") - 1000)
		g := s.enter(2*rapid.Uint64Range(1, 1<<20).Draw(t, "k/2"), p)
		g.two = g.point(2)
		g.half = g.point((p + 1) / 2)
		start, digits := g.point(rapid.Uint64Range(1, p-1).Draw(t, "y")), rapid.Int64Range(1, 400).Draw(t, "digits")

		var want uint64
		for a, row := int64(0), start; a < digits*digitBits; a, row = a+1, g.move(row, g.two) {
			for _, d := range []uint64{1, 3, 9, 5, 15, 45, 25, 75, 225} {
				if at := g.move(row, g.point(d)); g.plain(at.y) <= p/2 {
					want = g.add(want, g.plain(at.chi))
				} else {
					want = g.sub(want, g.plain(at.chi))
				}
			}
		}
		w := new(tileWalk[uint64])
		w.begin(s, s.kernels.wide)
		if got := w.sumOverBox(box{size: vector{digits * digitBits, 3, 3}}, shape{3, 3}, start); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestRaceKeepsTheAnswerWhicheverWins(t *testing.T) {
	s := NewSolver(t.Context(), config.Kernels()[0])
	if s.kernels.lookup == nil {
		t.Skip("plain Go has no look-up kernel")
	}
	s.kernels.race, s.kernels.tilesFrom = true, 7
	for p := range primes.Range(10000, 10300) {
		route{name: "race", solver: s, sum: (*Solver).fastestSum}.check(t, 22, p, reduced(smallBernoulli[22], p))
	}
	if s.race.turn < 20 {
		t.Errorf("only %d primes went through the race", s.race.turn)
	}
}
