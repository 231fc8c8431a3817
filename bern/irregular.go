package bern

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/bern/internal/voronoi"
)

// A Pair says that the prime P divides the numerator of B_K, where K is even and at
// most P − 3. That makes P irregular.
type Pair struct {
	P uint64
	K int64
}

// Irregular calls visit with each irregular pair whose prime lies from first to last
// inclusive, in order. The error of visit ends the search and is returned. The primes
// must be below 3·10^9.
//
// A prime takes one product of polynomials of (p − 1)/2 terms, in memory or on disk.
// All its Bernoulli numbers are checked together by an identity, and each pair again by
// the routine of [Mod]. In an [apnum.Job], a search resumes after the primes that it has
// finished, and first visits their pairs again.
func Irregular(eng *apnum.Engine, first, last uint64, visit func(Pair) error) (err error) {
	defer try.Catch(&err)
	requireSearchRoom(eng, first, last)
	searchPairs(eng, first, last+1, func(pair Pair) { try.Check(visit(pair)) }).Release()
	return nil
}

func requireSearch(first, last uint64) {
	require(first <= last, "the range from %d to %d runs backwards", first, last)
	if last >= voronoi.MaxPrime {
		try.Check(fmt.Errorf("%w: the search for irregular pairs stops at 3·10^9", apnum.ErrTooLarge))
	}
}

// EstimateIrregular estimates the work of [Irregular], from the speeds of a typical machine.
func EstimateIrregular(eng *apnum.Engine, first, last uint64) (e apnum.Estimate, err error) {
	defer try.Catch(&err)
	requireSearch(first, last)
	const fewest, passes = 1 << 12, 6 // below that width, the primes are counted
	count := float64(last-first) / math.Log(float64(last+2))
	if last-first < fewest {
		count = float64(len(slices.Collect(primes.Range(first, last+1))))
	}
	middle, cfg := float64(first+last)/2, eng.Config()
	cost := plan.Bernoulli.NewModel(cfg).Product(middle/2*3*math.Log2(middle+2)) + 5e-9*middle
	e.Time = step.Root(eng).WallTime(count * cost)
	if bytes := voronoi.Bits(last) / 8; count > 0 && bytes/2 > float64(cfg.Budget()) {
		e.Scratch, e.Traffic = int64(bytes), int64(min(passes*count*voronoi.Bits(uint64(middle))/8, 1<<62))
	}
	return e, nil
}

func searchName(first, last uint64) string {
	return fmt.Sprintf("the irregular pairs of %d..%d", first, last)
}

// requireSearchRoom refuses a search that is out of range or could not fit.
func requireSearchRoom(eng *apnum.Engine, first, last uint64) {
	try.Check(eng.RequireRoom("the search", try.Must(EstimateIrregular(eng, first, last))))
}

// A list of pairs is kept in a number, with a limb P·2^32 + K for each.

func (pair Pair) word() uint64 { return pair.P<<32 | uint64(pair.K) }

// appendPairs adds more to the end of list, and releases it.
func appendPairs(list *apnum.Int, more apnum.Int) {
	step.Set(&more, more.Lsh((try.Must(list.BitLen())+63)&^63))
	step.Set(list, more.Add(*list))
	more.Release()
}

func eachPair(list apnum.Int, visit func(Pair)) {
	words := make([]uint64, 1<<10)
	for at := int64(0); 64*at < try.Must(list.BitLen()); at += int64(len(words)) {
		try.Check(list.ReadWords(words, at))
		for _, w := range words {
			if w != 0 {
				visit(Pair{w >> 32, int64(uint32(w))})
			}
		}
	}
}

// searchShare returns the part that the primes from a up to b have in the work on those
// from lo up to hi. A prime costs about its size.
func searchShare(a, b, lo, hi uint64) float64 {
	return float64(b-a) * float64(b+a) / max(float64(hi-lo)*float64(hi+lo), 1)
}

// searchPairs visits the pairs of the primes from lo up to hi, and returns their list.
// Its checkpoint is the list so far and the bound of the primes that are done.
func searchPairs(eng *apnum.Engine, lo, hi uint64, visit func(Pair)) (list apnum.Int) {
	share := func(from, to uint64) float64 { return searchShare(from, to, lo, hi) }
	try.Check(eng.Do(apnum.Step{Name: fmt.Sprint("irregular-", lo, "-", hi), Stage: "primes"}, func(eng *apnum.Engine) error {
		done := lo
		if saved := try.Must(apnum.Restore[apnum.Int](eng)); saved != nil {
			list, done = saved[0], try.Must(saved[1].Uint64())
			eng.Skip(share(lo, done))
			eachPair(list, visit)
		}
		solver := modp.NewSolver(eng.Context(), eng.Config().Kernel)
		for batch := range primeBatches(eng, max(done, 5), hi) {
			var words []uint64
			for _, pair := range pairsOf(eng, solver, batch) {
				words = append(words, pair.word())
				visit(pair)
			}
			appendPairs(&list, eng.IntFromWords(words))
			next := batch[len(batch)-1] + 1
			eng.Advance(share(done, next))
			if done = next; eng.Due(try.Must(list.BitLen())) {
				try.Check(apnum.Checkpoint(eng, list, eng.Uint(done)))
			}
		}
		return apnum.Checkpoint(eng, list, eng.Uint(hi))
	}))
	return list
}

// primesAtOnce returns how many primes near p fit in memory side by side. A single
// one has all the threads for its product.
func primesAtOnce(eng *apnum.Engine, p uint64) int {
	const bitsPerUnit = 128 // of p, for the product and for the polynomials beside it
	return eng.Concurrency(bitsPerUnit * int64(p))
}

// primeBatches cuts the primes from lo up to hi into batches of a fraction of a second,
// or else of one round of the threads.
func primeBatches(eng *apnum.Engine, lo, hi uint64) iter.Seq[[]uint64] {
	const worth = 1 << 24 // the sum of the primes that one thread takes
	return func(yield func([]uint64) bool) {
		var batch []uint64
		for p := range primes.Range(lo, hi) {
			batch = append(batch, p)
			if lanes := primesAtOnce(eng, p); len(batch)%lanes == 0 && uint64(len(batch)/lanes)*p >= worth {
				if !yield(batch) {
					return
				}
				batch = nil
			}
		}
		if batch != nil {
			yield(batch)
		}
	}
}

// pairsOf returns the checked pairs of some primes.
func pairsOf(eng *apnum.Engine, solver *modp.Solver, batch []uint64) (pairs []Pair) {
	roots, found := make([]uint64, len(batch)), make([][]int64, len(batch))
	for i, p := range batch {
		roots[i] = solver.PrimitiveRoot(p)
	}
	inLanes(eng, primesAtOnce(eng, batch[len(batch)-1]), len(batch), func(i int) {
		voronoi.New(eng, batch[i], roots[i], func(k int64) { found[i] = append(found[i], k) }).Release()
	})
	for i, p := range batch {
		for _, k := range found[i] {
			if try.Must(solver.Residue(uint64(k), p)) != 0 {
				try.Check(fmt.Errorf("%w: two methods disagree on B_%d modulo %d; test this machine's memory and disk", apnum.ErrWrongResult, k, p))
			}
			pairs = append(pairs, Pair{p, k})
		}
	}
	return pairs
}
