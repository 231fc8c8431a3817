package ntt

// The in-cache and six-step strategies share their workspace. The primes are
// taken one after another, or side by side on a few threads. A result
// needs its residues for all of them, and any other factor one buffer for each
// prime in progress: p + 1 transforms for a product modulo p primes.

import "github.com/bigspill/bigspill/ntt/internal/kernel"

// memoryLayout divides the workspace.
type memoryLayout struct {
	grid
	abreast int   // primes in progress at once
	results int64 // words that hold results
	words   int64
}

// layOutInMemory reports false if the job is too large for so many words.
func (j *job) layOutInMemory(limit int64) (memoryLayout, bool) {
	if j.length() > limit {
		return memoryLayout{}, false
	}
	g := grid{rowLog: j.log, length: int(j.length()), pitch: int(j.length())}
	if !j.fitsCache(j.shape) {
		g = j.rootGrid()
	}
	if l := j.layOut(g, j.primesAbreast(j.shape)); l.words <= limit {
		return l, true
	}
	l := j.layOut(j.rootGrid(), 1)
	return l, l.words <= limit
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
	var factors int64
	for _, in := range j.fresh {
		if j.stored[in.buffer] == nil && !j.isResult(in.buffer) {
			factors += int64(abreast * g.words())
		}
	}
	results := int64(len(j.sums)*len(j.primes)) * int64(g.words())
	return memoryLayout{g, abreast, results, results + factors}
}

// workspace hands out the words of a lease.
type workspace []uint64

func (w *workspace) take(n int) []uint64 {
	words := (*w)[:n:n]
	*w = (*w)[n:]
	return words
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

func (j *job) runInMemory(l memoryLayout, space workspace) error {
	results, factors := space[:l.results], space[l.results:]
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
	sources := make([]matrix, len(j.fresh))
	for i, in := range j.fresh {
		sources[i] = matrix{in.span.Words(), int(j.format.wordsIn(int64(l.length)))}
	}
	j.convolvePrimes(l, sets, sources)
	for i := range j.sums {
		if err := j.deliver(&j.sums[i], l.grid, sets[j.sums[i].buffer]); err != nil {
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

// deliver puts a sum together from its residues. Each thread takes a run of
// coefficients, and the carries between the runs are added last.
func (j *job) deliver(out *output, g grid, set residueSet) error {
	if j.format == j.small {
		j.deliverSmall(out.into.Words(), g, set)
		return nil
	}
	dst := window{out.into.Words(), out.from}
	first, end := j.coefficientsFor(out)
	granules := (end - first) / kernel.Granule
	runs := make([]run, min(int64(j.threads), granules))
	j.each(len(runs), func(_, i int) {
		bound := func(i int) int64 { return first + granules*int64(i)/int64(len(runs))*kernel.Granule }
		runs[i] = j.newRun(bound(i), first)
		j.addUpRows(&runs[i], bound(i+1), dst, g, set)
	})
	return j.joinRuns(out.into, out.from, runs)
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
