package ntt

// A transform that outgrows the workspace is the matrix of sixstep.go in a file.
// Its rows are as long as the workspace allows, so there are few of them, and a
// slab of columns is wide enough to move in large transfers.
//
// Going down, the first pass reads a slab of an operand, packs it, and writes
// its columns transformed for every prime. The second pass convolves each row in
// memory, by the six-step method, and writes it back. Then the first pass runs
// in reverse, and the carries of each row run on from slab to slab.
//
// A product of P words in coefficients of 88 bits modulo four primes moves
// P + 5.8P, then 5.8P + 2.9P, then 2.9P + P words: 19.4P in all.

import (
	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// narrowestFraction is the part of Blocksize below which slabs would make the
// disk so slow that it is better to cut the operands.
const narrowestFraction = 32

// tiling is how a transform lies in its files and passes through the workspace.
type tiling struct {
	grid
	width     int // of a slab
	slots     int
	slotWords int
}

// tile reports false if even a two-pass transform is too long for Maxblocksize.
func (j *job) tile() (tiling, bool) {
	for slots := 2; slots > 0; slots-- {
		if t, ok := j.tileFor(slots); ok {
			return t, true
		}
	}
	return tiling{}, false
}

func (j *job) tileFor(slots int) (tiling, bool) {
	room := int(j.cfg.Maxblocksize) / slots
	room -= room % alignmentOf(room, pageWords)
	buffers := len(j.stored)
	t := tiling{grid: grid{rowsLog: 1, rowLog: j.log - 1}, slots: slots}
	for t.rowLog >= j.leastLog && buffers*j.leaf.Size<<t.rowLog > room {
		t.rowsLog, t.rowLog = t.rowsLog+1, t.rowLog-1
	}
	t.length = j.leaf.Size << t.rowLog
	perGranule := (kernel.Granule*len(j.primes) + j.format.Bytes) << t.rowsLog
	block := max(min(int(j.cfg.Blocksize), room/8), kernel.Granule)
	t.width = min(room/perGranule*kernel.Granule, t.length, block)
	if t.rowLog < j.leastLog || t.width < max(min(block/narrowestFraction, t.length), kernel.Granule) {
		return t, false
	}
	// So many coefficients fill whole pages of an operand too.
	t.width -= t.width % alignmentOf(t.width, kernel.Granule*pageWords)
	t.slotWords = max(buffers*t.length, t.width/kernel.Granule*perGranule)
	t.slotWords += -t.slotWords & (alignmentOf(room, pageWords) - 1)
	return t, true
}

// alignmentOf returns the alignment that n is large enough for.
func alignmentOf(n, wanted int) int {
	for _, alignment := range [2]int{wanted, pageWords} {
		if n >= 2*alignment {
			return alignment
		}
	}
	return kernel.Granule
}

// twoPass is a job on disk.
type twoPass struct {
	*job
	tiling
	files []storage.Span // by buffer: its matrix for each prime in turn
}

func (j *job) runTwoPass(t tiling) error {
	d := &twoPass{j, t, make([]storage.Span, len(j.stored))}
	for b, stored := range j.stored {
		d.files[b] = storage.SpanOf(stored)
		if stored == nil {
			file, err := j.store.NewOnDisk(int64(len(j.primes)) * j.length())
			if err != nil {
				return err
			}
			defer file.Release()
			d.files[b] = file.Span()
		}
	}
	lease, err := j.store.Lease(j.ctx, int64(t.slots*t.slotWords))
	if err != nil {
		return err
	}
	defer lease.Release()
	space, slots := workspace(lease.Words()), make([]workspace, t.slots)
	for i := range slots {
		slots[i] = space.take(t.slotWords)
	}
	return d.runPasses(slots)
}

func (d *twoPass) runPasses(slots []workspace) error {
	for _, in := range d.fresh {
		if err := d.runPass(d.forwardPass(in), slots); err != nil {
			return err
		}
	}
	if err := d.runPass(d.rowPass(), slots); err != nil {
		return err
	}
	for i := range d.sums {
		out := &d.sums[i]
		rows := d.rowRuns(out)
		if err := d.runPass(d.inversePass(out, rows), slots); err != nil {
			return err
		}
		if err := d.joinRuns(out.into, out.from, rows); err != nil {
			return err
		}
	}
	return nil
}

// slab is the columns that a slot holds: their residues, and the words that they stand for.
type slab struct {
	column, width int
	residues      [kernel.MaxPrimes]matrix
	words         matrix
}

func (d *twoPass) slabs() int { return ceilDiv(d.tiling.length, d.width) }

func (d *twoPass) slab(step int, slot workspace) slab {
	s := slab{column: step * d.width, width: min(d.width, d.tiling.length-step*d.width)}
	for i := range d.primes {
		s.residues[i] = matrix{slot.take(s.width << d.rowsLog), s.width}
	}
	pitch := int(d.format.wordsIn(int64(s.width)))
	s.words = matrix{slot.take(pitch << d.rowsLog), pitch}
	return s
}

// start returns the first coefficient of row r of s.
func (d *twoPass) start(s slab, r int) int64 {
	return int64(r)*int64(d.tiling.length) + int64(s.column)
}

// moveResidues lists the transfers between s and a file.
func (d *twoPass) moveResidues(s slab, file storage.Span, write bool) []transfer {
	list := make([]transfer, 0, len(d.primes)<<d.rowsLog)
	for i := range d.primes {
		for r := range 1 << d.rowsLog {
			at := int64(i)*d.shape.length() + d.start(s, r)
			list = append(list, transfer{file.Slice(at, at+int64(s.width)), s.residues[i].row(r)[:s.width], write})
		}
	}
	return list
}

// moveWords lists the transfers between s and the words of a number from some word on.
func (d *twoPass) moveWords(s slab, number storage.Span, from int64, write bool) []transfer {
	var list []transfer
	for r := range 1 << d.rowsLog {
		list = appendOverlap(list, number, d.format.wordsIn(d.start(s, r))-from, s.words.row(r)[:s.words.pitch], write)
	}
	return list
}

func (d *twoPass) fieldOf(prime int) *field { return d.primes[prime] }

func (d *twoPass) forwardPass(in input) pass {
	return pass{
		steps: d.slabs(),
		load: func(step int, slot workspace) []transfer {
			return d.moveWords(d.slab(step, slot), in.span, 0, false)
		},
		compute: func(step int, slot workspace) {
			s := d.slab(step, slot)
			source := matrix{s.words.words[:wordsMoved(d.moveWords(s, in.span, 0, false))], s.words.pitch}
			d.eachStrip(len(d.primes), d.rowsLog, s.width, d.fieldOf, func(w *walker, i, column, width int) {
				w.strip(s.residues[i].from(column), d.rowsLog, width).pack(source.from(int(d.format.wordsIn(int64(column)))), in)
			})
		},
		store: func(step int, slot workspace) []transfer {
			return d.moveResidues(d.slab(step, slot), d.files[in.buffer], true)
		},
	}
}

// rowPass takes the rows in the order of the files.
func (d *twoPass) rowPass() pass {
	length := d.tiling.length
	moveRow := func(list []transfer, step int, slot workspace, buffer int, write bool) []transfer {
		at := int64(step) * int64(length)
		return d.blocks(list, transfer{d.files[buffer].Slice(at, at+int64(length)), slot[buffer*length:][:length], write})
	}
	return pass{
		steps: len(d.primes) << d.rowsLog,
		load: func(step int, slot workspace) (list []transfer) {
			for buffer := range d.factors {
				list = moveRow(list, step, slot, buffer, false)
			}
			return list
		},
		compute: func(step int, slot workspace) {
			row := d.root().child(d.rowsLog, step%(1<<d.rowsLog))
			g, buffers := d.gridFor(row), make([]matrix, len(d.files))
			for b := range buffers {
				buffers[b] = matrix{slot.take(length), g.pitch}
			}
			d.sixSteps(d.primes[step>>d.rowsLog], row, g, buffers, nil)
		},
		store: func(step int, slot workspace) (list []transfer) {
			for _, out := range d.sums {
				list = moveRow(list, step, slot, out.buffer, true)
			}
			return list
		},
	}
}

// rowRuns returns a run for each row that out depends on.
func (d *twoPass) rowRuns(out *output) []run {
	var runs []run
	first, end := d.coefficientsFor(out)
	length := int64(d.tiling.length)
	for at := first; at < end; at += length - at%length {
		runs = append(runs, d.newRun(at, first))
	}
	return runs
}

func (d *twoPass) inversePass(out *output, runs []run) pass {
	first, end := d.coefficientsFor(out)
	firstRow := int(first / int64(d.tiling.length))
	return pass{
		steps: d.slabs(),
		load: func(step int, slot workspace) []transfer {
			return d.moveResidues(d.slab(step, slot), d.files[out.buffer], false)
		},
		compute: func(step int, slot workspace) {
			s := d.slab(step, slot)
			d.eachStrip(len(d.primes), d.rowsLog, s.width, d.fieldOf, func(w *walker, i, column, width int) {
				w.strip(s.residues[i].from(column), d.rowsLog, width).inverse(d.root())
			})
			d.each(len(runs), func(_, i int) { d.addUpRow(&runs[i], end, s, firstRow+i) })
		},
		store: func(step int, slot workspace) []transfer {
			return d.moveWords(d.slab(step, slot), out.into, out.from, true)
		},
	}
}

// addUpRow extends a run through its row of s, but not beyond the coefficient end.
func (d *twoPass) addUpRow(r *run, end int64, s slab, row int) {
	start := d.start(s, row)
	var residues kernel.Residues
	for i := range d.primes {
		residues[i] = s.residues[i].row(row)
	}
	dst := window{s.words.row(row)[:s.words.pitch], d.format.wordsIn(start)}
	d.addUpStretch(r, dst, residues, start, min(end, start+int64(s.width)))
}
