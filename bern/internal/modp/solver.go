package modp

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/bigspill/bigspill/config"
)

// MaxPrime bounds the primes, so that lazy sums of residues fit a word.
const MaxPrime = 1 << 50

// SolverBytes bounds the memory of a Solver.
const SolverBytes = 1<<20 + 1<<16

// A Solver holds the tables that one goroutine reuses from prime to prime. In
// its methods k is even and positive, p is a prime below MaxPrime, and p − 1
// does not divide k. They fail only when the context ends.
type Solver struct {
	ctx     context.Context
	kernels kernels
	group   group
	primes  factorer

	buckets *buckets
	lookups *lookupWalk
	thirds  *lookupWalk
	combs   *combWalk
	logs    *babySteps
	narrow  *tileWalk[uint32]
	wide    *tileWalk[uint64]
	squares *squareWalk
	slices  *sliceWalk
	race    race

	trial *atomic.Int64 // see [Solver.SliceAll]
}

// SliceAll makes s use bit slices for every prime that has them, even where they do not
// pay, and count those primes. So a test can reach them at a small index. Nil turns that off.
func (s *Solver) SliceAll(count *atomic.Int64) { s.trial = count }

// kernels is what one setting of Kernel selects.
type kernels struct {
	lookup    *lookupKernel // nil in plain Go
	thirds    *lookupKernel // these two are nil where they would not pay
	combs     combKernel
	narrow    *tileKernel[uint32]
	wide      *tileKernel[uint64]
	squares   *squareKernel
	slices    *sliceKernel
	thirdsTo  uint64 // the prime from which bit slices are faster than thirds
	tilesFrom uint64 // the least prime whose tiling pays for its set-up
	race      bool   // whether tiles or look-ups are faster from there on depends on the processor
}

var genericKernels = kernels{narrow: &narrowGeneric, wide: &wideGeneric, squares: &squaresGeneric, slices: &slicesGeneric, tilesFrom: 1 << 22}

// NewSolver returns a solver that uses kernel, which the processor must support.
func NewSolver(ctx context.Context, kernel config.Kernel) *Solver {
	return &Solver{ctx: ctx, kernels: selectKernels(kernel)}
}

// Residue returns B_k mod p by the fastest method.
func (s *Solver) Residue(k, p uint64) (uint64, error) {
	return s.residueBy((*Solver).fastestSum, k, p)
}

// residueBy returns B_k mod p, given a way to take Σ (−1)^y·χ(y) over s.group.
func (s *Solver) residueBy(sum func(*Solver) uint64, k, p uint64) (uint64, error) {
	g := s.enter(k, p)
	g.two = g.point(2)
	divisor := scalar(g.sub(uint64(g.one), uint64(g.mul(g.two.y, g.two.chi)))) // 1 − 2^k
	if divisor == 0 {
		return s.Plain(k, p)
	}
	both := g.invert(g.mul(divisor, g.two.chi))
	g.half = point{g.scalar((p + 1) / 2), g.mul(both, divisor)}
	factor := g.mul(g.scalar(k), g.mul(both, g.two.chi))
	return s.finish(g.times(sum(s), factor))
}

func (s *Solver) enter(k, p uint64) *group {
	order := (p - 1) / 2
	s.group = group{
		field:    newField(p),
		order:    order,
		factors:  s.primes.factor(s.group.factors[:0], order),
		exponent: (k - 1) % (p - 1),
	}
	return &s.group
}

// stopped reports whether the long loops should give up.
func (s *Solver) stopped() bool { return s.ctx.Err() != nil }

func (s *Solver) finish(residue uint64) (uint64, error) {
	if s.stopped() {
		return 0, context.Cause(s.ctx)
	}
	return residue, nil
}

// Where one routine overtakes another, as measured with AVX2.
const (
	combPrimesFrom  = 800_000
	combsBeatSlices = 10_000_000
	combWorth       = 2400 // terms that look-ups sum in the time of one comb in every lane
)

func (s *Solver) fastestSum() uint64 {
	p, k := s.group.p, &s.kernels
	if s.trial != nil && p > 5 && p < k.slices.primeBound {
		if sum, ok := s.sliceSum(math.Inf(1)); ok {
			s.trial.Add(1)
			return sum
		}
	}
	hasThirds := k.thirds != nil && p < k.thirds.primeBound() && HasThirds(s.group.exponent+1, p)
	if hasThirds && p < k.thirdsTo {
		return s.thirdsSum()
	}
	if k.combs != nil && p >= combPrimesFrom && p < combsBeatSlices {
		if sum, ok := s.combSum(float64(s.group.order) / combWorth); ok {
			return sum
		}
	}
	if p >= k.slices.primesFrom && p < k.slices.primeBound {
		if sum, ok := s.sliceSum(float64(s.group.order) / k.slices.worth); ok {
			return sum
		}
	}
	canLookUp := k.lookup != nil && p < k.lookup.primeBound()
	switch {
	case hasThirds:
		return s.thirdsSum()
	case p < k.tilesFrom && canLookUp:
		return s.lookupSum()
	case p < minBucketPrime:
		return s.bitSum()
	case p < k.tilesFrom:
		return s.bucketSum()
	case !canLookUp || !k.race:
		return s.tileSum()
	}
	return s.race.sum(s)
}

// A race finds out whether look-ups or tiles are faster on this processor. They
// take turns on the first primes of every round, and the better one gets the rest.
type race struct {
	turn int
	pace [2]float64 // the least seconds per term of each in this round
}

func (r *race) sum(s *Solver) uint64 {
	const trials, round = 8, 1024
	sums := [2]func(*Solver) uint64{(*Solver).lookupSum, (*Solver).tileSum}
	turn := r.turn
	r.turn = (turn + 1) % round
	if turn >= trials {
		if r.pace[0] <= r.pace[1] {
			return sums[0](s)
		}
		return sums[1](s)
	}
	start := time.Now()
	sum := sums[turn%2](s)
	if pace := time.Since(start).Seconds() / float64(s.group.order); turn < 2 || pace < r.pace[turn%2] {
		r.pace[turn%2] = pace
	}
	return sum
}

// IsSlow reports whether [Solver.Residue] has to fall back on [Solver.Plain].
func IsSlow(k, p uint64) bool {
	f := newField(p)
	return f.pow(f.scalar(2), k) == f.one
}
