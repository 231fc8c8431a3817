package ntt

// Between six-step and two-pass lies a product that fits in memory modulo one
// prime, but not modulo all. Its primes are taken one at a time, by six steps, and
// the results of the first few wait in a file for those of the rest. Factors on
// disk are read once if there is room for them, and otherwise once for each prime.
// That moves at most 9.4 words for each word of the product, where two passes
// would move 19.4.

import (
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// primewise is a job that takes its primes one at a time.
type primewise struct {
	*job
	grid     grid
	spilled  int  // how many primes wait in the file
	streamed bool // whether factors on disk are read for each prime

	sets    []residueSet
	sources []matrix
	slots   []workspace  // for rows on their way to or from the disk
	file    storage.Span // by sum, prime and row
}

// layOutPrimewise takes the layout with the least traffic that fits Maxblocksize.
func (j *job) layOutPrimewise() (*primewise, bool) {
	if j.length() > j.cfg.Maxblocksize {
		return nil, false
	}
	p := &primewise{job: j, grid: j.padded(j.gridFor(j.root()), 0)} // rows stay on pages, for Directio
	for _, p.streamed = range [2]bool{false, true} {
		for p.spilled = range j.primes {
			if p.workspaceWords() <= j.cfg.Maxblocksize && p.grid.rowsLog > 0 {
				return p, true
			}
		}
	}
	return nil, false
}

// rowWords returns the words of a number that a row stands for.
func (p *primewise) rowWords() int { return int(p.format.wordsIn(int64(p.grid.length))) }

func (p *primewise) slotWords() int {
	return p.spilled*p.grid.length + ceilDiv(p.rowWords(), kernel.Granule)*kernel.Granule
}

// matricesOf returns how many matrices a buffer takes in the workspace.
func (p *primewise) matricesOf(buffer int) int {
	switch {
	case p.stored[buffer] != nil:
		return 0
	case p.isResult(buffer):
		return len(p.primes) - p.spilled
	}
	return 1
}

func (p *primewise) workspaceWords() int64 {
	words := int64(2 * p.slotWords())
	for b := range p.stored {
		words += int64(p.matricesOf(b) * p.grid.words())
	}
	for _, in := range p.fresh {
		if !p.streamed {
			words += stagedWords(in.span)
		}
	}
	return words
}

func (p *primewise) run() error {
	if p.spilled > 0 {
		file, err := p.store.NewOnDisk(int64(len(p.sums)*p.spilled) * p.length())
		if err != nil {
			return err
		}
		defer file.Release()
		p.file = file.Span()
	}
	lease, err := p.store.Lease(p.ctx, p.workspaceWords())
	if err != nil {
		return err
	}
	defer lease.Release()
	if err := p.divide(lease.Words()); err != nil {
		return err
	}
	for prime := range p.primes {
		if err := p.convolve(prime); err != nil {
			return err
		}
	}
	for i := range p.sums {
		if err := p.deliver(i); err != nil {
			return err
		}
	}
	return nil
}

// divide shares out the workspace, and reads the factors that stay in it.
func (p *primewise) divide(space workspace) (err error) {
	for b, stored := range p.stored {
		if stored != nil {
			p.sets = append(p.sets, residueSet{stored, p.grid.length, true})
		} else {
			p.sets = append(p.sets, residueSet{space.take(p.matricesOf(b) * p.grid.words()), p.grid.pitch, false})
		}
	}
	p.slots = []workspace{space.take(p.slotWords()), space.take(p.slotWords())}
	if !p.streamed {
		p.sources, err = p.loadSources(&space, p.grid)
		return err
	}
	p.sources = make([]matrix, len(p.fresh))
	for i, in := range p.fresh {
		if in.span.InMemory() {
			p.sources[i] = matrix{in.span.Words(), p.rowWords()}
		}
	}
	return nil
}

// matrix returns where a buffer lies while it holds the residues for a prime.
func (p *primewise) matrix(buffer, prime int) matrix {
	slot := 0
	if p.isResult(buffer) {
		slot = max(prime-p.spilled, 0)
	}
	return p.sets[buffer].matrix(p.grid, prime, slot)
}

// fileRow returns where a row of a sum waits.
func (p *primewise) fileRow(sum, prime, row int) storage.Span {
	at := int64(sum*p.spilled+prime)*p.length() + int64(row*p.grid.length)
	return p.file.Slice(at, at+int64(p.grid.length))
}

func (p *primewise) convolve(prime int) error {
	buffers := make([]matrix, len(p.sets))
	for b := range buffers {
		buffers[b] = p.matrix(b, prime)
	}
	for i, in := range p.fresh {
		if p.sources[i].isEmpty() {
			if err := p.runPass(p.packPass(p.primes[prime], in, buffers[in.buffer]), p.slots); err != nil {
				return err
			}
		}
	}
	p.sixSteps(p.primes[prime], p.root(), p.grid, buffers, p.sources)
	if prime >= p.spilled {
		return p.ctx.Err()
	}
	var list []transfer
	for i, out := range p.sums {
		for r := range 1 << p.grid.rowsLog {
			list = append(list, transfer{p.fileRow(i, prime, r), buffers[out.buffer].row(r)[:p.grid.length], true})
		}
	}
	return p.move(list)
}

// packPass packs a factor from the disk, a row at a time.
func (p *primewise) packPass(f *field, in input, x matrix) pass {
	load := func(row int, slot workspace) []transfer {
		return appendOverlap(nil, in.span, int64(row*p.rowWords()), slot[:p.rowWords()], false)
	}
	return pass{
		steps: in.rows(p.grid.rowsLog),
		load:  load,
		compute: func(row int, slot workspace) {
			p.withWalker(f, func(w *walker) { w.pack(x.row(row)[:p.grid.length], slot[:wordsMoved(load(row, slot))]) })
		},
		store: func(int, workspace) []transfer { return nil },
	}
}

// deliver adds up a sum as one run, while other threads move its rows.
func (p *primewise) deliver(sum int) error {
	out, length := &p.sums[sum], p.grid.length
	first, end := p.coefficientsFor(out)
	firstRow, r := int(first/int64(length)), p.newRun(first, first)
	wordsOf := func(step int, slot workspace) window {
		return window{slot[p.spilled*length:][:p.rowWords()], int64((firstRow + step) * p.rowWords())}
	}
	err := p.runPass(pass{
		steps: int(ceilDiv(end, int64(length))) - firstRow,
		load: func(step int, slot workspace) (list []transfer) {
			for prime := range p.spilled {
				list = append(list, transfer{p.fileRow(sum, prime, firstRow+step), slot.take(length), false})
			}
			return list
		},
		compute: func(step int, slot workspace) {
			dst, row := wordsOf(step, slot), firstRow+step
			var residues kernel.Residues
			for prime := range p.primes {
				if residues[prime] = p.matrix(out.buffer, prime).row(row); prime < p.spilled {
					residues[prime] = slot.take(length)
				}
			}
			p.addUpStretch(&r, dst, residues, int64(row*length), min(end, int64((row+1)*length)))
		},
		store: func(step int, slot workspace) []transfer {
			dst := wordsOf(step, slot)
			return appendOverlap(nil, out.into, dst.from-out.from, dst.words, true)
		},
	}, p.slots)
	if err != nil {
		return err
	}
	return p.joinRuns(out.into, out.from, []run{r})
}
