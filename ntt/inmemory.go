package ntt

// The in-cache and six-step strategies share their workspace. The primes are
// taken one after another, or side by side on a few threads. A result
// needs its residues for all of them, and any other factor one buffer for each
// prime in progress: p + 1 transforms for a product modulo p primes.
//
// Operands on disk are read into the workspace first. Results for the disk are
// put together where the factors were.

import (
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// memoryLayout divides the workspace.
type memoryLayout struct {
	grid
	abreast int   // primes in progress at once
	results int64 // words that hold results
	words   int64
}

// layOutInMemory reports false if the job is too large for Maxblocksize.
func (j *job) layOutInMemory() (memoryLayout, bool) {
	if j.length() > j.cfg.Maxblocksize {
		return memoryLayout{}, false
	}
	g := grid{rowLog: j.log, length: int(j.length()), pitch: int(j.length())}
	if !j.fitsCache(j.shape) {
		g = j.rootGrid()
	}
	if l := j.layOut(g, j.primesAbreast(j.shape)); l.words <= j.cfg.Maxblocksize {
		return l, true
	}
	l := j.layOut(j.rootGrid(), 1)
	return l, l.words <= j.cfg.Maxblocksize
}

func (j *job) rootGrid() grid { return j.padded(j.gridFor(j.root()), j.burstWords()) }

// primesAbreast returns how many primes to take at once, if memory allows. Threads
// that have a prime each pass no residues between their caches.
func (m *Multiplier) primesAbreast(s shape) int {
	threads := m.threadsFor(s)
	if m.fitsCache(s) || s.format.Primes%threads == 0 {
		return min(threads, s.format.Primes)
	}
	return 1
}

func (j *job) layOut(g grid, abreast int) memoryLayout {
	var factors, products int64
	for _, in := range j.fresh {
		if j.stored[in.buffer] == nil && !j.isResult(in.buffer) {
			factors += int64(abreast * g.words())
		}
		factors += stagedWords(in.span)
	}
	for _, out := range j.sums {
		products += stagedWords(out.into)
	}
	results := int64(len(j.sums)*len(j.primes)) * int64(g.words())
	return memoryLayout{g, abreast, results, results + max(factors, products)}
}

// stagedWords returns the workspace that stands in for s, in whole pages if it is
// long, so that transfers can be direct.
func stagedWords(s storage.Span) int64 {
	switch {
	case s.InMemory():
		return 0
	case s.Len() < 16*pageWords:
		return s.Len()
	}
	return ceilDiv(s.Len(), pageWords) * pageWords
}

// workspace hands out the words of a lease.
type workspace []uint64

func (w *workspace) take(n int) []uint64 {
	words := (*w)[:n:n]
	*w = (*w)[n:]
	return words
}

// stage returns the words of s, or if they are on disk, room for them.
func (w *workspace) stage(s storage.Span) []uint64 {
	if s.InMemory() {
		return s.Words()
	}
	return w.take(int(stagedWords(s)))[:s.Len()]
}

// residueSet is the memory of one buffer: a matrix for each prime, or for each
// prime in progress.
type residueSet struct {
	words    []uint64
	pitch    int
	perPrime bool
}

func (s residueSet) matrix(g grid, prime, slot int) matrix {
	if s.perPrime {
		slot = prime
	}
	size := s.pitch << g.rowsLog
	return matrix{s.words[slot*size:][:size], s.pitch}
}

func (j *job) runInMemory(l memoryLayout) error {
	lease, err := j.store.Lease(j.ctx, l.words)
	if err != nil {
		return err
	}
	defer lease.Release()
	results, rest := workspace(lease.Words()[:l.results]), workspace(lease.Words()[l.results:])
	factors := rest
	sets := make([]residueSet, len(j.stored))
	for b, stored := range j.stored {
		switch {
		case stored != nil:
			sets[b] = residueSet{stored, l.length, true}
		case j.isResult(b):
			sets[b] = residueSet{results.take(len(j.primes) * l.grid.words()), l.pitch, true}
		default:
			sets[b] = residueSet{factors.take(l.abreast * l.grid.words()), l.pitch, false}
		}
	}
	sources, err := j.loadSources(&factors, l.grid)
	if err != nil {
		return err
	}
	j.convolvePrimes(l, sets, sources)
	for i := range j.sums {
		if err := j.deliver(&j.sums[i], l.grid, sets[j.sums[i].buffer], &rest); err != nil {
			return err
		}
	}
	return j.ctx.Err()
}

func (j *job) convolvePrimes(l memoryLayout, sets []residueSet, sources []matrix) {
	task := func(slot, prime int) {
		buffers := make([]matrix, len(sets))
		for b, set := range sets {
			buffers[b] = set.matrix(l.grid, prime, slot)
		}
		if l.rowsLog == 0 {
			j.inCache(j.primes[prime], buffers, sources)
		} else {
			j.sixSteps(j.primes[prime], j.root(), l.grid, buffers, sources)
		}
	}
	if l.abreast > 1 {
		j.workers.Each(len(j.primes), l.abreast, task)
		return
	}
	for prime := range j.primes {
		task(0, prime)
	}
}

// loadSources returns the words of the fresh factors, in rows that match g.
func (j *job) loadSources(space *workspace, g grid) ([]matrix, error) {
	sources := make([]matrix, len(j.fresh))
	for i, in := range j.fresh {
		sources[i] = matrix{space.stage(in.span), int(j.format.wordsIn(int64(g.length)))}
		if !in.span.InMemory() {
			if err := j.move(j.blocks(nil, transfer{span: in.span, words: sources[i].words})); err != nil {
				return nil, err
			}
		}
	}
	return sources, nil
}

// deliver puts a sum together from its residues. Each thread takes a run of
// coefficients, and the carries between the runs are added last.
func (j *job) deliver(out *output, g grid, set residueSet, space *workspace) error {
	dst := window{space.stage(out.into), out.from}
	first, end := j.coefficientsFor(out)
	granules := (end - first) / kernel.Granule
	runs := make([]run, min(int64(j.threads), granules))
	j.each(len(runs), func(_, i int) {
		bound := func(i int) int64 { return first + granules*int64(i)/int64(len(runs))*kernel.Granule }
		runs[i] = j.newRun(bound(i), first)
		j.addUpRows(&runs[i], bound(i+1), dst, g, set)
	})
	if err := j.joinRuns(storage.SpanOf(dst.words), out.from, runs); err != nil || out.into.InMemory() {
		return err
	}
	return j.move(j.blocks(nil, transfer{span: out.into, words: dst.words, write: true}))
}

// addUpRows extends r to the coefficient end.
func (j *job) addUpRows(r *run, end int64, dst window, g grid, set residueSet) {
	length := int64(g.length)
	for row := r.next / length; row*length < end; row++ {
		var residues kernel.Residues
		for i := range j.primes {
			residues[i] = set.matrix(g, i, 0).row(int(row))
		}
		j.addUpStretch(r, dst, residues, row*length, min(end, (row+1)*length))
	}
}
