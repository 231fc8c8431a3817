package ntt

import "github.com/bigspill/bigspill/ntt/internal/kernel"

// A strip is some columns of a matrix, which stay in the cache through all the
// steps between a node and its rows. Only its first touch has to wait for memory,
// so while it computes it fetches the strip to its right, a row at a time.

// strip is a walker at work on the first width columns of x.
type strip struct {
	*walker
	x       matrix
	rowsLog int
	width   int
	// The rows that the forward steps must reach.
	firstRow, endRow int

	nextSource matrix // what the next strip will be packed from
	sourceRows int
	fetched    int // rows of the next strip, and then of its source
}

func (w *walker) strip(x matrix, rowsLog, width int) *strip {
	return &strip{walker: w, x: x, rowsLog: rowsLog, width: width, endRow: 1 << rowsLog}
}

func (s *strip) forward(n node) { s.walk(forward, n, s.rowsLog, 0) }

func (s *strip) inverse(n node) { s.walk(inverse, n, s.rowsLog, 0) }

// pack fills the strip from source, unless that is empty, and takes it down from the root.
func (s *strip) pack(source matrix, in input) {
	if !source.isEmpty() {
		s.nextSource, s.sourceRows = source.from(int(s.format.wordsIn(int64(s.width)))), in.rows(s.rowsLog)
		for r := range s.sourceRows {
			s.walker.pack(s.x.row(r)[:s.width], source.row(r))
		}
	}
	if !in.half {
		s.forward(s.root())
		return
	}
	levels := stepLevels(s.rowsLog)
	part := 1 << (s.rowsLog - levels)
	for r := range part {
		s.spread(levels, s.x.row(r), part*s.x.pitch, s.width)
	}
	s.walkChildren(forward, s.root(), s.rowsLog, 0)
}

// fetchSource makes the steps fetch the next strip of source, and not that of the matrix.
func (s *strip) fetchSource(source matrix) {
	s.nextSource, s.sourceRows, s.fetched = source.from(int(s.format.wordsIn(int64(s.width)))), 1<<s.rowsLog, 1<<s.rowsLog
}

// walk goes between n and the rows that it spans, from the given one on.
func (s *strip) walk(d direction, n node, rowsLog, first int) {
	if rowsLog == 0 || first >= s.endRow || first+1<<rowsLog <= s.firstRow {
		return
	}
	if d == inverse {
		s.walkChildren(d, n, rowsLog, first)
	}
	levels := stepLevels(rowsLog)
	part := 1 << (rowsLog - levels)
	stride, twiddles := part*s.x.pitch, s.twiddles.of(s.field, n, d)
	step := [...]func(*kernel.Modulus, []uint64, int, int, []uint64, []uint64, []uint64){s.set.ForwardStrip, s.set.InverseStrip}[d]
	for r := first; r < first+part; r++ {
		if x := s.x.row(r)[:stride<<levels-stride+s.width]; levels == 1 {
			s.step(d, n, levels, x, stride, s.width)
		} else {
			step(&s.field.Modulus, x, stride, s.width, twiddles, s.rowToFetch(), s.rowToFetch())
		}
	}
	if d == forward {
		s.walkChildren(d, n, rowsLog, first)
	}
}

func (s *strip) walkChildren(d direction, n node, rowsLog, first int) {
	levels := stepLevels(rowsLog)
	for k := range 1 << levels {
		s.walk(d, n.child(levels, k), rowsLog-levels, first+k<<(rowsLog-levels))
	}
}

// rowToFetch returns words that are in the cache already once all rows are fetched.
func (s *strip) rowToFetch() []uint64 {
	r, rows := s.fetched, 1<<s.rowsLog
	s.fetched++
	switch {
	case r < rows:
		return s.x.row(r)[s.width:]
	case r < rows+s.sourceRows:
		return s.nextSource.row(r - rows)
	}
	return s.x.words
}
