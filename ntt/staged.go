package ntt

// A transform that outgrows the workspace is made in stages. It is the matrix of
// sixstep.go, once for each prime, with rows so long that only a few fit in memory;
// there may be just one row to a prime. Each row is convolved in a slot of the
// workspace, and a last pass takes the columns back up and adds up the coefficients.
//
// A row depends on all of a factor, which reaches it in one of three ways:
//
//   - A resident factor stays in memory. Each batch of rows is folded from it: the
//     steps down the columns that lead to those rows are made, and no others.
//   - A reread factor is read from the disk again for each batch, and folded.
//   - A filed factor is read once, and all its rows wait in a file.
//
// A finished row waits in its slot if it is one of the last, or else compressed: in
// the workspace while there is room, and otherwise in a file. So the traffic grows
// by degrees from none to that of two passes. stagedplan.go makes the choices, and
// docs/multiplication.md counts the bytes.

import (
	"runtime"
	"slices"

	"github.com/bigspill/bigspill/storage"
)

// staged is a job that is under way in stages. Rows are numbered through the primes.
type staged struct {
	*job
	staging
	check *checker // nil if nothing touches the disk

	space    workspace
	resident []storage.Span   // by fresh factor
	files    []*storage.Array // by buffer, or nil
}

func (j *job) runStaged(plan staging, lease *storage.Lease) error {
	s := &staged{job: j, staging: plan, space: lease.Words(), files: make([]*storage.Array, len(j.stored))}
	defer s.dropFiles(func(int) bool { return true })
	if s.rowsLog == 0 && s.row.rowsLog == 0 {
		for i := range s.fresh {
			s.fresh[i].half = false // there is no step to save
		}
	}
	if !s.offDisk {
		s.check, j.yields = j.newChecker(), int64(runtime.GOMAXPROCS(0)) <= j.cfg.NProcessors
	}
	if err := s.prepareFactors(); err != nil {
		return err
	}
	if err := s.convolveRows(); err != nil {
		return err
	}
	// The results take their places only now, in what this frees.
	s.dropFiles(func(buffer int) bool { return !s.isResult(buffer) })
	lease.Shrink(int64(s.lastPassEnd))
	for i := range s.sums {
		if err := s.deliver(i); err != nil {
			return err
		}
	}
	return nil
}

func (s *staged) dropFiles(chosen func(buffer int) bool) {
	for buffer, file := range s.files {
		if file != nil && chosen(buffer) {
			file.Release()
			s.files[buffer] = nil
		}
	}
}

// prepareFactors makes the files, loads the resident factors and files the filed ones.
func (s *staged) prepareFactors() (err error) {
	for buffer := range s.files {
		if rows := s.rowsInFile(buffer); rows > 0 {
			if s.files[buffer], err = s.store.NewOnDisk(int64(rows) * s.compressedWords(s.storedTiles(buffer))); err != nil {
				return err
			}
		}
	}
	for buffer, x := range s.factors {
		if s.check != nil && !s.isFresh(buffer) {
			if err := s.seeAll(s.check, buffer, x); err != nil {
				return err
			}
		}
	}
	space := s.space[s.residentStart:]
	for i, in := range s.fresh {
		x := in.span
		if s.feeds[i] == resident && !x.InMemory() {
			words := space.take(s.aligned(int(x.Len())))[:x.Len()]
			x, err = storage.SpanOf(words), s.move([]transfer{{span: x, words: words}})
		}
		s.resident = append(s.resident, x)
		switch {
		case err != nil:
		case s.feeds[i] == resident && s.check != nil:
			err = s.seeAll(s.check, in.buffer, x)
		case s.feeds[i] == filed:
			err = s.runPass(s.filingPass(in), s.slabSlots(0, s.slabWords(s.rowCount())))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rowsInFile returns how many rows of a buffer its file holds, up to the last that goes there.
func (s *staged) rowsInFile(buffer int) int {
	switch {
	case s.isFiled(buffer):
		return s.allRows()
	case s.isResult(buffer):
		return s.spilled
	}
	return 0
}

func (s *staged) isFiled(buffer int) bool {
	i := slices.IndexFunc(s.fresh, func(in input) bool { return in.buffer == buffer })
	return i >= 0 && s.feeds[i] == filed
}

// matrixOf returns the slot in which a row of a buffer is convolved. The slots of
// the sums come first, since they may outlast the others.
func (s *staged) matrixOf(buffer, row int) matrix {
	if stored := s.stored[buffer]; stored != nil {
		return matrix{stored[row*s.rowLength():][:s.rowLength()], s.row.length}
	}
	position := s.sumIn(buffer)
	if position < 0 {
		position = len(s.sums)
		for b := range buffer {
			if s.stored[b] == nil && !s.isResult(b) {
				position++
			}
		}
	}
	return matrix{s.space[s.slotsStart+(position*s.slots+row%s.slots)*s.slotWords():][:s.slotWords()], s.row.pitch}
}

// convolveRows takes the rows in batches that fill the slots. While one row is
// convolved, those before it are stored, and their slots loaded with filed rows.
func (s *staged) convolveRows() (err error) {
	moving := make(slotTransfers, s.slots)
	defer moving.finish(&err)
	for row := range s.slots {
		s.moveMeanwhile(&moving[row], nil, s.loadRow(row))
	}
	// The first batch is the short one, so that the last leaves every slot full.
	for first, end := 0, (s.allRows()-1)%s.slots+1; first < s.allRows(); first, end = end, end+s.slots {
		if err := s.foldBatch(first, end, moving); err != nil {
			return err
		}
		for row := first; row < end; row++ {
			if err := moving[row%s.slots].Wait(); err != nil {
				return err
			}
			s.convolveRow(row)
			s.moveMeanwhile(&moving[row%s.slots], s.storeRow(row), s.loadRow(row+s.slots))
		}
	}
	return s.ctx.Err()
}

// foldBatch fills the slots with some rows of the factors that are not filed. It
// takes last those that sums replace, since the rows before may still be leaving.
func (s *staged) foldBatch(first, end int, moving slotTransfers) (err error) {
	for _, replaced := range [2]bool{false, true} {
		for i, in := range s.fresh {
			if s.feeds[i] == filed || s.isResult(in.buffer) != replaced || s.packsInRow(i) {
				continue
			}
			if replaced {
				moving.finish(&err)
			}
			if err == nil {
				err = s.fold(i, first, end)
			}
		}
	}
	return err
}

// packsInRow reports whether a factor needs no folding, because a row is a whole transform.
func (s *staged) packsInRow(factor int) bool { return s.rowsLog == 0 && s.feeds[factor] == resident }

func (s *staged) convolveRow(row int) {
	f, buffers := s.fieldOfRow(row), make([]matrix, len(s.stored))
	for b := range buffers {
		buffers[b] = s.matrixOf(b, row)
	}
	var sources []matrix
	for i, in := range s.fresh {
		if s.feeds[i] == filed {
			s.expandRow(f, buffers[in.buffer])
		}
		if s.rowsLog == 0 {
			sources = append(sources, matrix{})
		}
		if s.packsInRow(i) {
			sources[i] = matrix{s.resident[i].Words(), int(s.format.wordsIn(int64(s.row.length)))}
		}
	}
	s.sixSteps(f, s.root().child(s.rowsLog, row%s.rowCount()), s.row, buffers, sources)
	if row < s.spilled+s.held {
		for _, out := range s.sums {
			s.compressRow(f, out.buffer, row)
		}
	}
}

func (s *staged) fieldOfRow(row int) *field { return s.primes[row>>s.rowsLog] }
