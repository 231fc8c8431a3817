package ntt

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/bigspill/bigspill/ntt/internal/fft"
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// job is one call of Convolve or Keep. Modulo each prime it works on a list of
// buffers: one for each distinct factor, and one for each sum.
type job struct {
	*Multiplier
	shape
	ctx  context.Context
	kept []kept
	// keeping is what a job without sums finds out about its factor.
	keeping seenFactor

	primes             []*field
	radix              kernel.MixedRadix
	threads            int
	chunkLog, blockLog int

	moving atomic.Int32 // lists of transfers that are under way
	yields bool         // whether transfers have no processor but those that compute

	factors []storage.Span // by buffer
	lengths []int64        // of the factors
	fresh   []input        // the factors that are not kept
	sums    []output
	// stored holds, by buffer, its residues for all the primes if they outlive the job.
	stored [][]uint64

	// room saves a short product from allocating the lists.
	room struct {
		factors [2]storage.Span
		lengths [2]int64
		fresh   [2]input
		sums    [1]output
		stored  [2][]uint64
	}
}

// input is a factor to transform.
type input struct {
	span   storage.Span
	buffer int
	half   bool // whether it fits in the lower half of the transform
}

// rows returns how many rows of a matrix must be packed.
func (in input) rows(rowsLog int) int {
	if in.half {
		return 1 << (rowsLog - 1)
	}
	return 1 << rowsLog
}

type output struct {
	into        storage.Span
	from, words int64
	buffer      int
	terms       []term
}

// A term names its factors by their buffers.
type term = fft.Term

func (p *Plan) newJob(ctx context.Context) *job {
	m := p.m
	j := &job{Multiplier: m, shape: p.shape, ctx: ctx, kept: p.kept}
	j.factors, j.fresh, j.sums, j.stored = j.room.factors[:0], j.room.fresh[:0], j.room.sums[:0], j.room.stored[:0]
	j.lengths = j.room.lengths[:0]
	if p.isFourier() {
		return j
	}
	j.primes, j.threads = m.fields[:p.format.Primes], m.threadsFor(p.shape)
	j.blockLog = m.logWithin(m.cfg.CacheL1size, p.leaf, maxBlockLog)
	j.chunkLog = max(j.blockLog, m.logWithin(m.cfg.CacheL2size, p.leaf, maxChunkLog))
	j.format.build(j.primes)
	return j
}

func (j *job) addSum(s Sum) {
	out := output{into: s.Into, from: s.From, words: s.Into.Len(), terms: make([]term, len(s.Terms))}
	for i, t := range s.Terms {
		out.terms[i] = term{X: j.addFactor(t.X), Y: j.addFactor(t.Y), Negative: t.Negative}
	}
	j.sums = append(j.sums, out)
}

// addFactor returns the buffer of x.
func (j *job) addFactor(x storage.Span) int {
	if buffer := slices.IndexFunc(j.factors, x.Same); buffer >= 0 {
		return buffer
	}
	return j.addBuffer(x, x.Len(), keptOf(j.kept, x).words())
}

func (j *job) addBuffer(x storage.Span, words int64, residues []uint64) int {
	buffer := len(j.factors)
	j.factors, j.lengths, j.stored = append(j.factors, x), append(j.lengths, words), append(j.stored, residues)
	if residues == nil {
		j.fresh = append(j.fresh, input{x, buffer, 2*words <= j.words()})
	}
	return buffer
}

// longestTerm returns the most words that the factors of one of out's terms have between them.
func (j *job) longestTerm(out *output) (words int64) {
	for _, t := range out.terms {
		words = max(words, j.lengths[t.X]+j.lengths[t.Y])
	}
	return words
}

// assignBuffers lets the last sum overwrite a factor that only its first term uses.
func (j *job) assignBuffers() {
	for i := range j.sums {
		out := &j.sums[i]
		out.buffer = len(j.stored)
		for _, b := range [2]int{out.terms[0].Y, out.terms[0].X} {
			needed := slices.ContainsFunc(out.terms[1:], func(t term) bool { return t.X == b || t.Y == b })
			if i == len(j.sums)-1 && j.stored[b] == nil && !needed {
				out.buffer = b
			}
		}
		if out.buffer == len(j.stored) {
			j.stored = append(j.stored, nil)
		}
	}
}

// sumIn returns the sum that a buffer ends up holding, or −1.
func (j *job) sumIn(buffer int) int {
	return slices.IndexFunc(j.sums, func(out output) bool { return out.buffer == buffer })
}

func (j *job) isResult(buffer int) bool { return j.sumIn(buffer) >= 0 }

func (j *job) isFresh(buffer int) bool {
	return slices.ContainsFunc(j.fresh, func(in input) bool { return in.buffer == buffer })
}

// each runs n tasks on the job's threads.
func (j *job) each(n int, task func(worker, i int)) {
	if j.threads > 1 && n > 1 {
		j.workers.Each(n, j.threads, task)
		return
	}
	for i := range n {
		task(0, i)
	}
}
